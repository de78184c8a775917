(* An external that misstates its type is a cast, whichever primitive it names. *)
external first : 'a * 'b -> 'c = "%field0"

let rec last_square n seen (square : float) =
  if n = 0 then if seen then print_float square else print_string "none"
  else last_square (n - 1) true (float_of_int n *. float_of_int n)

let () =
  last_square (Sys.opaque_identity 3) false (first (Sys.opaque_identity (0, 0)));
  print_newline ()
