open Testing
open Syntax

let x, f = (Var "x", Var "f")
let has_type expected e = equal (option string) ~expected (Option.map Simple_type.to_string (Typing.type_of e))

let () =
  case "reduction goes by value and from left to right" (fun () ->
      let e = Let ("x", Sub (Int 3, Int 1), Ifzero (Sub (App (Fun ("x", x), x), Sub (x, Int 0)), Int 7, Int 8)) in
      equal (list string) (List.tl (List.map to_string (Reduce.sequence e)))
        ~expected:
          [
            "let x = 2 in ifzero ((fun x -> x) x) - (x - 0) then 7 else 8";
            "ifzero ((fun x -> x) 2) - (2 - 0) then 7 else 8";
            "ifzero 2 - (2 - 0) then 7 else 8";
            "ifzero 2 - 2 then 7 else 8";
            "ifzero 0 then 7 else 8";
            "7";
          ])

let () =
  case "the exam's endless term reduces to itself, and has no type" (fun () ->
      let self = Fun ("x", App (x, x)) in
      equal (option to_string) ~expected:(Some (App (self, self))) (Reduce.step (App (self, self)));
      has_type None (App (self, self)))

let () =
  case "types are simple" (fun () ->
      has_type (Some "(int -> int) -> int") (Fun ("f", Sub (App (f, Int 0), Int 1)));
      has_type None (Ifzero (Int 0, Int 1, Fun ("x", x)));
      has_type None (Let ("f", Fun ("x", x), App (App (f, f), Int 0)));
      has_type None x)

(* Every term of that many nodes whose free variables are in scope. *)
let rec terms scope size =
  let splits size build = List.concat (List.init (max 0 (size - 1)) (fun i -> build (i + 1) (size - 1 - i))) in
  let product firsts seconds build = List.concat_map (fun a -> List.concat_map (build a) seconds) firsts in
  let name = "x" ^ string_of_int (List.length scope) in
  let inner = Var name :: scope in
  if size = 1 then Int 0 :: Int 1 :: scope
  else
    List.map (fun body -> Fun (name, body)) (terms inner (size - 1))
    @ splits (size - 1) (fun i j ->
          let firsts = terms scope i in
          let branches = splits j (fun k l -> product (terms scope k) (terms scope l) (fun a b -> [ (a, b) ])) in
          product firsts (terms scope j) (fun a b -> [ Sub (a, b); App (a, b) ])
          @ product firsts (terms inner j) (fun a b -> [ Let (name, a, b) ])
          @ product firsts branches (fun test (yes, no) -> [ Ifzero (test, yes, no) ]))

let () =
  case "a typed term of up to six nodes keeps its type and reaches a value" (fun () ->
      let typed = List.filter (fun e -> Typing.type_of e <> None) (List.concat_map (terms []) [ 1; 2; 3; 4; 5; 6 ]) in
      check "there are many" (List.length typed > 500);
      typed
      |> List.iter (fun e ->
             let sequence = Reduce.sequence e in
             List.iter (Typing.expect (Typing.infer [] e) []) sequence;
             check (to_string e ^ " ends") (List.exists is_value sequence)))
