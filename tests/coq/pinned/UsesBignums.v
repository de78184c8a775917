From Bignums Require Import BigN.

Example square : (4294967296 * 4294967296 =? 18446744073709551616)%bigN = true.
Proof. vm_compute. reflexivity. Qed.
