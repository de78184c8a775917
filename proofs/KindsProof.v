(** A program that passes [Kinds.check] runs alike whether or not its kinds are enforced.

    Both runs have the same values. The invariant is that each variable holds its kind, and
    that each closure names a function that takes values only. *)

From Mlc Require Import Simulation Kinds.

Section Program.

Variable B : PM.t function.

Definition open_to_all (f : symbol) : Prop := forall g, PM.find f B = Some g -> takes_values g = true.

Inductive members_of (R : value -> value -> Prop) : symbol * list (nat + value) -> symbol * list (nat + value) -> Prop :=
  | members_intro f slots slots' : open_to_all f -> Forall2 (sum_rel R) slots slots' -> members_of R (f, slots) (f, slots').

Inductive related : value -> value -> Prop :=
  | related_data v w : same_data related v w -> related v w
  | related_closure group group' i held held' :
      Forall2 (members_of related) group group' -> Forall2 related held held' ->
      related (VClosure group i held) (VClosure group' i held').

Lemma related_structural : structural related.
Proof. split; [apply related_data | intros v w []; simpl; auto]. Qed.

Definition held_as (k : kind) (v w : value) : Prop := related v w /\ holds k w = true.

Inductive all_held : list kind -> list value -> list value -> Prop :=
  | none_held : all_held [] [] []
  | more_held k v w ks vs ws : held_as k v w -> all_held ks vs ws -> all_held (k :: ks) (v :: vs) (w :: ws).

Lemma all_held_related ks vs ws : all_held ks vs ws -> Forall2 related vs ws.
Proof. induction 1 as [| ? ? ? ? ? ? []]; auto. Qed.

Lemma held_within have want v w : within_kind have want = true -> held_as have v w -> held_as want v w.
Proof. intros [H | H]%orb_prop []; split_tests; now split. Qed.

Lemma held_value v w : related v w -> held_as Value v w.
Proof. now split. Qed.

Lemma closure_related f vs ws : open_to_all f -> Forall2 related vs ws -> related (closure f vs) (closure f ws).
Proof.
  intros Hf H. apply related_closure; repeat constructor; [exact Hf|].
  apply Forall2_map. eapply Forall2_impl; [|exact H]. now constructor.
Qed.

Lemma captured_related v w slot : related v w -> opt_rel related (captured v slot) (captured w slot).
Proof.
  intros [? ? [] | group group' i held held' Hgroup []]; simpl; try constructor.
  destruct (Forall2_nth _ _ _ Hgroup i) as [|? ? [f ? ? _ Hslots]]; simpl; [constructor|].
  destruct (Forall2_nth _ _ _ Hslots slot) as [|? ? []]; constructor; auto. now apply related_closure.
Qed.

(** The module's functions are the program's. *)
Definition part (own : PM.t function) : Prop := forall f g, PM.find f own = Some g -> PM.find f B = Some g.

Lemma closes_open own f : part own -> closes own f = true -> open_to_all f.
Proof.
  unfold closes. intros Hown H g Hg. destruct (PM.find f own) eqn:Hf; [|easy]. apply Hown in Hf. congruence.
Qed.

Section Run.

Variables (prims : primitives) (w : world) (constants_of constants_of' : PM.t value).
Hypothesis constants_related : map_rel related constants_of constants_of'.
Hypothesis bodies_checked :
  forall f g, PM.find f B = Some g -> exists own, part own /\ has own [] (code g) (returns g) = true.

Let P := Build_linked constants_of B.
Let P' := Build_linked constants_of' B.
Let c := usual lockstep related (map_rel related).
Let Hc : lawful c := usual_lawful _ _ _ related_structural.

Definition lands (scope : labels) : jumps :=
  fun l vs l' ws => l = l' /\ exists ks, kinds_at l scope = Some ks /\ all_held ks vs ws.

Definition scoped (e e' : env) : Prop := forall x, opt_rel (held_as (kind_of x)) (PM.find x e) (PM.find x e').

Lemma scoped_add x v v' e e' : held_as (kind_of x) v v' -> scoped e e' -> scoped (PM.add x v e) (PM.add x v' e').
Proof. intros Hv He y. rewrite !find_add. destruct (Pos.eqb_spec y x) as [-> | _]; [now constructor | apply He]. Qed.

Lemma declare_sim J x v v' : held_as (kind_of x) v v' -> sim c J any (declare Plain x v) (declare Kinded x v').
Proof. intros [_ H]. unfold declare, admit_as. rewrite H. now apply ret_sim. Qed.

(** The arguments may be too few or too many, and then both sides go wrong. *)
Inductive suits : list var -> list value -> list value -> Prop :=
  | suits_none xs : suits xs [] []
  | suits_extra v vs ws : suits [] (v :: vs) ws
  | suits_more x v v' xs vs ws : held_as (kind_of x) v v' -> suits xs vs ws -> suits (x :: xs) (v :: vs) (v' :: ws).

Lemma held_suits xs : forall vs ws, all_held (map kind_of xs) vs ws -> suits xs vs ws.
Proof. induction xs; intros vs ws H; inv H; constructor; auto. Qed.

Lemma values_suit vs ws : Forall2 related vs ws ->
  forall xs, forallb (fun x => kind_of x == Value) xs = true -> suits xs vs ws.
Proof.
  induction 1; intros [|z xs] Hxs; simpl in Hxs; try now constructor.
  apply andb_prop in Hxs as [Hz%equal_eq Hxs]. constructor; auto. now rewrite Hz.
Qed.

Lemma define_sim J xs vs ws : suits xs vs ws ->
  forall e e', scoped e e' -> sim c J scoped (define Plain xs vs e) (define Kinded xs ws e').
Proof.
  induction 1 as [[|]| |]; intros e e' He; simpl; try apply wrong_sim; [now apply ret_sim|].
  eapply bind_sim; [now apply declare_sim | auto using scoped_add].
Qed.

Inductive requests : request -> request -> kind -> Prop :=
  | both_feed f g a b : related f g -> related a b -> requests (Feed f a) (Feed g b) Value
  | both_enter f vs ws k :
      (forall g, PM.find f B = Some g -> suits (parameters g) vs ws /\ within_kind (returns g) k = true) ->
      requests (Enter f vs) (Enter f ws) k.

Lemma value_sim J m m' : sim c J related m m' -> sim c J (held_as Value) m m'.
Proof. intro H. eapply sim_weaken; [exact H | apply held_value]. Qed.

Lemma label_sim scope l ks (Q : value -> value -> Prop) m m' k k' :
  sim c (lands ((l, ks) :: scope)) Q m m' -> (forall vs ws, all_held ks vs ws -> sim c (lands scope) Q (k vs) (k' ws)) ->
  sim c (lands scope) Q (at_label l m k) (at_label l m' k').
Proof.
  intros Hm Hk. eapply handle_sim; [exact Hm | apply ret_sim|].
  intros x y [v v' Hv | l1 vs l2 ws (<- & ks' & Hks & Hvs)]; [apply throw_sim; now constructor|].
  simpl in Hks. destruct (l1 =? l)%Z; [inv Hks; auto|]. apply throw_sim. constructor. split; eauto.
Qed.

Section Terms.

Variables (fuel : nat) (call call' : request -> M value) (own : PM.t function).
Hypothesis calls_related : forall J r r' k, requests r r' k -> sim c J (held_as k) (call r) (call' r').
Hypothesis own_part : part own.

Lemma operate_sim scope o n k ks vs ws :
  signature own scope o n k = Some ks -> all_held ks vs ws ->
  sim c (lands scope) (held_as k) (operate prims w P call o vs) (operate prims w P' call' o ws).
Proof.
  intros Hsignature Hheld. pose proof (all_held_related _ _ _ Hheld) as H.
  destruct o as [l | g | g | p immediate | | | | | f | f | slot | l]; cbn [signature] in Hsignature.
  9: { apply calls_related, both_enter. intros g Hg. destruct (PM.find f own) as [g'|] eqn:Hf.
       - apply own_part in Hf. replace g' with g in * by congruence.
         destruct within_kind; inv Hsignature. auto using held_suits.
       - destruct (k == Value) eqn:Hk; inv Hsignature. split_tests. inv Hheld. split; [constructor | reflexivity]. }
  11: { apply throw_sim. constructor. split; eauto. }
  5: { simpl. destruct H as [|? ? ? ? ? []]; try apply wrong_sim. apply throw_sim. now constructor. }
  all: match type of Hsignature with (if ?b then _ else _) = _ => destruct b eqn:Hk; [|discriminate] end;
    clear Hsignature Hheld; split_tests; try apply value_sim; try now apply (operate_data_sim Hc).
  - simpl. destruct H; [|apply wrong_sim]. apply ret_sim. split; [apply (literal_rel related_structural) | assumption].
  - simpl. destruct H; [now apply global_sim | apply wrong_sim].
  - simpl. destruct H as [|v v' ? ? Hv []]; try apply wrong_sim.
    eapply sim_weaken; [|intros ? ?; apply (held_within _ _ _ _ Hk)].
    intros s t Hst. generalize (@set_global_sim _ _ related_structural (lands scope) P P' constants_related g _ _ Hv s t Hst).
    unfold set_global at 1 3. destruct (PM.find g (constants P)), (PM.find g (cells s)); try (intros _; apply agree_wrong).
    inversion 1 as [ | | | | | ? ? ? ? [Hunit Hst'] | ]; [easy|]. apply agree_done. split; [split|]; auto.
    now rewrite <- (holds_rel related_structural _ _ _ Hunit).
  - simpl. rewrite (Forall2_length _ _ _ H).
    eapply bind_sim; [now apply (perform_sim Hc), registers_rel | intros v v' Hv].
    rewrite (holds_rel related_structural _ _ _ Hv). apply demand_sim. intros Hholds.
    apply ret_sim, (held_within _ _ _ _ Hk). now split.
  - simpl. destruct H; [apply wrong_sim|]. apply (@apply_sim c); auto. intros.
    eapply sim_weaken; [now apply calls_related, both_feed | now intros ? ? []].
  - apply ret_sim, closure_related; eauto using closes_open.
  - simpl. destruct H as [|? ? ? ? ? []]; try apply wrong_sim. now apply need_sim, captured_related.
Qed.

Notation left := (eval prims w Plain P fuel call).
Notation right := (eval prims w Kinded P' fuel call').

Definition simulated t := forall scope k e e',
  has own scope t k = true -> scoped e e' -> sim c (lands scope) (held_as k) (left e t) (right e' t).

Lemma operands_sim scope e e' : scoped e e' -> forall ts ks,
  (forall t, In t ts -> simulated t) -> all2 (has own scope) ts ks = true ->
  sim c (lands scope) (all_held ks) (each (left e) ts) (each (right e') ts).
Proof.
  intros He ts ks IH H%all2_Forall2. induction H as [|t k ts ks Ht _ IHts]; simpl in *; [apply ret_sim; constructor|].
  eapply bind_sim; [eapply IH; eauto | intros]. eapply bind_sim; [auto | intros]. apply ret_sim. now constructor.
Qed.

Lemma eval_sim t : simulated t.
Proof.
  induction t as [t IH] using term_induction. intros scope k e e' H He.
  destruct t as [x | o ts ? | | x a b | | cs ? body | s dom arms default | l xs a b | l xs ts body | a x b];
    try discriminate; cbn [has] in H; split_andb; cbn [eval].
  - change (sim c (lands scope) (held_as k) (need (PM.find x e)) (need (PM.find x e'))).
    eapply sim_weaken; [apply need_sim, He | intros ? ?; now apply held_within].
  - destruct signature as [ks|] eqn:Hsignature; [|discriminate].
    eapply (bind_sim any); [now apply ret_sim | intros _ _ _].
    eapply bind_sim; [apply operands_sim; eauto | intros vs ws Hvs].
    exact (operate_sim _ _ _ _ _ _ _ Hsignature Hvs).
  - simpl in IH. destruct x; (eapply bind_sim; [eapply IH; eauto | intros v' v'' Hv]); [|apply IH; auto].
    eapply bind_sim; [now apply declare_sim | intros]. apply IH; auto using scoped_add.
  - rewrite forallb_forall in H. simpl in IH. eapply (bind_sim any); [now apply ret_sim | intros _ _ _].
    eapply bind_sim; [apply (each_sim (members_of related)), Forall2_same | intros group group' Hgroup].
    + intros [x [f ts]] Hin. specialize (H _ Hin). cbn [fst snd] in *. split_andb.
      eapply bind_sim; [apply (each_sim (sum_rel related)), Forall2_same | intros; apply ret_sim; constructor; eauto using closes_open].
      intros t Ht. destruct member; [apply ret_sim; constructor|]. rewrite forallb_forall in H1.
      eapply bind_sim; [eapply IH; eauto; right; apply in_flat_map; eauto | intros ? ? []; apply ret_sim; now constructor].
    + eapply bind_sim; [apply define_sim; [apply values_suit | exact He] | intros; apply IH; auto].
      * unfold members. rewrite (Forall2_length _ _ _ Hgroup). apply Forall2_map, Forall2_same. auto using related_closure.
      * apply forallb_forall. intros x (c0 & <- & Hin%H)%in_map_iff. now split_andb.
  - eapply bind_sim; [eapply IH; simpl; eauto | intros v v' [Hv _]].
    eapply bind_sim; [now apply (key_sim Hc) | intros key ? <-]. apply demand_sim. intros _.
    rewrite (choose_select (left e)), (choose_select (right e')).
    destruct (select dom key default arms) as [t|] eqn:Harm; [|apply wrong_sim].
    apply IH; eauto using select_child. rewrite forallb_forall in H1.
    apply select_in in Harm as [-> | (arm & <- & Hin)%in_map_iff]; auto.
  - simpl in IH. eapply label_sim; [eapply IH; eauto | intros].
    eapply bind_sim; [apply define_sim; auto using held_suits | intros; apply IH; auto].
  - simpl in IH. eapply bind_sim; [apply operands_sim; eauto|]. generalize fuel at 1 3. intro turns.
    induction turns as [|turns IHturns]; intros vs ws Hvs; [apply timeout_sim|].
    eapply label_sim; [|exact IHturns].
    eapply bind_sim; [apply define_sim; auto using held_suits | intros; apply IH; auto].
  - simpl in IH. apply equal_eq in H. apply catch_sim; [apply IH; auto | intros v v' Hv].
    assert (Hx : held_as (kind_of x) v v') by now rewrite H.
    eapply bind_sim; [now apply declare_sim | intros; apply IH; auto using scoped_add].
Qed.

End Terms.

Lemma call_sim fuel : forall J r r' k,
  requests r r' k -> sim c J (held_as k) (call prims w Plain P fuel r) (call prims w Kinded P' fuel r').
Proof.
  induction fuel as [|fuel IH]; intros J r r' k Hr; [apply timeout_sim|].
  assert (Henter : forall f g vs ws k, PM.find f B = Some g -> suits (parameters g) vs ws -> within_kind (returns g) k = true ->
    sim c J (held_as k) (enter prims w Plain P fuel (call prims w Plain P fuel) g vs)
                        (enter prims w Kinded P' fuel (call prims w Kinded P' fuel) g ws)).
  { intros f g vs ws k' (own & Hown & Hcode)%bodies_checked Hvs Hk. apply (sealed_sim _ (lands [])).
    eapply bind_sim; [apply define_sim; [exact Hvs | intro; rewrite !PM.gempty; constructor] | intros].
    eapply bind_sim; [eapply eval_sim; eauto | intros v v' Hv]. unfold admit_as. rewrite (proj2 Hv).
    now apply ret_sim, (held_within _ _ _ _ Hk). }
  destruct Hr as [callee callee' a b [? ? [] | group group' i held held' Hgroup Hheld] Hab | f vs ws k Hf]; try apply wrong_sim; simpl.
  - eapply bind_sim; [apply need_sim, Forall2_nth, Hgroup | intros ? ? [name slots slots' Hopen _]]. simpl.
    destruct (PM.find name B) as [code|] eqn:Hg; [|intros s t _; apply agree_wrong].
    eapply (bind_sim (fun a b => a = code /\ b = code)); [now apply ret_sim | intros ? ? [-> ->]].
    set (vs := held ++ _ :: _). set (ws := held' ++ _ :: _).
    assert (Hvs : Forall2 related vs ws) by (apply Forall2_app; destruct has_closure; auto using related_closure).
    rewrite (Forall2_length _ _ _ Hvs). destruct (_ <? _).
    + apply ret_sim, held_value, related_closure; auto using Forall2_app.
    + apply (Henter name); auto. apply values_suit; [exact Hvs | now apply Hopen].
  - destruct (PM.find f B) as [g|] eqn:Hg; [|intros s t _; apply agree_wrong].
    destruct (Hf g eq_refl). now apply (Henter f).
Qed.

End Run.

(** * Static data *)

Lemma constants_related own known known' scope ts ks :
  Forall (fun t => forall k v, has own scope t k = true -> constant known t = Some v ->
                   exists v', constant known' t = Some v' /\ related v v') ts ->
  all2 (has own scope) ts ks = true -> forall vs, all_some (constant known) ts = Some vs ->
  exists ws, all_some (constant known') ts = Some ws /\ Forall2 related vs ws.
Proof.
  intros IH H%all2_Forall2. apply all_some_rel. induction H; inv IH; constructor; eauto.
Qed.

Lemma constant_related own known known' : part own -> map_rel related known known' -> forall t k v,
  has own [] t k = true -> constant known t = Some v -> exists v', constant known' t = Some v' /\ related v v'.
Proof.
  intros Hown Hknown t. induction t as [t IH] using term_induction. intros k v H Hv.
  destruct t as [| o ts ? | | | | | | | |]; try discriminate. cbn [has] in H.
  destruct signature as [ks|] eqn:Hsignature; [|discriminate].
  apply Forall_forall in IH. cbn [children] in IH. pose proof (constants_related _ _ _ _ _ _ IH H) as Hparts.
  destruct o as [l | g | | | | tag [] | | | | f | |]; try discriminate; simpl in Hv |- *.
  - destruct ts; inv Hv. eauto using (literal_rel related_structural).
  - destruct ts; [|discriminate]. destruct (Hknown g); inv Hv. eauto.
  - destruct (all_some (constant known) ts); inv Hv. destruct (Hparts _ eq_refl) as (ws & -> & Hws).
    eexists. split; [reflexivity | now apply (block_rel related_structural)].
  - destruct (all_some (constant known) ts); inv Hv. destruct (Hparts _ eq_refl) as (ws & -> & Hws).
    eexists. split; [reflexivity | apply closure_related; auto]. simpl in Hsignature.
    apply (closes_open own); [assumption|]. now destruct closes, (k == Value).
Qed.

Lemma datum_related own known known' g t d : part own -> map_rel related known known' ->
  has own [] t Value = true -> datum known g t = Some d ->
  exists d', datum known' g t = Some d' /\ related (fst d) (fst d') /\ Forall2 (keyed (objects related)) (snd d) (snd d').
Proof.
  intros Hown Hknown H.
  assert (Hconstant : option_map (fun v => (v, [])) (constant known t) = Some d -> exists d',
    option_map (fun v => (v, [])) (constant known' t) = Some d' /\
    related (fst d) (fst d') /\ Forall2 (keyed (objects related)) (snd d) (snd d')).
  { destruct (constant known t) eqn:Hv; intros [= <-].
    destruct (constant_related _ _ _ Hown Hknown _ _ _ H Hv) as (v' & -> & Hv'). exists (v', []). simpl. auto. }
  destruct t as [| [| | | | | tag [] | | | | | |] ts ? | | | | | | | |]; try exact Hconstant.
  simpl. destruct (all_some (constant known) ts) as [vs|] eqn:Hvs; intros [= <-].
  destruct (constants_related own known known' [] ts _
              (proj2 (Forall_forall _ _) (fun t _ => constant_related _ _ _ Hown Hknown t)) H _ Hvs) as (ws & -> & Hws).
  eexists. split; [reflexivity|]. split; [apply (address_rel related_structural)|].
  constructor; constructor. now apply (object_of_rel related_structural).
Qed.

Lemma lay_out_related own defs : part own -> (forall g t, In (g, t) defs -> has own [] t Value = true) ->
  forall known known' i, map_rel related known known' -> lay_out known defs = Some i ->
  exists j, lay_out known' defs = Some j /\ images_rel related i j.
Proof.
  intro Hown. induction defs as [|[g t] defs IH]; simpl; intros Hdefs known known' i Hknown Hi.
  - inv Hi. eexists. repeat split; constructor.
  - destruct (datum known g t) as [[v blocks]|] eqn:Hd; [|discriminate].
    destruct (datum_related own known known' g t _ Hown Hknown (Hdefs g t (or_introl eq_refl)) Hd) as ([v' blocks'] & -> & Hv & Hblocks).
    destruct (lay_out (PM.add g v known) defs) as [i'|] eqn:Hrest; inv Hi.
    edestruct (fun H => IH H _ (PM.add g v' known') _ (map_rel_add _ g _ _ _ _ Hv Hknown) Hrest) as (j & -> & ? & ?); eauto.
    eexists. split; [reflexivity|]. split; simpl; [constructor; [now constructor | assumption] | now apply Forall2_app].
Qed.

End Program.

Lemma find_table_distinct {A} (l : list (positive * A)) k a : NoDup (map fst l) -> In (k, a) l -> PM.find k (table l) = Some a.
Proof.
  induction l as [|[k' a'] l IH]; simpl; [easy|]. intros Hdistinct Hin. inv Hdistinct. rewrite find_add.
  destruct Hin as [[= -> ->] | Hin]; [now rewrite Pos.eqb_refl|].
  destruct (Pos.eqb_spec k k') as [-> | _]; [|auto]. now apply (in_map fst) in Hin.
Qed.

Theorem correct prims p :
  NoDup (map fst (flat_map functions p)) -> Forall (fun m => check m = Accepted) p ->
  preserves (run prims Plain p) (run prims Kinded p).
Proof.
  rewrite Forall_forall. intros Hdistinct Hchecked. apply preserves_in_lockstep. intros w fuel.
  set (B := table (flat_map functions p)).
  assert (Hpart : forall m, In m p -> part B (table (functions m))).
  { intros m Hm f g Hg%find_table_in. apply find_table_distinct, in_flat_map; eauto. }
  unfold run. destruct (all_some image_of p) as [images|] eqn:Himages; [|now left].
  assert (Hrelated : Forall2 (images_rel (related B)) images images).
  { edestruct (all_some_rel (images_rel (related B)) image_of image_of p p) as (others & Hothers & H); [|exact Himages | congruence].
    apply Forall2_same. intros m Hm i. destruct (and_then_accepted _ _ (Hchecked m Hm)) as [Hstatics _].
    apply (lay_out_related B _ _ (Hpart m Hm) (judge_each_accepted _ _ Hstatics)), map_rel_empty. }
  eapply (sim_follows (usual lockstep (related B) (map_rel (related B))) (same_jumps eq));
    [apply usual_lawful, related_structural | apply (call_sim B) with (k := Value) |].
  - apply map_rel_table, Forall2_flat_map. eapply Forall2_impl; [|exact Hrelated]. now intros ? ? _ [].
  - intros f g (m & Hm & Hg)%find_table_in%in_flat_map. exists (table (functions m)). split; [auto|].
    destruct (and_then_accepted _ _ (Hchecked m Hm)) as [_ Hfunctions]. exact (judge_each_accepted _ _ Hfunctions _ _ Hg).
  - apply both_enter. intros. split; [constructor | reflexivity].
  - apply start_rel; [apply related_structural | apply map_rel_empty|].
    eapply Forall2_impl; [|exact Hrelated]. now intros ? ? _ [].
Qed.
