(** The terms that the checker of cps accepts are right, if the calls that they make are.

    The source's continuation is a pair of functions, [k] for its value and [h] for its escapes.
    The checker's continuation is right if whatever it accepts [Runs] as [k] does. *)

From Mlc Require Export CpsDriver.

Definition Worker (p : pairing) := worker (prims_of p) (world_of p) (source p) (target p) (good p).
Definition Scoped (p : pairing) := scoped (prims_of p) (world_of p) (source p) (target p) (good p).
Definition source_call (p : pairing) := call (prims_of p) (world_of p) Plain (source p).

Record globals_related (p : pairing) : Prop := {
  constants_related : forall g, reserved g = false ->
    opt_rel (Related p) (PM.find g (constants (source p))) (PM.find g (constants (target p)));
  workers_related : forall workers g name count, good p workers -> PM.find g workers = Some (name, count) ->
    exists f f', PM.find g (constants (source p)) = Some f /\ PM.find name (constants (target p)) = Some f' /\ Worker p count f f'
}.

(** [f'] takes [count] arguments and a continuation, and does what [f] does with fuel [n]. *)
Definition calls_right (p : pairing) (n count : nat) (f f' : value) :=
  forall outer i handlers vs vs' k h kv, i <= n -> Forall2 (Related p) vs vs' -> length vs = count ->
  @Continues p outer i handlers k kv -> @Raises p outer i handlers h ->
  @Runs p outer i handlers (handle (apply (source_call p n) f vs) k h) (@feeds p f' (vs' ++ [kv])).

Record all_calls_right (p : pairing) (n : nat) : Prop := {
  workers_right : forall count f f', Worker p count f f' -> calls_right p n count f f';
  values_right : forall f f', Related p f f' -> calls_right p n 1 f f';
  procedures_right : forall i handlers inner name vs vs', i <= n -> Forall2 (Related p) vs vs' ->
    @Direct p i handlers inner _ _ (Related p) (source_call p n (Enter name vs)) (@operates p (Call name) vs')
}.

Lemma arms_select f arms default arms' default' d k :
  arms_alike f arms default arms' default' = true -> opt_rel (fun a b => f a b = true) (select d k default arms) (select d k default' arms').
Proof.
  intros [H%all2_Forall2 Hdefault]%andb_prop. unfold select. induction H as [|[q a] [q' b] ? ? Harm]; simpl in *.
  - destruct default, default'; try easy; now constructor.
  - split_tests. destruct key_eqb; [now constructor | assumption].
Qed.

(** Looks at the arms that the key [k] takes on both sides. *)
Ltac take_arms d k Hab := match goal with H : arms_alike _ _ _ _ _ = true |- _ => destruct (arms_select _ _ _ _ _ d k H) as [|? ? Hab] end.

Section Terms.

Context {p : pairing} (Hglobals : globals_related p) (n : nat) (Hcalls : all_calls_right p n).

Notation related := (Related p).
Notation scoped := (Scoped p).
Notation atom := (atom (target p)).
Notation atoms := (atoms (target p)).
Notation runs := (@runs p).
Notation pure := (@pure p).
Notation feeds := (@feeds p).
Notation operates := (@operates p).
Notation src := (eval (prims_of p) (world_of p) Plain (source p) n (source_call p n)).
Notation perform_op := (operate (prims_of p) (world_of p) (source p) (source_call p n)).
Notation Direct i handlers inner := (@Direct p i handlers inner _ _).

Let structure : structural related := related_structural _ _ _ _ _.
Let laws handlers := handlers_lawful (prims_of p) (world_of p) (source p) (target p) (good p) handlers.

Lemma src_op e o ts roots : src e (Op o ts roots) = (vs <- each (src e) ts ;; perform_op o vs).
Proof. reflexivity. Qed.

Lemma atoms_pure e' l vs : atoms e' l vs -> Forall2 (pure e') l vs.
Proof. apply Forall2_impl. auto using atom_pure. Qed.

Lemma found_pure e' y v : PM.find y e' = Some v -> pure e' (Var y) v.
Proof. apply (atom_pure e' (Var y)). Qed.

Lemma name_sound names t a e e' :
  name names t = Some a -> scoped names e e' -> exists v v', src e t = ret v /\ atom e' a = Some v' /\ related v v'.
Proof.
  intros H He. destruct t as [x | [c | | | | | | | | | | | ] [] | | | | | | | | ]; try easy; simpl in H.
  - destruct (PM.find x names) eqn:Hx; [|easy]. apply He in Hx as (v & Hv & Hvalue & _). destruct (Hvalue _ H) as (v' & ? & ?).
    exists v, v'. cbn [eval]. now rewrite Hv.
  - inv H. exists (literal_value c), (literal_value c). auto using (literal_rel structure).
Qed.

Lemma operate_direct i handlers inner o vs vs' : i <= n -> stays_direct inner o = true -> Forall2 related vs vs' ->
  Direct i handlers inner related (perform_op o vs) (operates o vs').
Proof.
  intros Hi Ho Hvs. destruct (on_data o) eqn:Hdata.
  { eapply Direct_ext; [apply Direct_sim | easy | ].
    - exact (operate_data_sim (laws handlers) (prims_of p) (world_of p) (source p) (target p) (source_call p n) (fun _ => wrong) _ _ _ Hdata Hvs).
    - now destruct o. }
  destruct o; try discriminate; simpl in Ho.
  - apply negb_true_iff, (constants_related _ Hglobals) in Ho. destruct Hvs; [|apply Direct_wrong].
    apply (Direct_sim _ _ (global (target p) g)). intros s t Hst. simpl. unfold global. destruct Ho; [|now apply agree_done].
    destruct (same_cells _ _ _ _ _ _ _ _ Hst g); [apply agree_wrong | now apply agree_done].
  - apply negb_true_iff, (constants_related _ Hglobals) in Ho. destruct Hvs as [|v v' ? ? ? []]; try apply Direct_wrong.
    apply (Direct_sim _ _ (set_global (target p) g v')). intros s t [? ? ? ? ? ? Hcells]. simpl. unfold set_global.
    destruct Ho, (Hcells g); try apply agree_wrong. apply agree_done.
    split; [apply (int_rel structure) | split; simpl; auto using map_rel_add].
  - now apply Hcalls.
  - apply existsb_exists in Ho as (l' & ? & <-%Z.eqb_eq). apply Direct_throw. now constructor.
Qed.

(** * What is asked of the checker *)

Definition direct_right (direct : direct_style) :=
  forall names inner t d u, direct names inner t d u = true ->
  forall i handlers e e', i <= n -> at_depth d e' -> scoped names e e' -> Direct i handlers inner related (src e t) (runs e' u).

Section Contexts.

Variables (outer : value) (i : nat) (handlers : value).
Notation R := (@Runs p outer i handlers).

Definition continues (e' : env) (k : value -> M value) (K : continuation) : Prop :=
  match K with
  | Named y => exists f, PM.find y e' = Some f /\ @Continues p outer i handlers k f
  | Dropping rest => forall v d e'' u, included e' e'' -> at_depth d e'' -> rest d u = true -> R (k v) (runs e'' u)
  | Binding _ rest => forall v v' a d e'' u,
      included e' e'' -> at_depth d e'' -> atom e'' a = Some v' -> related v v' -> rest a d u = true -> R (k v) (runs e'' u)
  end.

Definition padded (vs : list value) := match vs with [] => [VInt 0] | _ => vs end.

Definition Lands (land : list value -> M value) (f : value) := forall vs vs', Forall2 related vs vs' -> R (land vs) (feeds f (padded vs')).

End Contexts.

Definition exit_right outer i handlers (e' : env) (x : exit) (land : list value -> M value) :=
  exists f there, PM.find (fst x) e' = Some f /\ Lands outer i there land f /\
    match snd x with None => there = handlers | Some saved => PM.find saved e' = Some there /\ address_of there = None end.

(** The source is in [e], with the escapes [h]; the target is in [e']. *)
Record ready outer i handlers (c : context) (e : env) (h : escape -> M value) (d : depth) (e' : env) : Prop := {
  ready_fuel : i <= n;
  ready_depth : at_depth d e';
  ready_names : scoped (names c) e e';
  ready_raises : @Raises p outer i handlers h;
  ready_exits : forall l x, lookup l (exits c) = Some x -> exit_right outer i handlers e' x (fun vs => h (Jumped l vs))
}.

Definition convert_right (convert : passing_style) :=
  forall c t K d u, convert c t K d u = true ->
  forall outer i handlers e h e' k, ready outer i handlers c e h d e' -> continues outer i handlers e' k K ->
  @Runs p outer i handlers (handle (src e t) k h) (runs e' u).

Lemma continues_inside outer i handlers e' e'' k K :
  continues outer i handlers e' k K -> included e' e'' -> continues outer i handlers e'' k K.
Proof. intros H Hincl. destruct K; simpl in *; [destruct H as (f & ? & ?) | | ]; eauto using included_trans. Qed.

Lemma exit_inside outer i handlers e' e'' x land :
  exit_right outer i handlers e' x land -> included e' e'' -> exit_right outer i handlers e'' x land.
Proof. intros (f & there & ? & ? & H) Hincl. exists f, there. destruct (snd x); intuition. Qed.

Lemma ready_names_inside outer i handlers c e h d e' f e2 d' e'' :
  ready outer i handlers c e h d e' -> included e' e'' -> at_depth d' e'' -> scoped (f (names c)) e2 e'' ->
  ready outer i handlers (with_names f c) e2 h d' e''.
Proof. intros [] Hincl Hd He. split; eauto using exit_inside. Qed.

Lemma ready_inside outer i handlers c e h d e' d' e'' :
  ready outer i handlers c e h d e' -> included e' e'' -> at_depth d' e'' -> ready outer i handlers c e h d' e''.
Proof. intros [? ? He] Hincl Hd. split; eauto using exit_inside. exact (scoped_included _ _ _ _ _ _ _ _ _ Hincl He). Qed.

Lemma ready_less outer i j handlers c e h d e' : ready outer i handlers c e h d e' -> j <= i -> ready outer j handlers c e h d e'.
Proof.
  intros [? ? ? Hraises Hexits] Hle. split; auto; [lia | intros v v' Hv; eauto using Runs_less|].
  intros l x (f & there & ? & Hlands & ?)%Hexits. exists f, there. repeat split; auto. intros vs vs' Hvs. eauto using Runs_less.
Qed.

Lemma named_less outer i j handlers e' k y : continues outer i handlers e' k (Named y) -> j <= i -> continues outer j handlers e' k (Named y).
Proof. intros (f & ? & H) Hle. exists f. split; auto. intros v v' Hv. eauto using Runs_less. Qed.

(** * Continuations *)

Section Continuations.

Context {outer : value} {i : nat} {handlers : value}.
Notation R := (@Runs p outer i handlers).
Notation continues := (continues outer i handlers).

Lemma resume_sound K a d u e' k v v' :
  resume K a d u = true -> continues e' k K -> at_depth d e' -> atom e' a = Some v' -> related v v' -> R (k v) (runs e' u).
Proof.
  intros H HK Hd Ha Hv. destruct K; cbn [resume] in H; [|eapply HK; eauto using included_refl ..].
  destruct HK as (f & Hf & Hk). split_all. apply (Runs_op _ _ _ _ _ _ _ [f; v']); auto using found_pure, atom_pure. now apply Hk.
Qed.

Lemma reify_sound K d u e' k :
  reify K d u = true -> continues e' k K -> at_depth d e' -> exists f, pure e' u f /\ @Continues p outer i handlers k f.
Proof.
  intros H HK Hd.
  assert (Hresume : forall body v v', resume K (Var (level d)) (Pos.succ d) body = true -> related v v' ->
                                      R (k v) (runs (PM.add (level d) v' e') body)).
  { intros. eapply resume_sound; eauto using continues_inside, included_add, at_depth_add. apply PM.gss. }
  unfold reify in H. matched H; apply andb_prop in H as [Hy H].
  - apply Hd in Hy. destruct (PM.find x e') as [f|] eqn:Hf; [|easy]. exists f. split; [now apply found_pure|].
    intros v v' Hv. eapply Runs_target; [|exact (Hresume _ _ _ H Hv)]. intros fuel s. symmetry.
    apply (op_pure _ Apply _ _ [f; v']). repeat constructor; apply found_pure; [now apply included_add | apply PM.gss].
  - split_tests. eexists. split; [apply fun_pure|]. intros v v' Hv. apply (Runs_less (S i)); [|lia].
    apply Runs_enter; [easy | easy | now apply Hresume].
Qed.

Lemma pass_sound is K d u e' m k h :
  pass is K d u = true -> (forall a, is a = true -> Direct i handlers [] related m (runs e' a)) ->
  continues e' k K -> @Raises p outer i handlers h -> at_depth d e' -> R (handle m k h) (runs e' u).
Proof.
  intros H His HK Hh Hd. unfold pass in H. matched H; split_tests.
  - (* A raise has no value to pass. *)
    assert (Hnever : forall fuel t b t', runs e' (Op Raise operands roots) fuel t <> Done b t').
    { intros fuel t b t'. rewrite runs_op. unfold bind, handle. now destruct runs_all as [[|? []] | | | | ]. }
    eapply Runs_target; [intros fuel s; symmetry; apply bind_ret|].
    apply (Runs_direct _ _ (fun _ _ => False) _ _ _ (fun b _ => ret b)); [|exact Hh | easy].
    eapply Direct_weaken; [now apply His | intros ? ? ? ? ? _; apply Hnever].
  - destruct HK as (f & Hf & Hk). eapply Runs_target; [|apply (Runs_direct _ _ related _ (runs e' t) _ (fun v => feeds f [v])); eauto].
    intros fuel s. rewrite runs_op. unfold runs_all. cbn [each]. rewrite bind_assoc, (bind_done _ _ _ _ _ (found_pure _ _ _ Hf fuel s)).
    unfold bind, handle. now destruct (runs e' _ fuel s).
  - refine (Runs_direct _ _ related _ (runs e' u1) _ (fun v => runs (PM.add (level d) v e') u2) _ _ Hh _); auto.
    intros v v' Hv. eapply HK; eauto using included_add, at_depth_add. apply PM.gss.
  - refine (Runs_direct _ _ related _ (runs e' u1) _ (fun _ => runs e' u2) _ _ Hh _); auto.
    intros v _ _. eapply HK; eauto using included_refl.
Qed.

Lemma share_sound K d u use e' k m :
  share K d u use = true -> continues e' k K -> at_depth d e' ->
  (forall y d' u' e'', use y d' u' = true -> included e' e'' -> at_depth d' e'' -> continues e'' k (Named y) -> R m (runs e'' u')) ->
  R m (runs e' u).
Proof.
  intros H HK Hd Huse.
  assert (Hnamed : forall value rest, reify K d value = true -> use (level d) (Pos.succ d) rest = true ->
                                      R m (runs e' (Let (Some (level d)) value rest))).
  { intros value rest Hvalue Hrest. destruct (reify_sound _ _ _ _ _ Hvalue HK Hd) as (f & Hf & Hk). apply (Runs_let _ _ _ _ _ _ _ _ Hf).
    eapply Huse; eauto using included_add, at_depth_add. exists f. auto using PM.gss. }
  unfold share in H. matched H; split_tests; eauto using included_refl.
Qed.

Lemma applying_sound K k h : @Raises p outer i handlers h -> i <= n ->
  forall later vs vs' e', continues e' k K -> atoms e' later vs' -> Forall2 related vs vs' ->
  continues e' (fun f => handle (apply (source_call p n) f vs) k h) (applying later K).
Proof.
  intros Hh Hi. induction later as [|a later IH]; intros vs vs' e' HK Hlater Hvs; inv Hlater; inv Hvs; [exact HK|].
  intros f f' g d e'' u Hincl Hd Hg Hf H. matched H. split_all.
  edestruct reify_sound as (kv & Hkv & Hk); [eassumption | eapply continues_inside; eauto | exact Hd|].
  apply (Runs_op _ _ _ _ _ _ _ [f'; y; kv]); [repeat constructor; eauto using atom_pure, atom_included|].
  apply (Runs_source _ _ _ _ _ (fun s => eq_trans (handle_ext _ _ _ _ _ (apply_app _ [x] l f) (fun _ _ => eq_refl) s) (handle_bind _ _ _ _ s))).
  apply (values_right _ _ Hcalls _ _ Hf outer i handlers [x] [y]); auto.
Qed.

End Continuations.

(** * One step of the checker *)

Section Step.

Variables (workers : PM.t (symbol * nat)) (fuel : nat).
Hypothesis workers_good : good p workers.

Notation direct := (direct workers fuel).
Notation convert := (convert workers fuel).

Hypothesis direct_sound : direct_right direct.
Hypothesis convert_sound : convert_right convert.

(** Either [t] and [u] bind related functions, or [otherwise] holds. *)
Lemma functions_sound names t d u rest otherwise e e' :
  functions_or convert names t d u rest otherwise = true -> at_depth d e' -> scoped names e e' ->
  otherwise tt = true \/
  exists names' body d' body' e2 e2', rest names' body d' body' = true /\ src e t = src e2 body /\ runs e' u = runs e2' body' /\
    included e' e2' /\ at_depth d' e2' /\ scoped names' e2 e2'.
Proof.
  intros H Hd He. unfold functions_or in H. cbv zeta in H. matched H; auto; right.
  all: apply under_spec in H as (d' & Hgroup & [Hmembers Hrest]%andb_prop).
  all: destruct (recursive_deeper _ _ _ _ Hgroup Hd) as [Hd' Hincl]; apply (scoped_included _ _ _ _ _ _ _ _ _ Hincl) in He.
  - eexists _, _, _, _, (PM.add v (VLambda e [] (Fun params t1)) e), _. repeat apply conj; try eassumption; try reflexivity.
    destruct (plan _ _ _) as [|b []]; try (simpl in Hmembers; split_andb; discriminate). apply andb_prop in Hmembers as [Hmember _].
    apply scoped_add; [exact He|]. apply (member_described _ _ _ _ _ _ _ _ _ _ _ _ _ Hd' Hmember). eauto using worker_plain.
  - eexists _, _, _, _, (recursive e functions), _. repeat apply conj; try eassumption; try reflexivity.
    eapply scoped_recursive; eassumption.
Qed.

Lemma direct_list_sound names inner d ts us i handlers e e' :
  all2 (fun t => direct names inner t d) ts us = true -> i <= n -> at_depth d e' -> scoped names e e' ->
  Direct i handlers inner (fun vs vs' => Forall2 related vs vs' /\ length vs = length ts) (each (src e) ts) (@runs_all p e' us).
Proof.
  intros H%all2_Forall2 Hi Hd He. apply (Direct_each (src e) (runs e')). eapply Forall2_impl; [|exact H].
  intros t u _ Htu. now apply (direct_sound _ _ _ _ _ Htu).
Qed.

Lemma inside_sound names inner xs ys d t u i handlers e e' vs vs' :
  (length xs =? length ys) = true -> under d ys (fun d => direct (rename xs ys names) inner t d u) = true ->
  i <= n -> at_depth d e' -> scoped names e e' -> Forall2 related vs vs' ->
  Direct i handlers inner related (e2 <- define Plain xs vs e ;; src e2 t) (fun m => e2 <- define Plain ys vs' e' ;; runs e2 u m).
Proof.
  intros Hlength%Nat.eqb_eq (d' & Hys & H)%under_spec Hi Hd He Hvs. rewrite !define_plain, Hlength, <- (Forall2_length _ _ _ Hvs).
  destruct (Nat.eqb_spec (length ys) (length vs)) as [Hsame | _]; [|apply Direct_wrong].
  destruct (scoped_extend _ _ _ _ _ _ _ _ _ _ xs _ _ _ He Hd Hys Hvs Hsame) as (? & _ & ?).
  now apply (direct_sound _ _ _ _ _ H).
Qed.

Lemma driven_spec u k body : driven u = Some (k, body) -> exists roots roots', u = Op Apply [Op (Global driver_name) [] roots'; Fun [k] body] roots.
Proof.
  unfold driven. intro H. repeat match type of H with match ?x with _ => _ end = _ => is_var x; destruct x; try discriminate H end.
  destruct (g == driver_name) eqn:Hg; inv H. split_tests. eauto.
Qed.

Definition picking (v : value) (d : domain) (arm : key -> option (M value)) : M value :=
  k <- key_of v ;; demand (in_ranges (ranges d) k) ;; match arm k with Some m => m | None => wrong end.

Theorem direct_step_sound : direct_right (direct_step direct convert).
Proof.
  intros names inner t d u H i handlers e e' Hi Hd He. unfold direct_step in H. destruct (driven u) as [[k body]|] eqn:Hdriven.
  { apply driven_spec in Hdriven as (? & ? & ->). split_tests.
    eapply Direct_ext; [apply (Direct_driven _ _ _ _ e' [level d] body) | intro s; symmetry; apply bind_ret | ].
    - intros f Hf Hraises. apply (Runs_less (S i)); [|lia]. apply Runs_enter; [easy | easy|].
      eapply convert_sound; [eassumption | | exists f; split; [apply PM.gss | exact Hf]].
      split; try easy; [now apply at_depth_add | exact (scoped_included _ _ _ _ _ _ _ _ _ (included_add _ _ _ Hd) He)].
    - intro m. apply (op_pure _ Apply _ _ [_; _]). repeat constructor. apply atom_pure, has_driver. }
  clear Hdriven. eapply functions_sound in H as [H | (? & ? & ? & ? & ? & ? & H & -> & -> & _ & ? & ?)]; [| |eassumption ..].
  2: now apply (direct_sound _ _ _ _ _ H).
  assert (here : forall inner t u, direct names inner t d u = true -> Direct i handlers inner related (src e t) (runs e' u)).
  { intros ? ? ? Htu. now apply (direct_sound _ _ _ _ _ Htu). }
  destruct t as [x | o ts ? | xs body | x a b | | | s dom arms default | l xs a b | l xs ts a | a x b]; try discriminate H.
  - destruct (name names (Var x)) eqn:Hx; [split_all | easy]. destruct (name_sound _ _ _ _ _ Hx He) as (v & v' & -> & Ha & Hv).
    eapply Direct_ext; [apply Direct_ret, Hv | easy | apply atom_pure, Ha].
  - matched H. split_tests. rewrite src_op. refine (Direct_bind _ _ _ (@runs_all p e' operands) _ (operates o0) _ _); [eapply direct_list_sound; eauto|].
    intros vs vs' []. now apply operate_direct.
  - destruct u; try discriminate H. apply Direct_ret, related_unary. eapply (worker_plain _ _ _ _ _ _ _ _ _ _ e' []); eauto.
  - destruct x as [x|], u as [ | | | [y|] a' b' | | | | | | ]; try discriminate H; split_andb.
    + refine (Direct_bind related _ _ (runs e' a') _ (fun v => runs (PM.add y v e') b') _ _); auto.
      intros v v' Hv. eapply (inside_sound _ _ [x] [y] _ _ _ _ _ _ _ [v] [v']); eauto.
    + refine (Direct_bind related _ _ (runs e' a') _ (fun _ => runs e' b') _ _); auto.
  - destruct u as [ | | | | | | s' dom' arms' default' | | | ]; try discriminate H. split_tests.
    refine (Direct_bind related _ _ (runs e' s') _ (fun v m => picking v dom' (fun k => choose (fun u => runs e' u m) dom' k default' arms')) _ _); auto.
    intros v v' Hv. refine (Direct_bind eq _ _ (fun _ => key_of v') _ (fun k m => _) _ _); [now apply Direct_sim, (key_sim (laws handlers))|].
    intros k ? <-. destruct in_ranges; [|apply Direct_wrong].
    eapply Direct_ext; [ | intro; rewrite choose_select; reflexivity | intros m ?; rewrite choose_select; reflexivity].
    take_arms dom' k Hab; [apply Direct_wrong | exact (here _ _ _ Hab)].
  - destruct u as [ | | | | | | | l' ys a' b' | | ]; try discriminate H. split_tests.
    refine (Direct_at_label _ _ _ _ _ (runs e' a') _ (fun vs m => e2 <- define Plain ys vs e' ;; runs e2 b' m) _ _); eauto using inside_sound.
  - destruct u as [ | | | | | | | | l' ys us a' | ]; try discriminate H. split_tests.
    refine (Direct_bind _ _ _ (@runs_all p e' us) _ (fun vs m => loop m l' (fun vs => e2 <- define Plain ys vs e' ;; runs e2 a' m) vs) _ _);
      [eapply direct_list_sound; eauto | intros vs vs' []].
    apply (Direct_loop _ _ _ _ _ _ (fun vs m => e2 <- define Plain ys vs e' ;; runs e2 a' m)); eauto using inside_sound.
  - destruct u as [ | | | | | | | | | a' y b']; try discriminate H. split_andb.
    refine (Direct_handle inner related _ _ (runs e' a') _ (fun v _ => ret v) _
              (fun x m => match x with Raised v => runs (PM.add y v e') b' m | _ => throw x end) _ _ _); auto using Direct_ret.
    intros ? ? [v v' Hv | ]; [eapply (inside_sound _ _ [x] [y] _ _ _ _ _ _ _ [v] [v']); eauto | apply Direct_throw; now constructor].
Qed.

Lemma arguments_sound names ts d i handlers e e' : i <= n -> at_depth d e' -> scoped names e e' ->
  forall l ws, atoms e' l ws -> forall us, arguments direct names l ts d us = true ->
  Direct i handlers [] (fun vs all => exists vs', all = ws ++ vs' /\ Forall2 related vs vs' /\ length vs = length ts)
    (each (src e) ts) (@runs_all p e' us).
Proof.
  intros Hi Hd He. induction 1 as [|a v l ws Ha _ IH]; intros us H.
  - eapply Direct_weaken; [eapply direct_list_sound; eauto | simpl; eauto].
  - destruct us as [|u us]; [easy|]. simpl in H. split_all.
    eapply Direct_ext; [eapply (Direct_bind _ _ _ _ ret (fun vs _ => ret (v :: vs))); [now apply (IH us)|] | | ].
    + intros vs ? (vs' & -> & ?). apply Direct_ret. now exists vs'.
    + intro s. symmetry. apply bind_ret.
    + intros m s. exact (bind_done _ _ _ _ _ (atom_pure _ _ _ Ha m s)).
Qed.

Section Serious.

Context {outer : value} {i : nat} {handlers : value} {c : context} {e : env} {h : escape -> M value} {d0 : depth} {e0 : env}.
Hypothesis Hready : ready outer i handlers c e h d0 e0.

Notation R := (@Runs p outer i handlers).
Notation continues := (continues outer i handlers).

Let Hi := ready_fuel _ _ _ _ _ _ _ _ Hready.
Let Hh := ready_raises _ _ _ _ _ _ _ _ Hready.
Let names_inside e' (H : included e0 e') : scoped (names c) e e' := scoped_included _ _ _ _ _ _ _ _ _ H (ready_names _ _ _ _ _ _ _ _ Hready).

(** What [finish] accepts evaluates the other operands, and does [rest] with the values of all. *)
Definition finishes (finish : finisher) (rest : list value -> M value) :=
  forall l ts d u e' vs vs', finish l ts d u = true -> included e0 e' -> at_depth d e' -> atoms e' l vs' -> Forall2 related vs vs' ->
  R (handle (each (src e) ts) (fun more => rest (vs ++ more)) h) (runs e' u).

Lemma operands_finish naive all eager finish rest : finishes finish rest -> finishes (operands convert naive c all eager finish) rest.
Proof.
  intros Hfinish l ts. revert l. induction ts as [|t ts IH]; intros l d u e' vs vs' H Hincl Hd Hl Hvs; cbn [operands] in H; [eauto|].
  destruct (_ || _); [|eauto].
  apply Runs_source with (m' := handle (src e t) (fun v => handle (each (src e) ts) (fun more => rest ((vs ++ [v]) ++ more)) h) h).
  { intro s. cbn [each]. unfold bind, handle. destruct (src e t s) as [v s'| | | | ]; auto.
    destruct (each _ ts s'); auto. simpl. now rewrite <- app_assoc. }
  destruct (if eager then None else _) as [a|] eqn:Hname.
  - destruct eager; [easy|]. destruct (name_sound _ _ _ _ _ Hname (names_inside _ Hincl)) as (v & v' & -> & ? & ?).
    apply (IH _ _ _ _ _ (vs' ++ [v']) H); auto; apply Forall2_app; auto.
  - apply (convert_sound _ _ _ _ _ H); [eauto using ready_inside|]. intros v v' a d' e'' u' Hincl' Hd' Ha Hv Hrest.
    apply (IH _ _ _ _ _ (vs' ++ [v']) Hrest); eauto using included_trans; apply Forall2_app; auto. now apply (atoms_included _ e').
Qed.

Lemma operands_sound naive all eager finish rest ts u :
  operands convert naive c all eager finish [] ts d0 u = true -> finishes finish rest -> R (handle (each (src e) ts) rest h) (runs e0 u).
Proof. intros H Hfinish. apply (operands_finish _ _ _ _ _ Hfinish _ _ _ _ _ [] [] H); [apply included_refl | apply Hready | constructor ..]. Qed.

Lemma runs_all_snoc e' us u v m : pure e' u v -> @runs_all p e' (us ++ [u]) m =~ (vs <- @runs_all p e' us m ;; ret (vs ++ [v])).
Proof.
  intro Hu. unfold runs_all. induction us as [|a us IH]; intro s; cbn [each app]; [exact (bind_done _ _ _ _ _ (Hu m s))|].
  rewrite bind_assoc. apply bind_ext; [reflexivity | intros b s']. rewrite (bind_ext _ _ _ _ _ (IH s') (fun _ _ => eq_refl)), !bind_assoc. easy.
Qed.

Lemma call_finishes head hs count K k (callee : list value -> M value) :
  atoms e0 head hs -> continues e0 k K ->
  (forall vs later, length vs = count -> callee (vs ++ later) =~ (f <- callee vs ;; apply (source_call p n) f later)) ->
  (forall vs vs' k kv, Forall2 related vs vs' -> length vs = count -> @Continues p outer i handlers k kv ->
                       R (handle (callee vs) k h) (operates Apply (hs ++ vs' ++ [kv]))) ->
  finishes (finish_call direct c head count K) (fun vs => handle (callee vs) k h).
Proof.
  intros Hhead HK Hsplit Hcall l ts d u e' vs vs' H Hincl Hd Hl Hvs. unfold finish_call in H.
  destruct u as [ | [] us ? | | | | | | | | ]; try easy. destruct us as [|u0 us0] eqn:Hus; [easy|]. rewrite <- Hus in *.
  rewrite (@app_removelast_last _ us zero) by now rewrite Hus. clear Hus.
  rewrite <- (firstn_skipn count l) in Hl. apply Forall2_app_inv_l in Hl as (now' & later' & Hnow & Hlater & ->).
  apply Forall2_app_inv_r in Hvs as (now & later & Hnow' & Hlater' & ->).
  rewrite !andb_true_iff, orb_true_iff, !Nat.eqb_eq in H. destruct H as [[[Hcount Hone] Harguments] Hreify].
  pose proof (applying_sound K k h Hh Hi _ _ _ e' (continues_inside _ _ _ _ _ _ _ HK Hincl) Hlater Hlater') as Hrest.
  destruct (reify_sound _ _ _ _ _ Hreify Hrest Hd) as (kv & Hkv & Hk).
  eapply Runs_target; [|eapply (Runs_direct _ _ _ _ (@runs_all p e' (removelast us)) _ (fun all => operates Apply (all ++ [kv]))); [|exact Hh|]].
  - intros m s. rewrite runs_op, (bind_ext _ _ _ _ _ (runs_all_snoc _ _ _ _ m Hkv s) (fun _ _ => eq_refl)), bind_assoc. reflexivity.
  - exact (arguments_sound _ _ _ _ _ _ _ Hi Hd (names_inside _ Hincl) _ _ (Forall2_app (atoms_included _ _ _ _ _ Hincl Hhead) Hnow) _ Harguments).
  - intros more ? (more' & -> & Hmore & Hlength).
    rewrite (Forall2_length _ _ _ Hnow), <- (Forall2_length _ _ _ Hnow'), <- Hlength, <- app_length in Hcount.
    rewrite (Forall2_length _ _ _ Hlater), <- (Forall2_length _ _ _ Hlater'), <- Hlength, !length_zero_iff_nil in Hone.
    replace ((now ++ later) ++ more) with ((now ++ more) ++ later) by (destruct Hone as [-> | ->]; now rewrite !app_nil_r).
    replace (((hs ++ now') ++ more') ++ [kv]) with (hs ++ (now' ++ more') ++ [kv]) by now rewrite <- !app_assoc.
    eapply Runs_source; [|apply Hcall; [apply Forall2_app; eassumption | exact Hcount | exact Hk]].
    intro s. rewrite (handle_ext _ _ _ _ _ (Hsplit _ _ Hcount) (fun _ _ => eq_refl) s). apply handle_bind.
Qed.

Lemma known_sound f a count : known workers c f = Some (a, count) ->
  exists v v', src e f =~ ret v /\ atom e0 a = Some v' /\ Worker p count v v'.
Proof.
  intro H. destruct f as [x | [ | g | | | | | | | | | | ] [] | | | | | | | | ]; try easy; simpl in H.
  - destruct (PM.find x _) eqn:Hx; [|easy]. apply Hready in Hx as (v & Hv & _ & Hworker). destruct (Hworker _ _ H) as (v' & ? & ?).
    exists v, v'. cbn [eval]. now rewrite Hv.
  - destruct (PM.find g workers) as [[]|] eqn:Hg; inv H.
    destruct (workers_related _ Hglobals _ _ _ _ workers_good Hg) as (v & v' & Hv & ? & ?). exists v, v'. repeat split; auto.
    intro s'. change (global (source p) g s' = Done v s'). unfold global. now rewrite Hv.
Qed.

Lemma application_sound naive f args roots K u k :
  application workers direct convert naive c f args K d0 u = true -> continues e0 k K ->
  R (handle (src e (Op Apply (f :: args) roots)) k h) (runs e0 u).
Proof.
  intros H HK. rewrite src_op. apply (Runs_source _ _ _ _ _ (handle_bind _ _ _ _)).
  assert (Hunknown : forall all, operands convert naive c all naive (finish_call direct c [] 2 K) [] (f :: args) d0 u = true ->
                                 R (handle (each (src e) (f :: args)) (fun vs => handle (perform_op Apply vs) k h) h) (runs e0 u)).
  { intros all Hu. apply (operands_sound _ _ _ _ _ _ _ Hu), (call_finishes [] [] 2 K k (perform_op Apply)); [constructor | exact HK | | ].
    - intros [|g vs] later Hlength; [easy | apply apply_app].
    - intros ? ? k' kv [|g g' vs vs' Hg Hvs] [= Hlength] Hk. now apply (values_right _ _ Hcalls _ _ Hg). }
  unfold application in H. destruct (known workers c f) as [[a count]|] eqn:Hknown; [destruct (count <=? _)|]; eauto.
  apply known_sound in Hknown as (v & v' & Hf & Ha & Hworker).
  apply Runs_source with (m' := handle (each (src e) args) (fun vs => handle (apply (source_call p n) v vs) k h) h).
  { intro s. cbn [each]. rewrite handle_bind. unfold handle at 1. rewrite Hf. cbn [ret]. now rewrite handle_bind. }
  apply (operands_sound _ _ _ _ _ _ _ H), (call_finishes [a] [v'] count K k (apply (source_call p n) v)); [now repeat constructor | exact HK | | ].
  - intros. apply apply_app.
  - intros. now apply (workers_right _ _ Hcalls _ _ _ Hworker).
Qed.

Lemma jump_sound naive x ts u land :
  jump direct convert naive c x ts d0 u = true -> exit_right outer i handlers e0 x land -> R (handle (each (src e) ts) land h) (runs e0 u).
Proof.
  intros H (f & there & Hf & Hlands & Hthere). apply (operands_sound _ _ _ _ _ _ _ H). clear ts u H.
  intros l ts d u e' vs vs' H Hincl Hd Hl Hvs.
  assert (Hcall : forall h' u, @Raises p outer i there h' ->
    match u with
    | Op Apply us _ => arguments direct (names c) (Var (fst x) :: match l, ts with [], [] => [zero] | _, _ => l end) ts d us
    | _ => false
    end = true -> @Runs p outer i there (handle (each (src e) ts) (fun more => land (vs ++ more)) h') (runs e' u)).
  { intros h' u' Hh' Hu. destruct u' as [ | [] us ? | | | | | | | | ]; try easy.
    refine (Runs_direct _ _ _ _ (@runs_all p e' us) _ (operates Apply) _ _ Hh' _).
    - eapply (arguments_sound _ _ _ _ _ _ _ Hi Hd (names_inside _ Hincl) _ (f :: match vs', ts with [], [] => [VInt 0] | _, _ => vs' end)); [|exact Hu].
      constructor; [now apply Hincl|]. destruct Hl; [destruct ts|]; now repeat constructor.
    - intros more ? (more' & -> & Hmore & Hlength). specialize (Hlands _ _ (Forall2_app Hvs Hmore)).
      destruct vs', ts, Hmore; try discriminate Hlength; exact Hlands. }
  unfold finish_jump in H. destruct (snd x) as [saved|]; [|subst there; now apply Hcall].
  destruct Hthere as [Hsaved Hplain]. destruct ts, u as [ | | | [] restore rest | | | | | | ]; try discriminate H.
  apply andb_prop in H as [<-%same_term_eq H]. apply (Runs_set _ _ _ _ _ _ there); [now apply found_pure, Hincl | exact Hplain|].
  apply (Hcall (fun _ => wrong)); [intros ? ? _; apply Runs_wrong | exact H].
Qed.

(** It takes a call to reach a label, which gives the index room to fall. *)
Lemma label_function_sound xs t y u k e' group :
  label_function convert c xs t y d0 u = true -> continues e0 k (Named y) -> recursive e' group = e0 ->
  Lands outer (S i) handlers (fun vs => handle (e2 <- define Plain xs vs e ;; src e2 t) k h) (VLambda e' group u).
Proof.
  intros H HK He0 vs vs' Hvs. destruct u as [ | | ys body | | | | | | | ]; try easy.
  apply andb_prop in H as [Hlength%Nat.eqb_eq (d & Hys & H)%under_spec]. rewrite define_plain.
  destruct (Nat.eqb_spec (length xs) (length vs)) as [Hxs | _]; [|apply Runs_wrong].
  assert (Hpadded : length ys = length (padded vs')) by (rewrite Hlength, Hxs, (Forall2_length _ _ _ Hvs); now destruct vs').
  apply Runs_enter; [now destruct ys, xs | exact Hpadded|]. rewrite He0.
  destruct (extend_deeper _ _ _ _ _ Hys (ready_depth _ _ _ _ _ _ _ _ Hready) Hpadded) as (Hd & Hincl & Hfound).
  apply (convert_sound _ _ _ _ _ H); [|eauto using continues_inside]. apply (ready_names_inside _ _ _ _ _ _ _ _ _ _ _ _ Hready Hincl Hd).
  destruct vs'; [inv Hvs; destruct xs; [now apply names_inside | easy]|].
  apply (scoped_rename _ _ _ _ _ _ _ _ Hfound); [exact Hvs | now apply names_inside].
Qed.

End Serious.

Definition landing (l : label) (land : list value -> M value) (h : escape -> M value) (x : escape) : M value :=
  match x with Jumped l' vs => if (l' =? l)%Z then land vs else h x | Raised _ => h x end.

Lemma handle_at_label l m land (k : value -> M value) h :
  handle (at_label l m land) k h =~ handle m k (landing l (fun vs => handle (land vs) k h) h).
Proof. intro s. unfold at_label, landing, handle. destruct (m s) as [ | [|l'] | | | ]; auto. now destruct Z.eqb. Qed.

Lemma ready_with_exit outer i handlers c e h d e' l y f land :
  ready outer i handlers c e h d e' -> PM.find y e' = Some f -> Lands outer i handlers land f ->
  ready outer i handlers (with_exit l y c) e (landing l land h) d e'.
Proof.
  intros [] Hy Hlands. split; auto. intros l' x. cbn [with_exit exits landing]. rewrite lookup_cons.
  destruct decide, (Z.eqb_spec l' l); try easy; auto. intros [= <-]. now exists f, handlers.
Qed.

Lemma lookup_inside_try outer c l :
  lookup l (exits (inside_try outer c)) =
  option_map (fun x : exit => (fst x, Some (match snd x with Some o => o | None => outer end))) (lookup l (exits c)).
Proof. simpl. induction (exits c) as [|[l' [f saved]] rest IH]; [easy|]. simpl. rewrite !lookup_cons. now destruct decide. Qed.

Lemma handling_sound outer i handlers c e h d e' body x handler y u k :
  handling convert c body x handler y d u = true -> ready outer i handlers c e h d e' -> continues outer i handlers e' k (Named y) ->
  @Runs p outer i handlers (handle (src e (Try body x handler)) k h) (runs e' u).
Proof.
  intros H Hready HK. unfold handling in H. matched H. rewrite !andb_true_iff in H.
  destruct H as [[[[->%equal_eq <-%same_term_eq] Hpush%same_term_eq] Hhandler] Hbody]. injection Hpush as <- <- <- <- <- <-.
  pose proof (ready_depth _ _ _ _ _ _ _ _ Hready) as Hd. apply Runs_get. intro Hplain. set (inner := PM.add (level d) handlers e').
  assert (Hincl : included e' inner) by now apply included_add.
  assert (Houter : PM.find (level d) inner = Some handlers) by apply PM.gss.
  apply (fun H => ready_inside _ _ _ _ _ _ _ _ _ inner H Hincl (at_depth_add _ _ _ Hd)) in Hready.
  apply (fun H => continues_inside _ _ _ _ _ _ _ H Hincl) in HK.
  pose proof (label_function_sound Hready _ _ _ _ _ inner [] Hhandler HK eq_refl) as Hlands.
  match type of Hhandler with label_function _ _ _ _ _ _ ?code = _ => destruct code as [ | | ys caught | | | | | | | ]; try discriminate Hhandler end.
  apply (Runs_set _ _ _ _ _ _ (VBlock 0 [VLambda inner [] (Fun ys caught); handlers])); [ | easy | ].
  { intros m s. apply (op_pure _ (Block 0 false) _ _ [_; _]). repeat constructor. now apply found_pure. }
  apply Runs_source with (m' := handle (src e body) k (fun escape => match escape with
                                                                    | Raised v => handle (src (PM.add x v e) handler) k h
                                                                    | _ => h escape
                                                                    end)).
  { intro s. cbn [eval]. unfold catch, handle. now destruct (src e body s) as [ | [] | | | ]. }
  apply (convert_sound _ _ _ _ _ Hbody).
  - destruct Hready as [? ? ? _ Hexits]. split; auto.
    + apply Raises_some; [exact Hplain|]. intros v v' Hv. apply (Runs_less (S i)); [apply (Hlands [v] [v']); auto | lia].
    + intros l exit. rewrite lookup_inside_try. destruct lookup as [[f saved]|] eqn:Hl; intros [= <-].
      destruct (Hexits _ _ Hl) as (g & there & ? & ? & Hthere). exists g, there. simpl in *. destruct saved; subst; auto.
  - intros v v' a d' e'' u Hincl' Hd' Ha Hv <-%same_term_eq. destruct HK as (f & Hf & Hk).
    apply (Runs_set _ _ _ _ _ _ handlers); [now apply found_pure, Hincl' | exact Hplain|].
    apply (Runs_op _ _ _ _ _ _ _ [f; v']); auto using found_pure, atom_pure. now apply Hk.
Qed.

Lemma operation_sound outer i handlers c e h d e' naive o ts roots K u k :
  stays_direct [] o &&
  operands convert naive c false false (fun l ts d =>
    pass (fun u => match u with Op o' us _ => o == o' && arguments direct (names c) l ts d us | _ => false end) K d) [] ts d u = true ->
  ready outer i handlers c e h d e' -> continues outer i handlers e' k K ->
  @Runs p outer i handlers (handle (src e (Op o ts roots)) k h) (runs e' u).
Proof.
  intros [Ho H]%andb_prop Hready HK. rewrite src_op. apply (Runs_source _ _ _ _ _ (handle_bind _ _ _ _)).
  apply (operands_sound Hready _ _ _ _ _ _ _ H). intros l rest d' u' e'' vs vs' Hpass Hincl Hd Hl Hvs.
  destruct (ready_inside _ _ _ _ _ _ _ _ _ _ Hready Hincl Hd) as [Hi _ He Hh _].
  apply (Runs_source _ _ _ _ _ (fun s => eq_sym (handle_bind _ (fun more => perform_op o (vs ++ more)) k h s))).
  apply (pass_sound _ _ _ _ _ _ _ _ Hpass); eauto using continues_inside. intros [ | o' us ? | | | | | | | | ] Ha; try easy. split_tests.
  refine (Direct_bind _ _ _ (@runs_all p e'' us) _ (operates o') _ _); [eapply arguments_sound; eauto|].
  intros more ? (more' & -> & ? & _). apply operate_direct; auto using Forall2_app.
Qed.

Lemma serious_step_sound naive : convert_right (serious_step workers direct convert naive).
Proof.
  intros c t K d u H outer i handlers e h e' k Hready HK. pose proof (ready_depth _ _ _ _ _ _ _ _ Hready) as Hd.
  destruct t as [ | o ts ? | | [x|] a b | | | s dom arms default | l xs body handler | l xs ts body | body x handler];
    try discriminate H; cbn [serious_step] in H.
  - destruct o; try (eapply operation_sound; eassumption).
    + destruct ts; [easy|]. eapply application_sound; eassumption.
    + destruct lookup eqn:Hl; [|easy]. rewrite src_op. apply (Runs_source _ _ _ _ _ (handle_bind _ _ _ _)).
      apply (jump_sound Hready _ _ _ _ _ H). exact (ready_exits _ _ _ _ _ _ _ _ Hready _ _ Hl).
  - apply (Runs_source _ _ _ _ _ (handle_bind _ _ _ _)), (convert_sound _ _ _ _ _ H _ _ _ _ _ _ _ Hready).
    intros v v' y d' e'' u' Hincl Hd' Hy Hv Hb. apply (convert_sound _ _ _ _ _ Hb _ _ _ (PM.add x v e)); [|eauto using continues_inside].
    apply (ready_names_inside _ _ _ _ _ _ _ _ _ _ _ _ Hready Hincl Hd'). eapply scoped_atom; eauto.
    apply (ready_inside _ _ _ _ _ _ _ _ _ _ Hready Hincl Hd').
  - apply (Runs_source _ _ _ _ _ (handle_bind _ _ _ _)), (convert_sound _ _ _ _ _ H _ _ _ _ _ _ _ Hready).
    intros v d' e'' u' Hincl Hd' Hb. apply (convert_sound _ _ _ _ _ Hb); eauto using continues_inside, ready_inside.
  - set (pick vs := match vs with [v] => handle (picking v dom (fun key => choose (src e) dom key default arms)) k h | _ => wrong end).
    apply Runs_source with (m' := handle (each (src e) [s]) pick h).
    { intro state. cbn [eval each]. rewrite !handle_bind. reflexivity. }
    apply (operands_sound Hready _ _ _ _ _ _ _ H). clear u H. intros l ts d1 u e1 vs vs' H Hincl1 Hd1 Hl Hvs.
    apply (share_sound _ _ _ _ _ k _ H); [eauto using continues_inside | exact Hd1|]. intros y d2 u2 e2 Hu Hincl2 Hd2 Hy.
    apply (fun H => ready_inside _ _ _ _ _ _ _ _ _ e2 H (included_trans _ _ _ Hincl1 Hincl2) Hd2) in Hready.
    destruct u2 as [ | | | | | | s' dom' arms' default' | | | ]; try easy. split_tests.
    set (pick' vs m := match vs with [v] => picking v dom' (fun key => choose (fun u => runs e2 u m) dom' key default' arms') | _ => wrong end).
    apply Runs_target with (Y := fun m => vs <- @runs_all p e2 [s'] m ;; pick' vs m).
    { intros m state. unfold runs_all. cbn [each]. now rewrite bind_assoc. }
    eapply Runs_direct; [eapply arguments_sound; try apply Hready; eauto using atoms_included | apply Hready|].
    intros more ? (more' & -> & Hmore & _). destruct (Forall2_app Hvs Hmore) as [|v v' ? ? Hv []]; try apply Runs_wrong.
    apply (Runs_source _ _ _ _ _ (handle_bind _ _ _ _)).
    refine (Runs_direct _ _ eq _ (fun _ => key_of v') _ (fun key m => _) _ _ _ _); [now apply Direct_sim, (key_sim (laws handlers)) | apply Hready|].
    intros key ? <-. destruct in_ranges; [|apply Runs_wrong]. rewrite choose_select.
    eapply Runs_target; [intros m ?; rewrite choose_select; reflexivity|].
    take_arms dom' key Hab; [apply Runs_wrong|].
    exact (convert_sound _ _ _ _ _ Hab _ _ _ _ _ _ _ Hready Hy).
  - apply (share_sound _ _ _ _ _ k _ H HK Hd). intros y d' u' e'' Hu Hincl Hd' Hy.
    destruct u' as [ | | | [f|] code body' | | | | | | ]; try easy. rewrite !andb_true_iff in Hu. destruct Hu as [[->%equal_eq Hcode] Hbody].
    apply (fun H => ready_inside _ _ _ _ _ _ _ _ _ _ H Hincl Hd') in Hready.
    pose proof (label_function_sound Hready _ _ _ _ _ e'' [] Hcode Hy eq_refl) as Hlands. destruct code; try discriminate Hcode.
    apply (Runs_let _ _ _ _ _ _ _ _ (fun_pure _ _ _)), (Runs_source _ _ _ _ _ (handle_at_label _ _ _ _ _)).
    apply (convert_sound _ _ _ _ _ Hbody); [|eauto using continues_inside, included_add].
    eapply ready_with_exit; [eauto using ready_inside, included_add, at_depth_add | apply PM.gss|].
    intros vs vs' Hvs. apply (Runs_less (S i)); [now apply Hlands | lia].
  - apply (share_sound _ _ _ _ _ k _ H HK Hd). intros y d' u' e'' Hu Hincl Hd' Hy.
    destruct u' as [ | | | | [|[f code] []] start | | | | | ]; try easy. rewrite !andb_true_iff in Hu. destruct Hu as [[->%equal_eq Hcode] Hstart].
    set (again := VLambda e'' [(level d', code)] code). set (inner := PM.add (level d') again e'').
    assert (Hinner : included e'' inner) by now apply included_add.
    apply (fun H => ready_inside _ _ _ _ _ _ _ _ _ inner H (included_trans _ _ _ Hincl Hinner) (at_depth_add _ _ _ Hd')) in Hready.
    apply (fun H => continues_inside _ _ _ _ _ _ _ H Hinner) in Hy.
    assert (Hturns : forall j i', i' <= j -> i' <= i ->
              Lands outer i' handlers (fun vs => handle (loop j l (fun vs => e2 <- define Plain xs vs e ;; src e2 body) vs) k h) again).
    { induction j as [|j IH]; intros i' Hj Hi vs vs' Hvs; [replace i' with 0 by lia; apply Runs_timeout|].
      apply (Runs_source _ _ _ _ _ (handle_at_label _ _ _ _ _)), (Runs_less (S (pred i'))); [|lia].
      eapply (label_function_sound (c := with_exit l (level d') c) (e0 := inner)); [ | exact Hcode | | reflexivity | exact Hvs].
      - eapply ready_with_exit; [apply (ready_less _ i); [exact Hready | lia] | apply PM.gss | apply IH; lia].
      - apply (named_less _ i); [exact Hy | lia]. }
    apply (Runs_source _ _ _ _ _ (handle_bind _ _ _ _)). apply (jump_sound Hready _ _ _ _ _ Hstart).
    exists again, handlers. repeat split; [apply PM.gss | apply Hturns; [apply Hready | lia]].
  - apply (share_sound _ _ _ _ _ k _ H HK Hd). eauto using handling_sound, ready_inside.
Qed.

Lemma any_step_sound naive : convert_right (any_step workers direct convert naive).
Proof.
  intros c t K d u H outer i handlers e h e' k Hready HK. pose proof Hready as [Hi Hd He Hh _]. unfold any_step in H. destruct serious.
  - eapply functions_sound in H as [H | (? & ? & ? & ? & ? & ? & H & -> & -> & ? & ? & ?)]; [| |eassumption ..].
    + eapply serious_step_sound; eassumption.
    + apply (convert_sound _ _ _ _ _ H); eauto using ready_names_inside, continues_inside.
  - assert (Hpass : pass (direct (names c) [] t d) K d u = true -> @Runs p outer i handlers (handle (src e t) k h) (runs e' u)).
    { intro Hu. apply (pass_sound _ _ _ _ _ _ _ _ Hu); auto. intros a Ha. now apply (direct_sound _ _ _ _ _ Ha). }
    destruct K as [ | | [] rest]; auto. destruct (name (names c) t) eqn:Hname; auto.
    destruct (name_sound _ _ _ _ _ Hname He) as (v & v' & -> & Ha & Hv). exact (HK _ _ _ _ _ _ (included_refl _) Hd Ha Hv H).
Qed.

Lemma redex_spec u k body value : redex u = Some (k, body, value) -> exists roots, u = Op Apply [Fun [k] body; value] roots.
Proof.
  unfold redex. intro H. repeat match type of H with match ?x with _ => _ end = _ => is_var x; destruct x; try discriminate H end.
  inv H. eauto.
Qed.

Theorem convert_step_sound : convert_right (convert_step workers direct convert).
Proof.
  intros c t K d u H outer i handlers e h e' k Hready HK. unfold convert_step in H.
  destruct (redex u) as [[[y body] value]|] eqn:Hredex; [|eapply any_step_sound; eassumption].
  apply redex_spec in Hredex as [? ->]. rewrite !andb_true_iff in H. destruct H as [[->%equal_eq Hvalue] H].
  pose proof (ready_depth _ _ _ _ _ _ _ _ Hready) as Hd. destruct (reify_sound _ _ _ _ _ Hvalue HK Hd) as (f & Hf & Hk).
  apply (Runs_op _ _ _ _ _ _ _ [VLambda e' [] (Fun [level d] body); f]); [now repeat constructor|].
  apply (Runs_less (S i)); [|lia]. apply (Runs_enter _ _ _ e' [] [level d] body [f]); [easy | easy|].
  apply (any_step_sound _ _ _ _ _ _ H); [eapply ready_inside; simpl; eauto using included_add, at_depth_add|].
  exists f. split; [apply PM.gss | exact Hk].
Qed.

End Step.

Theorem checker_sound workers fuel : good p workers -> direct_right (direct workers fuel) /\ convert_right (convert workers fuel).
Proof.
  intro Hgood. induction fuel as [|fuel [Hdirect Hconvert]]; [easy|].
  split; [exact (direct_step_sound _ _ Hgood Hdirect Hconvert) | exact (convert_step_sound _ _ Hgood Hdirect Hconvert)].
Qed.

End Terms.
