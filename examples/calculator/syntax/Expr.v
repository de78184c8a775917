(* The expressions that the parser builds, and that both other libraries work on. *)
Require Import BinNums.

Inductive operator := Plus | Minus | Times.

Inductive expr :=
| Number (n : Z)
| Name (x : positive)
| Apply (op : operator) (a b : expr)
| Bind (x : positive) (value body : expr).
