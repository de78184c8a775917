Require Import ZArith ExtrOcamlIntConv.

Definition power_of_two (n : int) : int := int_of_pos (shift_nat (nat_of_int n) 1).

Extraction "conv" power_of_two.
