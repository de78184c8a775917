(** A program in continuation-passing style behaves as its source does.

    Calls are right by induction on the source's fuel, with [CpsTerms] for their bodies. *)

From Mlc Require Import CpsTerms.

Section Calls.

Context {p : pairing} (Hglobals : globals_related p).

Hypothesis procedures_checked :
  map_rel (fun f g => exists workers, good p workers /\ procedure_ok workers f g = true) (bodies (source p)) (bodies (target p)).

Lemma no_calls : all_calls_right p 0.
Proof.
  assert (H : forall count f f', 0 < count -> calls_right p 0 count f f').
  { intros count f f' Hcount outer i handlers [|v vs] vs' k h kv ->%Nat.le_0_r _ <- _ _; [easy | apply Runs_timeout]. }
  split; auto.
  - intros count f f' (? & ? & ? & ? & ? & ? & ? & ? & ? & ? & ? & ? & ? & ? & ? & _ & _ & (_ & _ & ?) & _)%worker_open. auto.
  - intros i handlers inner name vs vs' ->%Nat.le_0_r _ s t _. now constructor.
Qed.

Variables (n : nat) (IH : all_calls_right p n).

Lemma worker_right count f f' : Worker p count f f' -> calls_right p (S n) count f f'.
Proof.
  intros (workers & fuel & names & d & d' & e & group & e' & group' & xs & more & body & ys & y & body' & -> & -> &
          (Hxs & Hys & Hpositive) & Hgood & He & Hd & Hdeeper & H)%worker_open outer i handlers vs vs' k h kv Hi Hvs Hcount Hk Hh.
  assert (Hlength : length ys = length vs') by (rewrite <- (Forall2_length _ _ _ Hvs); lia).
  assert (Hall : length (ys ++ [y]) = length (vs' ++ [kv])) by (rewrite !app_length; simpl; lia).
  apply (Runs_less (S (pred i))); [|lia]. apply Runs_enter; [now destruct ys | exact Hall|].
  apply Runs_source with
    (m' := handle (eval (prims_of p) (world_of p) Plain (source p) n (source_call p n) (extend xs vs (recursive e group)) (lambda more body))
             k (fun x => match x with Raised _ => h x | _ => wrong end)).
  { intro s. unfold handle at 1, source_call. rewrite apply_lambda by (try intros ->; simpl in *; lia).
    unfold sealed, handle. now destruct eval as [ | [] | | | ]. }
  destruct (extend_deeper _ _ _ _ _ Hdeeper Hd Hall) as (Hd' & Hincl & Hfound).
  apply Forall2_app_inv_l in Hfound as (ws & ? & Hfound & Hy & Hsplit). inv Hy. inv H4. apply app_inj_tail in Hsplit as [<- <-].
  apply (proj2 (checker_sound Hglobals n IH workers fuel Hgood) _ _ _ _ _ H).
  - split; [lia | exact Hd' | | | easy].
    + apply (scoped_rename _ _ _ _ _ _ _ _ Hfound); [exact Hvs | now apply (scoped_included _ _ _ _ _ _ _ _ _ Hincl)].
    + intros v v' Hv. apply (Runs_less i); [now apply Hh | lia].
  - exists kv. split; [assumption|]. intros v v' Hv. apply (Runs_less i); [now apply Hk | lia].
Qed.

Lemma value_right f f' : Related p f f' -> calls_right p (S n) 1 f f'.
Proof.
  intros [v v' Hdata | g g' Hworker | g g0 g0' held held' count l d e' group' u Hworker Hheld [_ Hpartial] Hd Hl H];
    [ | now apply worker_right | ]; intros outer i handlers ? ? k h kv Hi [|a a' ? ? Ha []] Hone Hk Hh; try discriminate Hone.
  { destruct Hdata; apply Runs_wrong. }
  destruct count as [|count], u as [ | | [|y [|y' []]] body | | | | | | | ]; try discriminate H.
  apply under_spec in H as (d' & Hdeeper & H).
  destruct (extend_deeper _ [a'; kv] _ _ _ Hdeeper Hd eq_refl) as (Hd' & Hincl & Hfound).
  apply (Runs_less (S i)); [|lia]. apply Runs_enter; [easy | easy|]. set (inner := extend _ _ _) in *.
  inversion_clear Hfound as [|? ? ? ? Hy Hy']. inversion_clear Hy' as [|? ? ? ? Hkv _].
  assert (Hatoms : atoms (target p) inner (l ++ [Var y]) (g0' :: held' ++ [a'])).
  { apply (Forall2_app (l1' := g0' :: held')); [now apply (atoms_included _ _ _ _ _ Hincl) | auto]. }
  assert (Hargs : Forall2 (Related p) (held ++ [a]) (held' ++ [a'])) by auto using Forall2_app.
  apply Runs_source with (m' := handle (apply (source_call p (S n)) g0 (held ++ [a])) k h).
  { apply handle_ext; [|easy]. intro s. now rewrite apply_app, (bind_done _ _ _ _ _ (Hpartial n s)). }
  destruct count as [|count].
  - apply same_term_eq in H as <-. change [Var y; Var y'] with ([Var y] ++ [Var y']). rewrite app_assoc.
    apply (Runs_op _ _ _ _ _ _ _ ((g0' :: held' ++ [a']) ++ [kv])); [apply atoms_pure, Forall2_app; auto|].
    apply (worker_right _ _ _ Hworker); auto. apply app_length.
  - destruct (worker_partial _ _ _ _ _ _ _ _ (held ++ [a]) Hworker) as [g1 Hg1]; [rewrite app_length; simpl; lia|].
    apply (Runs_source _ _ _ (k g1)); [intro s; unfold handle, source_call; now rewrite (proj2 Hg1 n s)|].
    destruct body as [ | [] [|[y'' | | | | | | | | | ] [|rest []]] ? | | | | | | | | ]; try discriminate H.
    apply andb_prop in H as [<-%equal_eq H]. destruct rest as [ | | ys next | | | | | | | ]; try discriminate H.
    apply (Runs_op _ _ _ _ _ _ _ [kv; VLambda inner [] (Fun ys next)]); [repeat constructor; now apply found_pure|].
    apply Hk, (related_wrapper _ _ _ _ _ g1 g0 g0' (held ++ [a]) (held' ++ [a']) (S count) (l ++ [Var y]) d'); auto.
    now rewrite app_length, <- Nat.add_assoc.
Qed.

Lemma procedure_right i handlers inner name vs vs' : i <= S n -> Forall2 (Related p) vs vs' ->
  @Direct p i handlers inner _ _ (Related p) (source_call p (S n) (Enter name vs)) (@operates p (Call name) vs').
Proof.
  intros Hi Hvs s t Hst. unfold source_call, operates. cbn [call serve operate].
  pose proof (procedures_checked name) as Hname. destruct (PM.find name (bodies (source p))) as [f|]; [|constructor].
  destruct (PM.find name (bodies (target p))) as [g|] eqn:Hg; inversion_clear Hname as [|? ? Hfg].
  destruct Hfg as (workers & Hgood & H). unfold procedure_ok in H. destruct f as [xs ? ? body]. simpl in H. split_tests.
  destruct Hvs; [|constructor].
  assert (Hbody : @Direct p (pred i) handlers inner _ _ (Related p)
            (sealed (v <- eval (prims_of p) (world_of p) Plain (source p) n (source_call p n) (PM.empty value) body ;; ret v))
            (fun m => sealed (v <- @runs p (PM.empty value) (code g) m ;; ret v))).
  { refine (Direct_handle [] (Related p) _ _ _ _ (fun v _ => ret v) _ (fun x _ => match x with Raised _ => throw x | _ => wrong end) _ _ _).
    - refine (Direct_bind (Related p) _ _ (@runs p _ (code g)) _ (fun v _ => ret v) _ _); [|auto using Direct_ret].
      eapply (proj1 (checker_sound Hglobals n IH workers _ Hgood)); [eassumption | lia | apply at_depth_empty | apply scoped_empty].
    - auto using Direct_ret.
    - intros x y []; [apply Direct_throw; now constructor | apply Direct_wrong]. }
  apply (tracks_step 1 _ _ _ _ _ _ _ (Hbody s t Hst)). intros [[|c] b k]; [left; now auto|].
  right. exists (Build_supply c b k). pose proof (reach_grows c). unfold least. cbn [current per_turn turns]. repeat split; try lia.
  cbn [call serve]. rewrite Hg. destruct g. simpl in *. now subst.
Qed.

End Calls.

(** * Static data *)

Definition simple (s : symbol * term) := 0 < arity (snd s) \/ s = (handlers_name, handlers_block).

Definition static_value (t : term) : value := match t with Fun _ _ => VLambda (PM.empty value) [] t | _ => VAddress cell end.
Definition static_blocks (s : symbol * term) := match snd s with Fun _ _ => [] | _ => [(cell, object_of 0 [VInt 0])] end.

Definition simple_image (defs : list (symbol * term)) : image :=
  (map (fun s => (fst s, static_value (snd s))) defs, flat_map static_blocks defs).

Lemma lay_out_simple defs : Forall simple defs -> forall known, lay_out known defs = Some (simple_image defs).
Proof.
  induction 1 as [|[g t] defs [Hfun | [= -> ->]] _ IH]; intro known; [easy | destruct t; try now inversion Hfun | ];
    cbn [lay_out]; [cbn [datum constant option_map] | cbn [datum handlers_block zero op all_some constant option_map]]; now rewrite IH.
Qed.

Definition images (p : program) := map (fun m => simple_image (statics m)) p.

Lemma images_simple p : Forall simple (flat_map statics p) -> all_some image_of p = Some (images p).
Proof.
  induction p as [|m p IH]; [easy|]. intros [Hm Hp]%Forall_app. simpl. unfold image_of at 1. now rewrite lay_out_simple, IH.
Qed.

Lemma images_flat p : (flat_map fst (images p), flat_map snd (images p)) = simple_image (flat_map statics p).
Proof.
  unfold simple_image. induction p as [|m p [= IH1 IH2]]; [easy|]. simpl. now rewrite IH1, IH2, map_app, flat_map_app.
Qed.

Lemma find_constant p g :
  PM.find g (constants (link p (images p))) = option_map static_value (PM.find g (table (flat_map statics p))).
Proof.
  injection (images_flat p) as H _. simpl. rewrite H. clear H. induction (flat_map statics p) as [|[k t] l IH]; simpl; [now rewrite !PM.gempty|].
  rewrite !find_add. now destruct Pos.eqb.
Qed.

Lemma table_has {A} k (a : A) l : In (k, a) l -> exists a', PM.find k (table l) = Some a'.
Proof.
  induction l as [|[k' b] l IH]; [easy|]. simpl. rewrite find_add. destruct (Pos.eqb_spec k k'); [eauto | intros [[= ] | ]; [congruence | auto]].
Qed.

Lemma table_unique {A} k (a : A) l : NoDup (map fst l) -> In (k, a) l -> PM.find k (table l) = Some a.
Proof.
  induction l as [|[k' b] l IH]; [easy|]. simpl. intros [Hfresh Hrest]%NoDup_cons_iff [[= -> ->] | Hin]; [apply PM.gss|].
  rewrite PM.gso; auto. intros ->. apply Hfresh, (in_map fst _ _ Hin).
Qed.

Lemma find_table_app {A} k (l l' : list (positive * A)) :
  PM.find k (table (l ++ l')) = match PM.find k (table l) with Some a => Some a | None => PM.find k (table l') end.
Proof. induction l as [|[k' a] l IH]; simpl; [now rewrite PM.gempty|]. rewrite !find_add. now destruct Pos.eqb. Qed.

Lemma Forall2_left {A B} (R : A -> B -> Prop) l l' a : Forall2 R l l' -> In a l -> exists b, In b l' /\ R a b.
Proof. induction 1; simpl; [easy|]. intros [<- | (? & ? & ?)%IHForall2]; eauto. Qed.

Lemma Forall2_right {A B} (R : A -> B -> Prop) l l' b : Forall2 R l l' -> In b l' -> exists a, In a l /\ R a b.
Proof. induction 1; simpl; [easy|]. intros [<- | (? & ? & ?)%IHForall2]; eauto. Qed.

(** * Modules *)

Record accepted (m m' : module) : Prop := {
  supported : forall f, In (main, f) (functions m) -> exists a b, In (handlers_name, a) (statics m') /\ In (driver_name, b) (statics m');
  sources_ok : forall g t, In (g, t) (statics m) -> 0 < arity t /\ reserved g = false /\ exists u, In (g, u) (statics m');
  targets_ok : forall g u, In (g, u) (statics m') -> static_ok (workers_of m m') (table (statics m)) g u = true;
  procedures_ok : Forall2 (keyed (fun f g => procedure_ok (workers_of m m') f g = true)) (functions m) (functions m')
}.

Lemma mem_table {A} k (l : list (positive * A)) : PM.mem k (table l) = true -> exists a, In (k, a) l.
Proof. rewrite PM.mem_find. destruct PM.find eqn:H; [eauto using find_table_in | easy]. Qed.

Lemma check_accepted m m' : check m m' = Accepted -> accepted m m'.
Proof.
  intros (Hsupport & (Hsources & (Htargets & Hprocedures)%and_then_accepted)%and_then_accepted)%and_then_accepted. split.
  - intros f Hf. destruct (_ == _); [|easy]. replace (existsb _ _) with true in Hsupport by (symmetry; apply existsb_exists; now exists (main, f)).
    destruct (PM.mem handlers_name _) eqn:Ha, (PM.mem driver_name _) eqn:Hb; try discriminate Hsupport.
    apply mem_table in Ha as [], Hb as []. eauto.
  - intros g t Hin. apply (in_map (fun s => (fst s, s))), (judge_each_accepted _ _ Hsources) in Hin. cbn [fst snd] in Hin.
    rewrite !andb_true_iff, Nat.ltb_lt, negb_true_iff in Hin. intuition auto using mem_table.
  - intros g u Hin. now apply (in_map (fun s => (fst s, s))), (judge_each_accepted _ _ Htargets) in Hin.
  - now apply judge_pairs_accepted.
Qed.

Lemma function_is_fun conv names count t d u : function conv names count t d u = true -> 0 < arity u.
Proof. destruct t, u as [ | | [|y ys] | | | | | | | ]; try easy; [now destruct count | simpl; lia]. Qed.

Lemma wrapper_is_fun count l d u : wrapper count l d u = true -> 0 < arity u.
Proof. destruct count, u as [ | | [|y ys] | | | | | | | ]; try easy. simpl. lia. Qed.

Lemma static_value_fun t : 0 < arity t -> static_value t = VLambda (PM.empty value) [] t.
Proof. destruct t; try easy; now inversion 1. Qed.

Lemma static_simple workers sources g u : static_ok workers sources g u = true -> simple (g, u).
Proof.
  unfold static_ok, simple. cbn [snd]. destruct (owner g); [destruct PM.find; [eauto using function_is_fun | easy]|].
  destruct (g == handlers_name) eqn:Hg; [intro; split_all; auto|].
  destruct (g == driver_name); [intros <-%same_term_eq; left; constructor|].
  destruct (PM.find g sources); [|easy]. destruct PM.find as [[]|]; eauto using function_is_fun, wrapper_is_fun.
Qed.

Section Program.

Variables (prims : primitives) (w : world) (p q : program).
Hypothesis Hprims : keeps_lists prims.
Hypothesis Hchecked : Forall2 accepted p q.
Hypothesis Hdistinct : NoDup (map fst (flat_map statics p)).

Notation sources := (table (flat_map statics p)).
Notation targets := (table (flat_map statics q)).

Lemma source_static g t : In (g, t) (flat_map statics p) -> 0 < arity t /\ reserved g = false /\ exists u, PM.find g targets = Some u.
Proof.
  intros (m & (m' & Hm' & Hm)%(Forall2_left _ _ _ _ Hchecked) & Hin)%in_flat_map. apply Hm in Hin as (? & ? & u & ?).
  repeat split; auto. apply (table_has g u), in_flat_map. eauto.
Qed.

Lemma target_static g u : In (g, u) (flat_map statics q) ->
  exists m m', In m p /\ In m' q /\ static_ok (workers_of m m') (table (statics m)) g u = true.
Proof. intros (m' & Hm' & Hin)%in_flat_map. destruct (Forall2_right _ _ _ _ Hchecked Hm') as (m & ? & Hm). eauto 6 using targets_ok. Qed.

Lemma own_static m g t : In m p -> PM.find g (table (statics m)) = Some t -> PM.find g sources = Some t.
Proof. intros Hm Hin%find_table_in. apply table_unique, in_flat_map; eauto. Qed.

Lemma source_images : all_some image_of p = Some (images p).
Proof. apply images_simple, Forall_forall. intros [g t] []%source_static. now left. Qed.

Lemma target_images : all_some image_of q = Some (images q).
Proof. apply images_simple, Forall_forall. intros [g u] (? & ? & _ & _ & ?)%target_static. eauto using static_simple. Qed.

Variable entry : Syntax.function.
Hypothesis Hmain : In (main, entry) (flat_map functions p).

Lemma support : PM.find handlers_name targets = Some handlers_block /\ PM.find driver_name targets = Some driver.
Proof.
  destruct (proj1 (in_flat_map _ _ _) Hmain) as (m & (m' & Hm' & Hm)%(Forall2_left _ _ _ _ Hchecked) & Hf).
  destruct (supported _ _ Hm _ Hf) as (a & b & Ha & Hb).
  destruct (table_has handlers_name a (flat_map statics q)) as [a' Ha']; [apply in_flat_map; eauto|].
  destruct (table_has driver_name b (flat_map statics q)) as [b' Hb']; [apply in_flat_map; eauto|]. rewrite Ha', Hb'.
  apply find_table_in, target_static in Ha' as (? & ? & _ & _ & Ha'), Hb' as (? & ? & _ & _ & Hb').
  now rewrite (same_term_eq handlers_block a' Ha'), (same_term_eq driver b' Hb').
Qed.

Definition of_a_module workers := exists m m', In m p /\ In m' q /\ workers = workers_of m m'.

Definition both : pairing.
Proof.
  refine (Build_pairing prims w (link p (images p)) (link q (images q)) of_a_module Hprims _ _);
    abstract (rewrite find_constant; destruct support as [Ha Hb]; now rewrite ?Ha, ?Hb).
Defined.

Lemma static_worker m m' fuel g t count u :
  In m p -> In m' q -> PM.find g (table (statics m)) = Some t -> function (convert (workers_of m m') fuel) no_names count t xH u = true ->
  Worker both count (static_value t) (static_value u).
Proof.
  intros Hm Hm' [Hfun _]%(own_static _ _ _ Hm)%find_table_in%source_static H. rewrite !static_value_fun by eauto using function_is_fun.
  eapply worker_plain; [now exists m, m' | apply scoped_empty | apply at_depth_empty | exact H].
Qed.

Lemma workers_defined workers g name count : of_a_module workers -> PM.find g workers = Some (name, count) ->
  exists t u, PM.find g sources = Some t /\ PM.find name targets = Some u /\ Worker both count (static_value t) (static_value u).
Proof.
  intros (m & m' & Hm & Hm' & ->) ([s u0] & Hs & H)%find_table_in%in_flat_map. cbn [fst] in H.
  destruct (owner s) as [f|] eqn:Howner; [|easy]. destruct (PM.find f _) as [t|] eqn:Ht; [|easy]. destruct H as [[= -> -> <-] | []].
  destruct (table_has name u0 (flat_map statics q)) as [u Hu]; [apply in_flat_map; eauto|].
  apply (own_static _ _ _ Hm) in Ht. exists t, u. repeat split; auto.
  apply find_table_in, target_static in Hu as (m2 & m2' & Hm2 & Hm2' & Hok). unfold static_ok in Hok. rewrite Howner in Hok.
  destruct (PM.find g (table (statics m2))) as [t2|] eqn:Ht2; [|easy].
  assert (t2 = t) as -> by (apply (own_static _ _ _ Hm2) in Ht2; congruence). eauto using static_worker.
Qed.

Lemma globals_ok : globals_related both.
Proof.
  split; cbn [source target good both].
  - intros g Hreserved. rewrite !find_constant. destruct (PM.find g targets) as [u|] eqn:Hu.
    2: { destruct (PM.find g sources) eqn:Ht; [|constructor]. apply find_table_in, source_static in Ht as (_ & _ & ? & ?). congruence. }
    apply find_table_in, target_static in Hu as (m & m' & Hm & Hm' & Hok). unfold static_ok, reserved in *.
    destruct (owner g), (g == handlers_name), (g == driver_name); try discriminate Hreserved.
    destruct (PM.find g (table (statics m))) as [t|] eqn:Ht; [|easy]. pose proof (own_static _ _ _ Hm Ht) as Hsource. rewrite Hsource. constructor.
    destruct (PM.find g (workers_of m m')) as [[name count]|] eqn:Hworker; [|apply related_unary; eapply static_worker; eauto].
    apply workers_defined in Hworker as (t' & u' & Ht' & Hu' & Hworker); [|now exists m, m']. replace t' with t in * by congruence.
    rewrite (static_value_fun u) by eauto using wrapper_is_fun.
    eapply wrapper_related; [exact Hworker | apply at_depth_empty | | exact Hok]. cbn [atom op target both]. now rewrite find_constant, Hu'.
  - intros workers g name count Hgood (t & u & Ht & Hu & ?)%(workers_defined _ _ _ _ Hgood). rewrite !find_constant, Ht, Hu. simpl. eauto.
Qed.

Lemma calls_ok n : all_calls_right both n.
Proof.
  assert (Hbodies : map_rel (fun f g => exists workers, of_a_module workers /\ procedure_ok workers f g = true)
                      (table (flat_map functions p)) (table (flat_map functions q))).
  { apply map_rel_table, Forall2_flat_map.
    assert (H : forall l l', Forall2 accepted l l' -> incl l p -> incl l' q -> Forall2 (fun m m' => accepted m m' /\ of_a_module (workers_of m m')) l l').
    { induction 1 as [|m m']; intros Hl Hl'; constructor; [split; [|exists m, m'] | apply incl_cons_inv in Hl as [], Hl' as []]; auto with datatypes. }
    eapply Forall2_impl; [|exact (H _ _ Hchecked (incl_refl _) (incl_refl _))]. intros m m' _ [Hm Hgood].
    eapply Forall2_impl; [|apply Hm]. intros ? ? _ []. constructor. eauto. }
  induction n as [|n IH]; [apply no_calls|].
  split; [apply (worker_right globals_ok n IH) | apply (value_right globals_ok n IH) | apply (procedure_right globals_ok Hbodies n IH)].
Qed.

Lemma starts_related : Holding both (VInt 0) (start (images p)) (start (images q)).
Proof.
  assert (Hblocks : forall r a o, PM.find a (table (flat_map snd (images r))) = Some o ->
                                  a = cell /\ o = object_of 0 [VInt 0] /\ exists g t, In (g, t) (flat_map statics r) /\ arity t = 0).
  { intros r a o H%find_table_in. injection (images_flat r) as _ Hflat. rewrite Hflat in H. apply in_flat_map in H as ([g t] & Hin & H).
    destruct t; try easy; destruct H as [[= <- <-] | []]; eauto 6. }
  assert (Hnone : forall a, PM.find a (table (flat_map snd (images p))) = None).
  { intro a. destruct PM.find eqn:H; [|easy]. apply Hblocks in H as (_ & _ & g & t & []%source_static & ?). lia. }
  split; unfold start; cbn [heap next past cells]; auto using map_rel_empty.
  - intros a Ha. rewrite !find_table_app, Hnone.
    pose proof (map_rel_table _ _ _ (predefined_rel (related_structural prims w (source both) (target both) of_a_module) exception_names xH) a) as H.
    destruct (PM.find a (table (predefined _ _))); [exact H|].
    destruct (PM.find a _) eqn:Ho; [now apply Hblocks in Ho | constructor].
  - now rewrite find_table_app, Hnone.
  - destruct (table_has cell (object_of 0 [VInt 0]) (flat_map snd (images q))) as [o Ho].
    { injection (images_flat q) as _ ->. apply in_flat_map. exists (handlers_name, handlers_block). split; [apply find_table_in, support | now left]. }
    exists o. rewrite find_table_app, Ho. now apply Hblocks in Ho as (_ & -> & _).
Qed.

Lemma main_tracked n :
  @matches both (fun z => reach (current z) < n) (VInt 0) [] _ _ (Related both)
    (fun z => call prims w Plain (link q (images q)) (current z) (Enter main []) (start (images q)))
    (call prims w Plain (link p (images p)) n (Enter main []) (start (images p))).
Proof. exact (procedures_right _ _ (calls_ok n) n _ [] main [] [] (le_n n) (Forall2_nil _) _ _ starts_related). Qed.

(** Either the source has gone wrong, or it has run out as any target of short reach does, or the target settles on its outcome. *)
Lemma outcomes n (o := run prims Plain p w n) :
  o = GoesWrong \/ o = Unfinished /\ (forall m, reach m < n -> run prims Plain q w m = Unfinished) \/
  exists enough, forall m, run prims Plain q w m = Unfinished /\ m < enough \/ run prims Plain q w m = o.
Proof.
  unfold o, run. rewrite source_images, target_images.
  destruct (main_tracked n) as [ | Hlow | e h [enough H] | a b s t [_ Hst] [enough H] | x y s t [_ Hst] [enough H]]; auto.
  1: right; left; split; [easy | intros m Hm; now rewrite (Hlow (Build_supply m m m) Hm : call _ _ _ _ m _ _ = _)].
  all: right; right; exists enough; intro m; specialize (H (Build_supply m m m)); unfold least in H; cbn [current per_turn turns] in H.
  all: destruct H as [[-> ?] | ->]; [left; split; [easy | lia] | right; simpl; now rewrite ?(same_past _ _ _ _ _ _ _ _ Hst)].
Qed.

End Program.

Theorem correct prims p q :
  keeps_lists prims -> NoDup (map fst (flat_map statics p)) -> accepts check p q -> preserves (run prims Plain p) (run prims Plain q).
Proof.
  intros Hprims Hdistinct H%(Forall2_impl _ accepted _ _ (fun m m' _ => check_accepted m m')).
  destruct (PM.find main (table (flat_map functions p))) as [entry|] eqn:Hmain.
  2: { intros w Hsafe. destruct (Hsafe 1). unfold run. destruct all_some; [|easy]. cbn [call serve link bodies]. now rewrite Hmain. }
  apply find_table_in in Hmain. pose proof (fun w => outcomes prims w p q Hprims H Hdistinct entry Hmain) as Houtcomes. cbv zeta in Houtcomes.
  apply preserves_by_simulation; unfold follows; cbn [source_starves target_starves].
  - intros w n. destruct (Houtcomes w n) as [? | [[? _] | [m Hm]]]; [exists 0; tauto .. | exists m].
    destruct (Hm m) as [[_ ?] | ->]; [lia | auto].
  - intros w m. exists (S (reach m)). destruct (Houtcomes w (S (reach m))) as [? | [[_ Hlow] | [enough Hm]]]; [tauto | rewrite Hlow by lia; tauto | ].
    destruct (Hm m) as [[? _] | ->]; tauto.
Qed.
