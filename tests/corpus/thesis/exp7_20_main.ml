(* Driver: repeats 7^20 and folds the residue of every result into a checksum. *)
open Exp7_20_x

let rec residue m = function
  | XH -> 1
  | XO p -> 2 * residue m p mod m
  | XI p -> (2 * residue m p + 1) mod m

let rec print_binary = function
  | XH -> print_string "1"
  | XO p -> print_binary p; print_string "0"
  | XI p -> print_binary p; print_string "1"

let run () = power (Sys.opaque_identity seven) (Sys.opaque_identity twenty)

let rec repeat n sum =
  if n = 0 then sum
  else repeat (n - 1) ((sum * 31 + residue 999983 (run ())) mod 1000003)

let () =
  print_string "7^20 in binary = ";
  print_binary (run ());
  print_newline ();
  print_string "last eight decimal digits = ";
  print_int (residue 100000000 (run ()));
  print_newline ();
  print_string "checksum ";
  print_int (repeat 10000 0);
  print_newline ()
