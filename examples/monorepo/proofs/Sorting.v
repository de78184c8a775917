(* Insertion sort, with a proof that its result is sorted. *)
Require Import Arith List Sorted.
Require Import Extraction ExtrOcamlBasic ExtrOcamlNatInt.
Import ListNotations.

Fixpoint insert (x : nat) (l : list nat) : list nat :=
  match l with
  | [] => [x]
  | y :: rest => if le_lt_dec x y then x :: l else y :: insert x rest
  end.

Definition sort : list nat -> list nat := fold_right insert [].

Lemma insert_head a x l : a <= x -> HdRel le a l -> HdRel le a (insert x l).
Proof.
  intros below [|y rest first]; simpl; [|destruct (le_lt_dec x y)]; auto.
Qed.

Lemma insert_sorted x l : Sorted le l -> Sorted le (insert x l).
Proof.
  induction 1 as [|y rest]; simpl; [|destruct (le_lt_dec x y)]; auto using insert_head, Nat.lt_le_incl.
Qed.

Theorem sort_sorted l : Sorted le (sort l).
Proof.
  induction l; simpl; auto using insert_sorted.
Qed.

Extraction "sorting.ml" sort.
