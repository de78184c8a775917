(** The first half of the proof of monadic: the target's term computes a pending expression
    that it [fits].

    Both programs have the same values, so an expression means what it does in the source
    program with the target's variables: that is [ideal]. The states are related under a list
    of globals that are known to be set, since the target may read a global later than the source. *)

From Mlc Require Export Simulation Laws.

Lemma refines_refl {A} (m : M A) : refines m m.
Proof. now right. Qed.

Lemma refines_trans {A} (m n o : M A) : refines m n -> refines n o -> refines m o.
Proof. intros Hmn Hno s. destruct (Hmn s) as [H | ->]; auto. Qed.

Lemma refines_bind {A B} (m n : M A) (k k' : A -> M B) :
  refines m n -> (forall a, refines (k a) (k' a)) -> refines (bind m k) (bind n k').
Proof. intros Hm Hk s. unfold bind, handle. destruct (Hm s) as [-> | ->]; auto. destruct (n s); auto. apply Hk. Qed.

Lemma refines_sim c J {A B} (Q : A -> B -> Prop) m n m' : refines m n -> sim c J Q n m' -> sim c J Q m m'.
Proof. intros Hm H s t Hst. destruct (Hm s) as [-> | ->]; [apply agree_wrong | auto]. Qed.

Lemma bind_done {A B} (m : M A) (k : A -> M B) a s : m s = Done a s -> bind m k s = k a s.
Proof. unfold bind, handle. now intros ->. Qed.

Lemma bind_wrong {A B} (m : M A) (k : A -> M B) s : m s = Wrong -> bind m k s = Wrong.
Proof. unfold bind, handle. now intros ->. Qed.

(** * States *)

Definition known_globals := list (symbol * value).

Definition same_cells (K : known_globals) (a b : PM.t value) : Prop :=
  a = b /\ forall g v, In (g, v) K -> PM.find g a = Some v.

Definition knowing (K : known_globals) := usual lockstep eq (same_cells K).

Lemma Forall2_refl {A} (l : list A) : Forall2 eq l l.
Proof. now apply Forall2_same. Qed.

Lemma eq_structural : structural eq.
Proof.
  split.
  - intros v w []; try reflexivity. f_equal. now apply Forall2_eq.
  - intros [] ? <-; simpl; auto; left; constructor. apply Forall2_refl.
Qed.

Lemma knowing_lawful K : lawful (knowing K).
Proof. apply usual_lawful, eq_structural. Qed.

Lemma knowing_less K K' s t : incl K K' -> states (knowing K') s t -> states (knowing K) s t.
Proof. intros Hincl [? ? ? []]. repeat split; auto. Qed.

Notation Agree K := (sim (knowing K) (same_jumps eq)).

(** * Environments *)

Definition denotes (e : env) (a : term) : option value :=
  match a with Var y => PM.find y e | Op (Const l) [] _ => Some (literal_value l) | _ => None end.

Definition extends (e e2 : env) : Prop := forall y v, PM.find y e = Some v -> PM.find y e2 = Some v.

(** [n] has the variables of [e], each with a simple term of the same value. *)
Definition knows (n : names) (e : env) : Prop := forall y,
  match PM.find y n with
  | Some a => exists v, PM.find y e = Some v /\ denotes e a = Some v
  | None => PM.find y e = None
  end.

Lemma extends_refl e : extends e e.
Proof. now intros y v. Qed.

Lemma extends_trans e1 e2 e3 : extends e1 e2 -> extends e2 e3 -> extends e1 e3.
Proof. unfold extends. auto. Qed.

Lemma denotes_extends e e2 a v : denotes e a = Some v -> extends e e2 -> denotes e2 a = Some v.
Proof. destruct a; simpl; auto. Qed.

Lemma introduce_extends y a n n' e v : introduce y a n = Some n' -> knows n e -> extends e (PM.add y v e).
Proof.
  unfold introduce. rewrite PM.mem_find. intros H Hn z u Hz. rewrite find_add.
  destruct (Pos.eqb_spec z y) as [-> | _]; [|exact Hz]. specialize (Hn y). destruct (PM.find y n); congruence.
Qed.

Lemma introduce_knows y a n n' e v :
  introduce y a n = Some n' -> knows n e -> denotes (PM.add y v e) a = Some v -> knows n' (PM.add y v e).
Proof.
  intros H Hn Ha z. pose proof (introduce_extends _ _ _ _ _ v H Hn) as Hextends.
  unfold introduce in H. destruct PM.mem; inv H. rewrite !find_add. destruct (z =? y)%positive; [eauto|].
  specialize (Hn z). destruct (PM.find z n); [|exact Hn]. destruct Hn as (u & ? & ?). eauto using denotes_extends.
Qed.

Lemma denotes_added y v e : denotes (PM.add y v e) (Var y) = Some v.
Proof. apply PM.gss. Qed.

Lemma same_simple_denotes e a b : same_simple a b = true -> simple a = true /\ denotes e a = denotes e b.
Proof.
  destruct a as [| [] [] | | | | | | | |]; try discriminate;
    destruct b as [| [] [] | | | | | | | |]; try discriminate; simpl; intro; now split_tests.
Qed.

(** One level of fuel, with the calls that it makes. *)
Record level (prims : primitives) (P P' : linked) (call call' : request -> M value) : Prop := {
  level_laws : laws prims;
  level_constants : constants P = constants P';
  level_calls : forall K r, Agree K eq (call r) (call' r)
}.

Section Terms.

Context {prims : primitives} (w : world) {P P' : linked} (fuel : nat) {call call' : request -> M value}.
Hypothesis Hlevel : level prims P P' call call'.

Notation ideal := (eval prims w Plain P fuel call).
Notation target := (eval prims w Plain P' fuel call').

Lemma operate_sim K o vs : Agree K eq (operate prims w P call o vs) (operate prims w P' call' o vs).
Proof.
  destruct Hlevel as [_ Hconstants Hcalls].
  destruct o; try (now apply (operate_data_sim (knowing_lawful K)), Forall2_refl); simpl.
  - destruct vs; [|apply wrong_sim]. intros s t Hst. unfold global.
    rewrite <- Hconstants, <- (proj1 (cells_rel _ _ _ _ Hst)). repeat destruct PM.find; now constructor.
  - destruct vs as [|v []]; try apply wrong_sim. intros s t [? ? ? [Hcells Hknown]]. unfold set_global.
    rewrite <- Hconstants, <- Hcells. destruct PM.find; [constructor|].
    destruct (PM.find g (cells s)) eqn:Hg; constructor. repeat split; simpl; auto; [congruence|].
    intros h u Hh%Hknown. rewrite find_add. destruct (Pos.eqb_spec h g); congruence.
  - destruct vs; [apply wrong_sim|]. apply (@apply_sim (knowing K)); [|apply Forall2_refl | reflexivity].
    intros ? ? ? ? <- <-. apply Hcalls.
  - apply Hcalls.
  - now apply ret_sim.
  - destruct vs as [|v []]; try apply wrong_sim. apply need_sim. destruct captured; now constructor.
  - apply throw_sim. repeat constructor. apply Forall2_refl.
Qed.

Lemma simple_ideal e a s : simple a = true -> ideal e a s = need (denotes e a) s.
Proof. now destruct a as [| [] [] | | | | | | | |]. Qed.

Lemma denotes_ideal e a v s : denotes e a = Some v -> ideal e a s = Done v s.
Proof. intro H. rewrite simple_ideal, H; [reflexivity|]. now destruct a as [| [] [] | | | | | | | |]. Qed.

Lemma box_target e o u r s : is_box o = true -> target e (Op o [u] r) s = target e u s.
Proof.
  destruct o as [| | | p n | | | | | | | |]; try discriminate. intros ->%equal_eq.
  change (bind (bind (target e u) (fun v => ret [v])) (compute prims w Pbox n) s = target e u s).
  rewrite bind_assoc, <- (bind_ret (target e u)). apply bind_ext; [reflexivity|]. intros. apply Hlevel.
Qed.

Lemma simple_of_target n e : knows n e -> forall u b, simple_of n u = Some b ->
  exists v, denotes e b = Some v /\ forall s, target e u s = Done v s.
Proof.
  intros Hn u. induction u as [u IH] using term_induction. intros b H.
  destruct u as [y | o [|inner []] r | | | | | | | |]; try discriminate; cbn [simple_of] in H.
  - specialize (Hn y). rewrite H in Hn. destruct Hn as (v & Hy & Hb). exists v. simpl. now rewrite Hy.
  - destruct o; inv H. now eexists.
  - destruct (is_box o) eqn:Hbox; [|discriminate]. destruct (IH inner (or_introl eq_refl) _ H) as (v & Hb & Hv).
    exists v. split; [assumption|]. intro s. now rewrite box_target.
  - now destruct o.
Qed.

(** A [Let] that gives another name changes only the environment. *)
Lemma alias_target n n' e y bound b body : knows n e -> simple_of n bound = Some b -> introduce y b n = Some n' ->
  exists e2, extends e e2 /\ knows n' e2 /\ forall s, target e (Let (Some y) bound body) s = target e2 body s.
Proof.
  intros Hn Hb Hy. destruct (simple_of_target _ _ Hn _ _ Hb) as (v & Hv & Hbound).
  exists (PM.add y v e). split; [|split]; eauto using introduce_extends, introduce_knows, denotes_extends.
  intro s. exact (bind_done _ _ _ _ (Hbound s)).
Qed.

(** * What waits *)

Definition gives (K : known_globals) (e : env) (a : term) (v : value) : Prop :=
  forall e2 s t, extends e e2 -> states (knowing K) s t -> ideal e2 a s = Done v s.

Lemma waits_gives e a s : waits a = true ->
  ideal e a s = Wrong \/ exists v more, ideal e a s = Done v s /\ gives more e a v /\
                                        forall g u, In (g, u) more -> PM.find g (cells s) = Some u.
Proof.
  assert (Hsimple : simple a = true -> ideal e a s = Wrong \/ exists v more, ideal e a s = Done v s /\ gives more e a v /\
                                       forall g u, In (g, u) more -> PM.find g (cells s) = Some u).
  { intro H. rewrite (simple_ideal _ _ _ H). destruct (denotes e a) as [v|] eqn:Hv; [right | now left].
    exists v, []. repeat split; [|easy]. intros e2 ? ? ? _. eauto using denotes_ideal, denotes_extends. }
  destruct a as [| [| g | | | | | | | | | slot |] operands r | | | | | | | |]; try exact Hsimple; clear Hsimple.
  - destruct operands; [intros _ | discriminate]. unfold gives.
    change (ideal ?e (Op (Global g) [] r)) with (global P g). unfold global.
    destruct (PM.find g (constants P)) as [v|]; [right; now exists v, [] |].
    destruct (PM.find g (cells s)) as [v|] eqn:Hv; [right | now left]. exists v, [(g, v)]. repeat split.
    + intros _ s' t _ [_ _ _ [_ Hknown]]. now rewrite (Hknown g v (or_introl eq_refl)).
    + now intros ? ? [[= <- <-] | []].
  - destruct operands as [|[y | | | | | | | | |] []]; try discriminate. intros _. simpl.
    destruct (PM.find y e) as [u|] eqn:Hy; [|now left].
    change (bind (ret tt) ?k s) with (need (captured u slot) s).
    destruct (captured u slot) as [v|] eqn:Hv; [right | now left]. exists v, []. repeat split; [|easy].
    intros e2 s' t Hextends _. simpl. rewrite (Hextends _ _ Hy).
    change (need (captured u slot) s' = Done v s'). now rewrite Hv.
Qed.

Lemma all_wait e s operands : forallb waits operands = true ->
  each (ideal e) operands s = Wrong \/ exists vs, each (ideal e) operands s = Done vs s.
Proof.
  induction operands as [|a others IH]; simpl; [right; now eexists|]. intros [Ha Hothers]%andb_prop.
  destruct (waits_gives e a s Ha) as [H | (v & _ & H & _)]; [left; now apply bind_wrong | rewrite (bind_done _ _ _ _ H)].
  destruct (IH Hothers) as [H' | (vs & H')]; [left; now apply bind_wrong | rewrite (bind_done _ _ _ _ H'); right; now eexists].
Qed.

(** * What fits *)

Lemma ideal_applied e p n operands s :
  ideal e (applied p n operands) s = bind (each (ideal e) operands) (compute prims w p n) s.
Proof. reflexivity. Qed.

Lemma ideal_not_flat e array v s : ideal e array s = Done v s ->
  ideal e (not_flat array) s =
  (tag <- compute prims w Ptag 0 [v] ;; test <- compute prims w Peq 0 [tag; VInt 254] ;; compute prims w Pnot 0 [test]) s.
Proof.
  intro H. unfold not_flat. rewrite ideal_applied. cbn [each]. unfold bind, handle.
  rewrite ideal_applied. cbn [each]. unfold bind, handle.
  rewrite ideal_applied. cbn [each]. unfold bind, handle. rewrite H. unfold ret at 1 2.
  destruct (compute prims w Ptag 0 [v] s) as [tag s1 | | | |]; try reflexivity.
  change (ideal e (Op (Const (LInt 254)) [] []) s1) with (Done (VInt 254) s1). unfold ret, throw.
  now destruct (compute prims w Peq 0 _ s1).
Qed.

Lemma spelled_ideal e a test yes no : spelled a = Some (test, yes, no) ->
  refines (ideal e a) (v <- ideal e test ;; match v with VInt 1 => ideal e yes | VInt 0 => ideal e no | _ => wrong end).
Proof.
  destruct a as [| [| | | p [] | | | | | | | |] [|array others] r | | | | | | | |]; try discriminate. unfold spelled.
  destruct (_ && _) eqn:H; intros [= <- <- <-] s. apply andb_prop in H as [Hp [Harray Hothers]%andb_prop].
  change (ideal e (Op (Prim p 0) (array :: others) r) s) with (ideal e (applied p 0 (array :: others)) s).
  destruct (waits_gives e array s Harray) as [Hv | (v & _ & Hv & _)].
  { left. rewrite ideal_applied. now do 2 apply bind_wrong. }
  assert (Hoperands : forall n, ideal e (applied p n (array :: others)) s =
                                (vs <- each (ideal e) others ;; compute prims w p n (v :: vs)) s).
  { intro n. rewrite ideal_applied. cbn [each]. now rewrite bind_assoc, (bind_done _ _ _ _ Hv), bind_assoc. }
  rewrite Hoperands. destruct (all_wait e s others Hothers) as [Hvs | (vs & Hvs)]; [left; now apply bind_wrong|].
  rewrite (bind_done _ _ _ _ Hvs).
  destruct (access_law _ (level_laws _ _ _ _ _ Hlevel) w p v vs s Hp) as [Hwrong | (flat & Htest & ->)]; [now left | right].
  rewrite <- (ideal_not_flat _ _ _ _ Hv) in Htest. rewrite (bind_done _ _ _ _ Htest).
  destruct flat; now rewrite Hoperands, (bind_done _ _ _ _ Hvs).
Qed.

Lemma each_same K (f g : term -> M value) ts us :
  Forall2 (fun u t => Agree K eq (f t) (g u)) us ts -> Agree K eq (each f ts) (each g us).
Proof.
  induction 1; simpl; [now apply ret_sim|].
  eapply bind_sim; [eassumption | intros ? ? <-]. eapply bind_sim; [eassumption | intros ? ? <-]. now apply ret_sim.
Qed.

Lemma fits_sim K u : forall n a e0 e, fits n u a = true -> knows n e -> extends e0 e -> Agree K eq (ideal e0 a) (target e u).
Proof.
  induction u as [u IH] using term_induction. intros n a e0 e H Hn Hextends.
  destruct u as [y | o us r | | [y|] bound body | | | subject d [|[p1 u1] [|[p0 u0] []]] [] | | |];
    try discriminate; cbn [fits] in H; simpl in IH.
  - specialize (Hn y). destruct (PM.find y n) as [b|]; [|discriminate]. destruct Hn as (v & Hy & Hb).
    apply (same_simple_denotes e) in H as [Hsimple Hsame]. intros s t Hst. rewrite simple_ideal by assumption.
    destruct (denotes e0 a) as [v0|] eqn:Ha; [|apply agree_wrong]. apply denotes_extends with (e2 := e) in Ha; [|assumption].
    simpl. rewrite Hy. apply agree_done. split; [congruence | assumption].
  - destruct (is_box o) eqn:Hbox.
    + destruct us as [|inner []]; try discriminate.
      eapply sim_ext; [eapply (IH inner); simpl; eauto | reflexivity | intro; now apply box_target].
    + destruct a as [| o' operands r' | | | | | | | |]; try discriminate. split_tests.
      change (Agree K eq (bind (each (ideal e0) operands) (operate prims w P call o))
                        (bind (each (target e) us) (operate prims w P' call' o))).
      eapply bind_sim; [apply each_same | intros ? ? <-; apply operate_sim].
      eapply Forall2_impl; [|apply all2_Forall2; eassumption]. simpl. eauto.
  - destruct (simple_of n bound) as [b|] eqn:Hb.
    + destruct (introduce y b n) as [n'|] eqn:Hy; [|discriminate].
      destruct (alias_target _ _ _ _ _ _ body Hn Hb Hy) as (e2 & ? & ? & Hsame).
      eapply sim_ext; [eapply (IH body) with (e0 := e0); eauto using extends_trans | reflexivity | exact Hsame].
    + apply andb_prop in H as [Hbound H]. destruct (introduce y (Var y) n) as [n'|] eqn:Hy; [|discriminate].
      eapply sim_ext; [|intro; symmetry; apply bind_ret | reflexivity].
      eapply bind_sim; [eapply IH; eauto | intros v ? <-].
      eapply sim_ext; [apply (IH body) with (n := n') (a := Var y) (e0 := PM.add y v e) (e := PM.add y v e) | | reflexivity];
        eauto using introduce_knows, denotes_added, extends_refl.
      intro. symmetry. apply denotes_ideal, denotes_added.
  - destruct (spelled a) as [[[test yes] no]|] eqn:Ha; [|discriminate]. split_tests.
    eapply refines_sim; [apply spelled_ideal, Ha|]. eapply bind_sim; [eapply IH; eauto | intros v ? <-].
    destruct v as [[| [] |] | | | | |]; try apply wrong_sim.
    + change (Agree K eq (ideal e0 no) (target e u0)). eapply IH; eauto.
    + change (Agree K eq (ideal e0 yes) (target e u1)). eapply IH; eauto.
Qed.

End Terms.
