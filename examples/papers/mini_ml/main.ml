(* Shows each step of a reduction, with its type. *)

open Syntax

let () =
  let twice = Fun ("f", Fun ("x", App (Var "f", App (Var "f", Var "x")))) in
  let predecessor = Fun ("n", Ifzero (Var "n", Int 0, Sub (Var "n", Int 1))) in
  Reduce.sequence (App (App (twice, predecessor), Int 1))
  |> List.iter (fun e ->
         let typ = Option.fold ~none:"no type" ~some:Simple_type.to_string (Typing.type_of e) in
         Printf.printf "%s : %s\n" (to_string e) typ)
