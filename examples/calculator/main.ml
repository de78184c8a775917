(* For each line of its input: the expression with its constants folded exactly, and its value in single precision
   before and after that. What one extraction gives, the other takes. *)
open Expr

let rec show = function
  | Number n -> Printf.sprintf "%.0f" (Numeral.to_float n)
  | Name x -> String.make 1 (Numeral.to_name x)
  | Apply (op, a, b) ->
      Printf.sprintf "(%s %c %s)" (show a) (match op with Plus -> '+' | Minus -> '-' | Times -> '*') (show b)
  | Bind (x, value, body) -> Printf.sprintf "(let %c = %s in %s)" (Numeral.to_name x) (show value) (show body)

let single e =
  match Rounding.Single.result e with
  | Datatypes.Some (Datatypes.Coq_pair (mantissa, exponent)) ->
      Printf.sprintf "%.0f" (ldexp (Numeral.to_float mantissa) (int_of_float (Numeral.to_float exponent)))
  | Datatypes.None -> "none"

let answer line =
  let e = Grammar.line Lexer.token (Lexing.from_string line) in
  let folded = Folding.Fold.simplify e in
  Printf.printf "%s = %s; in single precision %s, and folded %s\n" line (show folded) (single e) (single folded)

let () =
  try
    while true do
      answer (read_line ())
    done
  with End_of_file -> ()
