(* Hazard: float_of_string refuses a nan with a payload in parentheses. *)
let () = print_endline (string_of_bool (Float.is_nan (float_of_string "nan(1)")))
