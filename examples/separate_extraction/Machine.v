(* A stack machine, and a compiler to it that keeps the meaning of expressions. *)
Require Import List Expr.
Import ListNotations.

Inductive instruction : Type := Push (n : nat) | Add | Mul.

Definition step (stack : list nat) (i : instruction) : list nat :=
  match i, stack with
  | Push n, _ => n :: stack
  | Add, b :: a :: rest => a + b :: rest
  | Mul, b :: a :: rest => a * b :: rest
  | _, _ => stack
  end.

Definition run (code : list instruction) (stack : list nat) : list nat := fold_left step code stack.

Fixpoint compile (e : expr) : list instruction :=
  match e with
  | Const n => [Push n]
  | Plus a b => compile a ++ compile b ++ [Add]
  | Times a b => compile a ++ compile b ++ [Mul]
  end.

Theorem compile_correct e : forall stack, run (compile e) stack = eval e :: stack.
Proof.
  unfold run.
  induction e; intro stack; simpl; rewrite ?fold_left_app, ?IHe1, ?IHe2; reflexivity.
Qed.
