(* Each form of term, and each kind of declaration. *)
type shape = Dot | Line | Circle of float | Box of { mutable side : int; name : string }
type flat = { x : float; mutable y : float }
type +'a source = unit -> 'a
type -'a sink = 'a -> unit
type 'a cell = private Cell of 'a ref
type poly = { id : 'a. 'a -> 'a }
type event = ..
type event += private Click of int
type builtins = char list * bytes * nativeint * extension_constructor * floatarray

exception Stop of { at : int }

external same : 'a -> 'a = "%identity"

module type ABSTRACT = sig module type T end
module type KEY = sig type t val zero : t end
module Table (K : KEY) = struct type t = Row of K.t let first = Row K.zero end
module Key = struct type t = int let zero = 0 end
module Fresh () = struct let count = ref 0 end
module Lists = List
module type ORDERED = Set.OrderedType
module type INNER = sig module M : sig module N : KEY end val zero : M.N.t end

let first : Table(Key).t option = None
let area = function Dot -> 0. | Circle r -> r *. r *. 3.5 | Box b -> float b.side | _ -> -0.
let grow side = Box { side; name = "caf\233\000" }
let scale ?(by = 2.) ~point () = point.y <- point.y *. by; { point with x = nan }
let table = [| 1.5; -2.5 |]
let cast n : bool = Obj.magic n
let later n = lazy (n + 1)
let narrow a = Int32.(add (mul a a) (-7l))
let wide a = Int64.(add (mul a a) 0x7fff_ffff_ffffL)
let pick a i = a.(i)
let names (a : string array) (b : int array) = a.(b.(0))

let rec split n = if n < 2 then (n, 1) else let a, b = split (n - 1) in (a + b, a * 3)

let classify n =
  match (n, n > 2) with (3 | 1000), _ | -7, true -> n * n + 1 | 4, _ -> raise Not_found | _ -> 0

let count limit s =
  let rec even n = n = 0 || odd (n - 1) and odd n = n > 0 && n < limit && even (n - 1) in
  let total = ref 0 in
  for i = 0 to limit do
    try if even i then total := !total + classify i + Char.code s.[0] else if i > 8 then raise (Stop { at = i })
    with Not_found | Stop _ -> incr total
  done;
  fun extra -> !total + extra

let () =
  let sum = ref 0 in
  for i = 1 to Sys.opaque_identity 9 do
    let a, b = split i in
    sum := !sum + a + b
  done;
  exit ((count !sum "a" 1 + !sum) land 127)
