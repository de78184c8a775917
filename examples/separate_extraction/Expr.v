(* Arithmetic expressions, and what they mean. *)
Inductive expr : Type :=
  | Const (n : nat)
  | Plus (a b : expr)
  | Times (a b : expr).

Fixpoint eval (e : expr) : nat :=
  match e with
  | Const n => n
  | Plus a b => eval a + eval b
  | Times a b => eval a * eval b
  end.
