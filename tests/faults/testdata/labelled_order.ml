(* Hazard: in a call that skips a labelled argument, an optional argument is evaluated at another time than by ocamlopt. *)
let trace name value = print_string name; value
let area ?(scale = 1) ~width ~height () = scale * width * height

let () =
  let waiting = area ~height:(trace "height " 3) ~scale:(trace "scale " 2) in
  print_string "| ";
  print_int (waiting ~width:(trace "width " 4) ());
  print_newline ()
