%{ open Expr %}

%token <BinNums.coq_Z> NUMBER
%token <BinNums.positive> NAME
%token LET EQUAL IN PLUS MINUS TIMES OPEN CLOSE END

%nonassoc IN
%left PLUS MINUS
%left TIMES

%start line
%type <Expr.expr> line

%%

line: expr END { $1 }
;
expr:
  | NUMBER { Number $1 }
  | NAME { Name $1 }
  | OPEN expr CLOSE { $2 }
  | expr PLUS expr { Apply (Plus, $1, $3) }
  | expr MINUS expr { Apply (Minus, $1, $3) }
  | expr TIMES expr { Apply (Times, $1, $3) }
  | LET NAME EQUAL expr IN expr { Bind ($2, $4, $6) }
;
