Require Import (notations) List.
From Base Require a.Util
  b.Util Four.

Definition sum := a.Util.n + b.Util.n + Three.three + Four.four.

Theorem sum_is_ten : sum = 10.
Proof. reflexivity. Qed.
