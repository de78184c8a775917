(* Completes the three axioms of groups. *)

open Term

let () =
  let x, y, z = (Var 0, Var 1, Var 2) in
  let one = App ("one", []) and inv a = App ("inv", [ a ]) and mul a b = App ("mul", [ a; b ]) in
  [ (mul one x, x); (mul (inv x) x, one); (mul (mul x y) z, mul x (mul y z)) ]
  |> Knuth_bendix.complete ~precedence:[ "inv"; "mul"; "one" ]
  |> List.iter (fun rule -> print_endline (Rule.to_string rule))
