open Testing
open Syntax

let x, y, f = (var "x", var "y", var "f")
let gives n e = equal (option to_string) ~expected:(Some (Int n)) (Reduce.value e)
let has_type expected e = equal (option string) ~expected (Option.map Simple_type.to_string (Typing.type_of e))

let () =
  case "the reduction that the exam asks for" (fun () ->
      let body = Sub (assign "x" (Int 0), App (f, Int 42)) in
      let e = Let ("x", Int 1, Let ("f", Fun ("y", assign "x" (Sub (x, y))), body)) in
      let show (store, e) = to_string (Reduce.Store.find 0 store) ^ " / " ^ to_string e in
      equal (list string) (List.map show (List.tl (Reduce.sequence e)))
        ~expected:
          [
            "1 / let f = fun y -> @0 <- @0 - y in (@0 <- 0) - (f 42)";
            "1 / (@0 <- 0) - (@1 42)";
            "0 / 0 - (@1 42)";
            "0 / 0 - ((fun y -> @0 <- @0 - y) 42)";
            "0 / 0 - (@0 <- @0 - 42)";
            "0 / 0 - (@0 <- 0 - 42)";
            "0 / 0 - (@0 <- -42)";
            "-42 / 0 - (-42)";
            "-42 / 42";
          ])

let capturing copied rest = Let ("x", Int 0, Let ("f", fun_copying copied "y" (assign "x" (Sub (y, x))), rest))
let () = case "the exam's capture by reference gives 0" (fun () -> gives 0 (capturing [] (Sub (App (f, Int 42), x))))
let () = case "the exam's capture by value gives 42" (fun () -> gives 42 (capturing [ "x" ] (Sub (App (f, Int 42), x))))

let () =
  case "a closure keeps its copy between calls" (fun () ->
      gives (5 - (7 - 5)) (capturing [ "x" ] (Sub (App (f, Int 5), App (f, Int 7)))))

let () =
  case "Landin's knot gives a typed factorial" (fun () ->
      has_type (Some "int -> int") Knot.factorial;
      List.iteri (fun n result -> gives result (App (Knot.factorial, Int n))) [ 1; 1; 2; 6; 24; 120; 720 ])

let () =
  case "a typed program may not end, unless it captures by value" (fun () ->
      let knot copied = Let ("f", Fun ("x", x), App (assign "f" (fun_copying copied "x" (App (f, x))), Int 3)) in
      has_type (Some "int") (knot []);
      equal int ~expected:501 (List.length (Reduce.sequence ~limit:500 (knot [])));
      gives 3 (knot [ "f" ]))

let () =
  case "an assignment keeps the type, and needs a let" (fun () ->
      has_type None (Let ("x", Int 0, assign "x" (Fun ("y", y))));
      has_type None (Fun ("x", assign "x" (Int 0))))
