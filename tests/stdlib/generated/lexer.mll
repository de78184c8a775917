{ open Parser }
rule token = parse
  | ' '+ { token lexbuf }
  | '\n' { Lexing.new_line lexbuf; token lexbuf }
  | "(*" { comment 1 lexbuf }
  | (['0'-'9']+ as whole) ('k' (['0'-'9'] as more)?)? as all
    { INT (if whole = all then int_of_string whole else 1000 * int_of_string whole + Option.fold ~none:0 ~some:Char.code more) }
  | '+' { PLUS } | '-' { MINUS } | '/' { DIVIDE } | '(' { OPEN } | ')' { CLOSE } | ';' { END }
  | eof { EOF }

and comment depth = parse
  | "(*" { comment (depth + 1) lexbuf }
  | "*)" { if depth = 1 then token lexbuf else comment (depth - 1) lexbuf }
  | _ { comment depth lexbuf }
