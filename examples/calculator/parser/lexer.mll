{ open Grammar }

rule token = parse
  | ' ' { token lexbuf }
  | ['0'-'9']+ as digits { NUMBER (Numeral.of_natural (int_of_string digits)) }
  | "let" { LET }
  | "in" { IN }
  | ['a'-'z'] as letter { NAME (Numeral.of_name letter) }
  | '=' { EQUAL }
  | '+' { PLUS }
  | '-' { MINUS }
  | '*' { TIMES }
  | '(' { OPEN }
  | ')' { CLOSE }
  | eof { END }
