open Testing
open Term

let x, y, z = (Var 0, Var 1, Var 2)
let a, b, c = (App ("a", []), App ("b", []), App ("c", []))
let f t = App ("f", [ t ])
let g t = App ("g", [ t ])
let binary symbol s t = App (symbol, [ s; t ])
let has_rules expected rules = equal (list string) ~expected (List.sort compare (List.map Rule.to_string rules))
let course () = Knuth_bendix.complete ~precedence:[ "f"; "g" ] [ (f (f x), f x); (f (f x), g x); (g (g x), x) ]
let () = case "the course's three equations give two rules" (fun () -> has_rules [ "f x -> x"; "g x -> x" ] (course ()))

let () =
  case "the two rules decide equality" (fun () ->
      let normal = Rule.normal_form (course ()) in
      equal to_string ~expected:(normal (f (f x))) (normal (g (f x)));
      equal (pair to_string to_string) ~expected:(a, b) (normal (f a), normal (g (f b))))

let () =
  case "the course's rewriting steps" (fun () ->
      let rewrites expected left right t = equal (option to_string) ~expected (Rule.rewrite [ Rule.make left right ] t) in
      let f2 = binary "f" and g2 = binary "g" and h = binary "h" in
      rewrites (Some (g (g a))) (f2 x b) (g x) (f2 (g a) b);
      rewrites None (f2 x b) (g x) (f2 (g a) c);
      rewrites (Some (f2 (h a a) b)) (g x) (h x x) (f2 (g a) b);
      rewrites None (g2 x a) (f x) (h (g2 a x) x);
      rewrites (Some (h (f b) x)) (g2 x a) (f x) (h (g2 b a) x))

let () =
  case "a critical pair asks for the rule f b -> b" (fun () ->
      equal (list (pair to_string to_string)) ~expected:[ (f a, f b) ]
        (Rule.critical_pairs (Rule.make (f (f x)) (f x)) (Rule.make (f a) b));
      has_rules [ "f (f x) -> f x"; "f a -> b"; "f b -> b" ]
        (Knuth_bendix.complete ~precedence:[ "f"; "a"; "b" ] [ (f (f x), f x); (f a, b) ]))

let () = case "no term unifies with one that holds it" (fun () -> check "x and f x differ" (unify x (f x) = None))

let () =
  case "commutativity cannot be oriented" (fun () ->
      let sum = binary "+" in
      raises (Knuth_bendix.Unorientable (sum x y, sum y x)) (fun () ->
          Knuth_bendix.complete ~precedence:[ "+" ] [ (sum x y, sum y x) ]))

let () =
  case "the axioms of groups give the ten classic rules" (fun () ->
      let e = App ("e", []) and i t = App ("i", [ t ]) and m = binary "m" in
      Knuth_bendix.complete ~precedence:[ "i"; "m"; "e" ] [ (m e x, x); (m (i x) x, e); (m (m x y) z, m x (m y z)) ]
      |> has_rules
           [
             "i (i x) -> x"; "i (m x y) -> m (i y) (i x)"; "i e -> e"; "m (i x) (m x y) -> y"; "m (i x) x -> e";
             "m (m x y) z -> m x (m y z)"; "m e x -> x"; "m x (i x) -> e"; "m x (m (i x) y) -> y"; "m x e -> x";
           ])
