(** Alike programs behave alike, with the same fuel.

    Two functions are related if their texts are alike and their environments are related. *)

From Mlc Require Import Simulation Alike.

Definition Alike t u := alike t u = true.

Inductive related : value -> value -> Prop :=
  | related_data v w : same_data related v w -> related v w
  | related_lambda e e' group group' f f' :
      map_rel related e e' -> Forall2 (keyed Alike) group group' -> Alike f f' ->
      related (VLambda e group f) (VLambda e' group' f')
  | related_closure group group' i held held' :
      Forall2 (keyed (Forall2 (sum_rel related))) group group' -> Forall2 related held held' ->
      related (VClosure group i held) (VClosure group' i held').

Lemma related_structural : structural related.
Proof. split; [apply related_data | intros v w []; simpl; auto]. Qed.

Lemma closure_related f vs ws : Forall2 related vs ws -> related (closure f vs) (closure f ws).
Proof.
  intro H. apply related_closure; repeat constructor. apply Forall2_map. eapply Forall2_impl; [|exact H]. now constructor.
Qed.

Lemma captured_related v w slot : related v w -> opt_rel related (captured v slot) (captured w slot).
Proof.
  intros [? ? [] | | group group' i held held' Hgroup []]; simpl; try constructor.
  destruct (Forall2_nth _ _ _ Hgroup i) as [|? ? [f ? ? Hslots]]; simpl; [constructor|].
  destruct (Forall2_nth _ _ _ Hslots slot) as [|? ? []]; constructor; auto. now apply related_closure.
Qed.

Lemma recursive_related e e' group group' :
  map_rel related e e' -> Forall2 (keyed Alike) group group' -> map_rel related (recursive e group) (recursive e' group').
Proof.
  intros He Hgroup. unfold recursive. generalize Hgroup. generalize group at 1 3. generalize group' at 1 3.
  induction 1 as [|? ? ? ? []]; simpl; auto using map_rel_add, related_lambda.
Qed.

(** * What the checker has seen *)

Lemma alike_lambda x xs body u :
  Alike (Fun (x :: xs) body) u -> exists ys body', u = Fun (x :: ys) body' /\ Alike (lambda xs body) (lambda ys body').
Proof.
  unfold Alike. destruct u as [ | | [|y ys] body' | | | | | | | ]; try easy. simpl.
  destruct (x == y) eqn:Hxy; [split_tests | easy]. intro H. exists ys, body'. split; [reflexivity|].
  destruct xs, ys; easy.
Qed.

Lemma key_code_injective k k' : key_code k = key_code k' -> k = k'.
Proof. destruct k as [[]|[]], k' as [[]|[]]; simpl; congruence. Qed.

Lemma select_table d k default arms :
  select d k default arms = match PM.find (key_code k) (arm_table d arms) with Some t => Some t | None => default end.
Proof.
  unfold select, arm_table. induction arms as [|[p t] arms IH]; simpl; [rewrite PM.gempty; now destruct default|].
  rewrite find_add. unfold arm_code at 1. simpl. destruct (key_eqb _ k) eqn:Hk.
  - apply key_eqb_eq in Hk. now rewrite Hk, Pos.eqb_refl.
  - destruct (Pos.eqb_spec (key_code k) (key_code (key_of_pattern d p))) as [E%key_code_injective | _]; [|exact IH].
    symmetry in E. apply key_eqb_eq in E. congruence.
Qed.

Lemma arm_table_in d arms c t : PM.find c (arm_table d arms) = Some t -> exists arm, In arm arms /\ arm_code d arm = c /\ snd arm = t.
Proof. intros (arm & [= ] & ?)%find_table_in%in_map_iff. eauto. Qed.

Lemma alike_case s d arms default s' d' arms' default' :
  Alike (Case s d arms default) (Case s' d' arms' default') ->
  Alike s s' /\ ranges d = ranges d' /\ forall k, opt_rel Alike (select d k default arms) (select d' k default' arms').
Proof.
  unfold Alike. cbn [alike]. rewrite !andb_true_iff, !forallb_forall. intros ((((Hs & Hd%equal_eq) & Hleft) & Hright) & Hdefault).
  repeat split; auto. intro k. rewrite !select_table.
  destruct (PM.find _ (arm_table d arms)) eqn:Hfind.
  - apply arm_table_in in Hfind as (arm & Hin%Hleft & <- & <-). destruct PM.find; [now constructor | easy].
  - destruct (PM.find _ (arm_table d' arms')) eqn:Hfind'.
    + apply arm_table_in in Hfind' as (arm & Hin%Hright & Hcode & _). now rewrite PM.mem_find, Hcode, Hfind in Hin.
    + destruct default, default'; try easy; now constructor.
Qed.

Lemma alike_member xs t u : Alike t u -> member xs t = member xs u.
Proof. unfold Alike. destruct t as [ | | [] | | | | | | | ], u; try easy. simpl. intro. now split_tests. Qed.

Lemma alike_group group group' :
  all2 (fun f g : var * term => fst f == fst g && alike (snd f) (snd g)) group group' = true -> Forall2 (keyed Alike) group group'.
Proof. intros H%all2_Forall2. eapply Forall2_impl; [|exact H]. intros [] [] _ ?. simpl in *. split_tests. now constructor. Qed.

(** * Terms *)

Section Run.

Variables (prims : primitives) (w : world) (d : discipline) (P P' : linked).
Hypothesis unrooted : d <> Rooted.
Hypothesis constants_related : map_rel related (constants P) (constants P').
Hypothesis bodies_alike : map_rel (fun f g => alike_function f g = true) (bodies P) (bodies P').

Let c := usual lockstep related (map_rel related).
Let Hc : lawful c := usual_lawful _ _ _ related_structural.
Notation Sim := (sim c (same_jumps related)).

Lemma in_fminor_sim m m' : Sim any (in_fminor d m) (in_fminor d m').
Proof. destruct d; try easy; now apply ret_sim. Qed.

Lemma admit_sim k v v' : related v v' -> Sim any (admit_as d k v) (admit_as d k v').
Proof.
  intro H. unfold admit_as. rewrite (holds_rel related_structural k _ _ H).
  destruct d, (holds k v'); try apply wrong_sim; now apply ret_sim.
Qed.

Lemma declare_sim x v v' : related v v' -> Sim any (declare d x v) (declare d x v').
Proof. intro H. eapply bind_sim; [now apply admit_sim | intros; apply in_fminor_sim]. Qed.

Lemma define_sim xs : forall vs ws e e',
  Forall2 related vs ws -> map_rel related e e' -> Sim (map_rel related) (define d xs vs e) (define d xs ws e').
Proof.
  induction xs as [|x xs IH]; intros vs ws e e' [] He; simpl; try apply wrong_sim; [now apply ret_sim|].
  eapply bind_sim; [now apply declare_sim | auto using map_rel_add].
Qed.

Inductive requests : request -> request -> Prop :=
  | both_feed f g a b : related f g -> related a b -> requests (Feed f a) (Feed g b)
  | both_enter f vs ws : Forall2 related vs ws -> requests (Enter f vs) (Enter f ws).

Section Terms.

Variables (fuel : nat) (call call' : request -> M value).
Hypothesis calls_related : forall r r', requests r r' -> Sim related (call r) (call' r').

Lemma operate_sim o vs ws : Forall2 related vs ws -> Sim related (operate prims w P call o vs) (operate prims w P' call' o ws).
Proof.
  intro H. destruct o; try (now apply (operate_data_sim Hc)); simpl.
  - destruct H; [now apply global_sim | apply wrong_sim].
  - destruct H as [|? ? ? ? ? []]; try apply wrong_sim. now apply (set_global_sim related_structural).
  - destruct H; [apply wrong_sim|]. apply (@apply_sim c); auto using both_feed.
  - auto using both_enter.
  - now apply ret_sim, closure_related.
  - destruct H as [|? ? ? ? ? []]; try apply wrong_sim. now apply need_sim, captured_related.
  - apply throw_sim. now constructor.
Qed.

Lemma operate_numbered o ts vs : length vs = length ts -> operate prims w P call (numbered o ts) vs = operate prims w P call o vs.
Proof.
  destruct o; try reflexivity. simpl. destruct key_of_constructor eqn:Hkey, ts, vs; simpl; now rewrite ?Hkey.
Qed.

Notation left := (eval prims w d P fuel call).
Notation right := (eval prims w d P' fuel call').

Definition simulated t := forall u e e', Alike t u -> map_rel related e e' -> Sim related (left e t) (right e' u).

Lemma operands_sim e e' : map_rel related e e' -> forall ts us,
  (forall t, In t ts -> simulated t) -> all2 alike ts us = true ->
  Sim (fun vs ws => Forall2 related vs ws /\ length vs = length ts) (each (left e) ts) (each (right e') us).
Proof.
  intros He ts us IH H%all2_Forall2. induction H as [|t u ts us Htu _ IHts]; simpl; [now apply ret_sim|].
  eapply bind_sim; [apply IH; simpl; auto | intros v v' Hv].
  eapply bind_sim; [apply IHts; simpl in IH; auto | intros vs ws [Hvs <-]]. apply ret_sim. auto.
Qed.

Lemma eval_sim t : simulated t.
Proof.
  induction t as [t IH] using term_induction. intros u e e' H He.
  destruct t as [x | o ts ? | xs body | x a b | group body | cs ? body | s dom arms default | l xs a b | l xs ts body | a x b].
  3: { destruct xs; [easy|]. destruct (alike_lambda _ _ _ _ H) as (? & ? & -> & _). now apply ret_sim, related_lambda. }
  6: { destruct u; try easy. apply alike_case in H as (Hs & Hranges & Harms). cbn [eval]. rewrite Hranges.
       eapply bind_sim; [apply IH; simpl; auto | intros v v' Hv].
       eapply bind_sim; [now apply (key_sim Hc) | intros k ? <-]. apply demand_sim. intros _.
       rewrite (choose_select (left e)), (choose_select (right e')). specialize (Harms k).
       pose proof (select_child s dom k default arms) as Hchild.
       destruct Harms; [apply wrong_sim | apply IH; auto]. }
  all: unfold Alike in H; destruct u; try easy; cbn [alike] in H; split_tests; cbn [eval]; simpl in IH.
  - eapply bind_sim; [apply in_fminor_sim | intros; apply need_sim, He].
  - eapply bind_sim; [apply in_fminor_sim | intros _ _ _].
    eapply bind_sim; [now apply operands_sim | intros vs ws [Hvs Hlength]].
    eapply bind_sim; [apply in_fminor_sim | intros _ _ _].
    apply orb_prop in H as [H | H]; split_tests; [rewrite <- (operate_numbered _ ts) by assumption|]; now apply operate_sim.
  - destruct x0; (eapply bind_sim; [apply IH; auto | intros v' v'' Hv]); [|apply IH; auto].
    eapply bind_sim; [now apply declare_sim | intros]. apply IH; auto using map_rel_add.
  - apply demand_sim. intros _. apply IH; auto using recursive_related, alike_group.
  - apply all2_Forall2 in H. replace (map fst closures) with (map fst cs).
    2: { apply Forall2_eq, Forall2_map. eapply Forall2_impl; [|exact H]. simpl. intros. now split_tests. }
    eapply bind_sim; [apply in_fminor_sim | intros _ _ _].
    eapply bind_sim; [apply (each_sim (keyed (Forall2 (sum_rel related)))) | intros group group' Hgroup].
    + eapply Forall2_impl; [|exact H]. intros [x [f ts]] [y [g us]] Hin Hc'. simpl in Hc'. split_tests. cbn [fst snd].
      eapply bind_sim; [apply (each_sim (sum_rel related)) | intros; apply ret_sim; now constructor].
      eapply Forall2_impl; [|apply all2_Forall2; eassumption]. intros t t' Ht Htt'. rewrite <- (alike_member _ _ _ Htt').
      destruct member; [apply ret_sim; constructor|].
      eapply bind_sim; [apply IH; auto; right; apply in_flat_map; eauto | intros; apply ret_sim; now constructor].
    + eapply bind_sim; [apply define_sim; [|exact He] | intros; apply IH; auto].
      unfold members. rewrite (Forall2_length _ _ _ Hgroup). apply Forall2_map, Forall2_same. auto using related_closure.
  - apply (@at_label_sim c); [apply IH; auto | intros].
    eapply bind_sim; [now apply define_sim | intros; apply IH; auto].
  - eapply bind_sim; [apply operands_sim; auto | intros vs ws [Hvs _]].
    apply (@loop_sim c); [intros | lia | lia | exact Hvs].
    eapply bind_sim; [now apply define_sim | intros; apply IH; auto].
  - apply catch_sim; [apply IH; auto | intros].
    eapply bind_sim; [now apply declare_sim | intros; apply IH; auto using map_rel_add].
Qed.

Lemma enter_sim f g vs ws :
  alike_function f g = true -> Forall2 related vs ws ->
  Sim related (enter prims w d P fuel call f vs) (enter prims w d P' fuel call' g ws).
Proof.
  unfold alike_function, enter. intros H Hvs. destruct f, g. simpl in *. split_tests.
  assert (Hframed : forall m, framed d m = m) by now destruct d. rewrite !Hframed. eapply sealed_sim.
  eapply bind_sim; [apply define_sim; auto using map_rel_empty | intros].
  eapply bind_sim; [now apply eval_sim | intros].
  eapply bind_sim; [now apply admit_sim | intros; now apply ret_sim].
Qed.

Lemma serve_sim r r' : requests r r' -> Sim related (serve prims w d P fuel call r) (serve prims w d P' fuel call' r').
Proof.
  intros [f g a b [? ? [] | e e' group group' t u He Hgroup Htu | group group' i held held' Hgroup Hheld] Hab | f vs ws Hvs];
    cbn [serve]; try apply wrong_sim.
  - destruct t as [ | | [|x xs] body | | | | | | | ]; try apply wrong_sim.
    apply alike_lambda in Htu as (ys & body' & -> & Htu).
    pose proof (eval_sim _ _ _ _ Htu (map_rel_add _ x _ _ _ _ Hab (recursive_related _ _ _ _ He Hgroup))) as Hbody.
    apply (sealed_sim (same_jumps related)) in Hbody. revert Hbody. case d; intros; auto; apply wrong_sim.
  - eapply bind_sim; [apply need_sim, Forall2_nth, Hgroup | intros ? ? [name ? ? _]].
    eapply bind_sim; [apply need_sim, bodies_alike | intros h h' Hh]. cbn beta zeta.
    assert (Hsame : parameters h = parameters h' /\ has_closure h = has_closure h') by (unfold alike_function in Hh; now split_tests).
    destruct Hsame as [<- <-].
    assert (Hargs : Forall2 related (held ++ a :: if has_closure h then [VClosure group i []] else [])
                                    (held' ++ b :: if has_closure h then [VClosure group' i []] else [])).
    { apply Forall2_app; auto. destruct has_closure; auto using related_closure. }
    rewrite (Forall2_length _ _ _ Hargs). destruct Nat.ltb; [|now apply enter_sim].
    apply ret_sim, related_closure; auto using Forall2_app.
  - eapply bind_sim; [apply need_sim, bodies_alike | intros; now apply enter_sim].
Qed.

End Terms.

Lemma call_sim fuel : forall r r', requests r r' -> Sim related (call prims w d P fuel r) (call prims w d P' fuel r').
Proof. induction fuel; intros r r' H; [apply timeout_sim | now apply serve_sim]. Qed.

End Run.

(** * Static data *)

Section Data.

Variables (known known' : PM.t value).
Hypothesis known_related : map_rel related known known'.

Definition constant_kept t := forall u, Alike t u -> forall v, constant known t = Some v -> exists v', constant known' u = Some v' /\ related v v'.

Lemma constants_kept ts us vs :
  (forall t, In t ts -> constant_kept t) -> all2 alike ts us = true -> all_some (constant known) ts = Some vs ->
  exists ws, all_some (constant known') us = Some ws /\ Forall2 related vs ws.
Proof. intros IH H%all2_Forall2. apply all_some_rel. eapply Forall2_impl; [|exact H]. intros t u Hin Htu. now apply IH. Qed.

Lemma constant_related t : constant_kept t.
Proof.
  induction t as [t IH] using term_induction. intros u H v Hv. destruct t as [ | o ts | xs body | | | | | | | ]; try easy.
  - unfold Alike in H. destruct u as [ | o' us | | | | | | | | ]; try easy. simpl in H. apply andb_prop in H as [Ho Hts].
    assert (o = o') as <- by (apply orb_prop in Ho as [Ho | Ho]; apply equal_eq in Ho; now destruct o).
    destruct o as [ | g | | | | ? [] | | | | | | ]; try easy; simpl in *.
    + destruct ts, us; try easy. inv Hv. eauto using (literal_rel related_structural).
    + destruct ts, us; try easy. destruct (known_related g); inv Hv. eauto.
    + destruct (all_some _ ts) eqn:Hvs; inv Hv. destruct (constants_kept _ _ _ IH Hts Hvs) as (ws & -> & ?).
      simpl. eauto using (block_rel related_structural).
    + destruct (all_some _ ts) eqn:Hvs; inv Hv. destruct (constants_kept _ _ _ IH Hts Hvs) as (ws & -> & ?).
      simpl. eauto using closure_related.
  - inv Hv. destruct xs; [easy|]. destruct (alike_lambda _ _ _ _ H) as (? & ? & -> & _).
    simpl. eauto using related_lambda, map_rel_empty.
Qed.

Lemma datum_related g t u v blocks :
  Alike t u -> datum known g t = Some (v, blocks) ->
  exists v' blocks', datum known' g u = Some (v', blocks') /\ related v v' /\ Forall2 (keyed (objects related)) blocks blocks'.
Proof.
  intros H Hdatum. destruct (constant known t) as [c|] eqn:Hconstant.
  - assert (Hpure : forall k t c, constant k t = Some c -> datum k g t = Some (c, [])).
    { clear. intros k t c H. unfold datum. rewrite H. destruct t as [ | [ | | | | | ? [] | | | | | | ] | | | | | | | | ]; easy. }
    rewrite (Hpure _ _ _ Hconstant) in Hdatum. inv Hdatum. destruct (constant_related _ _ H _ Hconstant) as (v' & ? & ?). eauto 6.
  - unfold datum in Hdatum. rewrite Hconstant in Hdatum.
    destruct t as [ | [ | | | | | tag [] | | | | | | ] ts | | | | | | | | ]; try easy.
    unfold Alike in H. destruct u as [ | o' us | | | | | | | | ]; try easy. cbn [alike numbered] in H. rewrite orb_diag in H. split_tests.
    destruct (all_some _ ts) as [vs|] eqn:Hvs; inv Hdatum. simpl.
    destruct (constants_kept ts us vs) as (ws & -> & ?); auto using constant_related.
    do 2 eexists. split; [reflexivity|]. split; [apply (address_rel related_structural)|].
    constructor; constructor. now apply (object_of_rel related_structural).
Qed.

End Data.

Lemma lay_out_related defs defs' : Forall2 (keyed Alike) defs defs' -> forall known known' i,
  map_rel related known known' -> lay_out known defs = Some i -> exists j, lay_out known' defs' = Some j /\ images_rel related i j.
Proof.
  induction 1 as [|? ? defs defs' [g t u Htu] _ IH]; simpl; intros known known' i Hknown Hi.
  - inv Hi. repeat econstructor.
  - destruct (datum known g t) as [[v blocks]|] eqn:Hdatum; [|easy].
    destruct (datum_related _ _ Hknown _ _ _ _ _ Htu Hdatum) as (v' & blocks' & -> & Hv & Hblocks).
    destruct (lay_out _ defs) as [rest|] eqn:Hrest; inv Hi.
    destruct (IH _ (PM.add g v' known') _ (map_rel_add _ _ _ _ _ _ Hv Hknown) Hrest) as (j & -> & ? & ?).
    eexists. split; [reflexivity|]. split; simpl; auto using Forall2_app, keyed_intro.
Qed.

(** * Programs *)

Theorem correct prims d p q : d <> Rooted -> accepts check p q -> preserves (run prims d p) (run prims d q).
Proof.
  intros Hd H. apply preserves_in_lockstep. intros w fuel. unfold run.
  assert (Hparts : Forall2 (fun m m' => Forall2 (keyed Alike) (statics m) (statics m') /\
                                        Forall2 (keyed (fun f g => alike_function f g = true)) (functions m) (functions m')) p q).
  { eapply Forall2_impl; [|exact H]. intros m m' _ [_ [Hstatics Hfunctions]%and_then_accepted]%and_then_accepted.
    split; now apply judge_pairs_accepted. }
  destruct (all_some image_of p) as [is|] eqn:His; [|now left].
  eapply (all_some_rel (images_rel related) _ image_of _ q) in His as (js & -> & Himages).
  2: { eapply Forall2_impl; [|exact Hparts]. intros m m' _ [Hstatics _] i. apply lay_out_related; auto using map_rel_empty. }
  eapply (sim_follows (usual lockstep related (map_rel related))).
  - apply usual_lawful, related_structural.
  - apply call_sim; [exact Hd | | | now constructor]; apply map_rel_table, Forall2_flat_map.
    + eapply Forall2_impl; [|exact Himages]. now intros ? ? _ [].
    + eapply Forall2_impl; [|exact Hparts]. now intros ? ? _ [].
  - apply start_rel; [apply related_structural | apply map_rel_empty|].
    eapply Forall2_impl; [|exact Himages]. now intros ? ? _ [].
Qed.
