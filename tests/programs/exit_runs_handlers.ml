(* An exception that escapes runs the exit handlers, flushes, and is named on standard error. *)
exception Stop of string * int

let () =
  at_exit (fun () -> print_string "second");
  at_exit (fun () -> print_string "first ");
  print_string "unflushed ";
  raise (Stop ("here", -3))
