(* Float's functions at zeros, infinities and limits, where C fixes the answer.
   Inexact results are shown to 13 digits; accuracy_test.go measures the rest. *)
open Float

let quiet_nan = of_string "nan"
let edges = [ 0.; -0.; 5e-324; 1e-200; 0.5; -0.5; 1.; -1.; 2.; -2.5; 3.; -3.; 710.; -745.; 1e22; max_float; infinity; neg_infinity; quiet_nan ]
let rough x = if is_nan x then "nan" else Printf.sprintf "%.13g" x
let exact x = if is_nan x then "nan" else Printf.sprintf "%h" x
let row name cells = print_endline (String.concat " " (name :: cells))
let unary text (name, f) = row name (List.map (fun x -> text (f x)) edges)
let binary text (name, f) = List.iter (fun x -> row name [ exact x; Digest.to_hex (Digest.string (String.concat " " (List.map (fun y -> text (f x y)) edges))) ]) edges

let () =
  List.iter (unary rough)
    [ "exp", exp; "exp2", exp2; "expm1", expm1; "log", log; "log2", log2; "log10", log10; "log1p", log1p; "cbrt", cbrt; "sin", sin; "cos", cos;
      "tan", tan; "asin", asin; "acos", acos; "atan", atan; "sinh", sinh; "cosh", cosh; "tanh", tanh; "asinh", asinh; "acosh", acosh;
      "atanh", atanh; "erf", erf; "erfc", erfc ];
  List.iter (unary exact)
    [ "sqrt", sqrt; "floor", floor; "ceil", ceil; "trunc", trunc; "round", round; "succ", succ; "pred", pred;
      "modf", (fun x -> fst (modf x)); "frexp", (fun x -> fst (frexp x)); "exponent", (fun x -> float (snd (frexp x)));
      "ldexp up", (fun x -> ldexp x 1100); "ldexp down", (fun x -> ldexp x (-1074)); "is_integer", (fun x -> Bool.to_float (is_integer x)) ];
  List.iter (binary rough) [ "pow", pow; "atan2", atan2; "hypot", hypot ];
  List.iter (binary exact) [ "rem", rem; "next_after", next_after; "min", min; "max_num", max_num; "fma", (fun x y -> fma x y (-.x)) ];
  row "exact" (List.map exact [ 2. ** 10.; 10. ** 22.; 10. ** -1.; 9. ** 0.5; 27. ** (1. /. 3.); log10 1000.; log2 8.; cbrt 8.; hypot 3. 4.; exp 1.; 4. *. atan 1.; acos (-1.); sin pi; round 0.49999999999999994 ]);
  let log = Buffer.create 99 in
  for _ = 1 to 500 do
    let draw range = let m = Random.float 2. -. 1. in ldexp m (Random.int range - (range / 2)) in
    let x = draw 1100 in
    let y = draw 1100 in
    Printf.bprintf log "%h %h %h " (fma x y (-.(x *. y))) (fma x y (draw 130 *. x *. y) |> fun z -> if is_nan z then 0. else z) (rem x y)
  done;
  print_endline (Digest.to_hex (Digest.string (Buffer.contents log)))
