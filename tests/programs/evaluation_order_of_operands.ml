(* Effects happen in the order that ocamlopt gives them. *)
let t name v = print_string name; v
let line name f = print_string (name ^ ": "); ignore (f ()); print_newline ()

type r = { a : int; mutable b : int; c : int }
type fl = { x : float; y : float }
type v = Pair of int * int | Inline of { p : int; q : int }
exception Two of int * int

let add3 a b c = a + b + c
let labelled ~x ~y z = x + y + z
let unknown = Sys.opaque_identity add3

let () =
  line "tuple" (fun () -> (t "a" 1, t "b" 2, t "c" 3));
  line "list" (fun () -> [ t "a" 1; t "b" 2; t "c" 3 ]);
  line "array" (fun () -> [| t "a" 1; t "b" 2; t "c" 3 |]);
  line "float array" (fun () -> [| t "a" 1.; t "b" 2. |]);
  line "record" (fun () -> { c = t "c" 1; a = t "a" 2; b = t "b" 3 });
  line "float record" (fun () -> { y = t "y" 1.; x = t "x" 2. });
  line "with" (fun () -> { (t "r" { a = 1; b = 2; c = 3 }) with c = t "c" 1; a = t "a" 2 });
  line "constructor" (fun () -> Pair (t "a" 1, t "b" 2));
  line "inline record" (fun () -> Inline { q = t "q" 1; p = t "p" 2 });
  line "exception" (fun () -> Two (t "a" 1, t "b" 2));
  line "known call" (fun () -> add3 (t "a" 1) (t "b" 2) (t "c" 3));
  line "unknown call" (fun () -> unknown (t "a" 1) (t "b" 2) (t "c" 3));
  line "labels" (fun () -> labelled (t "z" 1) ~y:(t "y" 2) ~x:(t "x" 3));
  line "sum" (fun () -> t "a" 1 + t "b" 2 + t "c" 3);
  line "difference" (fun () -> t "a" 1 - t "b" 2);
  line "product" (fun () -> t "a" 1 * t "b" 2);
  line "quotient" (fun () -> t "a" 1 / t "b" 2);
  line "floats" (fun () -> (t "a" 1. +. t "b" 2.) *. t "c" 3.);
  line "less" (fun () -> t "a" 1 < t "b" 2);
  line "equal" (fun () -> t "a" [ 1 ] = t "b" [ 2 ]);
  line "concatenation" (fun () -> t "a" "" ^ t "b" "" ^ t "c" "");
  line "append" (fun () -> t "a" [] @ t "b" []);
  line "and" (fun () -> t "a" true && t "b" false && t "c" true);
  line "or" (fun () -> t "a" false || t "b" true || t "c" true);
  line "assignment" (fun () -> t "r" (ref 0) := t "v" 1);
  line "field" (fun () -> (t "r" { a = 1; b = 2; c = 3 }).b <- t "v" 1);
  line "index" (fun () -> (t "a" [| 1 |]).(t "i" 0));
  line "store" (fun () -> (t "a" [| 1 |]).(t "i" 0) <- t "v" 1);
  line "let and" (fun () -> let a = t "a" 1 and b = t "b" 2 in a + b);
  line "let tuple" (fun () -> let a, b = (t "a" 1, t "b" 2) in a + b);
  line "match tuple" (fun () -> match (t "a" 1, t "b" 2) with 0, _ -> 0 | _, n -> n);
  line "match whole tuple" (fun () -> match (t "a" 1, t "b" 2) with (0, _) as p -> p | p -> p);
  line "for" (fun () -> for _ = t "a" 1 to t "b" 2 do print_string "." done);
  line "pipe" (fun () -> t "x" 1 |> add3 (t "a" 1) (t "b" 2));
  line "at" (fun () -> add3 (t "a" 1) (t "b" 2) @@ t "x" 1);
  line "printf" (fun () -> Printf.printf "%d%d" (t "a" 1) (t "b" 2))
