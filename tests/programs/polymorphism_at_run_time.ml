(* One body serves ints, floats and blocks, wherever generalisation is allowed. *)
type 'a nested = Flat of 'a | Nest of ('a * 'a) nested
type empty = |
type church = { run : 'a. ('a -> 'a) -> 'a -> 'a }

let rec depth : 'a. 'a nested -> int = function Flat _ -> 0 | Nest n -> 1 + depth n
let rec first : type a. a nested -> a = function Flat a -> a | Nest n -> fst (first n)
let relaxed = List.rev []
let identity, pair = ((fun x -> x), fun x -> [| x; x |])
let weak = ref []
let certain : (int, empty) result -> int = function Ok n -> n | Error _ -> .
let times a b = { run = (fun f -> a.run (b.run f)) }

module Positive : sig type t = private int val make : int -> t end = struct type t = int let make = abs end

let () =
  let n = Nest (Nest (Flat ((1.5, 2.), (3., 4.)))) in
  Printf.printf "%d %g\n" (depth n) (first n);
  Printf.printf "%d %d\n" (List.length (1 :: relaxed)) (List.length ("" :: relaxed));
  Printf.printf "%g %s\n" (pair (identity 1.5)).(1) (pair (identity "s")).(1);
  weak := [ certain (Ok 3) ];
  let two = { run = (fun f x -> f (f x)) } in
  Printf.printf "%d %g\n" ((times two two).run succ (List.hd !weak)) (two.run sqrt 16.);
  List.iter print_int ([ Positive.make (-4) ] :> int list);
  (match [] with l -> print_int (List.length (1 :: l) + List.length ('c' :: l)));
  print_newline ()
