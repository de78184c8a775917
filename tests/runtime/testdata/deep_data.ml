(* Data 400,000 deep on its left, where comparison cannot just loop. *)
type t = Leaf of int | Node of t * int

let rec build n t = if n = 0 then t else build (n - 1) (Node (t, n))

let () =
  let a = build 400_000 (Leaf 1) and b = build 400_000 (Leaf 1) and c = build 400_000 (Leaf 2) in
  Gc.full_major ();
  Printf.printf "%d %d %d %b %b\n" (compare a b) (compare a c) (compare c a) (a = b) (a < c);
  Printf.printf "%d %d\n" (Hashtbl.hash a) (Hashtbl.hash_param 1000 1000 c)
