(* Driver: evaluates the object programs on a range of inputs. *)
open Typedeval_x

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

let () =
  let sum = ref 0 in
  for n = 1 to 90 do
    let results = Stdlib.List.map int_of_z (workload (Zpos (positive_of_int n))) in
    if n mod 20 = 0 then
      print_endline (Stdlib.String.concat " " (Stdlib.List.map string_of_int results));
    Stdlib.List.iter (fun x -> sum := (!sum * 31 + x) mod 1000003) results
  done;
  Printf.printf "checksum %d\n" !sum
