(** What it means for a term to be right in direct style, and under the driver; and the driver's own proof.

    Both are indexed by a number [i], which is at most the source's fuel: if the source runs
    out, so does a target whose fuel reaches fewer than [i] calls. *)

From Mlc Require Export CpsLaws CpsValues.

(** Two linked programs, and what their support must be. *)
Record pairing := {
  prims_of : primitives;
  world_of : world;
  source : linked;
  target : linked;
  good : PM.t (symbol * nat) -> Prop;
  lists_kept : keeps_lists prims_of;
  has_handlers : PM.find handlers_name (constants target) = Some (VAddress cell);
  has_driver : PM.find driver_name (constants target) = Some (VLambda (PM.empty value) [] driver)
}.

Definition Related (p : pairing) := related (prims_of p) (world_of p) (source p) (target p) (good p).
Definition Holding (p : pairing) := holding (prims_of p) (world_of p) (source p) (target p) (good p).

Lemma bind_done {A B} (m : M A) (k : A -> M B) a s s' : m s = Done a s' -> bind m k s = k a s'.
Proof. unfold bind, handle. now intros ->. Qed.

Section Driver.

Context {p : pairing}.

Notation prims := (prims_of p).
Notation w := (world_of p).
Notation related := (Related p).
Notation holding := (Holding p).
Notation call' := (call prims w Plain (target p)).

(** * The target's computations, as functions of the fuel *)

Definition runs (e' : env) (u : term) (fuel : nat) : M value := eval prims w Plain (target p) fuel (call' fuel) e' u.
Definition runs_all (e' : env) (us : list term) (fuel : nat) : M (list value) := each (fun u => runs e' u fuel) us.
Definition operates (o : operator) (vs : list value) (fuel : nat) : M value := operate prims w (target p) (call' fuel) o vs.
Definition feeds (f : value) (vs : list value) (fuel : nat) : M value := apply (call' fuel) f vs.

Lemma runs_op e' o us roots fuel : runs e' (Op o us roots) fuel = (vs <- runs_all e' us fuel ;; operates o vs fuel).
Proof. reflexivity. Qed.

Lemma runs_seq e' a b fuel : runs e' (Let None a b) fuel = (runs e' a fuel ;; runs e' b fuel).
Proof. reflexivity. Qed.

Lemma runs_let e' y a b fuel : runs e' (Let (Some y) a b) fuel = (v <- runs e' a fuel ;; runs (PM.add y v e') b fuel).
Proof. reflexivity. Qed.

Definition pure (e' : env) (u : term) (v : value) := forall fuel, runs e' u fuel =~ ret v.

Lemma atom_pure e' a v : atom (target p) e' a = Some v -> pure e' a v.
Proof.
  intros H fuel s. destruct a as [ | [] [] | | | | | | | | ]; try easy; simpl in H.
  - unfold runs. simpl. now rewrite H.
  - now inv H.
  - change (global (target p) g s = Done v s). unfold global. now rewrite H.
Qed.

Lemma fun_pure e' ys body : pure e' (Fun ys body) (VLambda e' [] (Fun ys body)).
Proof. easy. Qed.

Lemma all_pure e' us vs fuel : Forall2 (pure e') us vs -> runs_all e' us fuel =~ ret vs.
Proof.
  induction 1 as [|u v us vs Hu _ IH]; intro s; [reflexivity|]. unfold runs_all. simpl.
  now rewrite (bind_done _ _ _ _ _ (Hu fuel s)), (bind_done _ _ _ _ _ (IH s)).
Qed.

Lemma op_pure e' o us roots vs fuel : Forall2 (pure e') us vs -> runs e' (Op o us roots) fuel =~ operates o vs fuel.
Proof. intros H s. rewrite runs_op. apply bind_done with (k := fun vs => operates o vs fuel), all_pure, H. Qed.

Lemma runs_get e' handlers s t fuel : holding handlers s t -> runs e' get_handlers fuel t = Done handlers t.
Proof.
  intros [_ _ (o & Ho & ? & ? & <-) ?]. unfold get_handlers, op.
  rewrite (op_pure _ _ _ _ [VAddress cell]) by (repeat constructor; apply atom_pure, has_handlers).
  unfold operates, operate. erewrite bind_done by (apply (lists_kept p); eassumption). reflexivity.
Qed.

Lemma runs_set handlers s t v : holding handlers s t -> address_of v = None ->
  exists t', holding v s t' /\ forall e' u fuel, runs e' u fuel t = Done v t -> runs e' (set_handlers u) fuel t = Done unit_value t'.
Proof.
  intros [? ? (o & Ho & ? & ? & _)] Hv. exists (put cell (with_field o 0 v) t). split.
  - split; simpl; auto; [intros; rewrite PM.gso; auto|]. rewrite PM.gss. eexists. repeat split; auto.
    unfold field. simpl. now rewrite PM.gss.
  - intros e' u fuel Hu. unfold set_handlers, op. rewrite runs_op.
    rewrite (bind_done _ _ [VAddress cell; v] t t).
    + unfold operates, operate. erewrite bind_done by (apply (lists_kept p); eassumption). reflexivity.
    + unfold runs_all. cbn [each]. rewrite (bind_done _ _ (VAddress cell) t t) by apply atom_pure, has_handlers.
      now rewrite bind_assoc, (bind_done _ _ _ _ _ Hu).
Qed.

(** * Direct style *)

Definition among (inner : list label) : jumps := fun l vs l' vs' => l = l' /\ In l inner /\ Forall2 related vs vs'.

Definition matches (low : supply -> Prop) (handlers : value) (inner : list label) {A B} (Q : A -> B -> Prop) :=
  tracks low (fun a b s t => Q a b /\ holding handlers s t) (fun x y s t => escapes related (among inner) x y /\ holding handlers s t).

(** [X] does what [m] does, jumps only to [inner], and leaves the handlers as they were. *)
Definition Direct (i : nat) (handlers : value) (inner : list label) {A B} (Q : A -> B -> Prop) (m : M A) (X : nat -> M B) :=
  forall s t, holding handlers s t -> matches (fun z => reach (current z) < i) handlers inner Q (fun z => X (current z) t) (m s).

Section Direct.

Context {i : nat} {handlers : value} {inner : list label}.
Notation D := (@Direct i handlers inner _ _).

Lemma Direct_sim {A B} (Q : A -> B -> Prop) m m' :
  sim (with_handlers prims w (source p) (target p) (good p) handlers) (among inner) Q m m' -> D Q m (fun _ => m').
Proof. intros H s t Hst. apply tracks_agree. exact (H s t Hst). Qed.

Lemma Direct_ret {A B} (Q : A -> B -> Prop) a b : Q a b -> D Q (ret a) (fun _ => ret b).
Proof. intro. now apply Direct_sim, ret_sim. Qed.

Lemma Direct_throw {A B} (Q : A -> B -> Prop) x y : escapes related (among inner) x y -> D Q (throw x) (fun _ => throw y).
Proof. intro. now apply Direct_sim, throw_sim. Qed.

Lemma Direct_wrong {A B} (Q : A -> B -> Prop) X : D Q wrong X.
Proof. intros s t _. constructor. Qed.

Lemma Direct_ext {A B} (Q : A -> B -> Prop) m m' X Y : D Q m' Y -> m =~ m' -> (forall fuel, X fuel =~ Y fuel) -> D Q m X.
Proof. intros H Hm HX s t Hst. rewrite Hm. eapply tracks_same; [apply H, Hst | intro; apply HX | auto]. Qed.

Lemma Direct_handle inner' {A A' B B'} (Q : A -> A' -> Prop) (Q' : B -> B' -> Prop) m X k Y h Z :
  Direct i handlers inner' Q m X -> (forall a b, Q a b -> D Q' (k a) (Y b)) ->
  (forall x y, escapes related (among inner') x y -> D Q' (h x) (Z y)) ->
  D Q' (handle m k h) (fun fuel => handle (X fuel) (fun b => Y b fuel) (fun y => Z y fuel)).
Proof.
  intros Hm Hk Hh s t Hst.
  eapply (tracks_handle _ _ _ _ _ m k h (fun z => X (current z)) (fun z b => Y b (current z)) (fun z y => Z y (current z)));
    [now apply Hm | |]; intros ? ? ? ? []; [now apply Hk | now apply Hh].
Qed.

Lemma Direct_bind {A A' B B'} (Q : A -> A' -> Prop) (Q' : B -> B' -> Prop) m X k Y :
  D Q m X -> (forall a b, Q a b -> D Q' (k a) (Y b)) -> D Q' (bind m k) (fun fuel => b <- X fuel ;; Y b fuel).
Proof. intros Hm Hk. apply (Direct_handle inner Q Q' m X k Y throw (fun y _ => throw y)); auto using Direct_throw. Qed.

Lemma Direct_weaken {A B} (Q Q' : A -> B -> Prop) m X :
  D Q m X -> (forall a b fuel t t', Q a b -> X fuel t = Done b t' -> Q' a b) -> D Q' m X.
Proof.
  intros H HQ s t Hst. destruct (H s t Hst) as [ | | | a b ? ? [] Hsettles | ]; econstructor; eauto. split; auto.
  destruct Hsettles as [n Hn], (Hn (Build_supply n n n)) as [[_ Hless] | ?]; [unfold least in Hless; simpl in Hless; lia | eauto].
Qed.

Lemma Direct_each {A B} (f : A -> M value) (g : B -> nat -> M value) l l' :
  Forall2 (fun a b => D related (f a) (g b)) l l' ->
  D (fun vs vs' => Forall2 related vs vs' /\ length vs = length l) (each f l) (fun fuel => each (fun b => g b fuel) l').
Proof.
  induction 1 as [|a b l l' Hab _ IH]; [now apply Direct_ret|]. cbn [each].
  eapply (Direct_bind _ _ _ _ _ (fun v fuel => vs <- each (fun b => g b fuel) l' ;; ret (v :: vs)) Hab). intros v v' Hv.
  eapply (Direct_bind _ _ _ _ _ (fun vs _ => ret (v' :: vs)) IH). intros vs vs' [Hvs Hlength]. apply Direct_ret. simpl. auto.
Qed.

End Direct.

Lemma matches_at_label low handlers inner l m k (X : supply -> M value) Y s t :
  matches low handlers (l :: inner) related (fun z => X z t) (m s) ->
  (forall vs vs' s t, Forall2 related vs vs' -> holding handlers s t -> matches low handlers inner related (fun z => Y z vs' t) (k vs s)) ->
  matches low handlers inner related (fun z => at_label l (X z) (Y z) t) (at_label l m k s).
Proof.
  intros Hm Hk. unfold at_label, matches. eapply (tracks_handle _ _ _ _ _ _ _ _ X (fun _ => ret) (fun z => _)); [exact Hm | |].
  - intros. now apply tracks_agree, agree_done.
  - intros x y s' t' [[v v' Hv | l1 vs l2 vs' (<- & Hin & Hvs)] Hst]; [apply tracks_agree, agree_escaped; auto using both_raise|].
    destruct (Z.eqb_spec l1 l); [now apply Hk|]. apply tracks_agree, agree_escaped. split; auto.
    constructor. destruct Hin; [congruence | now split].
Qed.

Lemma Direct_at_label i handlers inner l m X k Y :
  Direct i handlers (l :: inner) related m X ->
  (forall vs vs', Forall2 related vs vs' -> Direct i handlers inner related (k vs) (Y vs')) ->
  Direct i handlers inner related (at_label l m k) (fun fuel => at_label l (X fuel) (fun vs => Y vs fuel)).
Proof.
  intros Hm Hk s t Hst. apply (matches_at_label _ _ _ _ _ _ (fun z => X (current z)) (fun z vs => Y vs (current z)));
    [now apply Hm | intros; now apply Hk].
Qed.

Lemma Direct_loop i n handlers inner l body Y : i <= n ->
  (forall vs vs', Forall2 related vs vs' -> Direct i handlers (l :: inner) related (body vs) (Y vs')) ->
  forall vs vs', Forall2 related vs vs' ->
  Direct i handlers inner related (loop n l body vs) (fun fuel => loop fuel l (fun vs => Y vs fuel) vs').
Proof.
  intros Hi Hbody.
  assert (H : forall j vs vs' s t, Forall2 related vs vs' -> holding handlers s t ->
    matches (fun z => reach (current z) < i /\ turns z <= j) handlers inner related
      (fun z => loop (turns z) l (fun vs => Y vs (current z)) vs' t) (loop j l body vs s)).
  { induction j as [|j IH]; intros vs vs' s t Hvs Hst.
    - constructor. intros z [_ ->%Nat.le_0_r]. reflexivity.
    - eapply (tracks_step 1).
      + apply (matches_at_label (fun z => reach (current z) < i /\ turns z <= j) handlers inner l (body vs) (loop j l body)
                 (fun z => Y vs' (current z)) (fun z => loop (turns z) l (fun vs => Y vs (current z))) s t); [|exact IH].
        eapply tracks_same; [now apply (Hbody _ _ Hvs s t) | reflexivity | now intros z []].
      + intros [c b [|k]]; [left | right; exists (Build_supply c b k)]; unfold least; cbn [current per_turn turns]; repeat split; lia. }
  intros vs vs' Hvs s t Hst. apply (tracks_step 0 _ _ _ _ _ _ _ (H n _ _ _ _ Hvs Hst)).
  intros [c b k]. right. exists (Build_supply c b c). pose proof (reach_ge c). unfold least. simpl. repeat split; lia.
Qed.

Lemma matches_sealed low handlers inner (X : supply -> M value) (m : M value) s t :
  matches low handlers [] related (fun z => X z t) (m s) -> matches low handlers inner related (fun z => sealed (X z) t) (m s).
Proof.
  intro H. rewrite <- (bind_ret m). eapply (tracks_handle _ _ _ _ _ _ _ _ X (fun _ => ret) (fun _ => _)); [exact H | |].
  - intros. now apply tracks_agree, agree_done.
  - intros x y ? ? [[ | ? ? ? ? (_ & [] & _)] ?]. apply tracks_agree, agree_escaped. auto using both_raise.
Qed.

(** * Under the driver *)

Definition dispatching (outer v : value) : M value :=
  runs (PM.add (level 5%positive) v (PM.add (level 2%positive) outer (PM.empty value))) dispatch 0.

Definition turn (outer : value) (fuel : nat) (vs : list value) : M value :=
  match vs with [f; x] => catch (feeds f [x] fuel) (dispatching outer) | _ => wrong end.

(** The rest of the driver's loop, while [m] runs in it. *)
Definition drive (outer : value) (z : supply) (m : M value) : M value :=
  at_label 1%Z (catch (sealed m) (dispatching outer)) (loop (turns z) 1%Z (turn outer (per_turn z))).

Definition cost (z : supply) := reach (current z) + turns z * S (reach (per_turn z)).

(** [m] is all that is left for the source to do before the driver ends, and [X] is the target's next
    tail call. The driver then restores the handlers [outer]. *)
Definition Runs (outer : value) (i : nat) (handlers : value) (m : M value) (X : nat -> M value) :=
  forall s t, holding handlers s t -> matches (fun z => cost z < i) outer [] related (fun z => drive outer z (X (current z)) t) (m s).

Lemma drive_ext outer z m m' t t' : sealed m t = sealed m' t' -> drive outer z m t = drive outer z m' t'.
Proof. unfold drive, at_label, catch. unfold handle at 1 2 3 4. now intros ->. Qed.

Lemma sealed_ext (m m' : M value) t t' : m t = m' t' -> sealed m t = sealed m' t'.
Proof. unfold sealed, handle. now intros ->. Qed.

Lemma sealed_twice m : sealed (sealed m) =~ sealed m.
Proof. intro s. unfold sealed, handle. now destruct (m s) as [ | [] | | | ]. Qed.

Lemma feeds_sealed e' group ys body x fuel : feeds (VLambda e' group (Fun ys body)) [x] fuel =~ sealed (feeds (VLambda e' group (Fun ys body)) [x] fuel).
Proof.
  intro s. unfold feeds. cbn [apply]. rewrite (sealed_ext _ _ _ _ (bind_ret _ s)), (bind_ret _ s).
  destruct fuel, ys; try reflexivity. symmetry. apply sealed_twice.
Qed.

Lemma loop_drive outer e' group ys body x fuel k (f := VLambda e' group (Fun ys body)) :
  loop (S k) 1%Z (turn outer fuel) [f; x] =~ drive outer (Build_supply fuel fuel k) (feeds f [x] fuel).
Proof. intro s. unfold drive. cbn [loop turn turns per_turn]. unfold at_label, catch, handle, f. now rewrite <- feeds_sealed. Qed.

Section Runs.

Context {outer : value}.
Notation R := (Runs outer).

Definition Continues (i : nat) (handlers : value) (k : value -> M value) (f : value) :=
  forall v v', related v v' -> R i handlers (k v) (feeds f [v']).

Definition Raises (i : nat) (handlers : value) (h : escape -> M value) :=
  forall v v', related v v' -> R i handlers (h (Raised v)) (fun _ => throw (Raised v')).

Lemma Runs_less i j handlers m X : R i handlers m X -> j <= i -> R j handlers m X.
Proof. intros H Hle s t Hst. eapply tracks_same; [apply H, Hst | reflexivity | simpl; lia]. Qed.

Lemma Runs_wrong i handlers X : R i handlers wrong X.
Proof. intros s t _. constructor. Qed.

Lemma Runs_timeout handlers X : R 0 handlers timeout X.
Proof. intros s t _. now constructor. Qed.

Lemma Runs_source i handlers m m' X : m =~ m' -> R i handlers m' X -> R i handlers m X.
Proof. intros Hm H s t. rewrite Hm. apply H. Qed.

(** The target takes a step of its own, which may change the handlers. *)
Lemma Runs_state i handlers handlers' m X Y :
  (forall s t, holding handlers s t -> exists t', holding handlers' s t' /\ forall fuel, X fuel t = Y fuel t') ->
  R i handlers' m Y -> R i handlers m X.
Proof.
  intros Hstep H s t (t' & Hst & HXY)%Hstep. eapply tracks_same; [apply H, Hst | intro; apply drive_ext, sealed_ext, HXY | auto].
Qed.

Lemma Runs_target i handlers m X Y : (forall fuel, X fuel =~ Y fuel) -> R i handlers m Y -> R i handlers m X.
Proof. intro HXY. apply Runs_state. intros s t Hst. exists t. split; [exact Hst | intro; apply HXY]. Qed.

Lemma Runs_op i handlers m e' o us roots vs :
  Forall2 (pure e') us vs -> R i handlers m (operates o vs) -> R i handlers m (runs e' (Op o us roots)).
Proof. intro H. apply Runs_target. intro. now apply op_pure. Qed.

Lemma Runs_let i handlers m e' y a b v : pure e' a v -> R i handlers m (runs (PM.add y v e') b) -> R i handlers m (runs e' (Let (Some y) a b)).
Proof. intro H. apply Runs_target. intros fuel s. rewrite runs_let. now rewrite (bind_done _ _ _ _ _ (H fuel s)). Qed.

Lemma Runs_get i handlers m e' y b :
  (address_of handlers = None -> R i handlers m (runs (PM.add y handlers e') b)) -> R i handlers m (runs e' (Let (Some y) get_handlers b)).
Proof.
  intros H s t Hst. refine (Runs_state _ _ _ _ _ _ _ (H (no_address _ _ _ _ _ _ _ _ Hst)) s t Hst).
  intros s' t' Hst'. exists t'. split; auto. intro. now rewrite runs_let, (bind_done _ _ _ _ _ (runs_get _ _ _ _ _ Hst')).
Qed.

Lemma Runs_set i handlers m e' a b v :
  pure e' a v -> address_of v = None -> R i v m (runs e' b) -> R i handlers m (runs e' (Let None (set_handlers a) b)).
Proof.
  intros Ha Hv. apply Runs_state. intros s t Hst. destruct (runs_set _ _ _ _ Hst Hv) as (t' & Hst' & Hset).
  exists t'. split; auto. intro. now rewrite runs_seq, (bind_done _ _ _ _ _ (Hset _ _ _ (Ha fuel t))).
Qed.

(** A call takes one unit of fuel. *)
Lemma Runs_enter i handlers m e' group ys body vs : ys <> [] -> length ys = length vs ->
  R i handlers m (runs (extend ys vs (recursive e' group)) body) -> R (S i) handlers m (feeds (VLambda e' group (Fun ys body)) vs).
Proof.
  intros Hys Hlength H s t Hst. apply (tracks_step 1 _ _ _ _ _ _ _ (H s t Hst)). intros [[|c] b k].
  - left. now destruct ys, vs; auto.
  - right. exists (Build_supply c b k). pose proof (reach_grows c). unfold cost, least. cbn [current per_turn turns].
    repeat split; try lia. apply (drive_ext outer (Build_supply c b k)). rewrite <- (sealed_twice (runs _ _ _)). apply sealed_ext.
    rewrite <- (app_nil_r ys) at 1. now apply apply_lambda.
Qed.

Lemma Runs_direct i handlers {A B} (Q : A -> B -> Prop) m X k Y h :
  Direct i handlers [] Q m X -> Raises i handlers h -> (forall a b, Q a b -> R i handlers (k a) (Y b)) ->
  R i handlers (handle m k h) (fun fuel => b <- X fuel ;; Y b fuel).
Proof.
  intros Hm Hh Hk s t Hst. eapply (tracks_same _ (fun z => cost z < i)); [| |auto].
  - eapply (tracks_handle _ _ _ _ _ m k h (fun z => X (current z)) (fun z b => drive outer z (Y b (current z)))
              (fun z y => drive outer z (throw y)) s t).
    + eapply tracks_same; [apply Hm, Hst | reflexivity | unfold cost; lia].
    + intros a b ? ? []. now apply Hk.
    + intros x y ? ? [[v v' Hv | ? ? ? ? (_ & [] & _)] ?]. now apply (Hh _ _ Hv).
  - intro z. unfold drive, at_label, catch, sealed, bind, handle. now destruct (X (current z) t).
Qed.

Lemma dispatch_on handlers s t v (e' := PM.add (level 6%positive) handlers (PM.add (level 5%positive) v (PM.add (level 2%positive) outer (PM.empty value)))) n arm :
  holding handlers s t -> (forall s, perform w (prims Pis_int 0%Z 1) (registers xH [handlers]) s = Done (VInt n) s) ->
  match dispatch with Let _ _ (Case _ d arms _) => in_ranges (ranges d) (KInt n) = true /\ select d (KInt n) None arms = Some arm | _ => False end ->
  dispatching outer v t = runs e' arm 0 t.
Proof.
  intros Hst Hsees [Hrange Harm]. unfold dispatching, dispatch. rewrite runs_let, (bind_done _ _ _ _ _ (runs_get _ _ _ _ _ Hst)).
  fold e'. unfold runs at 1. cbn [eval]. rewrite (bind_done _ _ (VInt n) t t).
  - rewrite (bind_done _ _ (KInt n) t t), Hrange, choose_select, Harm; reflexivity.
  - change (operates (Prim Pis_int 0) [handlers] 0 t = Done (VInt n) t). unfold operates, operate.
    now rewrite (bind_done _ _ _ _ _ (Hsees t)).
Qed.

Lemma drive_raise z v t :
  drive outer z (throw (Raised v)) t = at_label 1%Z (dispatching outer v) (loop (turns z) 1%Z (turn outer (per_turn z))) t.
Proof. reflexivity. Qed.

(** With no handler, the exception leaves the driver. *)
Lemma Raises_none i : address_of outer = None -> Raises i (VInt 0) throw.
Proof.
  intros Houter v v' Hv s t Hst. destruct (runs_set _ _ _ _ Hst Houter) as (t' & Hst' & Hset).
  apply (tracks_escaped _ _ _ _ _ (Raised v') _ t'); [auto using both_raise|]. apply settles_at_once. intro z.
  rewrite drive_raise. unfold at_label, handle.
  erewrite (dispatch_on _ _ _ _ 1%Z _ Hst); [ | apply (lists_kept p) | split; reflexivity].
  now erewrite runs_seq, bind_done by now apply Hset.
Qed.

(** Otherwise the driver takes off the first, and calls it. *)
Lemma Raises_some i handlers h e' ys body (f := VLambda e' [] (Fun ys body)) :
  address_of handlers = None -> Continues i handlers (fun v => h (Raised v)) f -> Raises i (VBlock 0 [f; handlers]) h.
Proof.
  intros Hhandlers H v v' Hv s t Hst. destruct (runs_set _ _ _ _ Hst Hhandlers) as (t' & Hst' & Hset).
  assert (Hdispatch : dispatching outer v' t = Escaped (Jumped 1%Z [f; v']) t').
  { erewrite (dispatch_on _ _ _ _ 0%Z _ Hst); [ | apply (lists_kept p) | split; reflexivity].
    erewrite runs_seq, bind_done; [|apply Hset].
    - unfold op. rewrite (op_pure _ _ _ _ [f; v']); [reflexivity|]. repeat constructor; try easy. intros fuel s'.
      change (operates (Prim Pfield 0) [VBlock 0 [f; handlers]] 0 s' = Done f s'). unfold operates, operate.
      now erewrite bind_done by now apply (heads _ (lists_kept p)).
    - change (operates (Prim Pfield 1) [VBlock 0 [f; handlers]] 0 t = Done handlers t). unfold operates, operate.
      now erewrite bind_done by now apply (tails _ (lists_kept p)). }
  apply (tracks_step 1 _ _ _ _ _ _ _ (H _ _ Hv s t' Hst')). intro z. rewrite drive_raise. unfold at_label at 1 2, handle at 1 2.
  rewrite Hdispatch. cbn [Z.eqb Pos.eqb]. destruct z as [c b [|k]]; unfold cost, least; cbn [current per_turn turns].
  - left. split; [reflexivity | lia].
  - right. exists (Build_supply b b k). cbn [current per_turn turns]. repeat split; try lia. apply loop_drive.
Qed.

End Runs.

(** A function of a continuation, given to the driver, is in direct style. *)
Lemma Direct_driven i handlers inner m e' ys body (start := VLambda e' [] (Fun ys body)) :
  (forall f, @Continues handlers i (VInt 0) ret f -> @Raises handlers i (VInt 0) throw -> Runs handlers i (VInt 0) m (feeds start [f])) ->
  Direct i handlers inner related m (feeds (VLambda (PM.empty value) [] driver) [start]).
Proof.
  intros H s t Hst. pose proof (no_address _ _ _ _ _ _ _ _ Hst) as Hhandlers.
  set (inside := PM.add (level 2%positive) handlers (PM.add (level 1%positive) start (PM.empty value))).
  set (final := VLambda inside [] last_continuation).
  assert (Hfinal : @Continues handlers i (VInt 0) ret final).
  { intros v v' Hv. apply (Runs_less (S i)); [|lia]. apply Runs_enter; [easy | easy|].
    apply (Runs_set _ _ _ _ _ _ handlers); [easy | exact Hhandlers|].
    intros s' t' Hst'. apply (tracks_done _ _ _ _ _ v' _ t'); [auto | now apply settles_at_once]. }
  destruct (runs_set _ _ _ (VInt 0) Hst eq_refl) as (t' & Hst' & Hset).
  specialize (H _ Hfinal (Raises_none _ Hhandlers) s t' Hst').
  apply (matches_sealed _ _ inner (fun z => drive handlers z (feeds start [final] (current z)))) in H.
  assert (Hstart : forall fuel, feeds (VLambda (PM.empty value) [] driver) [start] (S fuel) t =
                                sealed (loop fuel 1%Z (turn handlers fuel) [start; final]) t').
  { intro fuel. etransitivity; [apply (apply_lambda prims w (target p) fuel [] _ [level 1%positive]); easy|]. apply sealed_ext.
    cbn [lambda]. etransitivity; [apply (bind_done _ _ _ _ _ (runs_get (PM.add (level 1%positive) start (PM.empty value)) _ _ _ fuel Hst))|].
    etransitivity; [apply (bind_done _ _ _ _ _ (Hset inside zero fuel eq_refl))|].
    apply (loop_ext 1%Z _ (turn handlers fuel)). now intros [|f [|x []]]. }
  apply (tracks_step 2 _ _ _ _ _ _ _ H). intros [[|[|k]] b n]; cbn [current]; rewrite ?Hstart.
  1, 2: left; split; [reflexivity | unfold least; cbn [current]; lia].
  right. exists (Build_supply (S k) (S k) k). split; [apply sealed_ext, loop_drive|].
  unfold cost, least. cbn [current per_turn turns]. change (reach (S (S k))) with (S (S k) * S (reach (S k))). lia.
Qed.

End Driver.
