(** The real primitives have the properties that cps needs. *)

From Mlc Require Import Primitives CpsLaws.

(** Runs a script as far as it goes without a look at the heap. *)
Ltac run_script := cbv - [fetch update field with_field tag_of size_of put].

Lemma fetch_found a o s : PM.find a (heap s) = Some o -> fetch a s = Done o s.
Proof. unfold fetch. now intros ->. Qed.

Lemma real_keeps_lists bits big_endian : keeps_lists (primitive bits big_endian).
Proof.
  split; try easy.
  - intros w a o s Ho%fetch_found Htag Hsize Hplain. run_script. rewrite Ho, Htag. run_script. rewrite Ho, Hsize. now destruct (field o 0).
  - intros w a o v s Ho Htag Hsize Hplain. run_script. rewrite (fetch_found _ _ _ Ho), Htag.
    destruct v; try discriminate Hplain; run_script; unfold update; now rewrite Ho, Hsize.
  - now intros w [].
  - now intros w v [].
Qed.
