(* Driver: repeats 3^8 and folds every result into a checksum. *)
open Exp3_8_x

let rec int_of_nat acc = function
  | O -> acc
  | S n -> int_of_nat (acc + 1) n

let run () =
  int_of_nat 0 (power (Sys.opaque_identity three) (Sys.opaque_identity eight))

let rec repeat n sum =
  if n = 0 then sum else repeat (n - 1) ((sum * 31 + run ()) mod 1000003)

let () =
  print_string "3^8 = ";
  print_int (run ());
  print_newline ();
  print_string "checksum ";
  print_int (repeat 800 0);
  print_newline ()
