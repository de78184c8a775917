(* A function that gives a raw number and one that gives a boxed one must still jump to each other. *)
let turns = Sys.opaque_identity 400_000
let cell = ref 0.25

let rec computes n x = if n = 0 then x +. 1. else if n land 1 = 0 then loads (n - 1) (x +. 1.) else loads (n - 1) x
and loads n x = if n = 0 then !cell else if n land 2 = 0 then computes (n - 1) (x +. 2.) else computes (n - 1) x

let rec hidden n x = if n = 0 then x *. 2. else if n land 1 = 0 then escapes (n - 1) (x +. 1.) else escapes (n - 1) x
and escapes n x = if n = 0 then x -. 1. else if n land 2 = 0 then hidden (n - 1) (x +. 1.) else hidden (n - 1) x

let rec long n x = if n = 0 then Int64.add x 1L else if n land 1 = 0 then (Sys.opaque_identity long) (n - 1) (Int64.succ x) else long (n - 1) x

let rec handles n x = if n = 0 then Int32.neg x else try if n > 0 then raise Exit else Int32.succ x with Exit -> passes (n - 1) (Int32.succ x)
and passes n x = if n = 0 then 7l else if n land 1 = 0 then handles (n - 1) x else handles (n - 1) (Int32.succ x)

let rec pair n x y = if n = 0 then (x +. y, n) else if n land 1 = 0 then swap (n - 1) (x +. 1.) y else swap (n - 1) y x
and swap n x y = if n = 0 then (!cell, 1) else if n land 2 = 0 then pair (n - 1) y (x +. 1.) else pair (n - 1) x y

let rec any : 'a. int -> (int -> 'a) -> 'a = fun n k -> if n land 1 = 0 then k n else any (n - 1) k
let rec through n = if n <= 0 then float_of_int n +. 0.5 else any (n - 1) through

let () =
  Printf.printf "%g %g\n" (computes turns 0.) (loads (turns + 1) 0. +. 1.);
  Printf.printf "%g %g\n" (hidden turns 0.) ((Sys.opaque_identity escapes) turns 0.);
  Printf.printf "%Ld %ld\n" (long turns 0L) (handles turns 0l);
  let a, b = pair turns 0. 1. and c, d = swap turns 0. 1. in
  Printf.printf "%g %d %g %d %g\n" a b c d (through turns)
