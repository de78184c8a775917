type metres = Metres of float [@@unboxed]
type id = { id : int } [@@unboxed]
type 'a inline = Inline of { content : 'a } [@@unboxed]
type size = { width : metres; height : metres }
type poly = { apply : 'a. 'a -> 'a } [@@unboxed]
type any = Any : 'a list -> any [@@unboxed]
type chain = Chain of chain option [@@unboxed]

module Index : sig type t [@@immediate] val first : t end = struct type t = int let first = 0 end

let tag x = Obj.tag (Obj.repr x)
let size = { width = Metres 2.; height = Metres 3. }
let area { width = Metres w; height = Metres h } = w *. h
let () = Printf.printf "%d %d %d %d %g\n" (tag (Metres 1.)) (tag { id = 1 }) (tag size) (tag [| Metres 1. |]) (area size)
let first (a : 'a array) = a.(0)
let () = match first [| Inline { content = 1.5 } |] with Inline r -> Printf.printf "%g\n" r.content
let name = function { id = 0 } -> "none" | { id } -> string_of_int id
let { apply } = { apply = (fun x -> x) }
let count (Any l) = List.length l
let rec ring = Chain (Some ring)
let () = Printf.printf "%s %s %d %b\n" (apply (name { id = 0 })) (name { id = apply 4 }) (count (Any [ 1.; 2. ])) (Obj.is_int (Obj.repr Index.first))
let () = match ring with Chain (Some (Chain (Some _))) -> print_endline "ring" | _ -> ()
let () = Printf.printf "%d %b\n" (compare (Metres 1.) (Metres 2.)) (Hashtbl.hash { id = 7 } = Hashtbl.hash 7)
