Require Extraction.

Fixpoint count (n : nat) : list nat :=
  match n with O => nil | S m => app (count m) (cons n nil) end.

Separate Extraction count.
