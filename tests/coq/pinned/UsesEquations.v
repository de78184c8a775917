From Equations Require Import Equations.

Equations half (n : nat) : nat :=
  half (S (S n)) := S (half n);
  half _ := 0.

Lemma half_of_four : half 4 = 2.
Proof. now simp half. Qed.
