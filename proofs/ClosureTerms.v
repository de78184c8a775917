(** If the checker accepts two terms in a scope that describes the target's environment, one converts the other.

    Each part of [Closure.step] has a lemma, which assumes as much of the check of the terms inside. *)

From Mlc Require Export ClosureFacts.

Section Unit.

Context {T : conversion} {U : tables} (HU : truthful T U).

Notation run := (run_target T).

Definition sound (check : scope -> term -> term -> bool) : Prop :=
  forall C t u L r e, check C t u = true -> describes T C L r e -> converts T L r e t u.

Lemma variable_converts C x u L r e : check_variable U C x u = true -> describes T C L r e -> converts T L r e (Var x) u.
Proof.
  intros [H%equal_eq | H]%orb_prop HC.
  - destruct (origin_pure T HC _ _ H) as (v & ? & ?). eapply variable_read; eauto.
  - pose proof (variable_read T L r e x u) as Hread. unfold has in Hread.
    destruct (sources_known _ _ _ _ _ HC x) as [|[ | n | ] v Hv]; try easy. apply equal_eq in H. eauto using named_pure.
Qed.

Lemma global_converts g roots u L r e : check_global U g u = true -> converts T L r e (Op (Global g) [] roots) u.
Proof.
  assert (Hkept : forall roots', readable U g = true -> converts T L r e (Op (Global g) [] roots) (Op (Global g) [] roots')).
  { intros. apply operation; [apply global_kept; eauto using readable_live | constructor]. }
  intros [H | H]%orb_prop.
  - destruct u as [ | [ | g' | | | | | | | | | | ] [] | | | | | | | | ]; try discriminate.
    apply andb_prop in H as [<-%Pos.eqb_eq H]. auto.
  - destruct (name_of U u) as [n|] eqn:Hu; [|easy]. destruct (name_pure T HU _ _ _ Hu) as (v & Hv & Hpure).
    apply orb_prop in H as [H | [Hg H%equal_eq]%andb_prop].
    + destruct n; try easy. apply equal_eq in H. simpl in Hv. subst. eapply entry_read; eauto using entries_made.
    + eapply by_equation; [|now apply (Hkept [])]. intros k s. now rewrite Hpure, (named_pure T HU _ _ _ e H Hv).
Qed.

Lemma operator_kept C o o' L r e : check_operator U C o o' = true -> describes T C L r e -> operators T L o o'.
Proof.
  intros H HC. destruct o; cbn [check_operator] in H; try discriminate H; split_tests; try (now apply data_kept).
  - apply cell_kept, (cells_free _ _ HU); [assumption|]. rewrite PM.mem_find in *. now destruct (PM.find g (data U)).
  - apply call_kept.
  - destruct o'; try easy. now apply jump_kept, HC.
Qed.

(** * The functions of a [LetRec] in the target *)

(** [v] is the closure of the member [m], once the group's variables [xs] have the values [vs]. *)
Definition member_is (r : env) (xs : list var) (vs : list value) (m : group_member) (v : value) : Prop :=
  closure_of (member_code m) v /\ forall r', grows r r' -> Forall2 (has r') xs vs -> slots_hold r' (member_slots m) v.

Lemma hoisted_run xs : forall u ms body e, hoisted U xs u = Some (ms, body) ->
  (forall m, In m ms -> member_slots m = []) /\
  same_run T e u (assign (map member_name ms) (map (fun m => closure (member_code m) []) ms) e) body.
Proof.
  induction xs as [|x xs IH]; intros u ms body e H; cbn [hoisted] in H; [now inv H|].
  destruct u as [ | | | [y|] a b | | | | | | ]; try discriminate. destruct (name_of U a) as [[ | | f]|] eqn:Ha; try easy.
  destruct (hoisted U xs b) as [[ms' body']|] eqn:Hb; inv H. destruct (IH _ _ _ (PM.add y (closure f []) e) Hb) as [Hslots Hrun].
  split; [intros m [<- | Hm]; auto|]. intros n s. simpl. rewrite <- Hrun.
  change (run n e (Let (Some y) a b)) with (v <- run n e a ;; run n (PM.add y v e) b).
  unfold bind, handle. now rewrite (named_pure T HU _ _ (closure f []) e Ha eq_refl).
Qed.

Lemma sibling_position y ys : forall xs, length ys = length xs ->
  opt_rel (fun j (x : var) => nth_error xs j = Some x) (position y ys) (PM.find y (table (combine ys xs))).
Proof.
  induction ys as [|y' ys IH]; intros [|x xs] Hlength; try discriminate; simpl; [rewrite PM.gempty; constructor|].
  rewrite find_add. destruct Pos.eqb; [|destruct (IH xs (eq_add_S _ _ Hlength))]; now constructor.
Qed.

Definition slot_is (r : env) (xs : list var) (x : var) (slot : nat + value) : Prop :=
  match slot with inl j => nth_error xs j = Some x | inr v => has r x v end.

Definition run_slot (n : nat) (e : env) (ys : list var) (u : term) : M (nat + value) :=
  match member ys u with Some i => ret (inl i) | None => v <- run n e u ;; ret (inr v) end.

Lemma slot_run C L r e ys xs u x :
  describes T C L r e -> length ys = length xs -> slot_origin C (table (combine ys xs)) u = Some x ->
  exists slot, (forall n s, run_slot n e ys u s = Done slot s) /\ slot_is r xs x slot.
Proof.
  intros HC Hlength. unfold slot_origin, run_slot.
  assert (Hmember : opt_rel (fun j x => nth_error xs j = Some x) (member ys u)
                      (match u with Var y => PM.find y (table (combine ys xs)) | _ => None end)).
  { destruct u; try constructor. now apply sibling_position. }
  destruct Hmember as [|j x' Hj]; [|intros [= ->]; now exists (inl j)].
  intros (v & Hpure & Hx)%(origin_pure T HC). exists (inr v). split; [|exact Hx]. intros n s. unfold bind, handle. now rewrite Hpure.
Qed.

Lemma allocated_run C L r e xs cs roots body ms :
  describes T C L r e -> length ms = length xs -> allocated C xs cs = Some ms ->
  exists vs, Forall2 (member_is r xs vs) ms vs /\ same_run T e (LetClosures cs roots body) (assign (map member_name ms) vs e) body.
Proof.
  intros HC Hlength Hms%all_some_Forall2. set (ys := map fst cs) in *.
  assert (Hnames : ys = map member_name ms).
  { apply Forall2_eq, Forall2_map. eapply Forall2_impl; [|exact Hms]. simpl. intros c m _ H. destruct all_some; now inv H. }
  assert (Hys : length ys = length xs) by now rewrite Hnames, map_length.
  apply (Forall2_through _
    (fun c g => forall n s, (slots <- each (run_slot n e ys) (snd (snd c)) ;; ret (fst (snd c), slots)) s = Done g s)
    (fun m g => member_code m = fst g /\ Forall2 (slot_is r xs) (member_slots m) (snd g))) in Hms as (group & Hrun & Hgroup).
  - pose proof (Forall2_length _ _ _ Hgroup) as Hsize. exists (members group). split.
    + apply Forall2_by_index; [now rewrite members_length|]. intros i m v Hm ->%members_at.
      destruct (Forall2_at _ _ _ _ _ Hgroup Hm) as ([f slots] & Hi & Hf & Hslots). simpl in Hf, Hslots. subst f.
      split; [now exists group, i, slots|]. intros r' Hgrows Hxs k x Hx.
      destruct (Forall2_at _ _ _ _ _ Hslots Hx) as (slot & Hk & Hslot). simpl. rewrite Hi. simpl. rewrite Hk.
      destruct slot as [j|v]; [|eauto]. destruct (Forall2_at _ _ _ _ _ Hxs Hslot) as (v & ->%members_at & ?). eauto.
    + intros n s. change (run n e (LetClosures cs roots body) s) with
        ((group <- each (fun c : var * (symbol * list term) => slots <- each (run_slot n e ys) (snd (snd c)) ;; ret (fst (snd c), slots)) cs ;;
          e' <- define Plain ys (members group) e ;; run n e' body) s).
      unfold bind at 1, handle. rewrite (each_pure _ _ group) by (eapply Forall2_impl; [|exact Hrun]; auto).
      now rewrite define_then, members_length, Hnames, map_length, Hsize, Nat.eqb_refl.
  - intros [y [f us]] m H. cbn [fst snd] in *. destruct (all_some _ us) as [zs|] eqn:Hzs; inv H. apply all_some_Forall2 in Hzs.
    destruct (Forall2_through _ _ _ _ _ (fun u x => slot_run _ _ _ _ _ _ u x HC Hys) Hzs) as (slots & Hrun & Hslots).
    exists (f, slots). split; [|auto]. intros n s. unfold bind, handle.
    now rewrite (each_pure _ _ slots) by (eapply Forall2_impl; [|exact Hrun]; auto).
Qed.

Section Step.

Context {inner : scope -> term -> term -> bool} (Hinner : sound inner).

Lemma operands_convert C ts us L r e : all2 (inner C) ts us = true -> describes T C L r e -> all_convert T L r e ts us.
Proof. intros H%all2_Forall2 HC. induction H; constructor; eauto. Qed.

(** * Functions *)

Lemma body_converts C t u r e : check_body U inner C t u = true -> describes T C no_labels r e ->
  exists late e' u', converts T no_labels r e' t u' /\
    forall n s, sealed (run n e u) s = delayed late (fun m => sealed (run m e' u')) n s.
Proof.
  intros H HC. assert (Hdirect := fun H => Hinner C t u _ _ _ H HC). unfold check_body in H.
  destruct (wrapping C); [destruct u as [ | [ | | | | | | | | f | | | ] us roots | | | | | | | | ]|];
    try (exists false, e; eexists; split; [exact (Hdirect H) | reflexivity]).
  destruct (PM.find f (codes U)) as [F|] eqn:HF; [apply (codes_linked _ _ HU) in HF | easy].
  destruct (all_some _ us) as [xs|] eqn:Hxs; [|easy]. destruct (origins_pure T HC _ _ Hxs) as (vs & Hpure & Hvs).
  destruct (pass_on _ _ _) as [ts|] eqn:Hts; [|easy].
  destruct (pass_on_keeps _ _ _ Hvs _ _ _ (PM.empty _) Hts (keeps_empty _ _)) as [Hkeeps Hlength].
  exists true. do 2 eexists. split; [apply (Hinner _ _ _ _ _ _ H), describes_inside; [apply HC | exact Hkeeps]|].
  intros n s. unfold sealed at 1, handle. rewrite (run_on_pure _ _ _ _ _ _ _ _ Hpure). destruct n as [|n]; [reflexivity|].
  cbn [operate]. rewrite (enter_by_name _ _ _ _ _ _ HF), (enter_code _ _ _ _ _ Hlength). apply sealed_twice.
Qed.

Lemma function_implements C t f c r v :
  check_function U inner C t f c = true -> map_rel (known T) (sources C) r -> closure_of f v -> contains r c v -> implements T r t v.
Proof.
  intros H Hsources (group & i & slots & -> & Hi) Hc. destruct t as [ | | xs body | | | | | | | ]; try discriminate. cbn [check_function] in H.
  destruct (PM.find f (codes U)) as [F|] eqn:HF; [apply (codes_linked _ _ HU) in HF | easy].
  destruct (signature F) as [[ys self]|] eqn:Hsignature; [|easy].
  destruct (bind_all _ _ ys) as [C'|] eqn:HC'; [|easy]. apply andb_prop in H as [Hsome H].
  pose proof (bind_all_length _ _ _ _ HC') as Hys. rewrite <- (firstn_skipn (length ys) xs).
  set (taken := firstn (length ys) xs) in *.
  assert (Hown : parameters F = ys ++ match self with Some y => [y] | None => [] end /\
                 own_closure F group i = match self with Some _ => [VClosure group i []] | None => [] end).
  { unfold signature, own_closure in *. destruct (has_closure F); [|inv Hsignature; now rewrite app_nil_r].
    destruct (unsnoc _) as [[]|] eqn:Hlast; inv Hsignature. auto using unsnoc_spec. }
  destruct Hown as [Hparameters Hown]. apply (gathers T Hi HF).
  - intro Hnone. rewrite Hnone in Hys. now rewrite Hys in Hsome.
  - rewrite Hparameters, Hown, app_length. destruct self; simpl; lia.
  - intros args Hargs. edestruct (bind_all_describes T _ _ _ _ no_labels r (PM.empty _) args HC') as [Hinside Hgrows];
      auto using describes_inside, keeps_empty.
    apply (body_converts _ _ _ (assign taken args r) (assign (parameters F) (args ++ own_closure F group i) (PM.empty _))) in H.
    + destruct H as (late & e & u & Hconverts & Hrun). exists late, e, u. split; [exact Hconverts|]. intros n s.
      rewrite enter_code; [apply Hrun|]. rewrite Hparameters, Hown, !app_length. destruct self; simpl; lia.
    + rewrite Hparameters, Hown, assign_app by congruence. destruct self; [|exact Hinside].
      apply describes_holding; eauto using contains_grows.
Qed.

Lemma group_converts C group body kind ms u L r e vs :
  check_group U inner C group body kind ms u = true -> describes T C L r e ->
  Forall2 (fun m v => known T (kind (member_code m)) v /\ member_is r (map fst group) vs m v) ms vs ->
  converts T L r (assign (map member_name ms) vs e) (LetRec group body) u.
Proof.
  unfold check_group. intros H HC Hms. destruct (bind_known _ _ _) as [C'|] eqn:HC'; [|easy].
  apply andb_prop in H as [Hfunctions%all2_Forall2 Hbody].
  apply (bind_known_describes T L _ vs) with (r := r) (e := e) in HC' as (HC' & Hgrows & Hvs); [ | | exact HC].
  2: { rewrite <- (map_id vs). apply Forall2_map. eapply Forall2_impl; [|exact Hms]. now intros ? ? _ []. }
  rewrite map_map in HC'. eapply recursion; [exact Hgrows | | eapply Hinner; eauto].
  intros x t [i Hi]%In_nth_error. destruct (Forall2_at _ _ _ _ _ Hfunctions Hi) as (m & Hm & Hcheck).
  destruct (Forall2_at _ _ _ _ _ Hms Hm) as (v & Hv & _ & Hclosure & Hslots).
  destruct (Forall2_at _ _ _ _ _ Hvs (map_nth_error fst _ _ Hi)) as (v' & Hv' & Hx). assert (v' = v) as -> by congruence.
  exists v. split; [exact Hx|]. apply (function_implements _ _ _ _ _ _ Hcheck); [apply HC' | exact Hclosure|].
  split; [now intros ? [= <-] | now apply Hslots].
Qed.

Lemma hoisted_converts C group body ms u u' L r e :
  hoisted U (map fst group) u = Some (ms, u') -> check_group U inner C group body (fun f => Constant (Code f)) ms u' = true ->
  describes T C L r e -> converts T L r e (LetRec group body) u.
Proof.
  intros [Hslots Hrun]%(hoisted_run _ _ _ _ e) H HC. apply (by_equation _ _ _ _ _ _ _ _ Hrun), (group_converts _ _ _ _ _ _ _ _ _ _ H HC).
  rewrite <- (map_id ms) at 1. apply Forall2_map, Forall2_same. intros m Hm. split; [reflexivity|].
  split; [repeat econstructor|]. intros. rewrite (Hslots _ Hm). apply no_slots.
Qed.

Lemma allocated_converts C group body ms cs roots u L r e :
  allocated C (map fst group) cs = Some ms -> check_group U inner C group body ClosureOf ms u = true ->
  describes T C L r e -> converts T L r e (LetRec group body) (LetClosures cs roots u).
Proof.
  intros Hms H HC. apply (allocated_run _ _ _ _ _ _ roots u _ HC) in Hms as (vs & Hvs & Hrun).
  - apply (by_equation _ _ _ _ _ _ _ _ Hrun), (group_converts _ _ _ _ _ _ _ _ _ _ H HC).
    eapply Forall2_impl; [|exact Hvs]. intros m v _ Hm. split; [apply Hm | exact Hm].
  - unfold check_group in H. destruct (bind_known _ _ _) eqn:Hbound; [|easy]. apply bind_known_length in Hbound. now rewrite map_length in Hbound.
Qed.

Lemma closure_converts C t f us roots xs L r e :
  all_some (origin C) us = Some xs -> check_function U inner C t f (Build_content None xs) = true ->
  describes T C L r e -> converts T L r e t (Op (Closure f) us roots).
Proof.
  intros Hxs H HC. destruct (origins_pure T HC _ _ Hxs) as (vs & Hpure & Hvs). apply (function_made T _ _ _ _ _ (closure f vs)).
  - apply (function_implements _ _ _ _ _ _ H); [apply HC | repeat econstructor|]. split; [easy|]. intros k x Hx.
    destruct (Forall2_at _ _ _ _ _ Hvs Hx) as (v & Hv & ?). simpl. rewrite (map_nth_error _ _ _ Hv). eauto.
  - intros n s. now rewrite (run_on_pure _ _ _ _ _ _ _ _ Hpure).
Qed.

(** * Applications and sequences *)

Lemma named_staged L r ts : forall C u ys e vs,
  check_named U inner C ts u ys = true -> describes T C L r e ->
  Forall2 (has e) (rev ys) vs -> (forall y, In y ys -> (y <= hd y ys)%positive) -> staged T L r e ts u vs.
Proof.
  induction ts as [|t ts IH]; intros C u ys e vs H HC Hvs Hascending; cbn [check_named] in H.
  - destruct (application _ _ _ _ _) as [us|] eqn:Hus; [|easy]. apply all_named. intros n s.
    rewrite (application_same T HU _ _ _ _ _ _ _ HC Hus). apply run_on_pure.
    unfold rev' in H. rewrite <- rev_alt in H. apply all2_Forall2 in H. clear - H Hvs. revert vs Hvs.
    induction H as [|y u ? ? Hu]; intros vs Hvs; inv Hvs; constructor; auto.
    destruct u; try easy. apply equal_eq in Hu as <-. now apply variable_pure.
  - destruct u as [ | | | [y|] a b | | | | | | ]; try discriminate. apply andb_prop in H as [[Hlast Ha]%andb_prop Hb].
    assert (Hfresh : forall y', In y' ys -> (y' < y)%positive).
    { intros y' Hy'. specialize (Hascending _ Hy'). destruct ys; [easy|]. apply Pos.ltb_lt in Hlast. simpl in Hascending. lia. }
    apply one_named; [eauto | intro v]. apply (IH _ _ _ _ _ Hb).
    + apply describes_holding; [exact HC|]. split; [easy | apply no_slots].
    + apply Forall2_app; [|repeat constructor; apply PM.gss]. eapply Forall2_impl; [|exact Hvs].
      intros y' v' Hy'%in_rev%Hfresh Hv'. unfold has. rewrite PM.gso by lia. exact Hv'.
    + simpl. intros y' [<- | Hy'%Hfresh]; lia.
Qed.

Lemma application_converts C ts roots u L r e :
  check_application U inner C ts u = true -> describes T C L r e -> converts T L r e (Op Apply ts roots) u.
Proof.
  unfold check_application. intros H HC. destruct (application _ _ _ _ _) as [us|] eqn:Hus.
  - apply (by_equation _ _ _ _ _ _ _ _ (application_same T HU _ _ _ _ _ _ _ HC Hus)), operation; eauto using apply_kept, operands_convert.
  - apply staged_application, (named_staged _ _ _ _ _ _ _ _ H HC); [constructor | easy].
Qed.

Lemma sequence_converts C a b u L r e :
  check_sequence U inner C a b u = true -> describes T C L r e -> converts T L r e (Let None a b) u.
Proof.
  unfold check_sequence. intros H HC.
  assert (Hpair : forall first, check_pair inner C first b u = true ->
            exists a' b', u = Let None a' b' /\ converts T L r e first a' /\ converts T L r e b b').
  { intros first Hfirst. destruct u as [ | | | [] | | | | | | ]; try discriminate. apply andb_prop in Hfirst as []. eauto 8. }
  destruct (setting_of a) as [[g value]|] eqn:Ha; [|destruct (Hpair _ H) as (? & ? & -> & ? & ?); now apply sequence].
  destruct a as [ | [] [|? []] | | | | | | | | ]; inv Ha. rewrite PM.mem_find in H. destruct (PM.find g (data U)) eqn:Hg.
  - destruct (data_linked _ _ HU _ _ Hg) as (v & Hv & _). split_andb. eapply cell_made_static; eauto.
  - destruct (Hpair _ H) as (? & ? & -> & ? & ?). destruct (owned U g && _) eqn:Hdead; [|now apply sequence].
    apply andb_prop in Hdead as [Howned Hunread]. apply cell_dropped; auto.
    intros Hlive%(live_readable _ _ HU _ Howned). now rewrite Hlive in Hunread.
Qed.

Lemma arms_paired (R : term -> term -> Prop) d k default default' arms arms' :
  opt_rel R default default' -> Forall2 (keyed R) arms arms' -> opt_rel R (select d k default arms) (select d k default' arms').
Proof.
  unfold select. intro Hdefault. induction 1 as [|? ? ? ? []]; simpl; [destruct Hdefault | destruct key_eqb]; auto; now constructor.
Qed.

Lemma step_sound : sound (step U inner).
Proof.
  intros C t u L r e H HC.
  destruct t as [x | o ts roots | xs body | [x|] a b | group body | | s d arms default | l xs a b | l xs ts body | a x b].
  - eauto using variable_converts.
  - assert (Hother : match unfolded U u with Op o' us _ => check_operator U C o o' && all2 (inner C) ts us | _ => false end = true ->
                     converts T L r e (Op o ts roots) u).
    { clear H. intro H. apply (by_equation _ _ _ _ _ _ _ _ (unfolded_run T HU e u)). destruct (unfolded U u); try easy.
      split_andb. apply operation; eauto using operator_kept, operands_convert. }
    destruct o; try exact (Hother H); [destruct ts; [now apply global_converts | exact (Hother H)] | eapply application_converts; eauto].
  - apply (by_equation _ _ _ _ _ _ _ _ (unfolded_run T HU e u)). cbn [step] in H.
    destruct (unfolded U u) as [ | [] us | | | | | | | | ]; try discriminate.
    destruct (all_some _ us) eqn:Hus; [eapply closure_converts; eauto | easy].
  - destruct u as [ | | | [y|] a' b' | | | | | | ]; try discriminate. cbn [step] in H. destruct (bind_one _ _ _ _) eqn:HC'; [|easy].
    apply andb_prop in H as [Ha Hb]. apply binding; [eauto|]. intros v Hv%(knowledge_true T HU).
    apply (Hinner _ _ _ _ _ _ Hb). eapply bind_one_describes; eauto.
  - eapply sequence_converts; eauto.
  - cbn [step] in H. destruct u; try (destruct (hoisted _ _ _) as [[]|] eqn:Hms; [eapply hoisted_converts; eauto | easy]).
    destruct (allocated _ _ _) eqn:Hms; [eapply allocated_converts; eauto | easy].
  - discriminate.
  - destruct u as [ | | | | | | s' d' arms' default' | | | ]; try discriminate. cbn [step] in H.
    apply andb_prop in H as [[[<-%equal_eq Hs]%andb_prop Harms%all2_Forall2]%andb_prop Hdefault].
    assert (Hselect : forall k, opt_rel (converts T L r e) (select d k default arms) (select d k default' arms')).
    { intro k. apply arms_paired; [destruct default, default'; try easy; constructor; eauto|].
      eapply Forall2_impl; [|exact Harms]. intros [] [] _ ?. simpl in *. split_tests. constructor. eauto. }
    apply case; [eauto | intro k; now destruct (Hselect k) | intros k a b; destruct (Hselect k); congruence].
  - destruct u; try easy. cbn [step] in H. destruct (bind_all _ _ _) eqn:HC'; [|easy]. apply andb_prop in H as [Ha Hb].
    apply join; [eauto using bind_all_length | eauto using describes_label | intros vs Hvs].
    apply (Hinner _ _ _ _ _ _ Hb). eapply bind_all_describes; eauto.
  - destruct u; try easy. cbn [step] in H. destruct (bind_all _ _ _) eqn:HC'; [|easy]. apply andb_prop in H as [Hts Hbody].
    apply looping; [eauto using bind_all_length | eauto using operands_convert | intros vs Hvs].
    apply (Hinner _ _ _ _ _ _ Hbody). eapply bind_all_describes; eauto using describes_label.
  - destruct u; try easy. cbn [step] in H. destruct (bind_one _ _ _ _) eqn:HC'; [|easy]. apply andb_prop in H as [Ha Hb].
    apply trying; [eauto | intro v]. apply (Hinner _ _ _ _ _ _ Hb). now apply (bind_one_describes T _ _ _ _ _ _ _ _ v HC').
Qed.

End Step.

Lemma steps_sound k : forall last, sound last -> sound (steps U k last).
Proof. induction k as [|k IH]; intros last H; [exact (step_sound H) | exact (IH _ (IH _ H))]. Qed.

Theorem check_term_sound : sound (check_term U).
Proof. now apply steps_sound. Qed.

Corollary code_implements wrapper t f : check_code U wrapper t f = true -> implements T (PM.empty _) t (closure f []).
Proof.
  intro H. apply (function_implements check_term_sound _ _ _ _ _ _ H); [apply map_rel_empty | repeat econstructor|].
  split; [easy | apply no_slots].
Qed.

End Unit.
