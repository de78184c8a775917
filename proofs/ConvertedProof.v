(** A converted program simulates its source.

    A function of the source is related to a value of the target that [implements] it, when
    the values in its environment are related to those that the conversion assumes.
    The target needs as much fuel as the source, and at most twice as much. *)

From Mlc Require Export Converted.

Section Simulation.

Variables (T : conversion) (P : linked) (z : slack).

Notation prims := (target_prims T).
Notation w := (target_world T).
Notation P' := (target T).

Inductive related : value -> value -> Prop :=
  | related_data v v' : same_data related v v' -> related v v'
  | related_function e group t r f :
      (forall x v, has e x v -> exists v', has r x v' /\ related v v') ->
      (forall x t, In (x, t) group -> exists v', has r x v' /\ implements T r t v') ->
      implements T r t f -> related (VLambda e group t) f.

Definition covers (e r : env) : Prop := forall x v, has e x v -> exists v', has r x v' /\ related v v'.

Lemma related_structural : structural related.
Proof. split; [apply related_data|]. intros v v' [ | ? ? ? ? ? _ _ []]; simpl; auto. Qed.

Lemma covers_empty r : covers (PM.empty _) r.
Proof. intros x v. unfold has. now rewrite PM.gempty. Qed.

Lemma covers_add e r x v v' : covers e r -> related v v' -> covers (PM.add x v e) (PM.add x v' r).
Proof. intros He Hv y u. unfold has. rewrite !find_add. destruct Pos.eqb; [intros [= <-]; eauto | apply He]. Qed.

Lemma covers_assign xs : forall vs vs' e r, Forall2 related vs vs' -> covers e r -> covers (assign xs vs e) (assign xs vs' r).
Proof. induction xs; intros vs vs' e r []; simpl; auto using covers_add. Qed.

Lemma covers_recursive e r group :
  covers e r -> (forall x t, In (x, t) group -> exists v, has r x v /\ implements T r t v) -> covers (recursive e group) r.
Proof.
  intros He Hgroup. unfold recursive. generalize (incl_refl group). generalize group at 1 4.
  intro part. induction part as [|[x t] part IH]; intro Hpart; [exact He|].
  apply incl_cons_inv in Hpart as [Hin Hpart]. intros y v. unfold has. simpl. rewrite find_add.
  destruct (Pos.eqb_spec y x) as [-> | _]; [intros [= <-] | now apply IH].
  destruct (Hgroup _ _ Hin) as (f & Hx & Hf). eauto using related_function.
Qed.

Lemma function_related e r t f : covers e r -> implements T r t f -> related (VLambda e [] t) f.
Proof. intros He Hf. now apply (related_function e [] t r). Qed.

(** * Globals *)

Definition value_of (Q : linked) (cells : env) (g : symbol) : option value :=
  match PM.find g (constants Q) with Some v => Some v | None => PM.find g cells end.

Lemma global_value Q g s : global Q g s = need (value_of Q (cells s) g) s.
Proof. unfold global, value_of. now destruct (PM.find g (constants Q)). Qed.

Record globals (set set' : env) : Prop := {
  globals_related : forall g v, live T g -> value_of P set g = Some v -> exists v', value_of P' set' g = Some v' /\ related v v';
  globals_unset : forall g, PM.find g set = None -> PM.find g set' = None
}.

Definition converted := usual z related globals.
Let lawful_converted : lawful converted := usual_lawful _ _ _ related_structural.

Definition jumps_by (L : labels) : jumps := fun l vs l' vs' => L l l' /\ Forall2 related vs vs'.
Notation Sim L := (sim converted (jumps_by L)).

Lemma live_sim L g : live T g -> Sim L related (global P g) (global P' g).
Proof.
  intros Hg s s' Hs. rewrite !global_value. destruct (value_of P (cells s) g) as [v|] eqn:Hv; [|apply agree_wrong].
  destruct (globals_related _ _ (cells_rel _ _ _ _ Hs) g v Hg Hv) as (v' & -> & ?). now apply agree_done.
Qed.

Lemma value_of_add Q set g v h :
  PM.find g (constants Q) = None -> value_of Q (PM.add g v set) h = if (h =? g)%positive then Some v else value_of Q set h.
Proof. intro Hg. unfold value_of. rewrite find_add. destruct (Pos.eqb_spec h g) as [-> | _]; now rewrite ?Hg. Qed.

Lemma cell_sim L g v v' :
  PM.find g (constants P') = None -> related v v' -> Sim L related (set_global P g v) (set_global P' g v').
Proof.
  intros Hg' Hv s s' [Hheap Hnext Hpast [Hset Hunset]]. unfold set_global.
  destruct (PM.find g (constants P)) eqn:Hg, (PM.find g (cells s)) eqn:Hcell; try apply agree_wrong.
  rewrite Hg', (Hunset _ Hcell). apply agree_done. split; [apply (int_rel related_structural)|]. split; auto. split; simpl.
  - intros h u Hh. rewrite !value_of_add by assumption. destruct Pos.eqb; [intros [= <-]; eauto | auto].
  - intro h. rewrite !find_add. destruct Pos.eqb; [easy | auto].
Qed.

(** The source alone sets a global, which the target has from the start or does without. *)
Lemma no_cell_sim L g v (m m' : M value) :
  (live T g -> exists v', PM.find g (constants P') = Some v' /\ related v v') ->
  Sim L related m m' -> Sim L related (set_global P g v ;; m) m'.
Proof.
  intros Hstatic Hm s s' [Hheap Hnext Hpast [Hset Hunset]]. unfold bind, handle, set_global.
  destruct (PM.find g (constants P)) eqn:Hg, (PM.find g (cells s)); try apply agree_wrong.
  apply Hm. split; auto. split; simpl.
  - intros h u Hh. rewrite value_of_add by assumption. destruct (Pos.eqb_spec h g) as [-> | _]; [intros [= <-] | auto].
    unfold value_of. destruct (Hstatic Hh) as (v' & -> & ?). eauto.
  - intro h. rewrite find_add. destruct Pos.eqb; [easy | auto].
Qed.

(** * Control *)

Lemma and_label_sim L l l' m m' k k' :
  Sim (and_label L l l') related m m' -> (forall vs vs', Forall2 related vs vs' -> Sim L related (k vs) (k' vs')) ->
  Sim L related (at_label l m k) (at_label l' m' k').
Proof.
  intros Hm Hk. eapply handle_sim; [exact Hm | apply ret_sim|].
  intros x y [v v' Hv | a vs b vs' [[[-> ->] | (Ha%Z.eqb_neq & Hb%Z.eqb_neq & Hab)] Hvs]].
  - apply throw_sim. now constructor.
  - rewrite !Z.eqb_refl. auto.
  - rewrite Ha, Hb. apply throw_sim. now constructor.
Qed.

Lemma turns_sim L l l' body body' :
  (forall vs vs', Forall2 related vs vs' -> Sim (and_label L l l') related (body vs) (body' vs')) ->
  forall n m, (n < m -> source_starves z) -> (m < n -> target_starves z) ->
  forall vs vs', Forall2 related vs vs' -> Sim L related (loop n l body vs) (loop m l' body' vs').
Proof.
  intro Hbody. induction n as [|n IH]; intros [|m] Hsource Htarget vs vs' Hvs; simpl.
  - apply timeout_sim.
  - apply source_timeout_sim, Hsource. lia.
  - apply target_timeout_sim, Htarget. lia.
  - apply and_label_sim; auto. apply IH; intro; [apply Hsource | apply Htarget]; lia.
Qed.

Lemma define_sim L xs ys vs vs' e e' (k k' : env -> M value) :
  length ys = length xs -> Forall2 related vs vs' ->
  (length xs = length vs' -> Sim L related (k (assign xs vs e)) (k' (assign ys vs' e'))) ->
  Sim L related (bind (define Plain xs vs e) k) (bind (define Plain ys vs' e') k').
Proof.
  intros Hys Hvs Hk s s' Hs. rewrite !define_then, Hys, (Forall2_length _ _ _ Hvs).
  destruct (Nat.eqb_spec (length xs) (length vs')); [now apply Hk | apply agree_wrong].
Qed.

(** What the target gives, it may give. *)
Lemma given_sim L (m m' : M value) :
  Sim L related m m' -> Sim L (fun v v' => related v v' /\ exists s s', m' s = Done v' s') m m'.
Proof.
  intros H s s' Hs. specialize (H s s' Hs). remember (m' s') as result eqn:Hresult.
  destruct H as [ | | | | | ? ? ? ? [] | ]; try now constructor. apply agree_done. eauto.
Qed.

(** * Terms *)

Definition enough (n m : nat) : Prop := (n < m -> source_starves z) /\ (m < 2 * n -> target_starves z).

Hypothesis entries_related : forall g f, entry T g f -> exists v, PM.find g (constants P) = Some v /\ related v (closure f []).
Hypothesis procedures_converted : forall f F, PM.find f (bodies P) = Some F ->
  exists F', PM.find f (bodies P') = Some F' /\ parameters F = [] /\ parameters F' = [] /\
             converts T no_labels (PM.empty _) (PM.empty _) (code F) (code F').

Inductive requests : request -> request -> Prop :=
  | both_feed f g a b : related f g -> related a b -> requests (Feed f a) (Feed g b)
  | both_enter f vs vs' : Forall2 related vs vs' -> requests (Enter f vs) (Enter f vs').

Notation ask_source := (call prims w Plain P).

Definition calls_related (n m : nat) := forall L q q', requests q q' -> Sim L related (ask_source n q) (ask_target T m q').

Section Terms.

Variables (n m : nat).
Hypothesis fuel : enough n m.
Hypothesis calls : calls_related n m.

Notation left := (eval prims w Plain P n (ask_source n)).
Notation right := (run_target T m).

Lemma operate_sim L o o' vs vs' :
  operators T L o o' -> Forall2 related vs vs' ->
  Sim L related (operate prims w P (ask_source n) o vs) (operate prims w P' (ask_target T m) o' vs').
Proof.
  intros [ | | f | g Hg | g Hg | l l' Hl] Hvs; [now apply (operate_data_sim lawful_converted) | simpl ..].
  - destruct Hvs; [apply wrong_sim|]. apply (@apply_sim converted); auto using both_feed.
  - auto using both_enter.
  - destruct Hvs; [now apply live_sim | apply wrong_sim].
  - destruct Hvs as [|? ? ? ? ? []]; try apply wrong_sim. now apply cell_sim.
  - apply throw_sim. now constructor.
Qed.

Lemma pure_sim L e' u v' (k : M value) : pure T e' u v' -> Sim L related k (ret v') -> Sim L related k (right e' u).
Proof. intros Hpure H. eapply sim_ext; [exact H | reflexivity | apply Hpure]. Qed.

Lemma set_then e g a roots b s :
  left e (Let None (Op (SetGlobal g) [a] roots) b) s = (v <- left e a ;; set_global P g v ;; left e b) s.
Proof. cbn. unfold bind, handle. cbn. now destruct (left e a s). Qed.

Lemma eval_sim L r e' t u : converts T L r e' t u -> forall e, covers e r -> Sim L related (left e t) (right e' u).
Proof.
  revert L r e' t u.
  apply (converts_induction T
    (fun L r e' t u => forall e, covers e r -> Sim L related (left e t) (right e' u))
    (fun L r e' ts us => forall e, covers e r -> Sim L (Forall2 related) (each (left e) ts) (each (right e') us))
    (fun L r e' ts u vs' => forall e vs, covers e r -> Forall2 related vs vs' ->
       Sim L related (rest <- each (left e) ts ;; operate prims w P (ask_source n) Apply (vs ++ rest)) (right e' u))).
  - intros L r e' t u e'' u' Hsame _ IH e He. eapply sim_ext; [now apply (IH e) | reflexivity | apply Hsame].
  - intros L r e' x u v' Hx Hpure e He. apply (pure_sim _ _ _ _ _ Hpure).
    change (left e (Var x)) with (need (PM.find x e)). destruct (PM.find x e) as [v|] eqn:Hv; [|apply wrong_sim].
    destruct (He _ _ Hv) as (v'' & Hx' & Hrelated). apply ret_sim. unfold has in *. congruence.
  - intros L r e' g roots u f (v & Hg & Hv)%entries_related Hpure e _. apply (pure_sim _ _ _ _ _ Hpure).
    eapply sim_ext; [apply ret_sim, Hv | intro s | reflexivity]. cbn. unfold global. now rewrite Hg.
  - intros L r e' t u f Hf Hpure e He. apply (pure_sim _ _ _ _ _ Hpure).
    pose proof (function_related _ _ _ _ He Hf). destruct Hf. now apply ret_sim.
  - intros L r e' o ts roots o' us roots' Ho _ IH e He.
    apply (bind_sim (Forall2 related) related (each (left e) ts) (each (right e') us)); [auto | intros]. now apply operate_sim.
  - intros L r e' ts roots u _ IH e He. exact (IH e [] He (Forall2_nil _)).
  - intros L r e' a b a' b' _ IHa _ IHb e He. eapply bind_sim; [now apply IHa | intros; now apply IHb].
  - intros L r e' g a roots b u v' Hg _ IHa _ IHb e He.
    assert (Hpure : forall s, right e' (Op (Global g) [] []) s = Done v' s) by (intro; cbn; unfold global; now rewrite Hg).
    eapply (sim_ext _ _ _ _ (right e' (Op (Global g) [] []) ;; right e' u)); [ | apply set_then | ].
    + eapply bind_sim; [now apply given_sim, IHa|]. intros v v'' (Hv & s & s' & Hgives). rewrite Hpure in Hgives. inv Hgives.
      apply no_cell_sim; eauto.
    + intro s. unfold bind, handle. now rewrite Hpure.
  - intros L r e' g a roots b a' b' Hdead _ IHa _ IHb e He. eapply sim_ext; [ | apply set_then | reflexivity].
    eapply bind_sim; [now apply IHa | intros]. apply no_cell_sim; [easy | now apply IHb].
  - intros L r e' x a b y a' b' _ IHa _ IHb e He. eapply bind_sim; [now apply given_sim, IHa|].
    intros v v' [Hv Hgives]. apply IHb; [now exists m | now apply covers_add].
  - intros L r r' e' group body u Hgrows Hgroup _ IH e He. apply (IH (recursive e group)), covers_recursive; [|exact Hgroup].
    intros x v (v' & ? & ?)%He. eauto.
  - intros L r e' s d arms default s' arms' default' _ IHs Hnone _ IHarms e He. unfold run_target. cbn [eval].
    eapply bind_sim; [now apply IHs | intros v v' Hv].
    eapply bind_sim; [now apply (key_sim lawful_converted) | intros k ? <-]. apply demand_sim. intros _.
    rewrite (choose_select (left e)), (choose_select (eval _ _ _ _ m _ e')). specialize (Hnone k). specialize (IHarms k).
    destruct (select d k default arms); [|apply wrong_sim]. destruct (select d k default' arms'); [now apply IHarms | now discriminate Hnone].
  - intros L r e' l xs a b l' ys a' b' Hys _ IHa _ IHb e He. apply and_label_sim; [now apply IHa | intros vs vs' Hvs].
    apply define_sim; auto. intro. apply IHb; auto using covers_assign.
  - intros L r e' l xs ts body l' ys us body' Hys _ IHts _ IHbody e He. eapply bind_sim; [now apply IHts|].
    apply turns_sim; [intros vs vs' Hvs | apply fuel | intro; apply fuel; lia].
    apply define_sim; auto. intro. apply IHbody; auto using covers_assign.
  - intros L r e' a x b a' y b' _ IHa _ IHb e He. apply (@catch_sim converted); [now apply IHa | intros v v' Hv].
    apply IHb. now apply covers_add.
  - intros. now apply ret_sim.
  - intros L r e' t ts u us _ IHt _ IHts e He.
    eapply bind_sim; [now apply IHt | intros]. eapply bind_sim; [now apply IHts | intros]. apply ret_sim. auto.
  - intros L r e' u vs' Hu e vs _ Hvs. eapply sim_ext; [apply operate_sim; [apply apply_kept | exact Hvs] | | apply Hu].
    intro s. cbn [each]. unfold bind, handle, ret. now rewrite app_nil_r.
  - intros L r e' t ts y a b vs' _ IHt _ IHts e vs He Hvs. eapply sim_ext; [ | | reflexivity].
    + eapply bind_sim; [now apply (IHt e) | intros v v' Hv]. apply (IHts v' e (vs ++ [v])); auto using Forall2_app.
    + intro s. cbn [each]. unfold bind, handle, ret. destruct (left e t s); try reflexivity.
      destruct (each _ ts _); try reflexivity. now rewrite <- app_assoc.
Qed.

End Terms.

(** * Calls *)

Lemma call_sim n : forall m, enough n m -> calls_related n m.
Proof.
  induction n as [|n IH]; intros [|m] [Hsource Htarget] L q q' Hq.
  - apply timeout_sim.
  - apply source_timeout_sim, Hsource. lia.
  - apply target_timeout_sim, Htarget. lia.
  - assert (Hbody : forall k r e e' t u, k <= m <= S k -> converts T no_labels r e' t u -> covers e r ->
              Sim no_labels related (eval prims w Plain P n (ask_source n) e t) (run_target T k e' u)).
    { intros k r e e' t u Hk Htu He. assert (enough n k) by (split; intro; [apply Hsource | apply Htarget]; lia).
      eapply eval_sim; eauto. }
    destruct Hq as [f g a b [? ? [] | e group t r f' He Hgroup Hf] Hab | f vs vs' Hvs]; try apply wrong_sim.
    + pose proof (covers_recursive _ _ _ He Hgroup) as Hall. destruct Hf as [r x xs body f' _ Hnext].
      apply (covers_add _ _ x _ _) with (2 := Hab) in Hall. specialize (Hnext b). cbn [call serve].
      destruct Hnext as [r' t q f'' Hq Hf | r' t q late e' u Hq Htu]; (eapply sim_ext; [ | reflexivity | apply Hq]).
      * pose proof (function_related _ _ _ _ Hall Hf). destruct Hf. now apply ret_sim.
      * destruct late; [destruct m as [|m]; [apply target_timeout_sim, Htarget; lia|]|];
          (eapply sealed_sim, Hbody; [lia | exact Htu | exact Hall]).
    + unfold ask_target. cbn [call serve]. destruct (PM.find f (bodies P)) as [F|] eqn:HF; [|intros ? ? _; apply agree_wrong].
      destruct (procedures_converted _ _ HF) as (F' & -> & Hnone & Hnone' & Hcode).
      eapply (bind_sim (fun G G' => G = F /\ G' = F')); [now apply ret_sim | intros ? ? [-> ->]].
      unfold enter. rewrite Hnone, Hnone'. apply (sealed_sim _ (jumps_by no_labels)). apply define_sim; auto. intros _.
      eapply bind_sim; [apply (Hbody m (PM.empty _)); [lia | exact Hcode | apply covers_empty] | intros; now apply ret_sim].
Qed.

End Simulation.
