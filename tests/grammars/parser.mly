%token <int> INT
%token PLUS TIMES OPEN CLOSE QUERY EOF
%left PLUS
%left TIMES
%start main
%type <int> main
%type <int> sum
%%
main:
  | sum EOF { $1 }
;
sum:
  | INT { $1 }
  | sum PLUS sum { $1 + $3 }
  | sum TIMES sum { $1 * $3 }
  | OPEN sum CLOSE { $2 }
  | QUERY { assert false }
;
