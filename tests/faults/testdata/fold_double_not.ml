(* Hazard at -O2: [not (not x) = true] is folded to false in the branch that knows that x holds. *)
let check x =
  let opposite = not x in
  if x then not opposite = true else opposite

let () = List.iter (fun x -> print_endline (string_of_bool (check x))) (Sys.opaque_identity [ true; false ])
