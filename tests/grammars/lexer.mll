{ open Parser }

rule token = parse
  | ' ' { token lexbuf }
  | ['0'-'9']+ as digits { INT (int_of_string digits) }
  | '+' { PLUS }
  | '*' { TIMES }
  | '(' { OPEN }
  | ')' { CLOSE }
  | '!' { assert false }
  | '?' { QUERY }
  | eof { EOF }
