(* The only cast is of a function that is applied at once. *)
let rec last_square n seen (square : float) =
  if n = 0 then if seen then print_float square else print_string "none"
  else last_square (n - 1) true (float_of_int n *. float_of_int n)

let () =
  let unknown = Sys.opaque_identity last_square in
  let () = Obj.magic unknown 3 false 0 in
  print_newline ()
