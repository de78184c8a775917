(** More fuel changes no run that had enough. So a program has at most one behaviour in a world. *)

From Mlc Require Import Simulation.

Definition extends {A} (m m' : M A) : Prop := forall s, m s = Timeout \/ m' s = m s.

Lemma extends_refl {A} (m : M A) : extends m m.
Proof. now right. Qed.

Lemma handle_extends {A B} (m m' : M A) (k k' : A -> M B) h h' :
  extends m m' -> (forall a, extends (k a) (k' a)) -> (forall x, extends (h x) (h' x)) -> extends (handle m k h) (handle m' k' h').
Proof. intros Hm Hk Hh s. unfold handle. destruct (Hm s) as [-> | ->]; auto. destruct (m s); auto; [apply Hk | apply Hh]. Qed.

Lemma bind_extends {A B} (m m' : M A) (k k' : A -> M B) :
  extends m m' -> (forall a, extends (k a) (k' a)) -> extends (bind m k) (bind m' k').
Proof. intros. apply handle_extends; auto using extends_refl. Qed.

Lemma each_extends {A B} (f g : A -> M B) l : (forall a, In a l -> extends (f a) (g a)) -> extends (each f l) (each g l).
Proof. induction l; simpl; auto 7 using bind_extends, extends_refl. Qed.

Lemma at_label_extends l m m' k k' :
  extends m m' -> (forall vs, extends (k vs) (k' vs)) -> extends (at_label l m k) (at_label l m' k').
Proof. intros Hm Hk. apply handle_extends; auto using extends_refl. intros [|l' vs]; [|destruct Z.eqb]; auto using extends_refl. Qed.

Lemma loop_extends l body body' :
  (forall vs, extends (body vs) (body' vs)) -> forall n m vs, n <= m -> extends (loop n l body vs) (loop m l body' vs).
Proof. intro H. induction n; [now left|]. intros [|m] vs Hle; [lia|]. apply at_label_extends; auto with arith. Qed.

Lemma sealed_extends m m' : extends m m' -> extends (sealed m) (sealed m').
Proof. intro. apply handle_extends; auto using extends_refl. Qed.

Section Run.

Variables (prims : primitives) (w : world) (d : discipline) (P : linked).

Section Terms.

Variables (n m : nat) (call call' : request -> M value).
Hypothesis more_fuel : n <= m.
Hypothesis calls_extend : forall r, extends (call r) (call' r).

Local Hint Resolve extends_refl bind_extends each_extends at_label_extends loop_extends sealed_extends : core.

Lemma apply_extends vs : forall f, extends (apply call f vs) (apply call' f vs).
Proof. induction vs; simpl; auto. Qed.

Lemma eval_extends t : forall e, extends (eval prims w d P n call e t) (eval prims w d P m call' e t).
Proof.
  induction t as [t IH] using term_induction. intro e.
  destruct t as [ | o | | [] | | cs | s dom arms default | | | ]; cbn [eval]; try (simpl in IH; auto 7; fail).
  - repeat (apply bind_extends; [auto | intro]). destruct o; auto; simpl; auto. destruct a0; auto using apply_extends.
  - apply bind_extends; [auto | intro]. apply bind_extends; [|simpl in IH; auto].
    apply each_extends. intros c Hc. apply bind_extends; auto. apply each_extends. intros u Hu. destruct member; auto.
    apply bind_extends; auto. apply IH. right. apply in_flat_map. eauto.
  - apply bind_extends; [simpl in IH; auto | intro]. apply bind_extends; [auto | intro k]. apply bind_extends; [auto | intro].
    rewrite (choose_select (eval _ _ _ _ n _ _)), (choose_select (eval _ _ _ _ m _ _)).
    destruct select eqn:Harm; simpl; eauto using select_child.
  - simpl in IH. apply handle_extends; auto. intros []; auto.
Qed.

Lemma enter_extends f vs : extends (enter prims w d P n call f vs) (enter prims w d P m call' f vs).
Proof.
  assert (Hframed : forall a b, extends a b -> extends (framed d a) (framed d b)).
  { intros a b H. destruct d; auto. intro s. apply handle_extends; auto. }
  apply Hframed. auto using eval_extends.
Qed.

Lemma serve_extends r : extends (serve prims w d P n call r) (serve prims w d P m call' r).
Proof.
  destruct r as [[ | | | | e group [ | | [|x xs] body | | | | | | | ] | ] a | ]; cbn [serve]; auto using enter_extends.
  - generalize eval_extends. case d; auto.
  - repeat (apply bind_extends; [auto | intro]). cbn zeta. destruct Nat.ltb; auto using enter_extends.
Qed.

End Terms.

Lemma call_extends n : forall m r, n <= m -> extends (call prims w d P n r) (call prims w d P m r).
Proof. induction n; [now left|]. intros [|m] r Hle; [lia|]. apply serve_extends; auto with arith. Qed.

End Run.

Theorem more_fuel prims d p w n m : n <= m -> run prims d p w n <> Unfinished -> run prims d p w m = run prims d p w n.
Proof.
  unfold run. destruct all_some as [images|]; [|easy]. intro Hle.
  now destruct (call_extends prims w d (link p images) n m (Enter main []) Hle (start images)) as [-> | ->].
Qed.

Theorem one_behaviour prims d p w b b' : behaves (run prims d p w) b -> behaves (run prims d p w) b' -> b = b'.
Proof.
  destruct b as [e h|], b' as [e' h'|]; simpl; auto.
  - intros [n Hn] [m Hm]. destruct (Nat.le_ge_cases n m) as [Hle | Hle]; apply (more_fuel prims d p w) in Hle; congruence.
  - intros [n Hn] Hnever. now rewrite Hnever in Hn.
  - intros Hnever [n Hn]. now rewrite Hnever in Hn.
Qed.
