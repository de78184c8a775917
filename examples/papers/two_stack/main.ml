(* Compiles an expression, and shows both stacks after each instruction. *)

let stack numbers = String.concat " " (List.map string_of_int numbers)

let show state instruction =
  let state = Machine.step state instruction in
  Printf.printf "%-12s variables [%s]  results [%s]\n" (Machine.mnemonic instruction)
    (stack state.variables) (stack state.results);
  state

let () =
  let e = Expr.(Let ("x", Int 6, Let ("y", Op (Var "x", Add, Int 1), Op (Var "x", Mul, Var "y")))) in
  print_endline (Expr.to_string e);
  ignore (List.fold_left show Machine.empty (Compiler.compile e))
