(* Driver: prints the numbers for one size in decimal and a checksum over larger sizes. *)
open Bigz_x

let rec int_of_positive = function
  | XH -> 1
  | XO p -> 2 * int_of_positive p
  | XI p -> 2 * int_of_positive p + 1

let int_of_z = function
  | Z0 -> 0
  | Zpos p -> int_of_positive p
  | Zneg p -> - (int_of_positive p)

let rec nat_of_int n = if n = 0 then O else S (nat_of_int (n - 1))

let rec iter f = function
  | Nil -> ()
  | Cons (x, rest) -> f x; iter f rest

let print_number (Pair (sign, groups)) =
  if int_of_z sign < 0 then print_string "-";
  (match groups with
   | Nil -> ()
   | Cons (first, rest) ->
     print_int (int_of_z first);
     iter (fun g -> Printf.printf "%04d" (int_of_z g)) rest);
  print_newline ()

let () =
  iter print_number (workload (nat_of_int 40));
  let sum = ref 0 in
  let note z = sum := (!sum * 31 + int_of_z z + 1) mod 1000003 in
  for n = 90 to 92 do
    iter (fun (Pair (sign, groups)) -> note sign; iter note groups) (workload (nat_of_int n))
  done;
  Printf.printf "checksum %d\n" !sum
