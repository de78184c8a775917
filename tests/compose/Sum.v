Require Extraction.

Fixpoint sum (l : list nat) : nat :=
  match l with nil => O | cons n rest => n + sum rest end.

Definition sum_and_length (l : list nat) : nat * nat := (sum l, length l).

Separate Extraction sum_and_length.
