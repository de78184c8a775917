(* Copies its input to its output by lines, and reports a failure as the exit code 3. *)
let () =
  try
    (try while true do print_string (input_line stdin); print_char '\n' done with End_of_file -> ());
    flush stdout
  with Sys_error message -> prerr_endline message; exit 3
