(* A number in an expression becomes the nearest single, unless that overflows. *)
Require Import Reals.
From Flocq Require Import Core BinarySingleNaN.
From Rounding Require Import Single.

Definition nearest := round radix2 (SpecFloat.fexp 24 128) ZnearestE.

Theorem of_Z_nearest n :
  (Rabs (nearest (IZR n)) < bpow radix2 128)%R -> B2R (of_Z n) = nearest (IZR n).
Proof.
  intro in_range.
  pose proof (binary_normalize_correct 24 128 _ _ mode_NE n 0 false) as correct.
  cbv zeta in correct.
  replace (F2R (Float radix2 n 0)) with (IZR n) in correct by (symmetry; apply Rmult_1_r).
  rewrite Rlt_bool_true in correct by exact in_range.
  apply correct.
Qed.
