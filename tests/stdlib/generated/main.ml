let parse text =
  match Parser.program Lexer.token (Lexing.from_string text) with
  | values -> print_endline (String.concat "," (List.map string_of_int values))
  | exception e -> Printf.printf "%s %b\n" (Printexc.to_string e) (Parsing.is_current_lookahead Parser.EOF)

let () =
  List.iter parse
    [ ""; "9 - 2 - 3;\n -8 / (1 + 1) (* a (* b *) *) + 2k + 1k5;"; "1 + + 2; 3;"; "1 1; ) ; 2; ) 4 5; 6;"; "1 / 0; 7;"; "1 +"; "1 ? 2" ]

let () =
  print_endline (string_of_bool (Parsing.set_trace true));
  List.iter parse [ "1 - 2;"; "1 + ) 2; 3;"; "1 +" ]
