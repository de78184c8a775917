%{ let parse_error message = Printf.printf "[%s] " message %}
%token <int> INT
%token PLUS MINUS DIVIDE OPEN CLOSE END EOF
%left PLUS MINUS
%left DIVIDE
%start program
%type <int list> program
%%
program: lines EOF { List.rev $1 };
lines:
  | { [] }
  | lines expr END { Printf.printf "%d-%d@%d " (rhs_start 2) (symbol_end ()) (rhs_end_pos 3).pos_lnum; $2 :: $1 }
  | lines error END { print_string "skipped "; $1 };
sign: { 1 } | MINUS { -1 };
expr:
  | sign INT { Printf.printf "<%d>" (symbol_start ()); $1 * $2 }
  | OPEN expr CLOSE { $2 }
  | expr PLUS expr { $1 + $3 }
  | expr MINUS expr { $1 - $3 }
  | expr DIVIDE expr { if $3 = 0 then raise Parse_error else $1 / $3 };
