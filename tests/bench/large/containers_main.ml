(* Prints a checksum of what each container holds. *)
open Containers_x

let rec int_of_positive = function XH -> 1 | XO p -> 2 * int_of_positive p | XI p -> (2 * int_of_positive p) + 1
let int_of_z = function Z0 -> 0 | Zpos p -> int_of_positive p | Zneg p -> -int_of_positive p
let () = List.iter (fun z -> Printf.printf "%d\n" (int_of_z z)) results
