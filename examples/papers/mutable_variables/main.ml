(* Runs a counter that is captured by reference and by value, and then the factorial. *)

open Syntax

let show title e = Printf.printf "%s = %s\n" title (Option.fold ~none:"no value" ~some:to_string (Reduce.value e))

let counter copied =
  let tick = fun_copying copied "step" (assign "n" (Sub (var "n", var "step"))) in
  Let ("n", Int 10, Let ("ignored", App (tick, Int 1), var "n"))

let () =
  List.iter (fun e -> show (to_string e) e) [ counter []; counter [ "n" ] ];
  show "factorial 10" (App (Knot.factorial, Int 10))
