open Testing
open Term
open Strategy

let x, y, z = (Var "x", Var "y", Var "z")
let ( +! ) a b = Op (a, Plus, b)
let ( *! ) a b = Op (a, Times, b)
let trace strategy t = List.map to_string (reducts strategy t)
let gives expected strategy t = equal (option to_string) ~expected (value strategy t)

(* The course's example for both sets of rules. *)
let triple_seven = App (Fun ("x", App (Fun ("y", Int 3 *! y), x)), App (Fun ("z", Int 2 +! z), Int 5))

let () =
  case "strict reduction takes the argument first" (fun () ->
      equal (list string) (trace Strict triple_seven)
        ~expected:
          [ "(fun x -> (fun y -> 3 * y) x) (2 + 5)"; "(fun x -> (fun y -> 3 * y) x) 7"; "(fun y -> 3 * y) 7"; "3 * 7"; "21" ])

let () =
  case "lazy reduction takes the call first" (fun () ->
      equal (list string) (trace Lazy triple_seven)
        ~expected:
          [ "(fun y -> 3 * y) ((fun z -> 2 + z) 5)"; "3 * (fun z -> 2 + z) 5"; "3 * (2 + 5)"; "3 * 7"; "21" ])

let f = funs [ "x"; "y"; "z" ] ((x *! y) +! z)

let () =
  case "both strategies give 42" (fun () ->
      let t = apply f [ Int 2 +! Int 3; Int 2 *! Int 3; Int 12 ] in
      check "it goes through 5 * 6 + 12" (List.mem "5 * 6 + 12" (trace Strict t));
      gives (Some (Int 42)) Strict t;
      gives (Some (Int 42)) Lazy t)

let () =
  case "only strict reduction computes 42 * 42" (fun () ->
      let t = apply f [ Int 0; Int 42 *! Int 42; Int 2 +! Int 3 ] in
      check "it goes through 0 * 1764 + 5" (List.mem "0 * 1764 + 5" (trace Strict t));
      equal (list string) ~expected:[ "0 * (42 * 42) + (2 + 3)"; "0 + (2 + 3)"; "0 + 5"; "5" ]
        (List.filteri (fun i _ -> i >= 2) (trace Lazy t)))

let () =
  case "lazy reduction computes 2 * 2 three times" (fun () ->
      let t = App (Fun ("x", (x *! x) +! x), Int 2 *! Int 2) in
      gives (Some (Int 20)) Lazy t;
      equal int ~expected:(List.length (trace Strict t) + 2) (List.length (trace Lazy t)))

let () =
  case "lazy reduction skips the branch not taken" (fun () ->
      let g = funs [ "b"; "x"; "y" ] (If (Var "b", Int 2 *! x, Int 3 *! y)) in
      let t = apply g [ Bool true; Int 3 *! Int 3; Int 4 *! Int 4 ] in
      gives (Some (Int 18)) Lazy t;
      equal int ~expected:(List.length (trace Strict t) - 1) (List.length (trace Lazy t)))

let () =
  case "only lazy reduction survives an argument that never ends" (fun () ->
      let self = Fun ("x", App (x, x)) in
      let t = App (Fun ("x", Int 42), App (self, self)) in
      gives None Strict t;
      gives (Some (Int 42)) Lazy t)
