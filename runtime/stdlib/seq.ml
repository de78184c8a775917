(* Sequences whose elements are computed each time they are asked for. *)

type 'a t = unit -> 'a node
and +'a node = Nil | Cons of 'a * 'a t

let empty () = Nil
let cons first rest () = Cons (first, rest)
let return only = cons only empty
let rec unfold step state () = match step state with Some (x, state) -> Cons (x, unfold step state) | None -> Nil
let rec append (front : 'a t) (back : 'a t) () = match front () with Cons (x, s) -> Cons (x, append s back) | Nil -> back ()
let rec map f (s : 'a t) () = match s () with Cons (x, s) -> Cons (f x, map f s) | Nil -> Nil

let rec filter_map f (s : 'a t) () =
  match s () with
  | Cons (x, s) -> ( match f x with Some y -> Cons (y, filter_map f s) | None -> filter_map f s ())
  | Nil -> Nil

let rec filter keep (s : 'a t) () =
  match s () with Cons (x, s) -> if keep x then Cons (x, filter keep s) else filter keep s () | Nil -> Nil

let rec concat_map f (s : 'a t) () = match s () with Cons (x, s) -> append (f x) (concat_map f s) () | Nil -> Nil
let flat_map = concat_map
let concat ss = concat_map (fun s -> s) ss
let rec fold_left f acc (s : 'a t) = match s () with Cons (x, s) -> fold_left f (f acc x) s | Nil -> acc
let iter (f : 'a -> unit) s = fold_left (fun () x -> f x) () s
