(* Prints a residue of the inverse of each determinant. *)
open Gauss_x

let rec to_int = function XH -> 1 | XO p -> 2 * to_int p | XI p -> (2 * to_int p) + 1
let () = List.iter (function Zpos p -> Printf.printf "%d\n" (to_int p) | _ -> print_endline "0") results
