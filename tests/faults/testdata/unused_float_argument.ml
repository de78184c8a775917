(* Hazard at -O2: a dropped float argument is replaced by the int 0, which the callee then unboxes: a segfault. *)
let fuel = ref 3

let rec burn (x : float) = if !fuel = 0 then 0 else (decr fuel; 1 + burn x + burn x)

let rec relay n (x : float) = if n = 0 then burn x else relay (n - 1) x + relay (n - 1) x

let () =
  let x = float_of_int (Sys.opaque_identity 2) in
  print_int (burn (x +. 1.5));
  fuel := 4;
  print_int (relay (Sys.opaque_identity 2) (x *. 2.0));
  print_newline ()
