Require Import ZArith ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlZInt.

Fixpoint factorial (n : nat) : nat := match n with O => 1 | S m => n * factorial m end.

Definition power_of_two (n : nat) : Z := Zpos (shift_nat n 1).
Definition successor (n : nat) : nat := S n.

Extraction "ints" factorial power_of_two successor Z.abs Z.opp Z.pred.
