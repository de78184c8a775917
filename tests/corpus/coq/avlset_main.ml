(* Driver: runs the set workload on several seeds and prints its measurements. *)
open Avlset_x

let rec int_of_positive = function
  | XH -> 1
  | XO p -> 2 * int_of_positive p
  | XI p -> 2 * int_of_positive p + 1

let int_of_z = function
  | Z0 -> 0
  | Zpos p -> int_of_positive p
  | Zneg p -> - (int_of_positive p)

let rec positive_of_int n =
  if n = 1 then XH
  else if n land 1 = 0 then XO (positive_of_int (n / 2))
  else XI (positive_of_int (n / 2))

let rec nat_of_int n = if n = 0 then O else S (nat_of_int (n - 1))

let () =
  let sum = ref 0 in
  for seed = 1 to 5 do
    let results =
      Stdlib.List.map int_of_z (workload (nat_of_int 1500) (Zpos (positive_of_int seed)))
    in
    if seed <= 3 then
      print_endline (Stdlib.String.concat " " (Stdlib.List.map string_of_int results));
    Stdlib.List.iter (fun x -> sum := (!sum * 31 + x) mod 1000003) results
  done;
  Printf.printf "checksum %d\n" !sum
