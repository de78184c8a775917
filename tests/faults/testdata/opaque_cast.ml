(* Hazard at -O2: a cast through "%opaque" is not counted as a cast, so a placeholder of type float is unboxed: a segfault. *)
external cast : 'a -> 'b = "%opaque"

let rec last_square n seen (square : float) =
  if n = 0 then if seen then print_float square else print_string "none"
  else last_square (n - 1) true (float_of_int n *. float_of_int n)

let () =
  last_square (Sys.opaque_identity 3) false (cast 0);
  print_newline ()
