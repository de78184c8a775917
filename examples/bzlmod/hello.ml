let () = print_endline (Greeting.to_all ["Coq"; "PowerPC"])
