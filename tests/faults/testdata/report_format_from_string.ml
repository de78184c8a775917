(* Hazard: Scanf.format_from_string's failure names "%i" for the pattern "%d", and calls a malformed format a type mismatch. *)
let attempt s = print_endline (try string_of_format (Scanf.format_from_string s "%d") with Scanf.Scan_failure m -> m)
let () = List.iter attempt [ "\\%x"; "%s"; "%" ]
