open Testing
open Expr

let x = Var "x"
let y = Var "y"

(* The lecture's six translations. *)
let () =
  List.iter
    (fun (e, code, result) ->
      case (to_string e) (fun () ->
          equal string ~expected:code (Machine.to_string (Compiler.compile e));
          equal (list int) ~expected:[ result ] (Machine.run (Compiler.compile e)).results))
    [
      (Int 42, "remember 42", 42);
      (Op (Int 1, Add, Int 2), "remember 1; remember 2; add", 3);
      (Op (Int 1, Add, Op (Int 2, Mul, Int 3)), "remember 1; remember 2; remember 3; mul; add", 7);
      (Let ("x", Int 42, x), "remember 42; define; getvar 0; undefine", 42);
      ( Let ("x", Int 42, Let ("y", Op (x, Add, Int 1), y)),
        "remember 42; define; getvar 0; remember 1; add; define; getvar 0; undefine; undefine",
        43 );
      ( Let ("x", Let ("y", Int 42, y), x),
        "remember 42; define; getvar 0; undefine; define; getvar 0; undefine",
        42 );
    ]

let () =
  case "the lecture's stuck terms fail the scope check" (fun () ->
      equal bool ~expected:false (well_scoped ~scope:[] x);
      equal bool ~expected:false (well_scoped ~scope:[ "x" ] (Op (x, Add, y)));
      equal bool ~expected:true (well_scoped ~scope:[ "x"; "y" ] (Op (x, Add, y))))

let () =
  case "an index counts definitions, hidden ones too" (fun () ->
      let e = Let ("y", Int 1, Let ("x", Int 2, Let ("x", x, Op (x, Sub, y)))) in
      check "the indices are 0, 0 and 2"
        (Nameless.of_expr e = Nameless.(Let (Int 1, Let (Int 2, Let (Index 0, Op (Index 0, Sub, Index 2)))))))

let rec expressions depth =
  let leaves = [ Int 7; x; y ] in
  if depth = 0 then leaves
  else
    let smaller = expressions (depth - 1) in
    let nodes a b = [ Op (a, Sub, b); Let ("x", a, b); Let ("y", a, b) ] in
    leaves @ List.concat_map (fun a -> List.concat_map (nodes a) smaller) smaller

let () =
  case "every expression of depth 2 is refused, or gives safe code for its value" (fun () ->
      expressions 2
      |> List.iter (fun e ->
             match Compiler.compile e with
             | exception Nameless.Unbound _ -> check "it is ill scoped" (not (well_scoped ~scope:[] e))
             | code ->
                 check "it is well scoped" (well_scoped ~scope:[] e);
                 equal (option (pair int int)) ~expected:(Some (0, 1)) (Machine.heights code);
                 equal (list int) ~expected:[ value [] e ] (Machine.run code).results))

let rec programs length =
  if length = 0 then [ [] ]
  else
    let instructions = Machine.[ Remember 1; Operate Add; Getvar 0; Getvar 1; Define; Undefine ] in
    List.concat_map (fun rest -> List.map (fun i -> i :: rest) instructions) (programs (length - 1))

let () =
  case "a program of five instructions is safe exactly if it is never stuck" (fun () ->
      programs 5
      |> List.iter (fun code ->
             let ends = match Machine.run code with _ -> true | exception Machine.Stuck _ -> false in
             equal bool ~expected:ends (Machine.safe code)))
