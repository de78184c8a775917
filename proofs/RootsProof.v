(** With the roots that the checker accepts, no lost variable is ever used.

    One program runs twice, as Mon and as Fminor, with equal values. The two states differ
    only in [kept], which always has what [needs] asks for. *)

From Mlc Require Import Simulation Roots.
From Mlc Require AlikeProof.

Lemma eq_structural : structural eq.
Proof.
  split.
  - intros v w []; try reflexivity. f_equal. now apply Forall2_eq.
  - intros v ? <-. destruct v; simpl; auto; left; constructor. now apply Forall2_same.
Qed.

Definition similar := same_heaps eq (map_rel eq).

(** The states in which Fminor has kept just [k]. *)
Definition keeping (k : PM.t unit) := Build_setting lockstep eq (fun s t => similar s t /\ kept t = k).

Lemma keeping_lawful k : lawful (keeping k).
Proof.
  pose proof (usual_lawful lockstep eq (map_rel eq) eq_structural) as [? Hfetch Hput Hnext Hgrow Hpast Hlog].
  split; simpl in *; auto; unfold similar; intuition eauto.
Qed.

Lemma similar_keep k s t : similar s t -> similar s (keep k t).
Proof. intros []. now split. Qed.

Definition no_jumps : jumps := fun _ _ _ _ => False.

(** * What is usable *)

Definition covers (xs : PS.t) (t : state) := forall x, PS.In x xs -> usable t x = true.

Lemma covers_empty t : covers PS.empty t.
Proof. intros x []%PS.empty_spec. Qed.

Lemma covers_union xs ys t : covers (PS.union xs ys) t <-> covers xs t /\ covers ys t.
Proof. unfold covers. setoid_rewrite PS.union_spec. firstorder. Qed.

Lemma covers_kept xs t t' : kept t' = kept t -> covers xs t -> covers xs t'.
Proof. unfold covers, usable. now intros ->. Qed.

Lemma in_set_from x xs : PS.In x (set_from xs) <-> In x xs.
Proof.
  induction xs; simpl; [split; [apply PS.empty_spec | easy] | rewrite PS.add_spec, IHxs; intuition].
Qed.

Lemma in_without x xs s : PS.In x (without xs s) <-> PS.In x s /\ ~ In x xs.
Proof. induction xs; simpl; [tauto | rewrite PS.remove_spec, IHxs; intuition]. Qed.

Lemma usable_root x roots t : In x roots -> usable (keep (set_of roots) t) x = true.
Proof.
  intro H. unfold usable. destruct (kind_of x); auto. simpl. rewrite PM.mem_find. unfold set_of.
  induction roots as [|y roots IH]; [easy|]. simpl. rewrite find_add. destruct (Pos.eqb_spec x y); [easy|].
  apply IH. destruct H; congruence.
Qed.

Lemma usable_add x y t : x = y \/ usable t x = true -> usable (keep (PM.add y tt (kept t)) t) x = true.
Proof.
  unfold usable. destruct (kind_of x); auto. simpl. rewrite !PM.mem_find, find_add. destruct (Pos.eqb_spec x y); intuition.
Qed.

(** * Triples *)

Definition ready (c : context) (xs : PS.t) (s t : state) := similar s t /\ covers (handlers c) t /\ covers xs t.

Definition at_escape (c : context) (x : escape) := match x with Raised _ => PS.empty | Jumped l _ => at_jump c l end.

(** If [before] is usable then [m'] does what [m] does, and leaves [after] usable. *)
Definition triple (c : context) (before : PS.t) {A} (m m' : M A) (after : PS.t) :=
  forall s t, ready c before s t ->
  agree lockstep (fun a b s t => a = b /\ ready c after s t) (fun x y s t => x = y /\ ready c (at_escape c x) s t) (m s) (m' t).

Lemma triple_bind c xs ys zs {A B} (m m' : M A) (k k' : A -> M B) :
  triple c xs m m' ys -> (forall a, triple c ys (k a) (k' a) zs) -> triple c xs (bind m k) (bind m' k') zs.
Proof. intros Hm Hk s t H. eapply agree_bind; [now apply Hm|]. intros a ? ? ? [<- ?]. now apply Hk. Qed.

Lemma triple_ret c xs {A} (a : A) : triple c xs (ret a) (ret a) xs.
Proof. intros s t H. now apply agree_done. Qed.

Lemma triple_wrong c xs ys {A} (m : M A) : triple c xs wrong m ys.
Proof. intros s t H. apply agree_wrong. Qed.

Lemma triple_need c xs {A} (a : option A) : triple c xs (need a) (need a) xs.
Proof. destruct a; [apply triple_ret | apply triple_wrong]. Qed.

Lemma triple_demand c xs b : triple c xs (demand b) (demand b) xs.
Proof. destruct b; [apply triple_ret | apply triple_wrong]. Qed.

Lemma triple_more c xs xs' ys {A} (m m' : M A) : triple c xs m m' ys -> PS.Subset xs xs' -> triple c xs' m m' ys.
Proof. intros H Hsub s t (? & ? & Hxs). apply H. unfold ready, covers. auto. Qed.

(** What neither jumps nor changes [kept]. *)
Lemma triple_sim c xs {A} (m m' : M A) : (forall k, sim (keeping k) no_jumps eq m m') -> triple c xs m m' xs.
Proof.
  intros H s t (Hst & Hhandlers & Hxs). eapply agree_weaken; [now apply (H (kept t)) | |]; simpl; unfold ready.
  - intros a b s' t' (-> & ? & ?). eauto 6 using covers_kept.
  - intros x y s' t' ([v ? <- | ? ? ? ? []] & ? & ?). eauto 6 using covers_kept, covers_empty.
Qed.

Lemma triple_collect c roots xs ys : collects true c roots ys = Some xs -> triple c xs (ret tt) (collect Rooted roots) ys.
Proof.
  unfold collects. simpl. destruct (_ && _) eqn:Hsub; intros [= <-] s t (Hst & _ & Hroots).
  apply andb_prop in Hsub as [Hys%PS.subset_spec Hhandlers%PS.subset_spec]. unfold collect, in_fminor.
  replace (forallb (usable t) roots) with true by (symmetry; apply forallb_forall; intros; now apply Hroots, in_set_from).
  apply agree_done. repeat apply conj; auto using similar_keep; intros x Hx; apply usable_root, in_set_from; auto.
Qed.

Lemma triple_collect_if c (b : bool) roots xs ys :
  (if b then collects true c roots ys else Some ys) = Some xs ->
  triple c xs (collect_if Kinded b roots) (collect_if Rooted b roots) ys.
Proof. destruct b; [apply triple_collect | intros [= <-]; apply triple_ret]. Qed.

Lemma triple_declare c x v xs : triple c (PS.remove x xs) (declare Kinded x v) (declare Rooted x v) xs.
Proof.
  eapply triple_bind; [apply triple_demand|]. intros _ s t (Hst & Hhandlers & Hxs). apply agree_done.
  repeat apply conj; auto using similar_keep; intros y Hy; apply usable_add; auto.
  destruct (Pos.eq_dec y x); [auto | right; now apply Hxs, PS.remove_spec].
Qed.

Lemma triple_define c ys xs : forall vs e, triple c (without xs ys) (define Kinded xs vs e) (define Rooted xs vs e) ys.
Proof.
  induction xs as [|x xs IH]; intros [|v vs] e; cbn [define]; try apply triple_wrong; [apply triple_ret|].
  eapply triple_bind; [apply triple_declare | auto].
Qed.

Lemma triple_each c {A B} (step : A -> PS.t -> option PS.t) (f f' : A -> M B) after l :
  (forall a xs ys, In a l -> step a ys = Some xs -> triple c xs (f a) (f' a) ys) ->
  forall before, backwards step after l = Some before -> triple c before (each f l) (each f' l) after.
Proof.
  induction l as [|a l IH]; simpl; intros Hstep before H; [inv H; apply triple_ret|].
  destruct (backwards step after l) as [mid|]; [|easy].
  eapply triple_bind; [eauto | intro]. eapply triple_bind; [eauto | intro; apply triple_ret].
Qed.

Lemma triple_at_label c l xs landing ys m m' k k' :
  triple (with_label l landing c) xs m m' ys -> (forall vs, triple c landing (k vs) (k' vs) ys) ->
  triple c xs (at_label l m k) (at_label l m' k') ys.
Proof.
  intros Hm Hk s t H. eapply agree_handle; [exact (Hm _ _ H) | intros; now apply agree_done|].
  intros [v | l' vs] ? s' t' [<- Hready]; [now apply agree_escaped|].
  unfold at_escape, at_jump in Hready. simpl in Hready. destruct (l' =? l)%Z; [now apply Hk | now apply agree_escaped].
Qed.

Lemma either_spec {A} (step : A -> option PS.t) others l : forall xs, either step others l = Some xs ->
  (exists ys, others = Some ys /\ PS.Subset ys xs) /\ forall a, In a l -> exists ys, step a = Some ys /\ PS.Subset ys xs.
Proof.
  unfold PS.Subset. induction l as [|a l IH]; simpl; intros xs H; [split; [eauto | easy]|].
  destruct (step a) eqn:Ha; [|easy]. destruct (either step others l); inv H. setoid_rewrite PS.union_spec.
  destruct (IH _ eq_refl) as [(ys & ? & ?) Hrest]. split; [eauto|].
  intros b [<- | (zs & ? & ?)%Hrest]; eauto.
Qed.

(** * Terms *)

Section Run.

Variables (prims : primitives) (w : world) (P : linked).
Hypothesis bodies_rooted : forall name f, PM.find name (bodies P) = Some f -> rooted f = true.

Section Terms.

Variables (fuel : nat) (call call' : request -> M value).
Hypothesis calls_agree : forall k r, sim (keeping k) no_jumps eq (call r) (call' r).

Lemma operate_sim k o vs :
  (forall l, o <> Jump l) -> sim (keeping k) no_jumps eq (operate prims w P call o vs) (operate prims w P call' o vs).
Proof.
  intro Ho. assert (Hvs : forall vs : list value, Forall2 eq vs vs) by (intro; now apply Forall2_same).
  destruct o; try (now apply (operate_data_sim (keeping_lawful k))); simpl.
  - destruct vs; [|apply wrong_sim]. intros s t Hst. unfold global. destruct (PM.find g (constants P)); [now apply agree_done|].
    apply (@need_sim (keeping k)); [apply Hst | exact Hst].
  - destruct vs as [|v []]; try apply wrong_sim. intros s t [[? ? ? Hcells] ?]. unfold set_global.
    destruct (PM.find g (constants P)), (Hcells g); try apply agree_wrong.
    apply agree_done. repeat split; simpl; auto using map_rel_add.
  - destruct vs; [apply wrong_sim|]. apply (@apply_sim (keeping k)); simpl; auto. intros ? ? ? ? <- <-. auto.
  - auto.
  - now apply ret_sim.
  - destruct vs as [|v []]; try apply wrong_sim. apply need_sim. destruct captured; now constructor.
  - now destruct (Ho l).
Qed.

Lemma triple_operate c o vs after :
  triple c (match o with Raise => PS.empty | Jump l => at_jump c l | _ => after end)
    (operate prims w P call o vs) (operate prims w P call' o vs) after.
Proof.
  destruct o; try (apply triple_sim; intro; now apply operate_sim); simpl.
  - destruct vs as [|v []]; try apply triple_wrong. intros s t H. now apply agree_escaped.
  - intros s t H. now apply agree_escaped.
Qed.

Notation mon := (eval prims w Kinded P fuel call).
Notation fminor := (eval prims w Rooted P fuel call').

Ltac open_checks :=
  repeat match goal with H : (do _ <- ?a; _) = Some _ |- _ => destruct a eqn:?; [|discriminate H] end.

Lemma eval_triple t : forall c e before after, needs true c t after = Some before -> triple c before (mon e t) (fminor e t) after.
Proof.
  induction t as [t IH] using term_induction. intros c e before after H.
  assert (operand : forall u xs ys, In u (children t) -> (if quiet u then needs true c u ys else None) = Some xs ->
                                    triple c xs (mon e u) (fminor e u) ys).
  { intros u xs ys Hin Hu. destruct (quiet u); [now apply IH | easy]. }
  destruct t as [x | o ts roots | | x a b | | cs roots body | s dom arms default | l xs a b | l xs ts body | a x b];
    cbn [needs] in H; try discriminate; open_checks; cbn [eval]; simpl in IH, operand.
  - inv H. eapply triple_bind; [|intro; apply triple_need]. intros s t (Hst & Hhandlers & Hxs). unfold use, in_fminor.
    assert (usable t x = true /\ covers after t) as [-> ?]; [|now apply agree_done].
    unfold covers in *. destruct (kind_of x) eqn:Hkind; try (unfold usable at 1; now rewrite Hkind).
    split; intros; apply Hxs, PS.add_spec; auto.
  - eapply triple_bind; [eapply triple_collect_if, H | intro].
    eapply triple_bind; [eapply triple_each; [|eassumption]; auto | intro].
    eapply triple_bind; [eapply triple_collect_if; eassumption | intro]. apply triple_operate.
  - destruct x; (eapply triple_bind; [apply IH; eauto | intro]); [|auto].
    eapply triple_bind; [apply triple_declare | auto].
  - eapply triple_bind; [eapply triple_collect, H | intro]. eapply triple_bind; [eapply triple_each; [|eassumption] | intro].
    + intros closure xs ys Hin Hslots. eapply triple_bind; [eapply triple_each; [|exact Hslots] | intro; apply triple_ret].
      intros u xs' ys' Hu Hslot. cbn beta in Hslot. destruct member; [inv Hslot; apply triple_ret|].
      eapply triple_bind; [apply operand; [right; apply in_flat_map; eauto | exact Hslot] | intro; apply triple_ret].
    + eapply triple_bind; [apply triple_define | auto].
  - eapply triple_bind; [apply IH; eauto | intro v].
    eapply triple_bind; [apply triple_sim; intro k; now apply (key_sim (keeping_lawful k)) | intro k].
    eapply triple_bind; [apply triple_demand | intros _]. rewrite (choose_select (mon e)), (choose_select (fminor e)).
    destruct (select dom k default arms) as [arm|] eqn:Harm; [|apply triple_wrong].
    assert (exists ys, needs true c arm after = Some ys /\ PS.Subset ys t) as (ys & ? & ?).
    { destruct (either_spec _ _ _ _ Heqo) as [Hdefault Harms].
      apply select_in in Harm as [-> | (? & <- & ?)%in_map_iff]; auto. }
    eapply triple_more; [apply IH; [exact (select_child s _ _ _ _ _ Harm)|]|]; eassumption.
  - eapply triple_at_label; [apply IH; eauto | intro]. eapply triple_bind; [apply triple_define | auto].
  - destruct PS.subset eqn:Hhead; [apply PS.subset_spec in Hhead | easy].
    eapply triple_bind; [eapply triple_each; [|eassumption]; auto|].
    generalize fuel at 1 3. intro n. induction n as [|n IHn]; intro vs; [intros ? ? _; apply agree_timeout|].
    eapply triple_at_label; [|exact IHn]. eapply triple_more; [|exact Hhead].
    eapply triple_bind; [apply triple_define | auto].
  - inv H. intros s s' (Hst & _ & [Hbody Hinside]%covers_union).
    eapply agree_handle; [eapply IH; [auto | eassumption | now split] | |]; unfold ready; cbn [handlers].
    + intros v ? ? ? (<- & ? & [_ ?]%covers_union & ?). now apply agree_done.
    + intros [v | l vs] ? ? ? (<- & ? & [? ?]%covers_union & ?); [|now apply agree_escaped].
      eapply triple_bind; [apply triple_declare | intro; apply IH; eauto | now split].
Qed.

Lemma enter_sim k f vs :
  rooted f = true -> sim (keeping k) no_jumps eq (enter prims w Kinded P fuel call f vs) (enter prims w Rooted P fuel call' f vs).
Proof.
  unfold rooted, enter. destruct needs as [xs|] eqn:Hneeds; [|easy]. intros Hempty%PS.is_empty_spec s t [Hst <-].
  set (m := bind (define Kinded _ _ _) _). set (m' := bind (define Rooted _ _ _) _).
  assert (H : triple outermost (without (parameters f) xs) m m' PS.empty).
  { eapply triple_bind; [apply triple_define | intro]. eapply triple_bind; [apply eval_triple, Hneeds | intro].
    eapply triple_bind; [apply triple_demand | intro; apply triple_ret]. }
  unfold framed, sealed, handle.
  destruct (H s (keep (PM.empty unit) t)) as [ | | ? [] | ? [] | | ? ? ? ? (<- & ? & _) | [] ? ? ? (<- & ? & _)]; try constructor.
  - now apply similar_keep.
  - split; [apply covers_empty | now intros x Hx%Hempty].
  - simpl. auto using similar_keep.
  - simpl. auto using similar_keep, both_raise.
Qed.

Lemma serve_sim k r : sim (keeping k) no_jumps eq (serve prims w Kinded P fuel call r) (serve prims w Rooted P fuel call' r).
Proof.
  destruct r as [[ | | | | ? ? [ | | [] | | | | | | | ] | group i held] a | name vs]; cbn [serve]; try apply wrong_sim.
  - destruct (nth_error group i) as [[name ?]|]; [|intros ? ? _; apply agree_wrong]. cbn [need]. unfold bind at 1 3, handle, ret at 1 3. cbn [fst].
    destruct (PM.find name (bodies P)) as [f|] eqn:Hf; [|intros ? ? _; apply agree_wrong].
    eapply (bind_sim (fun g h => g = f /\ h = f)); [now apply ret_sim | intros ? ? [-> ->]].
    destruct Nat.ltb; [now apply ret_sim | eauto using enter_sim].
  - destruct (PM.find name (bodies P)) as [f|] eqn:Hf; [|intros ? ? _; apply agree_wrong]. eapply enter_sim; eauto.
Qed.

End Terms.

Lemma call_sim fuel : forall k r, sim (keeping k) no_jumps eq (call prims w Kinded P fuel r) (call prims w Rooted P fuel r).
Proof. induction fuel; intros k r; [apply timeout_sim | now apply serve_sim]. Qed.

End Run.

(** * Programs *)

Lemma roots_suffice prims p :
  (forall m name f, In m p -> In (name, f) (functions m) -> rooted f = true) ->
  preserves (run prims Kinded p) (run prims Rooted p).
Proof.
  intro H. apply preserves_in_lockstep. intros w fuel. unfold run. destruct all_some as [images|]; [|now left].
  eapply (sim_follows (keeping _)); [apply keeping_lawful | apply call_sim | split; [|reflexivity]].
  - intros name f (m & ? & ?)%find_table_in%in_flat_map. eauto.
  - apply start_rel; [apply eq_structural | apply map_rel_empty|].
    apply Forall2_same. intros i _. apply Forall2_same. intros [] _. now constructor.
Qed.

Theorem correct prims p q : accepts check p q -> preserves (run prims Kinded p) (run prims Rooted q).
Proof.
  intro H. apply preserves_trans with (run prims Kinded q).
  - apply AlikeProof.correct; [discriminate|]. eapply Forall2_impl; [|exact H]. now intros m m' _ []%and_then_accepted.
  - apply roots_suffice. induction H as [|m m' p q [_ Hm]%and_then_accepted _ IH]; [easy|].
    intros n name f [<- | Hn]; [now apply judge_each_accepted | now apply IH].
Qed.
