(** Facts about lists, maps and the syntax, which all the proofs use. *)

From Coq Require Export Lia.
From Mlc Require Export Semantics.

Ltac inv H := inversion H; subst; clear H.

(** Splits the hypotheses that say that a conjunction of booleans holds. *)
Ltac split_andb :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H; destruct H end.

(** * Relations *)

Inductive opt_rel {A B} (R : A -> B -> Prop) : option A -> option B -> Prop :=
  | opt_none : opt_rel R None None
  | opt_some a b : R a b -> opt_rel R (Some a) (Some b).

Inductive sum_rel {A B C} (R : A -> B -> Prop) : C + A -> C + B -> Prop :=
  | sum_left c : sum_rel R (inl c) (inl c)
  | sum_right a b : R a b -> sum_rel R (inr a) (inr b).

(** Bindings of one key. *)
Inductive keyed {K A B} (R : A -> B -> Prop) : K * A -> K * B -> Prop :=
  | keyed_intro k a b : R a b -> keyed R (k, a) (k, b).

Definition map_rel {A B} (R : A -> B -> Prop) (m : PM.t A) (n : PM.t B) : Prop :=
  forall k, opt_rel R (PM.find k m) (PM.find k n).

Lemma find_add {A} x y (a : A) m : PM.find x (PM.add y a m) = if (x =? y)%positive then Some a else PM.find x m.
Proof. destruct (Pos.eqb_spec x y) as [-> | Hne]; [apply PM.gss | now apply PM.gso]. Qed.

Lemma map_rel_empty {A B} (R : A -> B -> Prop) : map_rel R (PM.empty A) (PM.empty B).
Proof. intro k. rewrite !PM.gempty. constructor. Qed.

Lemma map_rel_add {A B} (R : A -> B -> Prop) k a b m n :
  R a b -> map_rel R m n -> map_rel R (PM.add k a m) (PM.add k b n).
Proof. intros Hab Hmn x. rewrite !find_add. destruct (x =? k)%positive; [now constructor | apply Hmn]. Qed.

Lemma map_rel_table {A B} (R : A -> B -> Prop) l l' : Forall2 (keyed R) l l' -> map_rel R (table l) (table l').
Proof. induction 1 as [|? ? ? ? []]; [apply map_rel_empty | now apply map_rel_add]. Qed.

Lemma find_table_in {A} k (a : A) l : PM.find k (table l) = Some a -> In (k, a) l.
Proof.
  induction l as [|[k' a'] l IH]; simpl; [now rewrite PM.gempty|].
  rewrite find_add. destruct (Pos.eqb_spec k k') as [-> | _]; [intros [= ->]|]; auto.
Qed.

Lemma Forall2_length {A B} (R : A -> B -> Prop) l l' : Forall2 R l l' -> length l = length l'.
Proof. induction 1; simpl; congruence. Qed.

Lemma Forall2_impl {A B} (R R' : A -> B -> Prop) l l' :
  (forall a b, In a l -> R a b -> R' a b) -> Forall2 R l l' -> Forall2 R' l l'.
Proof. intros Himp H. induction H; constructor; simpl in Himp; auto. Qed.

Lemma Forall2_nth {A B} (R : A -> B -> Prop) l l' : Forall2 R l l' -> forall i, opt_rel R (nth_error l i) (nth_error l' i).
Proof. induction 1; intros [|i]; simpl; auto; now constructor. Qed.

Lemma Forall2_map {A B C D} (R : C -> D -> Prop) (f : A -> C) (g : B -> D) l l' :
  Forall2 (fun a b => R (f a) (g b)) l l' -> Forall2 R (map f l) (map g l').
Proof. induction 1; simpl; auto. Qed.

Lemma Forall2_same {A} (R : A -> A -> Prop) l : (forall a, In a l -> R a a) -> Forall2 R l l.
Proof. induction l; simpl; auto. Qed.

Lemma Forall2_eq {A} (l l' : list A) : Forall2 eq l l' -> l = l'.
Proof. induction 1; congruence. Qed.

Lemma Forall2_flat_map {A B C D} (R : C -> D -> Prop) (f : A -> list C) (g : B -> list D) l l' :
  Forall2 (fun a b => Forall2 R (f a) (g b)) l l' -> Forall2 R (flat_map f l) (flat_map g l').
Proof. induction 1; simpl; auto using Forall2_app. Qed.

Lemma keyed_keys {K A B} (R : A -> B -> Prop) (l : list (K * A)) l' : Forall2 (keyed R) l l' -> map fst l = map fst l'.
Proof. induction 1 as [|? ? ? ? []]; simpl; congruence. Qed.

Lemma all_some_rel {A B C D} (R : C -> D -> Prop) (f : A -> option C) (g : B -> option D) l l' :
  Forall2 (fun a b => forall c, f a = Some c -> exists d, g b = Some d /\ R c d) l l' ->
  forall cs, all_some f l = Some cs -> exists ds, all_some g l' = Some ds /\ Forall2 R cs ds.
Proof.
  induction 1 as [|a b l l' Hab _ IH]; simpl; intros cs Hcs; [inv Hcs; eauto|].
  destruct (f a); [|easy]. destruct (all_some f l); inv Hcs.
  destruct (Hab _ eq_refl) as (d & -> & ?), (IH _ eq_refl) as (ds & -> & ?). eauto.
Qed.

(** * Induction on terms *)

Definition children (t : term) : list term :=
  match t with
  | Var _ => []
  | Op _ ts _ => ts
  | Fun _ body => [body]
  | Let _ a b | Join _ _ a b | Try a _ b => [a; b]
  | LetRec group body => body :: map snd group
  | LetClosures cs _ body => body :: flat_map (fun c => snd (snd c)) cs
  | Case subject _ arms default => subject :: match default with Some t => [t] | None => [] end ++ map snd arms
  | Loop _ _ initial body => body :: initial
  end.

Lemma term_induction (P : term -> Prop) :
  (forall t, (forall c, In c (children t) -> P c) -> P t) -> forall t, P t.
Proof.
  intro step. fix IH 1. intro t. apply step, Forall_forall.
  destruct t as [ | o ts | | | group | cs | s d arms default | | l xs ts | ]; simpl; repeat (constructor; try apply IH).
  - induction ts; constructor; [apply IH | assumption].
  - induction group as [|[x f]]; constructor; [apply IH | assumption].
  - induction cs as [|[x [f ts]]]; [constructor | apply Forall_app; split; [|assumption]].
    simpl. induction ts; constructor; [apply IH | assumption].
  - apply Forall_app. split.
    + destruct default; repeat constructor. apply IH.
    + induction arms as [|[p a]]; constructor; [apply IH | assumption].
  - induction ts; constructor; [apply IH | assumption].
Qed.

(** * Cases *)

Lemma key_eqb_eq a b : key_eqb a b = true <-> a = b.
Proof. destruct a, b; simpl; rewrite ?Z.eqb_eq; split; congruence. Qed.

(** The arm that a key takes. *)
Definition select := @choose term (fun t => t).

Lemma choose_select {A} (f : term -> A) d k default arms : choose f d k default arms = option_map f (select d k default arms).
Proof. unfold select. induction arms as [|[p t] arms IH]; simpl; [now destruct default | now destruct key_eqb]. Qed.

Lemma select_in d k default arms t : select d k default arms = Some t -> default = Some t \/ In t (map snd arms).
Proof.
  unfold select. induction arms as [|[p a] arms IH]; simpl; [destruct default; auto|].
  destruct key_eqb; [intros [= ->]; auto | tauto].
Qed.

Lemma select_child s d k default arms t : select d k default arms = Some t -> In t (children (Case s d arms default)).
Proof. intros [-> | H]%select_in; simpl; auto using in_or_app. Qed.

Lemma kind_of_variable k n : kind_of (variable k n) = k.
Proof. destruct k; try reflexivity; now destruct n as [[]|[]|]. Qed.
