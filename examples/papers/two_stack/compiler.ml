(** From expressions to code that leaves the value on the stack of results, and
    the stack of variables as it was. *)

open Machine

let rec before next = function
  | Nameless.Int n -> Remember n :: next
  | Nameless.Index i -> Getvar i :: next
  | Nameless.Op (left, operator, right) -> before (before (Operate operator :: next) right) left
  | Nameless.Let (bound, body) -> before (Define :: before (Undefine :: next) body) bound

(** Raises [Nameless.Unbound] unless the expression is well scoped. *)
let compile e = before [] (Nameless.of_expr e)
