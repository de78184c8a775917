From ExtLib Require Import Monad OptionMonad.

Example binds : bind (Some 1) (fun n => ret (S n)) = Some 2.
Proof. reflexivity. Qed.
