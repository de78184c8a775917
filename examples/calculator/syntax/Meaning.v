(* What an expression means, in exact integers. *)
Require Import BinInt BinPos.
From Calculator Require Import Expr.

Definition apply (op : operator) : Z -> Z -> Z :=
  match op with Plus => Z.add | Minus => Z.sub | Times => Z.mul end.

Definition update {A} (env : positive -> A) (x : positive) (value : A) (y : positive) : A :=
  if Pos.eq_dec x y then value else env y.

Fixpoint eval (env : positive -> Z) (e : expr) : Z :=
  match e with
  | Number n => n
  | Name x => env x
  | Apply op a b => apply op (eval env a) (eval env b)
  | Bind x value body => eval (update env x (eval env value)) body
  end.
