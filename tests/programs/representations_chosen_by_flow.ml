(* Naturals may become ints, and arrays lose their test for floats, only where nothing can tell. *)
type nat = O | S of nat
type seen = Z | Next of seen

let rec of_int n = if n = 0 then O else S (of_int (n - 1))
let rec to_int = function O -> 0 | S n -> 1 + to_int n
let rec add a b = match a with O -> b | S p -> S (add p b)
let rec double = function O -> O | S p -> S (S (double p))
let rec half = function S (S p) -> S (half p) | _ -> O
let rec even = function O -> S O | S p -> S (odd p)
and odd = function O -> O | S p -> even p

type tree = Leaf of nat | Node of tree * tree

let rec sum = function Leaf n -> n | Node (a, b) -> add (sum a) (sum b)
let three = S (S (S O))

let () =
  let n = of_int (Sys.opaque_identity 11) in
  List.iter (fun m -> Printf.printf "%d " (to_int m)) [ add n three; double n; half n; even n; sum (Node (Leaf n, Node (Leaf three, Leaf O))) ];
  Printf.printf "%b %b %d %d\n" (half (double n) = n) (three < n) (compare n three) (compare [ O; n ] [ O; S n ])

let rec seen n = if n = 0 then Z else Next (seen (n - 1))

let () =
  let s = seen (Sys.opaque_identity 2) in
  Printf.printf "%d %b %d\n" (Hashtbl.hash s) (Obj.is_block (Obj.repr s)) (Obj.size (Obj.repr s))

let last a = a.(Array.length a - 1)
let store a v = a.(0) <- v

let () =
  let ints = [| 1; 2 |] and floats = [| 1.5; 2.5 |] and pair = (0.25, float (Sys.opaque_identity 3)) in
  store ints 7;
  store floats 7.5;
  Printf.printf "%d %g %d %g " (last ints) (last floats) ints.(0) floats.(0);
  Printf.printf "%g\n" (Obj.obj (Obj.field (Obj.repr pair) 1))

(* An array that starts with immediates comes to hold new blocks, through a cast. *)
let () =
  let slots : Obj.t array = Array.make 3 (Obj.repr 0) in
  for i = 0 to 20000 do
    slots.(i mod 3) <- Obj.repr [ i; i ]
  done;
  Array.iter (fun slot -> Printf.printf "%d " (List.hd (Obj.obj slot))) slots;
  print_newline ()
