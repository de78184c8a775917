open Testing
open Imp

let x, y = (Var "x", Var "y")
let state x y = State.of_list [ ("x", x); ("y", y) ]
let outcome command before = Option.map State.to_list (run command before)
let same_outcome = equal (option (list (pair string int)))
let takes command before after = same_outcome ~expected:(Some (State.to_list after)) (outcome command before)

let () =
  case "the course's expressions" (fun () ->
      equal int ~expected:7 (value (state 20 2) (Sub (Add (Int 3, x), Mul (y, Int 8))));
      equal int ~expected:20 (value (state 3 4) (Mul (Add (x, Int 2), y)));
      equal int ~expected:0 (value (state 3 4) (Var "unset")))

let () =
  case "the course's commands" (fun () ->
      let add = Assign ("x", Add (x, y)) and reset = Assign ("y", Int 1) in
      takes (Assign ("x", Add (x, Int 1))) (state 3 4) (state 4 4);
      takes add (state 5 4) (state 9 4);
      takes (Seq (add, reset)) (state 5 4) (state 9 1);
      takes (If (Less (x, Int 7), add, reset)) (state 5 4) (state 9 4);
      takes (If (Less (x, Int 7), add, reset)) (state 7 4) (state 7 1))

let () =
  case "a loop computes 10!" (fun () ->
      let turn = block [ Assign ("y", Mul (y, x)); Assign ("x", Sub (x, Int 1)) ] in
      takes (While (And (Bool true, Not (Equal (x, Int 0))), turn)) (state 10 1) (state 0 3628800))

let () = case "execution is partial" (fun () -> same_outcome ~expected:None (outcome (While (Bool true, Skip)) (state 0 0)))

let small = Less (x, Int 5)
let up, down = (Assign ("x", Add (x, Int 1)), Assign ("x", Sub (x, Int 1)))
let starting_with first = If (small, Seq (first, up), Seq (first, down))
let hoisted first = Seq (first, If (small, up, down))

let () =
  case "the course's conditional equals its hoisted form" (fun () ->
      let first = Assign ("y", Add (x, Int 1)) in
      check "y := x + 1 moves out" (Hoist.common_start (starting_with first) = hoisted first);
      for n = 0 to 9 do
        same_outcome ~expected:(outcome (starting_with first) (state n 0)) (outcome (hoisted first) (state n 0))
      done)

let () =
  case "a command that changes the condition stays" (fun () ->
      check "moving it would be wrong" (outcome (starting_with up) (state 4 0) <> outcome (hoisted up) (state 4 0));
      check "it is not moved" (Hoist.common_start (starting_with up) = starting_with up))
