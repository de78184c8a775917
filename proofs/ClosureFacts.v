(** What the tables of [Closure.v] say of the target, and why the checker may read the target as it does.

    Nothing here speaks of the source's terms. A scope [describes] the target's environment, given the
    values [r] that stand for the source's variables. *)

From Mlc Require Export Converted Closure.
From Mlc Require AlikeProof.

(** * Lists *)

Lemma all_some_Forall2 {A B} (f : A -> option B) l : forall l', all_some f l = Some l' -> Forall2 (fun a b => f a = Some b) l l'.
Proof.
  induction l as [|a l IH]; simpl; intros l' H; [now inv H|].
  destruct (f a) eqn:Ha; [|easy]. destruct (all_some f l); inv H. auto.
Qed.

Lemma Forall2_through {A B C} (R : A -> B -> Prop) (S : A -> C -> Prop) (Q : B -> C -> Prop) l l' :
  (forall a b, R a b -> exists c, S a c /\ Q b c) -> Forall2 R l l' -> exists l'', Forall2 S l l'' /\ Forall2 Q l' l''.
Proof. intro H. induction 1 as [|a b l l' (c & ? & ?)%H _ (cs & ? & ?)]; eauto. Qed.

Lemma Forall2_at {A B} (R : A -> B -> Prop) l l' i a : Forall2 R l l' -> nth_error l i = Some a -> exists b, nth_error l' i = Some b /\ R a b.
Proof. intros H Ha. destruct (Forall2_nth _ _ _ H i); inv Ha. eauto. Qed.

Lemma Forall2_by_index {A B} (R : A -> B -> Prop) l : forall l',
  length l = length l' -> (forall i a b, nth_error l i = Some a -> nth_error l' i = Some b -> R a b) -> Forall2 R l l'.
Proof.
  induction l as [|a l IH]; intros [|b l'] Hlength H; try discriminate; constructor; [now apply (H 0)|].
  apply IH; [now injection Hlength | exact (fun i => H (S i))].
Qed.

Lemma unsnoc_spec {A} (l : list A) : forall front z, unsnoc l = Some (front, z) -> l = front ++ [z].
Proof.
  induction l as [|a l IH]; simpl; intros front z H; [easy|].
  destruct (unsnoc l) as [[front' z']|] eqn:Hl; inv H; [now rewrite (IH _ _ eq_refl) | now destruct l].
Qed.

Lemma assign_app xs ys : forall vs ws e, length xs = length vs -> assign (xs ++ ys) (vs ++ ws) e = assign ys ws (assign xs vs e).
Proof. induction xs; intros [|v vs] ws e H; try discriminate; simpl; auto. Qed.

Lemma members_at group i v : nth_error (members group) i = Some v -> v = VClosure group i [].
Proof.
  unfold members. rewrite nth_error_map. destruct (nth_error _ i) as [j|] eqn:Hj; intros [= <-].
  assert (Hi : i < length (seq 0 (length group))) by (apply nth_error_Some; congruence).
  apply (nth_error_nth _ _ 0) in Hj. rewrite seq_length in Hi. rewrite seq_nth in Hj by exact Hi. now subst.
Qed.

Lemma members_length group : length (members group) = length group.
Proof. unfold members. now rewrite map_length, seq_length. Qed.

(** * Computations *)

Lemma each_pure {A B} (f : A -> M B) l l' s : Forall2 (fun a b => forall s, f a s = Done b s) l l' -> each f l s = Done l' s.
Proof. induction 1 as [|a b l l' Hab _ IH]; [reflexivity|]. cbn [each]. unfold bind, handle. now rewrite Hab, IH. Qed.

Lemma each_then_pure {A B} (f : A -> M B) l later vs : (forall s, each f later s = Done vs s) ->
  forall s, each f (l ++ later) s = (us <- each f l ;; ret (us ++ vs)) s.
Proof.
  intro H. induction l as [|a l IH]; intro s; [apply H|]. cbn [each app]. unfold bind, handle in *.
  destruct (f a s); try reflexivity. rewrite IH. now destruct (each f l _).
Qed.

Lemma each_length {A B} (f : A -> M B) l : forall s vs s', each f l s = Done vs s' -> length vs = length l.
Proof.
  induction l as [|a l IH]; cbn [each]; unfold bind, handle; intros s vs s' H; [now inv H|].
  destruct (f a s); try easy. destruct (each f l _) eqn:Hl; inv H. simpl. eauto.
Qed.

Lemma apply_app call us vs : forall f s, apply call f (us ++ vs) s = (g <- apply call f us ;; apply call g vs) s.
Proof. induction us; intros f s; [reflexivity|]. cbn [apply app]. rewrite bind_assoc. now apply bind_ext. Qed.

Lemma sealed_twice m s : sealed (sealed m) s = sealed m s.
Proof. unfold sealed, handle. now destruct (m s) as [ | [] | | | ]. Qed.

Section Target.

Variable T : conversion.

Notation P := (target T).
Notation run := (run_target T).
Notation enter_target n := (enter (target_prims T) (target_world T) Plain P n (ask_target T n)).
Notation operate_target n := (operate (target_prims T) (target_world T) P (ask_target T n)).

Lemma run_operation n e o us roots s : run n e (Op o us roots) s = (vs <- each (run n e) us ;; operate_target n o vs) s.
Proof. reflexivity. Qed.

Lemma all_pure e us vs n s : Forall2 (pure T e) us vs -> each (run n e) us s = Done vs s.
Proof. intro H. apply each_pure. eapply Forall2_impl; [|exact H]. auto. Qed.

Lemma run_on_pure e o us vs roots n s : Forall2 (pure T e) us vs -> run n e (Op o us roots) s = operate_target n o vs s.
Proof. intro H. rewrite run_operation. unfold bind, handle. now rewrite (all_pure _ _ _ _ _ H). Qed.

Lemma variable_pure e y v : has e y v -> pure T e (Var y) v.
Proof. intros H n s. cbn. now rewrite H. Qed.

Lemma global_pure e g roots v : PM.find g (constants P) = Some v -> pure T e (Op (Global g) [] roots) v.
Proof. intros H n s. cbn. unfold global. now rewrite H. Qed.

Lemma applied_later e head args roots later vs n s : Forall2 (pure T e) later vs ->
  run n e (Op Apply (head :: args ++ later) []) s = (f <- run n e (Op Apply (head :: args) roots) ;; apply (ask_target T n) f vs) s.
Proof.
  intro H. unfold bind at 1, handle at 1. rewrite !run_operation. cbn [each]. unfold bind, handle.
  destruct (run n e head s); try reflexivity. rewrite (each_then_pure _ _ _ vs) by (intro; now apply all_pure).
  unfold bind, handle. destruct (each _ args _); try reflexivity. apply apply_app.
Qed.

Lemma enter_code F args n s : length (parameters F) = length args ->
  enter_target n F args s = sealed (run n (assign (parameters F) args (PM.empty _)) (code F)) s.
Proof.
  intro H. unfold enter, framed, sealed, handle. rewrite define_then, H, Nat.eqb_refl.
  unfold bind, handle, run_target. now destruct eval.
Qed.

Lemma enter_by_name f F args n s : PM.find f (bodies P) = Some F -> ask_target T (S n) (Enter f args) s = enter_target n F args s.
Proof. intro H. unfold ask_target. cbn [call serve]. now rewrite H. Qed.

Definition own_closure (F : function) group i := if has_closure F then [VClosure group i []] else [].

Section OneClosure.

Context {group : list (symbol * list (nat + value))} {i : nat} {f : symbol} {slots : list (nat + value)} {F : function}.
Hypothesis (member_is : nth_error group i = Some (f, slots)) (code_is : PM.find f (bodies P) = Some F).

Lemma feed_closure held a n s :
  ask_target T (S n) (Feed (VClosure group i held) a) s =
  if length held + S (length (own_closure F group i)) <? length (parameters F) then Done (VClosure group i (held ++ [a])) s
  else enter_target n F (held ++ a :: own_closure F group i) s.
Proof.
  unfold ask_target. cbn [call serve]. rewrite member_is. unfold bind, handle. cbn [need ret fst]. rewrite code_is.
  cbn [need ret]. rewrite app_length. unfold own_closure. cbn [length]. now destruct Nat.ltb.
Qed.

(** To apply a closure to all its arguments is to call its function. *)
Lemma apply_in_full n args : forall held s, args <> [] ->
  length held + length args + length (own_closure F group i) = length (parameters F) ->
  apply (ask_target T n) (VClosure group i held) args s = ask_target T n (Enter f (held ++ args ++ own_closure F group i)) s.
Proof.
  induction args as [|a args IH]; intros held s Hargs Hlength; [easy|]. destruct n as [|n]; [reflexivity|].
  cbn [apply]. unfold bind at 1, handle. rewrite feed_closure. destruct args as [|b args]; simpl in Hlength.
  - rewrite (proj2 (Nat.ltb_ge _ _)), (enter_by_name _ _ _ _ _ code_is) by lia. apply bind_ret.
  - rewrite (proj2 (Nat.ltb_lt _ _)), IH, <- app_assoc by (rewrite ?app_length; simpl; easy || lia). reflexivity.
Qed.

(** A closure takes the arguments [xs] one by one, and then runs its code. *)
Lemma gathers rest body xs : forall held r, xs <> [] ->
  length held + length xs + length (own_closure F group i) = length (parameters F) ->
  (forall args, length xs = length args -> exists late e u,
     converts T no_labels (assign xs args r) e (lambda rest body) u /\
     forall n s, enter_target n F (held ++ args ++ own_closure F group i) s = delayed late (fun m => sealed (run m e u)) n s) ->
  implements T r (Fun (xs ++ rest) body) (VClosure group i held).
Proof.
  induction xs as [|x xs IH]; intros held r Hxs Hlength Hbody; [easy|]. apply takes; [exact I | intro a].
  destruct xs as [|x' xs]; simpl in Hlength.
  - destruct (Hbody [a] eq_refl) as (late & e & u & Hconverts & Hrun). apply (enters T _ _ _ late e u); [|exact Hconverts].
    intros n s. rewrite feed_closure, (proj2 (Nat.ltb_ge _ _)) by lia. apply Hrun.
  - apply (waits T _ _ _ (VClosure group i (held ++ [a]))).
    + intros n s. now rewrite feed_closure, (proj2 (Nat.ltb_lt _ _)) by lia.
    + apply IH; [easy | rewrite app_length; simpl; lia|]. intros args Hargs. rewrite <- app_assoc.
      apply (Hbody (a :: args)). simpl in *. congruence.
Qed.

End OneClosure.

(** * Scopes *)

Definition named (n : static_name) (v : value) : Prop :=
  match n with
  | Literal c => v = literal_value c
  | Static g => PM.find g (constants P) = Some v
  | Code f => v = closure f []
  end.

Definition closure_of (f : symbol) (v : value) : Prop :=
  exists group i slots, v = VClosure group i [] /\ nth_error group i = Some (f, slots).

Definition known (k : knowledge) (v : value) : Prop :=
  match k with Anything => True | Constant n => named n v | ClosureOf f => closure_of f v end.

Definition slots_hold (r : env) (xs : list var) (v : value) : Prop :=
  forall slot x, nth_error xs slot = Some x -> exists v', captured v slot = Some v' /\ has r x v'.

Definition contains (r : env) (c : content) (v : value) : Prop :=
  (forall x, itself c = Some x -> has r x v) /\ slots_hold r (in_slots c) v.

Definition keeps (ts : PM.t content) (r e : env) : Prop :=
  forall y c, PM.find y ts = Some c -> exists v, has e y v /\ contains r c v.

Record describes (C : scope) (L : labels) (r e : env) : Prop := {
  sources_known : map_rel known (sources C) r;
  targets_kept : keeps (targets C) r e;
  labels_paired : forall l l', same_label C l l' = true -> L l l'
}.

Lemma named_once n v v' : named n v -> named n v' -> v = v'.
Proof. destruct n; simpl; congruence. Qed.

Lemma no_slots r v : slots_hold r [] v.
Proof. now intros []. Qed.

Lemma contains_just r x v : has r x v -> contains r (just x) v.
Proof. split; [now intros ? [= <-] | apply no_slots]. Qed.

Lemma contains_grows r r' c v : grows r r' -> contains r c v -> contains r' c v.
Proof. intros Hgrows [Hitself Hslots]. split; auto. intros slot x (v' & ? & ?)%Hslots. eauto. Qed.

Lemma keeps_empty r e : keeps (PM.empty _) r e.
Proof. intros y c. now rewrite PM.gempty. Qed.

Lemma keeps_add ts r e y c v : keeps ts r e -> contains r c v -> keeps (PM.add y c ts) r (PM.add y v e).
Proof. intros Hts Hc y' c'. unfold has. rewrite !find_add. destruct Pos.eqb; [intros [= <-]; eauto | apply Hts]. Qed.

Lemma describes_inside xs ts b r e : map_rel known xs r -> keeps ts r e -> describes (inside xs ts b) no_labels r e.
Proof. split; auto. intros l l'. unfold same_label. cbn [forth inside]. now rewrite PM.gempty. Qed.

Lemma describes_holding C L r e y c v :
  describes C L r e -> contains r c v -> describes (holding C (PM.add y c (targets C))) L r (PM.add y v e).
Proof. intros [] Hc. split; auto. now apply keeps_add. Qed.

Lemma label_code_eqb a b : (label_code a =? label_code b)%positive = (a =? b)%Z.
Proof.
  destruct (Z.eqb_spec a b) as [-> | Hne]; [apply Pos.eqb_refl|].
  apply Pos.eqb_neq. intros H%(AlikeProof.key_code_injective (KInt a) (KInt b)). congruence.
Qed.

Lemma describes_label C L r e l l' : describes C L r e -> describes (with_label C l l') (and_label L l l') r e.
Proof.
  intros [? ? Hlabels]. split; auto. intros a b. specialize (Hlabels a b). unfold same_label, and_label in *. cbn [forth back with_label].
  rewrite !find_add, !label_code_eqb. destruct (Z.eqb_spec a l), (Z.eqb_spec b l'); auto 6; intro; split_tests; congruence.
Qed.

Lemma bind_one_describes C x y k C' L r e v :
  bind_one C x y k = Some C' -> describes C L r e -> known k v ->
  describes C' L (PM.add x v r) (PM.add y v e) /\ grows r (PM.add x v r).
Proof.
  unfold bind_one. rewrite PM.mem_find. intros HC [Hsources Htargets Hlabels] Hk.
  assert (Hgrows : grows r (PM.add x v r)).
  { intros x' v'. unfold has. rewrite find_add. destruct (Pos.eqb_spec x' x) as [-> | _]; [now destruct (Hsources x) | auto]. }
  destruct (PM.find x (sources C)); inv HC. repeat split; auto; simpl; [now apply map_rel_add|].
  apply keeps_add; [|apply contains_just, PM.gss]. intros y' c (v' & ? & ?)%Htargets. eauto using contains_grows.
Qed.

Lemma bind_known_length xs : forall C ys C', bind_known C xs ys = Some C' -> length ys = length xs.
Proof. induction xs; intros C [|[y k] ys] C'; simpl; try easy. destruct bind_one; [eauto | easy]. Qed.

Lemma bind_known_describes L ys vs : Forall2 (fun y v => known (snd y) v) ys vs -> forall xs C C' r e,
  bind_known C xs ys = Some C' -> describes C L r e ->
  describes C' L (assign xs vs r) (assign (map fst ys) vs e) /\ grows r (assign xs vs r) /\ Forall2 (has (assign xs vs r)) xs vs.
Proof.
  induction 1 as [|[y k] v ys vs Hk _ IH]; intros [|x xs] C C' r e HC' HC; simpl in *; try easy.
  - inv HC'. unfold grows. auto.
  - destruct (bind_one C x y k) as [C1|] eqn:HC1; [|easy].
    destruct (bind_one_describes _ _ _ _ _ _ _ _ v HC1 HC Hk) as [Hone Hgrows], (IH _ _ _ _ _ HC' Hone) as (? & Hgrows' & ?).
    split; [assumption|]. split; [intros ? ? ?; auto|]. constructor; [apply Hgrows', PM.gss | assumption].
Qed.

Lemma bind_all_length C xs ys C' : bind_all C xs ys = Some C' -> length ys = length xs.
Proof. intros <-%bind_known_length. now rewrite map_length. Qed.

Lemma bind_all_describes C xs ys C' L r e vs :
  bind_all C xs ys = Some C' -> describes C L r e -> length xs = length vs ->
  describes C' L (assign xs vs r) (assign ys vs e) /\ grows r (assign xs vs r).
Proof.
  intros HC' HC Hvs. edestruct (bind_known_describes L (map (fun y => (y, Anything)) ys) vs) as (H & ? & _); eauto.
  - apply Forall2_by_index; [apply bind_known_length in HC'; congruence|].
    now intros i a b (y & <- & _)%nth_error_In%in_map_iff.
  - rewrite map_map, map_id in H. auto.
Qed.

Lemma pass_on_keeps r xs vs : Forall2 (has r) xs vs -> forall ys ts ts' e,
  pass_on xs ys ts = Some ts' -> keeps ts r e -> keeps ts' r (assign ys vs e) /\ length ys = length vs.
Proof.
  induction 1 as [|x v xs vs Hx _ IH]; intros [|y ys] ts ts' e Hts' Hts; simpl in *; try easy; [now inv Hts'|].
  destruct (IH _ _ _ (PM.add y v e) Hts'); auto using keeps_add, contains_just.
Qed.

Section Reading.

Context {C : scope} {L : labels} {r e : env} (HC : describes C L r e).

Lemma origin_pure u x : origin C u = Some x -> exists v, pure T e u v /\ has r x v.
Proof.
  destruct u as [y | [] [|[y| | | | | | | | |] []] | | | | | | | | ]; try discriminate; simpl;
    (destruct (PM.find y (targets C)) as [c|] eqn:Hy; [|easy]);
    destruct (targets_kept _ _ _ _ HC _ _ Hy) as (v & Hv%variable_pure & Hitself & Hslots); [eauto|].
  intros (v' & Hcaptured & Hx)%Hslots. exists v'. split; [|exact Hx]. intros n s.
  rewrite (run_on_pure _ _ _ [v]) by auto. simpl. now rewrite Hcaptured.
Qed.

Lemma origins_pure us xs : all_some (origin C) us = Some xs -> exists vs, Forall2 (pure T e) us vs /\ Forall2 (has r) xs vs.
Proof. intros H%all_some_Forall2. revert H. apply Forall2_through, origin_pure. Qed.

Lemma plain_pure u : plain C u = true -> exists v, pure T e u v.
Proof.
  destruct (origin C u) as [x|] eqn:Hx; [destruct (origin_pure _ _ Hx) as (v & ? & _); eauto|]. unfold plain. rewrite Hx.
  destruct u as [y | [c| | | | | | | | | | | ] [] | | | | | | | | ]; try discriminate; [|now exists (literal_value c)].
  rewrite PM.mem_find. destruct (PM.find y (targets C)) eqn:Hy; [|easy].
  destruct (targets_kept _ _ _ _ HC _ _ Hy) as (v & ? & _). eauto using variable_pure.
Qed.

Lemma all_plain_pure us : forallb (plain C) us = true -> exists vs, Forall2 (pure T e) us vs.
Proof. induction us as [|u us IH]; simpl; [eauto|]. intros [[v ?]%plain_pure [vs ?]%IH]%andb_prop. eauto. Qed.

End Reading.

(** * Static data and direct calls *)

(** The tables of a unit tell the truth about the linked target. *)
Record truthful (U : tables) : Prop := {
  data_linked : forall g d, PM.find g (data U) = Some d -> exists v, PM.find g (constants P) = Some v /\ forall e, pure T e d v;
  cells_free : forall g, owned U g = true -> PM.find g (data U) = None -> PM.find g (constants P) = None;
  codes_linked : forall f F, PM.find f (codes U) = Some F -> PM.find f (bodies P) = Some F;
  readable_live : forall g, readable U g = true -> live T g;
  live_readable : forall g, owned U g = true -> live T g -> readable U g = true;
  entries_made : forall g f, PM.find g (entries U) = Some f -> entry T g f
}.

Context {U : tables} (HU : truthful U).

Lemma name_pure k : forall u n, name_within U k u = Some n -> exists v, named n v /\ forall e, pure T e u v.
Proof.
  induction k as [|k IH]; intros [ | [c | g | | | | | | | | f | | ] [] | | | | | | | | ] n H; simpl in H; try discriminate;
    try (inv H; eexists; split; [reflexivity | now intros ? ? ?]).
  destruct (PM.find g (data U)) as [d|] eqn:Hd; inv H. destruct (data_linked _ HU _ _ Hd) as (v & Hg & Hv).
  exists v. split; [|intro; now apply global_pure]. destruct (name_within U k d) eqn:Hn; [|exact Hg].
  destruct (IH _ _ Hn) as (v' & Hnamed & Hv'). specialize (Hv' (PM.empty _) 0 (start [])). rewrite Hv in Hv'. congruence.
Qed.

Lemma named_pure u n v e : name_of U u = Some n -> named n v -> pure T e u v.
Proof. intros (v' & Hv' & Hpure)%name_pure Hv. now rewrite (named_once _ _ _ Hv Hv'). Qed.

Lemma unfolded_run e u : same_run T e u e (unfolded U u).
Proof.
  destruct u as [ | [ | g | | | | | | | | | | ] [] | | | | | | | | ]; try (now intros ? ?). simpl.
  destruct (PM.find g (data U)) eqn:Hd; [|now intros ? ?]. destruct (data_linked _ HU _ _ Hd) as (v & Hg & Hv).
  intros n s. rewrite Hv. now apply global_pure.
Qed.

Lemma knowledge_true e u v : may_give T e u v -> known (knowledge_of U u) v.
Proof.
  intros (n & s & s' & Hrun).
  assert (Hname : known (match name_of U u with Some name => Constant name | None => Anything end) v).
  { destruct (name_of U u) eqn:Hn; [|exact I]. apply name_pure in Hn as (v' & ? & Hpure). rewrite Hpure in Hrun. now inv Hrun. }
  destruct u as [ | [] us | | | | | | | | ]; try exact Hname.
  rewrite run_operation in Hrun. unfold bind, handle in Hrun. destruct (each _ us s); inv Hrun. repeat econstructor.
Qed.

Lemma called_run C L r e f us us' roots : describes C L r e -> called U C f us = Some us' ->
  exists head args, us' = head :: args /\ same_run T e (Op (Call f) us roots) e (Op Apply us' []).
Proof.
  unfold called. intros HC H. destruct (PM.find f (codes U)) as [F|] eqn:HF; [apply (codes_linked _ HU) in HF | easy].
  destruct (length us == _) eqn:Hlength; [apply equal_eq in Hlength; simpl in H | easy].
  assert (Hcall : forall head args group i slots own,
            pure T e head (VClosure group i []) -> nth_error group i = Some (f, slots) -> args <> [] -> us = args ++ own ->
            Forall2 (pure T e) own (own_closure F group i) -> same_run T e (Op (Call f) us roots) e (Op Apply (head :: args) [])).
  { intros head args group i slots own Hhead Hi Hargs -> Hown n s. rewrite !run_operation. cbn [each]. unfold bind, handle.
    rewrite Hhead, (each_then_pure _ _ _ (own_closure F group i)) by (intro; now apply all_pure). unfold bind, handle.
    destruct (each _ args s) as [vs s'| | | | ] eqn:Hvs; try reflexivity. apply each_length in Hvs.
    symmetry. apply (apply_in_full Hi HF n vs []); [now destruct vs, args|].
    rewrite app_length, (Forall2_length _ _ _ Hown) in Hlength. simpl. lia. }
  unfold own_closure in Hcall. destruct (has_closure F).
  - destruct (unsnoc us) as [[[|a args] self]|] eqn:Hus; try easy. apply unsnoc_spec in Hus.
    destruct (origin C self) as [x|] eqn:Hx; [|easy]. destruct (origin_pure HC _ _ Hx) as (v & Hself & Hv). unfold has in Hv.
    destruct (sources_known _ _ _ _ HC x) as [|[ | | f'] v' Hknown]; try easy. injection Hv as ->.
    destruct (f =? f')%positive eqn:Hf; [injection H as <- | easy]. apply Pos.eqb_eq in Hf. rewrite <- Hf in Hknown.
    destruct Hknown as (group & i & slots & -> & Hi).
    do 2 eexists. split; [reflexivity|]. eapply Hcall; eauto. discriminate.
  - destruct us as [|a args]; inv H. do 2 eexists. split; [reflexivity|].
    apply (Hcall _ _ [(f, [])] 0 [] []); try easy. now rewrite app_nil_r.
Qed.

Lemma application_run C L r e : describes C L r e -> forall u k later us vs,
  application U C k u later = Some us -> Forall2 (pure T e) later vs ->
  forall n s, run n e (Op Apply us []) s = (f <- run n e u ;; apply (ask_target T n) f vs) s.
Proof.
  intros HC u. induction u as [u IH] using term_induction. intros k later us vs H Hlater n s.
  destruct u as [ | [ | | | | | | | | f | | | ] operands roots | | | | | | | | ]; try discriminate; cbn [application] in H.
  - destruct operands as [|head args]; [easy|]. destruct (k == _); [inv H; now apply applied_later|].
    destruct (forallb _ args) eqn:Hplain; [|easy]. destruct (all_plain_pure HC _ Hplain) as [ws Hargs].
    rewrite (IH head (or_introl eq_refl) _ _ _ (ws ++ vs) H) by now apply Forall2_app.
    unfold bind, handle. rewrite run_operation. cbn [each]. unfold bind, handle. destruct (run n e head s); try reflexivity.
    rewrite (all_pure _ _ _ _ _ Hargs). apply apply_app.
  - destruct (called U C f operands) as [us'|] eqn:Hcalled; inv H.
    destruct (called_run _ _ _ _ _ _ _ roots HC Hcalled) as (head & args & -> & Hsame).
    cbn [app]. rewrite (applied_later _ _ _ [] _ _ _ _ Hlater). now apply bind_ext.
Qed.

Lemma application_same C L r e k u us : describes C L r e -> application U C k u [] = Some us -> same_run T e u e (Op Apply us []).
Proof. intros HC H n s. rewrite (application_run _ _ _ _ HC _ _ _ _ [] H) by constructor. symmetry. apply bind_ret. Qed.

End Target.
