(* Driver: prints a short prefix of each stream and a checksum over long prefixes. *)
open Costreams_x

let rec int_of_positive = function
  | XH -> 1
  | XO p -> 2 * int_of_positive p
  | XI p -> 2 * int_of_positive p + 1

let int_of_n = function N0 -> 0 | Npos p -> int_of_positive p

let rec nat_of_int n = if n = 0 then O else S (nat_of_int (n - 1))

let rec n_of_int i = if i = 0 then N0 else N.succ (n_of_int (i - 1))

let () =
  let print_row row =
    Stdlib.List.iter (fun x -> Printf.printf " %d" (int_of_n x)) row;
    print_newline ()
  in
  Stdlib.List.iter print_row (workload (nat_of_int 16) (n_of_int 1));
  let sum = ref 0 in
  let note x = sum := (!sum * 31 + int_of_n x) mod 1000003 in
  for seed = 1 to 4 do
    Stdlib.List.iter (Stdlib.List.iter note) (workload (nat_of_int 4000) (n_of_int seed))
  done;
  Printf.printf "checksum %d\n" !sum
