(** What the checkers share: verdicts, and tests of equality. *)

From Mlc Require Export Facts.

(** A rejection names the function or the global at fault. *)
Inductive verdict := Accepted | Rejected (place : symbol).

(** A checker judges one run of a pass on one module. *)
Definition checker := module -> module -> verdict.

Definition accepts (check : checker) : program -> program -> Prop :=
  Forall2 (fun before after => check before after = Accepted).

Definition and_then (v : verdict) (rest : unit -> verdict) : verdict :=
  match v with Accepted => rest tt | _ => v end.

Notation "a >>> b" := (and_then a (fun _ => b)) (at level 60, right associativity).

Lemma and_then_accepted v rest : and_then v rest = Accepted -> v = Accepted /\ rest tt = Accepted.
Proof. now destruct v. Qed.

(** [f] holds of each definition. *)
Fixpoint judge_each {A} (f : A -> bool) (l : list (symbol * A)) : verdict :=
  match l with
  | [] => Accepted
  | (name, a) :: rest => if f a then judge_each f rest else Rejected name
  end.

Lemma judge_each_accepted {A} (f : A -> bool) l : judge_each f l = Accepted -> forall name a, In (name, a) l -> f a = true.
Proof.
  induction l as [|[g b] l IH]; simpl; [easy|]. destruct (f b) eqn:Hb; [|easy].
  intros H name a [[= <- <-] | Hin]; eauto.
Qed.

(** The two lists define the same names in the same order, and [f] holds of each pair. *)
Fixpoint judge_pairs {A B} (f : A -> B -> bool) (l : list (symbol * A)) (l' : list (symbol * B)) : verdict :=
  match l, l' with
  | [], [] => Accepted
  | (name, a) :: rest, (name', b) :: rest' =>
      if (name =? name')%positive && f a b then judge_pairs f rest rest' else Rejected name
  | (name, _) :: _, [] | [], (name, _) :: _ => Rejected name
  end.

Lemma judge_pairs_accepted {A B} (f : A -> B -> bool) l : forall l',
  judge_pairs f l l' = Accepted -> Forall2 (keyed (fun a b => f a b = true)) l l'.
Proof.
  induction l as [|[g a] l IH]; intros [|[g' b] l']; simpl; try easy.
  destruct (Pos.eqb_spec g g') as [<- | ]; [|easy]. destruct (f a b) eqn:Hab; [|easy].
  constructor; [now constructor | auto].
Qed.

Definition all2 {A B} (f : A -> B -> bool) :=
  fix all2 (l : list A) (l' : list B) : bool :=
    match l, l' with
    | [], [] => true
    | a :: rest, b :: rest' => f a b && all2 rest rest'
    | _, _ => false
    end.

Lemma all2_Forall2 {A B} (f : A -> B -> bool) l : forall l', all2 f l l' = true -> Forall2 (fun a b => f a b = true) l l'.
Proof. induction l; intros [|b l'] H; simpl in H; try easy. split_andb. auto. Qed.

(** * Equality *)

Class Decidable (A : Type) := decide : forall a b : A, {a = b} + {a <> b}.

Definition equal {A} `{Decidable A} (a b : A) : bool := if decide a b then true else false.
Infix "==" := equal (at level 35).

Lemma equal_eq {A} `{Decidable A} (a b : A) : a == b = true -> a = b.
Proof. unfold equal. now destruct decide. Qed.

(** Splits conjunctions, and substitutes what [==] has found equal. *)
Ltac split_tests :=
  split_andb; repeat match goal with H : _ == _ = true |- _ => apply equal_eq in H end; subst.

#[export] Instance bool_decidable : Decidable bool := bool_dec.
#[export] Instance nat_decidable : Decidable nat := Nat.eq_dec.
#[export] Instance positive_decidable : Decidable positive := Pos.eq_dec.
#[export] Instance Z_decidable : Decidable Z := Z.eq_dec.
#[export] Instance list_decidable {A} `{Decidable A} : Decidable (list A) := list_eq_dec decide.

Ltac by_parts := intros ? ?; decide equality; apply decide.

#[export] Instance option_decidable {A} `{Decidable A} : Decidable (option A).
Proof. by_parts. Defined.
#[export] Instance pair_decidable {A B} `{Decidable A} `{Decidable B} : Decidable (A * B).
Proof. by_parts. Defined.
#[export] Instance kind_decidable : Decidable kind.
Proof. by_parts. Defined.
#[export] Instance literal_decidable : Decidable literal.
Proof. by_parts. Defined.
#[export] Instance key_decidable : Decidable key.
Proof. by_parts. Defined.
#[export] Instance pattern_decidable : Decidable pattern.
Proof. by_parts. Defined.
#[export] Instance domain_decidable : Decidable domain.
Proof. by_parts. Defined.

Lemma prim_of_prim_number p : prim_of_number (prim_number p) = Some p.
Proof. now destruct p. Qed.

#[export] Instance prim_decidable : Decidable prim.
Proof.
  intros p q. destruct (Pos.eq_dec (prim_number p) (prim_number q)) as [H | H]; [left | right; congruence].
  apply (f_equal prim_of_number) in H. rewrite !prim_of_prim_number in H. congruence.
Defined.

#[export] Instance operator_decidable : Decidable operator.
Proof. by_parts. Defined.
