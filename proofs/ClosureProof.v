(** The checker of closure conversion is correct.

    [ClosureTerms.v] shows that the terms it accepts are converted, if its tables are true of the linked target, and
    [ConvertedProof.v] that converted terms simulate their source. This file shows that the tables are true, and
    that the two programs start in related states. *)

From Mlc Require Import NamesProof ClosureTerms ConvertedProof.

(** * Static data *)

Lemma data_pure T known e : (forall g v, PM.find g known = Some v -> PM.find g (constants (target T)) = Some v) ->
  forall t v, is_data t = true -> constant known t = Some v -> pure T e t v.
Proof.
  intros Hknown t. induction t as [t IH] using term_induction. intros v Hdata Hv. destruct t as [ | o ts roots | | | | | | | | ]; try discriminate.
  assert (Hfields : forall vs, forallb is_data ts = true -> all_some (constant known) ts = Some vs -> Forall2 (pure T e) ts vs).
  { intros vs Hts Hvs%all_some_Forall2. rewrite forallb_forall in Hts. eapply Forall2_impl; [|exact Hvs]. simpl in *. auto. }
  destruct o as [ | | | | | ? [] | | | | | | ]; try discriminate; simpl in Hv.
  - destruct ts; now inv Hv.
  - destruct ts; [auto using global_pure | easy].
  - destruct (all_some _ ts); inv Hv. intros n s. now rewrite (run_on_pure T _ _ _ _ _ _ _ (Hfields _ Hdata eq_refl)).
  - destruct (all_some _ ts); inv Hv. intros n s. now rewrite (run_on_pure T _ _ _ _ _ _ _ (Hfields _ Hdata eq_refl)).
Qed.

Definition is_box (t : term) : Prop := exists tag ts roots, t = Op (Block tag true) ts roots.

Lemma box_or_not t : is_box t \/
  (forall known g, datum known g t = option_map (fun v => (v, [])) (constant known t)) /\
  (forall g rest, boxes ((g, t) :: rest) = boxes rest) /\ ~ is_box t.
Proof.
  unfold is_box. destruct t as [ | [ | | | | | ? [] | | | | | | ] | | | | | | | | ]; eauto; right; (repeat split); now intros (? & ? & ? & ?).
Qed.

Lemma box_address all g t v : is_box t -> laid_out all g t v -> v = VAddress (static g).
Proof. intros (tag & ts & roots & ->) (known & blocks & H & _). simpl in H. destruct all_some; now inv H. Qed.

Lemma boxes_names g defs : forall bs, boxes defs = Some bs -> In g (map fst bs) <-> exists t, In (g, t) defs /\ is_box t.
Proof.
  induction defs as [|[h u] defs IH]; intros bs H; [inv H; now firstorder|].
  destruct (box_or_not u) as [Hbox | (_ & Hskip & Hnot)].
  - pose proof Hbox as (tag & ts & roots & ->). simpl in H. destruct all_some; [|easy]. destruct (boxes defs); inv H.
    simpl. rewrite (IH _ eq_refl). split; [intros [-> | (t & ? & ?)] | intros (t & [[= ] | ?] & ?)]; eauto.
  - rewrite Hskip in H. rewrite (IH _ H). simpl. split; [intros (t & ? & ?) | intros (t & [[= _ <-] | ?] & ?)]; now eauto.
Qed.

Definition box_block (b : symbol * (Z * list literal)) := (static (fst b), object_of (fst (snd b)) (map literal_value (snd (snd b)))).

Lemma literals_constant known ts : forall cs, all_some literal_of ts = Some cs -> all_some (constant known) ts = Some (map literal_value cs).
Proof.
  intros cs H%all_some_Forall2. induction H as [|t c ts cs Hc _ IH]; [reflexivity|].
  destruct t as [ | [] [] | | | | | | | | ]; inv Hc. simpl. now rewrite IH.
Qed.

Lemma lay_out_boxes defs : forall known i bs, lay_out known defs = Some i -> boxes defs = Some bs -> snd i = map box_block bs.
Proof.
  induction defs as [|[g t] defs IH]; intros known i bs Hi Hbs; [inv Hi; now inv Hbs|]. cbn [lay_out] in Hi.
  destruct (box_or_not t) as [(tag & ts & roots & ->) | (Hdatum & Hskip & _)].
  - simpl in Hi, Hbs. destruct (all_some literal_of ts) eqn:Hcs; [|easy]. rewrite (literals_constant _ _ _ Hcs) in Hi. simpl in Hi.
    destruct (boxes defs); inv Hbs. destruct (lay_out _ defs) eqn:Hrest; inv Hi. simpl. f_equal. eauto.
  - rewrite Hdatum in Hi. rewrite Hskip in Hbs. destruct (constant known t); [simpl in Hi | easy].
    destruct (lay_out _ defs) eqn:Hrest; inv Hi. simpl. eauto.
Qed.

(** * Units *)

Record accepted (m m' : module) : Prop := {
  same_name : module_name m = module_name m';
  source_named : well_named m = true;
  target_named : well_named m' = true;
  target_image : image_of m' <> None;
  same_boxes : exists bs, boxes (statics m) = Some bs /\ boxes (statics m') = Some bs;
  statics_checked : forall g t, In (g, t) (statics m) -> check_static (tables_of m m') g t = true;
  procedures_checked : forall f F, In (f, F) (functions m) -> check_procedure (tables_of m m') f F = true
}.

Lemma judge_with_keys {A} (f : symbol -> A -> bool) defs :
  judge_each (fun d => f (fst d) (snd d)) (with_keys defs) = Accepted -> forall g a, In (g, a) defs -> f g a = true.
Proof. intros H g a Hin. exact (judge_each_accepted _ _ H g (g, a) (in_map _ _ _ Hin)). Qed.

Lemma check_accepted m m' : check m m' = Accepted -> accepted m m'.
Proof.
  intros [Hheading [Hstatics Hfunctions]%and_then_accepted]%and_then_accepted.
  destruct (check_heading m m') eqn:H; [|discriminate]. unfold check_heading in H.
  apply andb_prop in H as [[[[Hname%equal_eq Hm]%andb_prop Hm']%andb_prop _]%andb_prop H].
  destruct (image_of m') eqn:Himage; [|discriminate]. destruct (boxes (statics m)) eqn:Hboxes; [apply equal_eq in H | discriminate].
  split; [assumption .. | congruence | eauto | now apply judge_with_keys | now apply judge_with_keys].
Qed.

Lemma entry_is_function m m' g f : PM.find g (entries (tables_of m m')) = Some f -> exists xs body, In (g, Fun xs body) (statics m).
Proof.
  intros ([h t] & Hin & H)%find_table_in%in_flat_map. destruct t; try easy. simpl in H.
  destruct (PM.find h _); [|easy]. destruct H as [[= <- _] | []]. eauto.
Qed.

Lemma Forall2_combine {A B} (R : A -> B -> Prop) l l' : Forall2 R l l' ->
  (forall a b, In (a, b) (combine l l') -> R a b) /\
  (forall a, In a l -> exists b, In (a, b) (combine l l')) /\ (forall b, In b l' -> exists a, In (a, b) (combine l l')).
Proof.
  induction 1 as [|a b l l' Hab _ (Hall & Hleft & Hright)]; [easy|]. simpl. repeat split.
  - intros ? ? [[= <- <-] | ?]; auto.
  - intros ? [<- | []%Hleft]; eauto.
  - intros ? [<- | []%Hright]; eauto.
Qed.

Section Programs.

Context {p q : program} (Haccepted : Forall2 accepted p q) (Hunits : NoDup (map module_name p)).

Let paired (m m' : module) := In (m, m') (combine p q).
Let paired_accepted : forall m m', paired m m' -> accepted m m' := proj1 (Forall2_combine _ _ _ Haccepted).
Let source_paired : forall m, In m p -> exists m', paired m m' := proj1 (proj2 (Forall2_combine _ _ _ Haccepted)).
Let target_paired : forall m', In m' q -> exists m, paired m m' := proj2 (proj2 (Forall2_combine _ _ _ Haccepted)).

Lemma target_units : NoDup (map module_name q).
Proof.
  replace (map module_name q) with (map module_name p); [exact Hunits|].
  apply Forall2_eq, Forall2_map. eapply Forall2_impl; [|exact Haccepted]. now intros ? ? _ [].
Qed.

Lemma sources_named m : In m p -> well_named m = true.
Proof. now intros [m' []%paired_accepted]%source_paired. Qed.

Lemma targets_named m' : In m' q -> well_named m' = true.
Proof. now intros [m []%paired_accepted]%target_paired. Qed.

Variables (prims : primitives) (w : world) (is js : list image).
Hypothesis (His : all_some image_of p = Some is) (Hjs : all_some image_of q = Some js).

Let P := link p is.

(** Whether a unit keeps a global does not depend on its source. *)
Let T : conversion :=
  {| target_prims := prims; target_world := w; target := link q js;
     live g := private g = true -> exists m', In m' q /\ readable (tables_of m' m') g = true;
     entry g f := exists m m', paired m m' /\ PM.find g (entries (tables_of m m')) = Some f |}.

Lemma tables_true m m' : paired m m' -> truthful T (tables_of m m').
Proof.
  intro Hpair. pose proof (in_combine_r _ _ _ _ Hpair) as Hm'. split.
  - intros g d ([h t] & [= -> <-] & Hin)%find_table_in%in_map_iff.
    destruct (static_linked Hjs target_units targets_named _ _ _ Hm' Hin) as (v & Hv & known & blocks & Hdatum & Hknown).
    exists v. split; [exact Hv | intro e]. destruct (is_data t) eqn:Hdata; [|now apply global_pure].
    destruct (box_or_not t) as [(? & ? & ? & ->) | (Hconstant & _)]; [discriminate|]. rewrite Hconstant in Hdatum.
    apply (data_pure T known _ Hknown _ _ Hdata). destruct (constant known t); now inv Hdatum.
  - intros g Howner%Pos.eqb_eq Hnone. destruct (PM.find g (constants (target T))) eqn:Hg; [|reflexivity].
    destruct (constant_defined Hjs _ _ Hg) as (n & t & Hn & Hin).
    destruct (andb_prop _ _ (targets_named _ Hn)) as [Howns _].
    assert (n = m') as -> by (apply (one_unit_a_name q); auto using target_units; now rewrite <- (owns_owner _ _ _ _ Howns Hin)).
    apply andb_prop in Howns as [_ Honce%distinct_NoDup]. cbn [data tables_of] in Hnone.
    erewrite find_table_once in Hnone; [discriminate | now rewrite map_map | apply (in_map data_of _ _ Hin)].
  - intros f F Hin%find_table_in. exact (function_linked target_units targets_named _ _ _ Hm' Hin).
  - intros g Hg _. now exists m'.
  - intros g Howner%Pos.eqb_eq Hlive. destruct (private g) eqn:Hprivate; [|unfold readable; now rewrite Hprivate].
    destruct (Hlive Hprivate) as (n & Hn & Hg). enough (n = m') as -> by exact Hg.
    unfold readable in Hg. rewrite Hprivate in Hg. apply andb_prop in Hg as [Hg%Pos.eqb_eq _].
    apply (one_unit_a_name q); auto using target_units. cbn [unit_name tables_of] in *. congruence.
  - intros g f Hf. now exists m, m'.
Qed.

Lemma static_function m g xs body : In m p -> In (g, Fun xs body) (statics m) ->
  PM.find g (constants P) = Some (VLambda (PM.empty _) [] (Fun xs body)).
Proof. intros Hm Hin. destruct (static_linked His Hunits sources_named _ _ _ Hm Hin) as (v & Hv & ? & ? & [= <-] & _). exact Hv. Qed.

Lemma code_related m m' wrapper t f :
  paired m m' -> check_code (tables_of m m') wrapper t f = true -> related T (VLambda (PM.empty _) [] t) (closure f []).
Proof. intros HU%tables_true H%(code_implements HU). exact (function_related T _ _ _ _ (covers_empty _ _) H). Qed.

Lemma entries_related g f : entry T g f -> exists v, PM.find g (constants P) = Some v /\ related T v (closure f []).
Proof.
  intros (m & m' & Hpair & Hf). destruct (entry_is_function _ _ _ _ Hf) as (xs & body & Hin).
  pose proof (statics_checked _ _ (paired_accepted _ _ Hpair) _ _ Hin) as H. unfold check_static in H. rewrite Hf in H.
  apply andb_prop in H as [H _]. eexists. split; [exact (static_function _ _ _ _ (in_combine_l _ _ _ _ Hpair) Hin)|].
  exact (code_related _ _ _ _ _ Hpair H).
Qed.

Lemma constants_related g v :
  live T g -> PM.find g (constants P) = Some v -> exists v', PM.find g (constants (target T)) = Some v' /\ related T v v'.
Proof.
  intros Hlive Hv. destruct (constant_defined His _ _ Hv) as (m & t & Hm & Hin). destruct (source_paired _ Hm) as [m' Hpair].
  pose proof (tables_true _ _ Hpair) as HU. destruct (paired_accepted _ _ Hpair) as [Hname [Howns _]%andb_prop _ _ Hboxes Hstatics _].
  specialize (Hstatics _ _ Hin). destruct (box_or_not t) as [Hbox | (_ & _ & Hnot)].
  - destruct Hboxes as (bs & Hbs & Hbs'). assert (Hg : In g (map fst bs)) by (apply (boxes_names _ _ _ Hbs); eauto).
    apply (boxes_names _ _ _ Hbs') in Hg as (u & Hin' & Hbox').
    destruct (static_linked His Hunits sources_named _ _ _ Hm Hin) as (? & Hsource & ->%(box_address _ _ _ _ Hbox)).
    destruct (static_linked Hjs target_units targets_named _ _ _ (in_combine_r _ _ _ _ Hpair) Hin') as (? & Htarget & ->%(box_address _ _ _ _ Hbox')).
    fold P in Hsource. rewrite Hsource in Hv. injection Hv as <-. eauto using (address_rel (related_structural T)).
  - destruct t as [ | [ | | | | | ? [] | | | | | | ] | xs body | | | | | | | ]; try discriminate Hstatics; [destruct Hnot; now repeat eexists|].
    rewrite (static_function _ _ _ _ Hm Hin) in Hv. injection Hv as <-. unfold check_static in Hstatics.
    destruct (PM.find g (entries _)) as [worker|]; [|discriminate]. apply andb_prop in Hstatics as [Hworker H].
    rewrite (live_readable _ _ HU g) in H; [ | apply Pos.eqb_eq; now rewrite (owns_owner _ _ _ _ Howns Hin) | exact Hlive].
    destruct (name_of _ _) as [[ | | f]|] eqn:Hf; try discriminate H. exists (closure f []). split.
    + pose proof (named_pure T HU _ _ (closure f []) (PM.empty _) Hf eq_refl 0 (start [])) as Hread.
      change (global (target T) g (start []) = Done (closure f []) (start [])) in Hread. unfold global in Hread.
      destruct (PM.find g (constants (target T))); [congruence|]. cbn [cells start] in Hread. now rewrite PM.gempty in Hread.
    + rewrite orb_false_l in H. apply orb_prop in H as [->%Pos.eqb_eq | H]; [exact (code_related _ _ _ _ _ Hpair Hworker) | exact (code_related _ _ _ _ _ Hpair H)].
Qed.

Lemma procedures_converted f F : PM.find f (bodies P) = Some F ->
  exists F', PM.find f (bodies (target T)) = Some F' /\ parameters F = [] /\ parameters F' = [] /\
             converts T no_labels (PM.empty _) (PM.empty _) (code F) (code F').
Proof.
  intros (m & [m' Hpair]%source_paired & Hin)%find_table_in%in_flat_map. pose proof (tables_true _ _ Hpair) as HU.
  pose proof (procedures_checked _ _ (paired_accepted _ _ Hpair) _ _ Hin) as H. unfold check_procedure in H.
  destruct (PM.find f (codes _)) as [F'|] eqn:HF'; [|discriminate].
  apply andb_prop in H as [[Hnone%equal_eq Hnone'%equal_eq]%andb_prop H]. exists F'. repeat split; [exact (codes_linked _ _ HU _ _ HF') | assumption ..|].
  apply (check_term_sound HU _ _ _ _ _ _ H), describes_inside; [apply map_rel_empty | apply keeps_empty].
Qed.

End Programs.

Lemma images_paired p q : Forall2 accepted p q -> forall is, all_some image_of p = Some is ->
  exists js, all_some image_of q = Some js /\ Forall2 (fun i j : image => exists bs, snd i = map box_block bs /\ snd j = map box_block bs) is js.
Proof.
  intro H. apply all_some_rel. eapply Forall2_impl; [|exact H]. intros m m' _ [_ _ _ Himage (bs & Hbs & Hbs') _ _] i Hi.
  destruct (image_of m') as [j|] eqn:Hj; [|easy]. exists j. split; [reflexivity|]. exists bs. split; eapply lay_out_boxes; eassumption.
Qed.

Lemma runs_follow prims p q w z n m : Forall2 accepted p q -> NoDup (map module_name p) -> enough z n m ->
  follows z (run prims Plain p w n) (run prims Plain q w m).
Proof.
  intros H Hunits Hfuel. unfold run. destruct (all_some image_of p) as [is|] eqn:His; [|now left].
  destruct (images_paired _ _ H _ His) as (js & Hjs & Hblocks). rewrite Hjs.
  pose proof (call_sim _ _ z (entries_related H Hunits prims w _ _ His Hjs) (procedures_converted H Hunits prims w is _ Hjs)
                _ _ Hfuel no_labels _ _ (both_enter _ main _ _ (Forall2_nil _))) as Hmain.
  apply (sim_follows _ _ _ _ _ _ _ (usual_lawful _ _ _ (related_structural _)) Hmain), start_rel; [apply related_structural | split; auto |].
  - intros g v Hlive. unfold value_of. rewrite PM.gempty. destruct (PM.find g (constants (link p is))) eqn:Hv; intros [= ->].
    destruct (constants_related H Hunits prims w _ _ His Hjs _ _ Hlive Hv) as (v' & -> & ?). eauto.
  - eapply Forall2_impl; [|exact Hblocks]. intros i j _ (bs & -> & ->). apply Forall2_map, Forall2_same. intros b _. constructor.
    apply (object_of_rel (related_structural _)), Forall2_map, Forall2_same. intros. apply literal_rel, related_structural.
Qed.

Theorem correct prims p q : distinct_units p = true -> accepts check p q -> preserves (run prims Plain p) (run prims Plain q).
Proof.
  intros Hunits%distinct_NoDup H. apply (Forall2_impl _ _ _ _ (fun m m' _ => check_accepted m m')) in H.
  apply preserves_by_simulation; intros w n; [exists (2 * n) | exists n];
    apply runs_follow; auto; split; simpl; lia || easy.
Qed.
