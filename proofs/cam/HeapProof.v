(** What the CAM's heap keeps. The code of an expression changes only cells that
    it made itself, so the heap before it is included in the heap after it, and
    what was equivalent stays so. *)

From Coq Require Import List ZArith Lia FMapPositive.
From Mlc.cam Require Import MiniML Machine Translate.
Import ListNotations.

Definition included (h h' : heap) : Prop := forall t p, parts h t = Some p -> parts h' t = Some p.

Lemma included_refl h : included h h.
Proof. now intros t p. Qed.

Lemma included_trans h1 h2 h3 : included h1 h2 -> included h2 h3 -> included h1 h3.
Proof. unfold included. auto. Qed.

Lemma parts_below h a p : parts h (Address a) = Some p -> a < size h.
Proof. unfold parts. destruct (Nat.ltb_spec a (size h)); [auto | discriminate]. Qed.

Lemma parts_written h a p n : a < n -> parts (write h a p n) (Address a) = Some p.
Proof.
  intros Hbelow. apply Nat.ltb_lt in Hbelow. unfold parts, write. cbn [size cell].
  now rewrite Hbelow, Nat.eqb_refl.
Qed.

Lemma parts_kept h a p n t q :
  parts h t = Some q -> t <> Address a -> size h <= n -> parts (write h a p n) t = Some q.
Proof.
  destruct t as [| b |]; try discriminate. unfold parts, write. cbn [size cell].
  intros Hq Hother Hsize.
  destruct (Nat.ltb_spec b (size h)), (Nat.ltb_spec b n), (Nat.eqb_spec b a); congruence || lia.
Qed.

Definition allocate (h : heap) (p : term * term) : heap := write h (size h) p (S (size h)).

Lemma parts_allocated h p : parts (allocate h p) (Address (size h)) = Some p.
Proof. apply parts_written. lia. Qed.

Lemma included_allocate h p : included h (allocate h p).
Proof.
  intros t q Hq. apply parts_kept; [assumption | | lia].
  intros ->. apply parts_below in Hq. lia.
Qed.

Scheme equivalent_induction := Minimality for equivalent Sort Prop
  with holds_induction := Minimality for holds Sort Prop.
Combined Scheme equivalence_induction from equivalent_induction, holds_induction.

Lemma equivalence_included h h' : included h h' ->
  (forall v t, equivalent h v t -> equivalent h' v t) /\ (forall env t, holds h env t -> holds h' env t).
Proof.
  intros Hincluded. apply equivalence_induction; intros; econstructor; unfold tied in *; eauto.
Qed.

Lemma equivalent_included h h' v t : equivalent h v t -> included h h' -> equivalent h' v t.
Proof. intros Hv Hincluded. now apply (equivalence_included h h'). Qed.

Lemma holds_included h h' env t : holds h env t -> included h h' -> holds h' env t.
Proof. intros Henv Hincluded. now apply (equivalence_included h h'). Qed.

Lemma globals_included h h' values terms :
  equivalent_globals h values terms -> included h h' -> equivalent_globals h' values terms.
Proof.
  intros Hglobals Hincluded x v Hfound. destruct (Hglobals x v Hfound) as (t & Ht & Hv).
  eauto using equivalent_included.
Qed.

Lemma holds_allocated h env outer v x :
  holds h env outer -> equivalent h v x -> holds (allocate h (outer, x)) (v :: env) (Address (size h)).
Proof.
  intros Henv Hv. econstructor; eauto using parts_allocated, equivalent_included, holds_included, included_allocate.
Qed.

Lemma holds_nth h env t : holds h env t -> forall index v, nth_error env index = Some v ->
  exists pair outer x, firsts h index t = Some pair /\ parts h pair = Some (outer, x) /\ equivalent h v x.
Proof.
  induction 1 as [| u env t outer x Hparts Hu _ IH]; intros [| index] v Hfound; try discriminate.
  - injection Hfound as <-. now exists t, outer, x.
  - cbn [firsts]. rewrite Hparts. now apply IH.
Qed.

Lemma holds_group h env outer base bodies : holds h env outer -> tied h outer base bodies ->
  forall count, count <= length bodies -> holds h (with_group env bodies count) (level outer base count).
Proof.
  intros Henv Htied. induction count as [| which IH]; intros Hcount.
  - exact Henv.
  - destruct (nth_error bodies which) as [f |] eqn:Hf; [| apply nth_error_None in Hf; lia].
    econstructor.
    + exact (Htied _ _ Hf).
    + now constructor.
    + apply IH. lia.
Qed.
