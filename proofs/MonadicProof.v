(** A program that [Monadic.check] accepts behaves as its source does, with the same fuel.

    The source is ahead of the target by what is pending. [reach] says so in the style of
    continuations: it is enough to go on from the place at which the checker has arrived.
    The theorem has three steps: the source keeps the discipline of kinds, and so has no nested
    function; the target follows it if kinds are ignored; and the target keeps the discipline. *)

From Mlc Require Import PendingProof.
From Mlc Require KindsProof.

(** Each variable of the source has the value of its simple term. *)
Definition maps (source : names) (e e' : env) : Prop :=
  forall x a, PM.find x source = Some a -> exists v, PM.find x e = Some v /\ denotes e' a = Some v.

Lemma maps_extends source e e' e2 : maps source e e' -> extends e' e2 -> maps source e e2.
Proof. intros H Hextends x a (v & ? & ?)%H. eauto using denotes_extends. Qed.

Lemma maps_add source e e' x a v : maps source e e' -> denotes e' a = Some v -> maps (PM.add x a source) (PM.add x v e) e'.
Proof. intros H Ha y b. rewrite !find_add. destruct (y =? x)%positive; [intros [= <-]; eauto | apply H]. Qed.

Lemma declare_refines {A} x v (m : M A) : refines (declare Kinded x v ;; m) m.
Proof. intro s. unfold declare, admit_as. destruct holds; auto. Qed.

Lemma define_both xs : forall ys source n source' n' vs e e',
  introduce_all xs ys source n = Some (source', n') -> knows n e' -> maps source e e' ->
  (forall s, define Kinded xs vs e s = Wrong) \/
  exists e1 e1', refines (define Kinded xs vs e) (ret e1) /\ (forall s, define Plain ys vs e' s = Done e1' s) /\
                 extends e' e1' /\ knows n' e1' /\ maps source' e1 e1'.
Proof.
  induction xs as [|x xs IH]; intros [|y ys] source n source' n' [|v vs] e e' H Hn He; try discriminate; auto; simpl in H.
  - inv H. right. exists e, e'. auto using refines_refl, extends_refl.
  - destruct (introduce y (Var y) n) as [n1|] eqn:Hy; [|discriminate].
    pose proof (introduce_extends _ _ _ _ _ v Hy Hn) as Hextends.
    destruct (IH _ _ _ _ _ vs (PM.add x v e) (PM.add y v e') H) as [Hwrong | (e1 & e1' & ? & ? & ? & ?)];
      eauto using introduce_knows, denotes_added, maps_add, maps_extends.
    + left. intro s. destruct (declare_refines x v (define Kinded xs vs (PM.add x v e)) s) as [Hs | Hs]; simpl; now rewrite Hs.
    + right. exists e1, e1'. split; [eapply refines_trans; [apply declare_refines | assumption] | eauto using extends_trans].
Qed.

Section Terms.

Context {prims : primitives} (w : world) {P P' : linked} (fuel : nat) {call call' : request -> M value}.
Hypothesis Hlevel : level prims P P' call call'.

Notation left := (eval prims w Kinded P fuel call).
Notation ideal := (eval prims w Plain P fuel call).
Notation target := (eval prims w Plain P' fuel call').

Definition Sim (K : known_globals) (m m' : M value) : Prop := forall K', incl K K' -> Agree K' eq m m'.

(** From [m] and [m'], the target comes to the place [q] and the source to a rest that satisfies [L]. *)
Definition reach {A} (m : M A) (m' : M value) (e : env) (q : place) (L : env -> M A -> Prop) : Prop := forall K k,
  (forall e2 m2, extends e e2 -> knows (named q) e2 -> L e2 m2 -> Sim K (bind m2 k) (target e2 (rest q))) ->
  Sim K (bind m k) m'.

Notation leads m e p := (reach m (target e (rest p)) e).

Lemma reach_here {A} (m : M A) e p (L : env -> M A -> Prop) : knows (named p) e -> L e m -> leads m e p p L.
Proof. intros Hn HL K k Hk. auto using extends_refl. Qed.

Lemma reach_wrong {A} (m : M A) m' e q L : (forall s, m s = Wrong) -> reach m m' e q L.
Proof. intros H K k _ K' _ s t _. rewrite bind_wrong by apply H. apply agree_wrong. Qed.

Lemma reach_ext {A} (m n : M A) m' n' e e2 q L :
  refines m n -> (forall s, m' s = n' s) -> extends e e2 -> reach n n' e2 q L -> reach m m' e q L.
Proof.
  intros Hm Hm' Hextends H K k Hk K' HK'. eapply refines_sim; [apply refines_bind; [exact Hm | intro; apply refines_refl]|].
  eapply sim_ext; [eapply H; eauto using extends_trans | reflexivity | exact Hm'].
Qed.

Lemma reach_refines {A} (m n : M A) m' e q L : refines m n -> reach n m' e q L -> reach m m' e q L.
Proof. intro. apply reach_ext; auto using extends_refl. Qed.

Lemma reach_step {A B} (m m' : M A) (f : A -> M B) f' e q L :
  (forall K, Agree K eq m m') -> (forall a, reach (f a) (f' a) e q L) -> reach (bind m f) (bind m' f') e q L.
Proof.
  intros Hm Hf K k Hk K' HK'. eapply sim_ext; [|intro; apply bind_assoc | reflexivity].
  eapply bind_sim; [apply Hm | intros a ? <-]. now apply (Hf a K).
Qed.

Lemma reach_bind {A B} (m : M A) (f : A -> M B) m' e p q L L' : reach m m' e p L ->
  (forall e2 m2, extends e e2 -> knows (named p) e2 -> L e2 m2 -> leads (bind m2 f) e2 p q L') -> reach (bind m f) m' e q L'.
Proof.
  intros Hm Hf K k Hk K' HK'. eapply sim_ext; [|intro; apply bind_assoc | reflexivity]. apply (Hm K); [|exact HK'].
  intros e2 m2 Hextends Hn HL K2 HK2. eapply sim_ext; [|intro; symmetry; apply bind_assoc | reflexivity].
  apply (Hf e2 m2 Hextends Hn HL K); eauto using extends_trans.
Qed.

Lemma reach_trans {A} (m : M A) m' e p q L L' : reach m m' e p L ->
  (forall e2 m2, extends e e2 -> knows (named p) e2 -> L e2 m2 -> leads m2 e2 p q L') -> reach m m' e q L'.
Proof. intros Hm Hnext K k Hk. apply Hm. intros e2 m2 ? ? ?. apply (Hnext e2); eauto using extends_trans. Qed.

Lemma reach_advance {A} (m : M A) e p q L : knows (named p) e ->
  (forall e2, extends e e2 -> knows (named (advance p)) e2 -> leads m e2 (advance p) q L) -> leads m e p q L.
Proof.
  destruct p as [n u]. unfold advance. simpl. revert n e.
  induction u as [| | | [y|] bound _ body IH | | | | | |]; intros n e Hn H; try exact (H e (extends_refl e) Hn).
  simpl in H. destruct (simple_of n bound) as [b|] eqn:Hb; [|exact (H e (extends_refl e) Hn)].
  destruct (introduce y b n) as [n'|] eqn:Hy; [|exact (H e (extends_refl e) Hn)].
  destruct (alias_target w fuel Hlevel _ _ _ _ _ _ body Hn Hb Hy) as (e2 & Hextends & Hn' & Hsame).
  apply (reach_ext _ _ _ _ _ _ _ _ (refines_refl m) Hsame Hextends), (IH n'); eauto using extends_trans.
Qed.

(** * What is pending *)

Definition computes (a : term) (e : env) (m : M value) : Prop := refines m (ideal e a).
Definition has_value (a : term) (e : env) (m : M value) : Prop := exists v, denotes e a = Some v /\ m = ret v.

Definition stands (p : place) (r : pending) : env -> M value -> Prop :=
  match r with Expression a => computes a | Head => fun e m => forall K, Agree K eq m (target e (head p)) end.

Lemma has_value_computes a e m : has_value a e m -> computes a e m.
Proof. intros (v & Hv & ->) s. right. symmetry. now apply denotes_ideal. Qed.

Lemma settle_leads p r q e m : settle (p, r) = Some q -> knows (named p) e -> stands p r e m -> leads m e p q (stands q Head).
Proof.
  destruct r as [a|]; simpl; intros H Hn Hm; [|inv H; now apply reach_here].
  destruct fits eqn:Hfits; inv H. apply reach_advance; [exact Hn|]. intros e2 Hextends Hn2. apply reach_here; [exact Hn2|].
  intro K. eapply refines_sim; [exact Hm | eapply fits_sim; eauto].
Qed.

Lemma head_step m e p x bound body q L : rest p = Let x bound body -> stands p Head e m ->
  (forall v, reach (ret v) (target (match x with Some y => PM.add y v e | None => e end) body) e q L) -> leads m e p q L.
Proof.
  unfold stands, head. intros -> Hm H. apply (reach_refines _ (bind m ret)); [right; symmetry; apply bind_ret|].
  destruct x; (apply reach_step; [exact Hm | exact H]).
Qed.

Lemma name_leads p r q y e m : name (p, r) = Some (q, y) -> knows (named p) e -> stands p r e m -> leads m e p q (has_value y).
Proof.
  unfold name. intros H Hn Hm. destruct (settle (p, r)) as [p1|] eqn:Hsettled; [|discriminate].
  eapply reach_trans; [eapply settle_leads; eauto|]. intros e2 m2 _ Hn2 Hm2.
  destruct (rest p1) as [| | | [z|] bound body | | | | | |] eqn:Hrest; try discriminate. rewrite <- Hrest.
  destruct (introduce z (Var z) (named p1)) as [n|] eqn:Hz; inv H. apply (head_step _ _ _ _ _ _ _ _ Hrest Hm2). intro v.
  eapply reach_ext; [apply refines_refl | reflexivity | apply (introduce_extends _ _ _ _ _ v Hz Hn2)|].
  apply (reach_here _ _ (Build_place n body)); [|exists v]; eauto using introduce_knows, denotes_added.
Qed.

Lemma drop_leads p r q e m : drop (p, r) = Some q -> knows (named p) e -> stands p r e m ->
  leads m e p q (fun _ m2 => exists v, m2 = ret v).
Proof.
  unfold drop. intros H Hn Hm. destruct (settle (p, r)) as [p1|] eqn:Hsettled; [|discriminate].
  eapply reach_trans; [eapply settle_leads; eauto|]. intros e2 m2 _ Hn2 Hm2.
  destruct (rest p1) as [| | | [z|] bound body | | | | | |] eqn:Hrest; inv H. rewrite <- Hrest.
  apply (head_step _ _ _ _ _ _ _ _ Hrest Hm2). intro v. apply (reach_here _ _ (Build_place (named p1) body)); eauto.
Qed.

Lemma finish_sim p r e m K : finish (p, r) = true -> knows (named p) e -> stands p r e m -> Sim K (bind m ret) (target e (rest p)).
Proof.
  unfold finish. intros H Hn Hm. destruct (settle (p, r)) as [p1|] eqn:Hsettled; [|discriminate]. simpl in H.
  assert (Hcases : head p1 = rest p1 \/ exists q y, name (p, r) = Some (q, y) /\ fits (named q) (rest q) y = true).
  { unfold head. destruct (rest p1); auto. destruct (name (p, r)) as [[q y]|]; [eauto | discriminate]. }
  destruct Hcases as [Hlast | (q & y & Hname & Hfits)].
  - apply (settle_leads _ _ _ _ _ Hsettled Hn Hm). intros e2 m2 _ _ Hm2 K' _. rewrite <- Hlast.
    eapply sim_ext; [apply Hm2 | apply bind_ret | reflexivity].
  - apply (name_leads _ _ _ _ _ _ Hname Hn Hm). intros e2 m2 _ Hn2 Hm2%has_value_computes K' _.
    eapply sim_ext; [|apply bind_ret | reflexivity].
    eapply refines_sim; [exact Hm2 | eapply fits_sim; eauto using extends_refl].
Qed.

Lemma bound_to_leads p r q y e m : bound_to (p, r) = Some (q, y) -> knows (named p) e -> stands p r e m ->
  leads m e p q (has_value y).
Proof.
  destruct r as [a|]; [|apply name_leads]. unfold bound_to. destruct (simple a) eqn:Ha; [|apply name_leads].
  intros [= <- <-] Hn Hm. apply (reach_refines _ _ _ _ _ _ Hm).
  apply (reach_refines _ (need (denotes e a))); [right; now apply simple_ideal|].
  destruct (denotes e a) as [v|] eqn:Hv; [apply reach_here; [|exists v]; auto | now apply reach_wrong].
Qed.

Lemma operand_leads p r q a e m : operand (p, r) = Some (q, a) -> knows (named p) e -> stands p r e m ->
  leads m e p q (computes a).
Proof.
  intros H Hn Hm.
  assert (Hnamed : name (p, r) = Some (q, a) -> leads m e p q (computes a)).
  { intro Hname. eapply reach_trans; [eapply name_leads; eauto|]. auto using reach_here, has_value_computes. }
  destruct r as [b|]; [|auto]. unfold operand in H.
  destruct (waits b); [|destruct name; [auto|]]; inv H; now apply reach_here.
Qed.

(** * Operands *)

Lemma substitutes_refine source e e' ts :
  (forall t a, In t ts -> substitute source t = Some a -> refines (left e t) (ideal e' a)) ->
  forall operands, all_some (substitute source) ts = Some operands -> refines (each (left e) ts) (each (ideal e') operands).
Proof.
  induction ts as [|t ts IH]; simpl; intros Hts operands H; [inv H; apply refines_refl|].
  destruct (substitute source t) eqn:Ht; [|discriminate]. destruct all_some; inv H.
  apply refines_bind; [auto | intro]. apply refines_bind; auto using refines_refl.
Qed.

Lemma substitute_refines source e e' : maps source e e' ->
  forall t a, substitute source t = Some a -> refines (left e t) (ideal e' a).
Proof.
  intros He t. induction t as [t IH] using term_induction. intros a H.
  destruct t as [x | o ts r | | | | | | | |]; try discriminate; simpl in H.
  - destruct (He _ _ H) as (v & Hx & Ha). intro s. right. rewrite (denotes_ideal _ _ _ _ _ _ Ha). simpl. now rewrite Hx.
  - destruct all_some as [operands|] eqn:Hts; inv H.
    apply (refines_bind (each (left e) ts) (each (ideal e') operands) (operate prims w P call o) (operate prims w P call o));
      [eapply substitutes_refine; eauto | intro; apply refines_refl].
Qed.

Definition compute_all (operands : list term) (e : env) (m : M (list value)) : Prop := refines m (each (ideal e) operands).

(** The source reads an operand that waits, and the target will find it the same. *)
Lemma reach_waiting a others m m' e q : waits a = true -> reach m m' e q (compute_all others) ->
  reach (v <- ideal e a ;; vs <- m ;; ret (v :: vs)) m' e q (compute_all (a :: others)).
Proof.
  intros Ha Hm K k Hk K1 HK1 s t Hst. rewrite bind_assoc.
  destruct (@waits_gives prims w P fuel call e a s Ha) as [Hv | (v & more & Hv & Hgives & Hmore)];
    [rewrite bind_wrong by assumption; apply agree_wrong|].
  rewrite (bind_done _ _ _ _ Hv), bind_assoc.
  assert (Hless : incl K1 (more ++ K1)) by now apply incl_appr.
  eapply agree_weaken; [refine (Hm (more ++ K1) (fun vs => k (v :: vs)) _ _ (incl_refl _) s t _) | |].
  3, 4: intros ? ? ? ? []; eauto using knowing_less.
  - intros e2 m2 Hextends Hn Hm2 K2 HK2.
    eapply refines_sim; [apply refines_bind; [exact Hm2 | intro; apply refines_refl]|]. intros s2 t2 Hst2.
    apply incl_app_inv in HK2 as [Hmore2 HK2].
    generalize (Hk e2 _ Hextends Hn (refines_refl _) K2 (incl_tran HK1 HK2) s2 t2 Hst2). cbn [each].
    now rewrite bind_assoc, (bind_done _ _ _ _ (Hgives e2 s2 t2 Hextends (knowing_less _ _ _ _ Hmore2 Hst2))), bind_assoc.
  - destruct Hst as [? ? ? []]. repeat split; auto. intros g u [? | ?]%in_app_or; auto.
Qed.

Definition followed (t : term) : Prop := forall source p q r e e',
  follow source t p = Some (q, r) -> knows (named p) e' -> maps source e e' -> leads (left e t) e' p q (stands q r).

Lemma operands_leads source e ts : (forall t, In t ts -> followed t) -> forall p q found e',
  operands follow source ts p = Some (q, found) -> knows (named p) e' -> maps source e e' ->
  leads (each (left e) ts) e' p q (compute_all found).
Proof.
  induction ts as [|t ts IHts]; intros IH p q found e' H Hn He; cbn [operands each] in *.
  - inv H. apply reach_here; [assumption | apply refines_refl].
  - destruct (follow source t p) as [[p1 r]|] eqn:Ht; [|discriminate].
    destruct (operand (p1, r)) as [[p2 a]|] eqn:Ha; [|discriminate].
    eapply reach_bind; [eapply IH; simpl; eauto | intros e1 m1 Hextends1 Hn1 Hm1].
    eapply reach_bind; [eapply operand_leads; eauto | intros e2 m2 Hextends2 Hn2 Hm2].
    assert (He2 : maps source e e2) by eauto using maps_extends.
    eapply reach_refines; [apply refines_bind; [exact Hm2 | intro; apply refines_refl]|]. destruct (waits a) eqn:Hwaits.
    + destruct (operands follow source ts p2) as [[p3 more]|] eqn:Hts; inv H.
      apply reach_waiting, IHts; simpl in IH; auto.
    + destruct all_some as [more|] eqn:Hts; inv H. apply reach_here; [assumption|].
      apply refines_bind; [apply refines_refl | intro]. apply refines_bind; [|intro; apply refines_refl].
      eapply substitutes_refine; eauto using substitute_refines.
Qed.

Lemma operation_leads o operands p q r e : operation o operands p = Some (q, r) -> knows (named p) e ->
  leads (bind (each (ideal e) operands) (operate prims w P call o)) e p q (stands q r).
Proof.
  unfold operation. intros H Hn. destruct (o == _) eqn:Ho; [split_tests | inv H; apply reach_here; [assumption | apply refines_refl]].
  destruct name as [[p1 y]|] eqn:Hname; inv H.
  apply (reach_refines _ (array <- ideal e (applied Pmake_array 1 operands) ;; compute prims w Parray_flatten 0 [array])).
  - eapply refines_trans; [apply refines_bind; [apply refines_refl | apply (make_law _ (level_laws _ _ _ _ _ Hlevel))]|].
    right. symmetry. apply (bind_assoc (each (ideal e) operands)).
  - eapply reach_bind; [eapply name_leads; eauto; apply refines_refl | intros e2 m2 _ Hn2 (v & Hv & ->)].
    apply reach_here; [assumption|]. right. rewrite ideal_applied. cbn [each].
    now rewrite bind_assoc, (bind_done _ _ _ _ (denotes_ideal _ _ _ _ _ _ Hv)).
Qed.

(** * Terms *)

Lemma under_sim K source n xs ys t u vs e e' : followed t -> under source n xs ys t u = true -> knows n e' -> maps source e e' ->
  Agree K eq (e1 <- define Kinded xs vs e ;; left e1 t) (e1 <- define Plain ys vs e' ;; target e1 u).
Proof.
  unfold under. intros IH H Hn He. destruct introduce_all as [[source1 n1]|] eqn:Hbound; [|discriminate].
  destruct follow as [[q r]|] eqn:Ht; [|discriminate].
  destruct (define_both _ _ _ _ _ _ vs _ _ Hbound Hn He) as [Hwrong | (e1 & e1' & Hleft & Hright & _ & Hn1 & He1)].
  { intros s s' _. rewrite bind_wrong by apply Hwrong. apply agree_wrong. }
  eapply refines_sim; [apply refines_bind; [exact Hleft | intro; apply refines_refl]|].
  eapply sim_ext; [|intro; symmetry; apply (bind_ret (left e1 t)) | intro s; apply (bind_done _ _ _ _ (Hright s))].
  apply (IH _ _ _ _ _ _ Ht Hn1 He1 K); [|apply incl_refl]. intros. eapply finish_sim; eauto.
Qed.

Lemma whole_sim K source n t u e e' : followed t -> under source n [] [] t u = true -> knows n e' -> maps source e e' ->
  Agree K eq (left e t) (target e' u).
Proof. exact (under_sim K source n [] [] t u [] e e'). Qed.

Lemma select_both (R : term -> term -> Prop) d k default default' arms arms' :
  Forall2 (keyed R) arms arms' -> opt_rel R default default' -> opt_rel R (select d k default arms) (select d k default' arms').
Proof.
  unfold select. intros H Hdefault. induction H as [|? ? ? ? []]; simpl; [destruct Hdefault | destruct key_eqb]; auto; now constructor.
Qed.

Lemma slots_sim K source n xs ys e e' ts us : knows n e' -> maps source e e' -> all2 (same_slot source n xs ys) ts us = true ->
  Agree K eq (each (fun t => match member xs t with Some i => ret (inl i) | None => v <- left e t ;; ret (inr v) end) ts)
            (each (fun u => match member ys u with Some i => ret (inl i) | None => v <- target e' u ;; ret (inr v) end) us).
Proof.
  intros Hn He H%all2_Forall2. eapply sim_weaken; [apply (each_sim eq) | apply Forall2_eq].
  eapply Forall2_impl; [|exact H]. intros t u _ [<-%equal_eq Hslot]%andb_prop. destruct member; [now apply ret_sim|].
  destruct substitute eqn:Ht; [|discriminate]. eapply bind_sim; [|intros ? ? <-; now apply ret_sim].
  eapply refines_sim; [eapply substitute_refines | eapply fits_sim]; eauto using extends_refl.
Qed.

(** Moves to the target's head, which is then the whole of what is left of the source. *)
Ltac at_head Hn H :=
  match type of H with (if ?b then _ else _) = _ => destruct b eqn:Hchecked; inv H end;
  apply reach_advance; [exact Hn|]; intros e3 Hextends3 Hn3; apply reach_here; [exact Hn3|]; intro K;
  match goal with Hhead : head _ = _ |- _ => rewrite Hhead end; split_tests.

Lemma follow_leads t : followed t.
Proof.
  induction t as [t IH] using term_induction. intros source p q r e e' H Hn He.
  destruct t as [x | o ts ? | | [x|] a b | | cs ? body | subject d arms default | l xs a b | l xs ts body | a x b];
    try discriminate; cbn [follow] in H.
  - destruct (PM.find x source) as [a|] eqn:Hx; inv H. apply reach_here; [assumption | now apply (substitute_refines source)].
  - destruct operands as [[p1 found]|] eqn:Hts; [|discriminate].
    change (left e (Op o ts roots)) with (bind (each (left e) ts) (operate prims w P call o)).
    eapply reach_bind; [eapply operands_leads; eauto | intros e2 m2 _ Hn2 Hm2].
    eapply reach_refines; [apply refines_bind; [exact Hm2 | intro; apply refines_refl] | now apply operation_leads].
  - destruct (follow source a p) as [[p1 r1]|] eqn:Ha; [|discriminate]. destruct bound_to as [[p2 y]|] eqn:Hy; [|discriminate].
    simpl in IH. eapply reach_bind; [eapply IH; eauto | intros e1 m1 Hextends1 Hn1 Hm1].
    eapply reach_bind; [eapply bound_to_leads; eauto | intros e2 m2 Hextends2 Hn2 (v & Hv & ->)].
    eapply reach_refines; [apply (declare_refines x v (left (PM.add x v e) b))|]. eapply IH; eauto using maps_add, maps_extends.
  - destruct (follow source a p) as [[p1 r1]|] eqn:Ha; [|discriminate]. destruct drop as [p2|] eqn:Hdrop; [|discriminate].
    simpl in IH. eapply reach_bind; [eapply IH; eauto | intros e1 m1 Hextends1 Hn1 Hm1].
    eapply reach_bind; [eapply drop_leads; eauto | intros e2 m2 Hextends2 Hn2 (v & ->)].
    eapply (IH b); eauto using maps_extends.
  - apply reach_advance; [exact Hn|]. intros e1 Hextends1 Hn1. apply maps_extends with (e2 := e1) in He; [|assumption].
    destruct (rest (advance p)) as [| | | | | ds ? body' | | | |]; try discriminate.
    destruct all2 eqn:Hclosures; [|discriminate]. destruct introduce_all as [[source1 n1]|] eqn:Hbound; [|discriminate].
    cbn [eval]. apply reach_step; [intro; now apply ret_sim | intros _]. apply reach_step; [intro K | intro group].
    + eapply sim_weaken; [apply (each_sim eq) | apply Forall2_eq].
      eapply Forall2_impl; [|apply all2_Forall2, Hclosures]. intros c c' _ [->%equal_eq Hslots]%andb_prop.
      eapply bind_sim; [eapply slots_sim; eauto | intros ? ? <-; now apply ret_sim].
    + destruct (define_both _ _ _ _ _ _ (members group) _ _ Hbound Hn1 He)
        as [Hwrong | (e2 & e2' & Hleft & Hright & Hextends & Hn2 & He2)]; [apply reach_wrong; auto using bind_wrong|].
      eapply reach_ext; [apply refines_bind; [exact Hleft | intro; apply refines_refl] | intro s; apply (bind_done _ _ _ _ (Hright s))
                        | exact Hextends|].
      exact (IH body (or_introl eq_refl) _ _ _ _ _ _ H Hn2 He2).
  - destruct (follow source subject p) as [[p1 r1]|] eqn:Hsubject; [|discriminate].
    destruct operand as [[p2 a]|] eqn:Ha; [|discriminate].
    destruct (head (advance p2)) as [| | | | | | subject' d' arms' default' | | |] eqn:Hhead; try discriminate.
    eapply reach_bind; [eapply IH; simpl; eauto | intros e1 m1 Hextends1 Hn1 Hm1].
    eapply reach_bind; [eapply operand_leads; eauto | intros e2 m2 Hextends2 Hn2 Hm2]. at_head Hn2 H.
    eapply bind_sim; [eapply refines_sim; [exact Hm2 | eapply fits_sim; eauto] | intros v ? <-].
    eapply bind_sim; [now apply (key_sim (knowing_lawful K)) | intros k ? <-]. apply demand_sim. intros _.
    fold (left e). fold (target e3). rewrite (choose_select (left e)), (choose_select (target e3)).
    pose proof (select_child subject d' k default arms) as Hchild.
    destruct (select_both (fun t u => under source (named (advance p2)) [] [] t u = true) d' k default default' arms arms').
    + eapply Forall2_impl; [|apply all2_Forall2; eassumption]. intros [] [] _ [Hkey%equal_eq ?]%andb_prop.
      simpl in Hkey. subst. now constructor.
    + destruct default, default'; try discriminate; now constructor.
    + apply wrong_sim.
    + eapply whole_sim; eauto using maps_extends.
  - destruct (head (advance p)) as [| | | | | | | l' ys a' b' | |] eqn:Hhead; try discriminate. at_head Hn H. simpl in IH.
    apply (@at_label_sim (knowing K)); [eapply whole_sim | intros ? ? <-%Forall2_eq; eapply under_sim]; eauto using maps_extends.
  - destruct operands as [[p1 found]|] eqn:Hts; [|discriminate].
    destruct (head (advance p1)) as [| | | | | | | | l' ys initial body' |] eqn:Hhead; try discriminate. simpl in IH.
    eapply reach_bind; [eapply operands_leads; eauto | intros e2 m2 Hextends2 Hn2 Hm2]. at_head Hn2 H.
    eapply bind_sim; [eapply refines_sim; [exact Hm2 | apply each_same] | intros vs ? <-].
    + eapply Forall2_impl; [|apply all2_Forall2; eassumption]. simpl. intros. eapply fits_sim; eauto.
    + apply (@loop_sim (knowing K)); [intros ? ? <-%Forall2_eq | lia | lia | apply Forall2_refl].
      eapply under_sim; eauto using maps_extends.
  - destruct (head (advance p)) as [| | | | | | | | | a' y b'] eqn:Hhead; try discriminate. at_head Hn H. simpl in IH.
    apply catch_sim; [eapply whole_sim; eauto using maps_extends | intros v v' Hv; simpl in Hv; subst v'].
    eapply sim_ext; [eapply (under_sim K source _ [x] [y] b b' [v] e e3); eauto using maps_extends | | reflexivity].
    intro s. symmetry. apply (bind_assoc (declare Kinded x v)).
Qed.

Lemma enter_sim K f g vs : same_function f g = true ->
  Agree K eq (enter prims w Kinded P fuel call f vs) (enter prims w Plain P' fuel call' g vs).
Proof.
  intros [_ H]%andb_prop. apply (sealed_sim _ (same_jumps eq)).
  eapply sim_ext; [|intro; symmetry; apply bind_assoc | intro; symmetry; apply bind_assoc]. eapply bind_sim.
  - eapply under_sim; [apply follow_leads | exact H | |]; intro; now rewrite !PM.gempty.
  - intros v ? <-. unfold admit_as. destruct holds; [now apply ret_sim | intros ? ? _; apply agree_wrong].
Qed.

End Terms.

Lemma introduce_all_length xs : forall ys source n r, introduce_all xs ys source n = Some r -> length xs = length ys.
Proof. induction xs; intros [|y ys] ? ? ? H; try easy. simpl in *. destruct introduce; [eauto | discriminate]. Qed.

Lemma call_sim prims w P P' : laws prims -> constants P = constants P' ->
  map_rel (fun f g => same_function f g = true) (bodies P) (bodies P') ->
  forall fuel, level prims P P' (call prims w Kinded P fuel) (call prims w Plain P' fuel).
Proof.
  intros Hlaws Hconstants Hbodies. induction fuel as [|fuel IH]; split; auto; intros K r; [apply timeout_sim|].
  destruct r as [[| | | | ? ? [| | [] | | | | | | |] | group i held] a | f vs]; try apply wrong_sim.
  - eapply (bind_sim eq); [apply need_sim; destruct nth_error; now constructor | intros c ? <-].
    eapply bind_sim; [apply need_sim, Hbodies | intros f g Hfg].
    destruct (andb_prop _ _ Hfg) as [<-%equal_eq Hcode]. unfold under in Hcode.
    destruct introduce_all eqn:Hbound; [|discriminate]. rewrite <- (introduce_all_length _ _ _ _ _ Hbound).
    cbv zeta. destruct (_ <? _); [now apply ret_sim | now apply enter_sim].
  - eapply bind_sim; [apply need_sim, Hbodies | intros; now apply enter_sim].
Qed.

(** * Programs *)

Lemma same_datum_eq t : forall u, same_datum t u = true -> t = u.
Proof.
  induction t as [t IH] using term_induction. intros u H. destruct t, u; try discriminate. simpl in *. split_tests.
  f_equal. apply Forall2_eq. eapply Forall2_impl; [|apply all2_Forall2; eassumption]. auto.
Qed.

Record accepted (m m' : module) : Prop := {
  same_statics : statics m = statics m';
  same_functions : Forall2 (keyed (fun f g => same_function f g = true)) (functions m) (functions m');
  source_kinded : Kinds.check m = Accepted;
  target_kinded : Kinds.check m' = Accepted
}.

Lemma check_accepted m m' : check m m' = Accepted -> accepted m m'.
Proof.
  intros [_ [Hstatics [Hfunctions []%and_then_accepted]%and_then_accepted]%and_then_accepted]%and_then_accepted.
  split; auto using judge_pairs_accepted. apply Forall2_eq.
  eapply Forall2_impl; [|apply judge_pairs_accepted, Hstatics]. now intros ? ? _ [? ? ? ->%same_datum_eq].
Qed.

Lemma follows_source prims p q : laws prims -> Forall2 accepted p q -> preserves (run prims Kinded p) (run prims Plain q).
Proof.
  intros Hlaws H. apply preserves_in_lockstep. intros w fuel. unfold run.
  replace (all_some image_of q) with (all_some image_of p)
    by (induction H as [|? ? ? ? [Hstatics] _ IH]; simpl; [|unfold image_of at 1 3; rewrite Hstatics, IH]; reflexivity).
  destruct (all_some image_of p) as [images|]; [|now left].
  eapply (sim_follows (knowing [])); [apply knowing_lawful | eapply level_calls, call_sim; auto |].
  - apply map_rel_table, Forall2_flat_map. eapply Forall2_impl; [|exact H]. now intros ? ? _ [].
  - apply start_rel; [apply eq_structural | easy|]. do 2 (apply Forall2_same; intros [] _). now constructor.
Qed.

Theorem correct prims p q : laws prims -> NoDup (map fst (flat_map functions p)) -> accepts check p q ->
  preserves (run prims Plain p) (run prims Kinded q).
Proof.
  intros Hlaws Hdistinct H.
  assert (Haccepted : Forall2 accepted p q) by (eapply Forall2_impl; [|exact H]; auto using check_accepted).
  apply (preserves_trans _ (run prims Kinded p)); [|apply (preserves_trans _ (run prims Plain q)); [now apply follows_source|]];
    apply KindsProof.correct.
  - exact Hdistinct.
  - clear H Hdistinct. induction Haccepted as [|? ? ? ? []]; auto.
  - erewrite <- keyed_keys; [exact Hdistinct|]. apply Forall2_flat_map. eapply Forall2_impl; [|exact Haccepted]. intros ? ? _. apply same_functions.
  - clear H Hdistinct. induction Haccepted as [|? ? ? ? []]; auto.
Qed.
