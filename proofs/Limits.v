(** Comparing one run of a source with the runs of a target under all amounts of fuel.

    In continuation-passing style no call returns, so the fuel that the target needs grows with
    the length of the run. [tracks] says that the target reaches a related result with enough
    fuel; and that if the source runs out, so does the target whenever its fuel is [low]. *)

From Mlc Require Export Simulation.

(** What is left at a point of the target: for the running call, for each turn of the loop around it, and turns. *)
Record supply := { current : nat; per_turn : nat; turns : nat }.

Definition least (z : supply) := Nat.min (current z) (Nat.min (per_turn z) (turns z)).

Definition settles {A} (X : supply -> result A) (r : result A) : Prop :=
  exists enough, forall z, X z = Timeout /\ least z < enough \/ X z = r.

Inductive tracks (low : supply -> Prop) {A B} (Q : A -> B -> state -> state -> Prop)
    (E : escape -> escape -> state -> state -> Prop) (X : supply -> result B) : result A -> Prop :=
  | tracks_wrong : tracks low Q E X Wrong
  | tracks_timeout : (forall z, low z -> X z = Timeout) -> tracks low Q E X Timeout
  | tracks_ended e h : settles X (Ended e h) -> tracks low Q E X (Ended e h)
  | tracks_done a b s t : Q a b s t -> settles X (Done b t) -> tracks low Q E X (Done a s)
  | tracks_escaped x y s t : E x y s t -> settles X (Escaped y t) -> tracks low Q E X (Escaped x s).

Lemma settles_at_once {A} (X : supply -> result A) r : (forall z, X z = r) -> settles X r.
Proof. exists 0. auto. Qed.

Lemma tracks_agree low {A B} Q E (r : result A) (r' : result B) : agree lockstep Q E r r' -> tracks low Q E (fun _ => r') r.
Proof. intros []; try easy; econstructor; eauto using settles_at_once. Qed.

(** [X] goes on as [Y] does, with at most [cost] less fuel. *)
Lemma tracks_step cost (low low' : supply -> Prop) {A B} Q E (X Y : supply -> result B) (r : result A) :
  tracks low' Q E Y r ->
  (forall z, X z = Timeout /\ least z < cost \/ exists z', X z = Y z' /\ (low z -> low' z') /\ least z <= cost + least z') ->
  tracks low Q E X r.
Proof.
  intros H Hstep.
  assert (Hsettles : forall r', settles Y r' -> settles X r').
  { intros r' [enough HY]. exists (cost + enough). intro z.
    destruct (Hstep z) as [[-> ?] | (z' & -> & _ & ?)]; [|destruct (HY z') as [[-> ?] | ->]]; auto; left; split; auto; lia. }
  destruct H as [ | Hlow | | | ]; econstructor; eauto.
  intros z Hz. destruct (Hstep z) as [[-> _] | (z' & -> & ? & _)]; auto.
Qed.

Lemma tracks_same (low low' : supply -> Prop) {A B} Q E (X Y : supply -> result B) (r : result A) :
  tracks low' Q E Y r -> (forall z, X z = Y z) -> (forall z, low z -> low' z) -> tracks low Q E X r.
Proof. intros H HXY Hlow. apply (tracks_step 0 _ _ _ _ _ _ _ H). eauto 6. Qed.

Lemma tracks_handle low {A A' B B'} Q E Q' E' (m : M A) (k : A -> M B) h
    (m' : supply -> M A') (k' : supply -> A' -> M B') h' s t :
  tracks low Q E (fun z => m' z t) (m s) ->
  (forall a b s t, Q a b s t -> tracks low Q' E' (fun z => k' z b t) (k a s)) ->
  (forall x y s t, E x y s t -> tracks low Q' E' (fun z => h' z y t) (h x s)) ->
  tracks low Q' E' (fun z => handle (m' z) (k' z) (h' z) t) (handle m k h s).
Proof.
  unfold handle. intros [ | Hlow | e p [cost Hm] | a b s' t' HQ [cost Hm] | x y s' t' HE [cost Hm]] Hk Hh.
  - constructor.
  - constructor. intros z ->%Hlow. reflexivity.
  - constructor. exists cost. intro z. destruct (Hm z) as [[-> ?] | ->]; auto.
  - apply (tracks_step cost _ _ _ _ _ _ _ (Hk _ _ _ _ HQ)). intro z. destruct (Hm z) as [[-> ?] | ->]; eauto 7 with arith.
  - apply (tracks_step cost _ _ _ _ _ _ _ (Hh _ _ _ _ HE)). intro z. destruct (Hm z) as [[-> ?] | ->]; eauto 7 with arith.
Qed.

(** A bound on the calls in a row that fuel allows, where each may run a loop of further calls. *)
Fixpoint reach (fuel : nat) : nat := match fuel with O => O | S n => S n * S (reach n) end.

Lemma reach_grows n : reach n < reach (S n).
Proof. simpl. lia. Qed.

Lemma reach_ge n : n <= reach n.
Proof. induction n; [easy|]. pose proof (reach_grows n). lia. Qed.

(** * Laws of the monad, and of functions of several parameters *)

Definition same_runs {A} (m m' : M A) := forall s, m s = m' s.
Infix "=~" := same_runs (at level 70).

Lemma handle_handle {A B C} (m : M A) (k : A -> M B) h (k' : B -> M C) h' :
  handle (handle m k h) k' h' =~ handle m (fun a => handle (k a) k' h') (fun x => handle (h x) k' h').
Proof. intro s. unfold handle. now destruct (m s). Qed.

Lemma handle_bind {A B C} (m : M A) (k : A -> M B) (k' : B -> M C) h :
  handle (bind m k) k' h =~ handle m (fun a => handle (k a) k' h) h.
Proof. apply handle_handle. Qed.

Lemma handle_ext {A B} (m m' : M A) (k k' : A -> M B) h : m =~ m' -> (forall a, k a =~ k' a) -> handle m k h =~ handle m' k' h.
Proof. intros Hm Hk s. unfold handle. rewrite Hm. destruct (m' s); auto. apply Hk. Qed.

Lemma loop_ext l body body' : (forall vs, body vs =~ body' vs) -> forall n vs, loop n l body vs =~ loop n l body' vs.
Proof.
  intro H. induction n as [|n IH]; intros vs s; [reflexivity|]. simpl. unfold at_label, handle. rewrite H.
  destruct (body' vs s) as [ | [|l'] | | | ]; auto. destruct Z.eqb; [apply IH | reflexivity].
Qed.

Lemma apply_app call vs ws : forall f, apply call f (vs ++ ws) =~ (g <- apply call f vs ;; apply call g ws).
Proof. induction vs as [|v vs IH]; intros f s; [reflexivity|]. simpl. rewrite bind_assoc. now apply bind_ext; [|intro; apply IH]. Qed.

Fixpoint extend (xs : list var) (vs : list value) (e : env) : env :=
  match xs, vs with x :: xs', v :: vs' => extend xs' vs' (PM.add x v e) | _, _ => e end.

Lemma define_plain xs : forall vs e, define Plain xs vs e = if length xs =? length vs then ret (extend xs vs e) else wrong.
Proof. induction xs as [|x xs IH]; intros [|v vs] e; try reflexivity. exact (IH vs (PM.add x v e)). Qed.

Lemma apply_lambda prims w P n more body xs : forall vs e group, xs <> [] -> length xs = length vs ->
  apply (call prims w Plain P (S n)) (VLambda e group (Fun (xs ++ more) body)) vs =~
  sealed (eval prims w Plain P n (call prims w Plain P n) (extend xs vs (recursive e group)) (lambda more body)).
Proof.
  induction xs as [|x [|y xs] IH]; intros [|v vs] e group Hxs Hlength s; try easy.
  - destruct vs; [|easy]. exact (bind_ret _ s).
  - exact (IH vs (PM.add x v (recursive e group)) [] ltac:(easy) (eq_add_S _ _ Hlength) s).
Qed.
