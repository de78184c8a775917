(* Prints a source file without its lines that begin with %%, and with the first line of another file for each line that is only %%value. *)
let () =
  let value = input_line (open_in Sys.argv.(1)) in
  let source = open_in Sys.argv.(2) in
  try
    while true do
      match input_line source with
      | "%%value" -> print_endline value
      | line when String.starts_with ~prefix:"%%" line -> ()
      | line -> print_endline line
    done
  with End_of_file -> ()
