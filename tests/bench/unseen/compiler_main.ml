(* Prints the value on which the evaluator and the machine agree, for each expression. *)
open Compiler_x

let rec to_int = function O -> 0 | S n -> 1 + to_int n
let () = List.iter (function Some n -> Printf.printf "%d\n" (to_int n) | None -> print_endline "differ") results
