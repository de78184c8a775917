let show text =
  match Parser.main Lexer.token (Lexing.from_string text) with
  | n -> Printf.printf "%s = %d\n" text n
  | exception Assert_failure (file, line, _) -> Printf.printf "%s fails at %s:%d\n" text file line
  | exception _ -> Printf.printf "%s is refused\n" text

let () = List.iter show [ "1 + 2 * 3"; "(1 + 2) * 3"; "1 +"; "!"; "?" ]
