(* Folding keeps the value: the folded expression needs only the names that are not known. *)
From stdpp Require Import pmap.
From Calculator Require Import Expr Meaning.
From Folding Require Import Fold.

Definition completes (known : Pmap Z) (rest env : positive -> Z) :=
  forall x, env x = default (rest x) (known !! x).

Lemma completes_insert known rest env x n :
  completes known rest env -> completes (<[x := n]> known) rest (update env x n).
Proof.
  intros agree y. unfold update. destruct (BinPos.Pos.eq_dec x y) as [<- | different].
  - now rewrite lookup_insert.
  - rewrite lookup_insert_ne by exact different. apply agree.
Qed.

Lemma completes_delete known rest env x n :
  completes known rest env -> completes (delete x known) (update rest x n) (update env x n).
Proof.
  intros agree y. unfold update. destruct (BinPos.Pos.eq_dec x y) as [<- | different].
  - now rewrite lookup_delete.
  - rewrite lookup_delete_ne by exact different. apply agree.
Qed.

Lemma fold_eval e : forall known rest env,
  completes known rest env -> eval rest (fold known e) = eval env e.
Proof.
  induction e as [n | x | op a on_a b on_b | x value on_value body on_body]; intros known rest env agree; simpl.
  - reflexivity.
  - rewrite (agree x). now destruct (known !! x).
  - rewrite <- (on_a _ _ _ agree), <- (on_b _ _ _ agree). now destruct (fold known a), (fold known b).
  - rewrite <- (on_value _ _ _ agree).
    destruct (fold known value); apply on_body; auto using completes_insert, completes_delete.
Qed.

Theorem simplify_eval env e : eval env (simplify e) = eval env e.
Proof. apply fold_eval. intro x. now rewrite lookup_empty. Qed.
