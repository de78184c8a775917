(* Hazard: a function's only argument is a boxed number that nothing needs, and another stands in for it. *)
let fuel = ref 0
let rec spin (x : int64) = if !fuel = 0 then 0 else (decr fuel; 1 + spin x + twirl x)
and twirl (y : int64) = if !fuel = 0 then 0 else (decr fuel; 2 + spin y + twirl y)
let rec both (x : int32) (y : float) = if !fuel = 0 then 0 else (decr fuel; 1 + both x y + both x y)
let rec relay n (x : int64) (y : int32) (z : float) = if n = 0 then spin x + both y z else relay (n - 1) x y z + relay (n - 1) x y z

let () =
  let n = Sys.opaque_identity 2 in
  fuel := 3;
  Printf.printf "%d\n" (spin (Int64.of_int n));
  fuel := 5;
  Printf.printf "%d\n" (both (Int32.of_int n) (float n));
  fuel := 6;
  Printf.printf "%d\n" (relay n (Int64.of_int (n + 1)) (Int32.of_int (n + 2)) (float n +. 1.))
