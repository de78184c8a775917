(* Driver: repeats fib 20 and folds every result into a checksum. *)
open Fib_x

let rec int_of_positive = function
  | XH -> 1
  | XO p -> 2 * int_of_positive p
  | XI p -> 2 * int_of_positive p + 1

let run () =
  match fib (Sys.opaque_identity twenty) with
  | N0 -> 0
  | Npos p -> int_of_positive p

let rec repeat n sum =
  if n = 0 then sum else repeat (n - 1) ((sum * 31 + run ()) mod 1000003)

let () =
  print_string "fib 20 = ";
  print_int (run ());
  print_newline ();
  print_string "checksum ";
  print_int (repeat 2000 0);
  print_newline ()
