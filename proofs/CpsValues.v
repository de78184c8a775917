(** How the values and states of a program are related to those of its continuation-passing form.

    A function is related to its worker, or to a wrapper that gathers arguments for the worker.
    No value of the source is a continuation, so the relation says nothing of those.
    The target's heap has one more block, which holds the handlers. *)

From Mlc Require Export Limits Cps.

Lemma same_term_eq t : forall u, same_term t u = true -> t = u.
Proof.
  induction t as [t IH] using term_induction.
  assert (Hlist : forall ts us, incl ts (children t) -> all2 same_term ts us = true -> ts = us).
  { intros ts us Hin H%all2_Forall2. apply Forall2_eq. eapply Forall2_impl; [|exact H]. auto. }
  intros u H. destruct t as [ | o ts [] | | | | | s d arms [] | | | ], u as [ | o' us [] | | | | | s' d' arms' [] | | | ];
    try discriminate; simpl in *; split_tests; f_equal; auto using incl_refl, incl_tl.
  apply Forall2_eq. eapply Forall2_impl; [|apply all2_Forall2; eassumption].
  intros [p a] [q b] Hin%(in_map snd) Harm. simpl in *. split_tests. f_equal. auto.
Qed.

(** Splits a checker's conjunctions, and substitutes what it has found equal. *)
Ltac split_all :=
  split_tests; repeat match goal with H : same_term _ _ = true |- _ => apply same_term_eq in H end; subst.

(** Takes apart the terms that the checker's [H] has matched. *)
Ltac matched H := repeat match type of H with match ?x with _ => _ end = true => is_var x; destruct x; try discriminate H end.

(** * The target's environments *)

Definition included (e e' : env) := forall y v, PM.find y e = Some v -> PM.find y e' = Some v.
Definition at_depth (d : depth) (e : env) := forall y, PM.find y e <> None <-> bound d y = true.

Lemma included_refl e : included e e.
Proof. now intro. Qed.

Lemma included_trans e1 e2 e3 : included e1 e2 -> included e2 e3 -> included e1 e3.
Proof. unfold included. auto. Qed.

Lemma bound_succ d y : bound (Pos.succ d) y = true <-> y = level d \/ bound d y = true.
Proof. unfold level. destruct y; simpl; rewrite ?Pos.ltb_lt; lia. Qed.

Lemma bound_level d : bound d (level d) <> true.
Proof. simpl. now rewrite Pos.ltb_irrefl. Qed.

Lemma at_depth_empty : at_depth xH (PM.empty value).
Proof. intro y. rewrite PM.gempty. destruct y; simpl; rewrite ?Pos.ltb_lt; split; try easy. lia. Qed.

Lemma at_depth_add d v e : at_depth d e -> at_depth (Pos.succ d) (PM.add (level d) v e).
Proof. intros H y. rewrite bound_succ, find_add, <- (H y). destruct (Pos.eqb_spec y (level d)); intuition congruence. Qed.

Lemma included_add d v e : at_depth d e -> included e (PM.add (level d) v e).
Proof. intros H y v' Hy. rewrite PM.gso; auto. intros ->. apply (bound_level d), H. congruence. Qed.

Lemma under_spec d ys f : under d ys f = true -> exists d', deeper d ys = Some d' /\ f d' = true.
Proof. unfold under. destruct deeper; [eauto | easy]. Qed.

Lemma extend_deeper ys : forall vs d d' e, deeper d ys = Some d' -> at_depth d e -> length ys = length vs ->
  at_depth d' (extend ys vs e) /\ included e (extend ys vs e) /\ Forall2 (fun y v => PM.find y (extend ys vs e) = Some v) ys vs.
Proof.
  induction ys as [|y ys IH]; intros [|v vs] d d' e H He Hlength; try easy; simpl in *; [inv H; auto using included_refl|].
  destruct (y == level d) eqn:Hy; [split_tests | easy].
  destruct (IH vs _ _ _ H (at_depth_add d v e He)) as (? & Hincl & ?); [lia|].
  repeat apply conj; eauto using included_trans, included_add. constructor; auto. apply Hincl, PM.gss.
Qed.

Lemma lookup_cons {K A} `{Decidable K} (k k' : K) (a : A) l : lookup k ((k', a) :: l) = if decide k k' then Some a else lookup k l.
Proof. unfold lookup, equal. simpl. now destruct decide. Qed.

Lemma find_recursive y e group :
  PM.find y (recursive e group) = match lookup y group with Some u => Some (VLambda e group u) | None => PM.find y e end.
Proof.
  unfold recursive. generalize group at 1 4. intro all. induction group as [|[x u] group IH]; [reflexivity|].
  rewrite lookup_cons. simpl. destruct decide as [-> | Hne]; [apply PM.gss | now rewrite PM.gso].
Qed.

Lemma lookup_deeper y (group : list (var * term)) : forall d d', deeper d (map fst group) = Some d' ->
  match lookup y group with Some _ => bound d y <> true /\ bound d' y = true | None => bound d' y = true <-> bound d y = true end.
Proof.
  induction group as [|[x u] group IH]; intros d d' H; simpl in H; [now inv H|].
  destruct (x == level d) eqn:Hx; [split_tests | easy]. apply IH in H. rewrite lookup_cons.
  pose proof (bound_succ d y). pose proof (bound_level d). destruct decide as [-> | ], (lookup _ group); tauto.
Qed.

Lemma recursive_deeper group d d' e :
  deeper d (map fst group) = Some d' -> at_depth d e -> at_depth d' (recursive e group) /\ included e (recursive e group).
Proof.
  intros H He. split; intro y; rewrite find_recursive; apply (lookup_deeper y) in H; specialize (He y); destruct lookup;
    intuition congruence.
Qed.

Section Relation.

Variables (prims : primitives) (w : world) (P P' : linked).

(** Holds of the table of workers of each module. *)
Variable good : PM.t (symbol * nat) -> Prop.

Definition atom (e' : env) (a : term) : option value :=
  match a with
  | Var y => PM.find y e'
  | Op (Const c) [] _ => Some (literal_value c)
  | Op (Global g) [] _ => PM.find g (constants P')
  | _ => None
  end.

Definition atoms (e' : env) := Forall2 (fun a v => atom e' a = Some v).

Lemma atom_included e e' a v : included e e' -> atom e a = Some v -> atom e' a = Some v.
Proof. destruct a; simpl; auto. Qed.

Lemma atoms_included e e' l vs : included e e' -> atoms e l vs -> atoms e' l vs.
Proof. intro H. apply Forall2_impl. eauto using atom_included. Qed.

Definition describes_by (R : value -> value -> Prop) (W : nat -> value -> value -> Prop) (e' : env) (b : binding) (v : value) :=
  (forall a, as_value b = Some a -> exists v', atom e' a = Some v' /\ R v v') /\
  (forall a count, as_worker b = Some (a, count) -> exists v', atom e' a = Some v' /\ W count v v').

Definition scoped_by R W (names : scope) (e e' : env) :=
  forall x b, PM.find x names = Some b -> exists v, PM.find x e = Some v /\ describes_by R W e' b v.

(** [f] is [f0] with the arguments [vs]. *)
Definition partial (f0 : value) (vs : list value) (f : value) :=
  is_function f /\ forall n, apply (call prims w Plain P (S n)) f0 vs =~ ret f.

Inductive related : value -> value -> Prop :=
  | related_data v v' : same_data related v v' -> related v v'
  | related_unary f f' : worker 1 f f' -> related f f'
  | related_wrapper f f0 f0' vs vs' count l d e' group' u :
      worker (length vs + count) f0 f0' -> Forall2 related vs vs' -> partial f0 vs f ->
      at_depth d (recursive e' group') -> atoms (recursive e' group') l (f0' :: vs') -> wrapper count l d u = true ->
      related f (VLambda e' group' u)
with worker : nat -> value -> value -> Prop :=
  | worker_intro workers fuel outer bs d e group e' group' t u count :
      let names := declare_all (map fst group) bs outer in
      good workers -> scoped_by related worker outer e (recursive e' group') -> at_depth d (recursive e' group') ->
      all2 (fun f => group_member (convert workers fuel) names d group' (snd f)) group bs = true ->
      function (convert workers fuel) names count t d u = true ->
      worker count (VLambda e group t) (VLambda e' group' u).

Definition describes := describes_by related worker.
Definition scoped := scoped_by related worker.

Lemma related_structural : structural related.
Proof. split; [apply related_data | intros v v' [ | ? ? [] | ? ? ? ? ? ? ? ? ? ? ? ? ? []]; simpl; auto]. Qed.

Lemma scoped_empty e e' : scoped no_names e e'.
Proof. intros x b. unfold no_names. now rewrite PM.gempty. Qed.

Lemma scoped_included names e e' e'' : included e' e'' -> scoped names e e' -> scoped names e e''.
Proof.
  intros Hincl H x b (v & ? & Hvalue & Hworker)%H. exists v. repeat split; auto.
  - intros a (? & ? & ?)%Hvalue. eauto using atom_included.
  - intros a count (? & ? & ?)%Hworker. eauto using atom_included.
Qed.

Lemma scoped_add names e e' x b v : scoped names e e' -> describes e' b v -> scoped (PM.add x b names) (PM.add x v e) e'.
Proof. intros H Hb y b'. rewrite !find_add. destruct Pos.eqb; [intros [= <-]; eauto | apply H]. Qed.

Lemma scoped_atom names e e' x a v v' :
  scoped names e e' -> atom e' a = Some v' -> related v v' -> scoped (stands_for x a names) (PM.add x v e) e'.
Proof. intros. apply scoped_add; auto. split; [intros ? [= <-]; eauto | easy]. Qed.

Lemma scoped_rename e' ys vs' : Forall2 (fun y v => PM.find y e' = Some v) ys vs' ->
  forall xs vs names e, Forall2 related vs vs' -> scoped names e e' -> scoped (rename xs ys names) (extend xs vs e) e'.
Proof. induction 1; intros [|x' xs] vs names e Hvs He; inv Hvs; simpl; eauto using scoped_atom. Qed.

(** Binding related values on both sides. *)
Lemma scoped_extend names e e' d d' xs ys vs vs' :
  scoped names e e' -> at_depth d e' -> deeper d ys = Some d' -> Forall2 related vs vs' -> length ys = length vs ->
  at_depth d' (extend ys vs' e') /\ included e' (extend ys vs' e') /\ scoped (rename xs ys names) (extend xs vs e) (extend ys vs' e').
Proof.
  intros He Hd Hys Hvs Hlength. rewrite (Forall2_length _ _ _ Hvs) in Hlength.
  destruct (extend_deeper _ _ _ _ _ Hys Hd Hlength) as (? & ? & ?). eauto 6 using scoped_rename, scoped_included.
Qed.

Lemma worker_plain workers fuel names d e e' group' t u count :
  good workers -> scoped names e (recursive e' group') -> at_depth d (recursive e' group') ->
  function (convert workers fuel) names count t d u = true -> worker count (VLambda e [] t) (VLambda e' group' u).
Proof. intros. now apply (worker_intro workers fuel names [] d). Qed.

Lemma wrapper_related f f' count a d e' group' u :
  worker count f f' -> at_depth d (recursive e' group') -> atom (recursive e' group') a = Some f' ->
  wrapper count [a] d u = true -> related f (VLambda e' group' u).
Proof.
  intros Hworker Hd Ha Hu. apply (related_wrapper f f f' [] [] count [a] d); auto; [|now repeat constructor].
  split; [now destruct Hworker | easy].
Qed.

Lemma member_described conv names d e' group' t b f :
  at_depth d (recursive e' group') -> group_member conv names d group' t b = true ->
  (forall count u, function conv names count t d u = true -> worker count f (VLambda e' group' u)) ->
  describes (recursive e' group') b f.
Proof.
  intros Hd H Hworker.
  assert (Hdefined : forall a test,
    match a with Var y => match lookup y group' with Some u => test u | None => false end | _ => false end = true ->
    exists u, atom (recursive e' group') a = Some (VLambda e' group' u) /\ test u = true).
  { intros [y | | | | | | | | | ] test Ha; try easy. simpl. rewrite find_recursive. destruct lookup; [eauto | easy]. }
  destruct b as [value [[a count]|]]; unfold group_member in H; cbn [as_worker as_value] in H.
  - apply andb_prop in H as [(u & Ha & Hu)%Hdefined Hvalue]. split; simpl.
    + intros a' ->. apply Hdefined in Hvalue as (u' & ? & ?). eauto using wrapper_related.
    + intros ? ? [= <- <-]. eauto.
  - destruct value as [a|]; [|easy]. apply Hdefined in H as (u & ? & ?).
    split; [intros ? [= <-]; eauto using related_unary | easy].
Qed.

Lemma scoped_recursive workers fuel outer bs d e group e' group' :
  let names := declare_all (map fst group) bs outer in
  good workers -> scoped outer e (recursive e' group') -> at_depth d (recursive e' group') ->
  all2 (fun f => group_member (convert workers fuel) names d group' (snd f)) group bs = true ->
  scoped names (recursive e group) (recursive e' group').
Proof.
  intros names Hgood He Hd H.
  assert (Hmembers : Forall2 (fun f b => describes (recursive e' group') b (VLambda e group (snd f))) group bs).
  { eapply Forall2_impl; [|apply all2_Forall2, H]. intros f b _ Hf.
    apply (member_described _ _ _ _ _ _ _ _ Hd Hf). intros. now apply (worker_intro workers fuel outer bs d). }
  unfold names, recursive at 1, declare_all. revert Hmembers. generalize group at 1 4. clear - He.
  induction 1; simpl; auto using scoped_add.
Qed.

(** What a worker is, ready to be entered. *)
Lemma worker_open count f f' : worker count f f' ->
  exists workers fuel names d d' e group e' group' xs more body ys k body',
    f = VLambda e group (Fun (xs ++ more) body) /\ f' = VLambda e' group' (Fun (ys ++ [k]) body') /\
    (length xs = count /\ length ys = count /\ 0 < count) /\
    good workers /\ scoped names (recursive e group) (recursive e' group') /\ at_depth d (recursive e' group') /\
    deeper d (ys ++ [k]) = Some d' /\
    convert workers fuel (Build_context (rename xs ys names) []) (lambda more body) (Named k) d' body' = true.
Proof.
  intros [workers fuel outer bs d e group e' group' t u n names Hgood He Hd Hgroup H]. unfold function in H.
  destruct t as [ | | xs body | | | | | | | ], u as [ | | ys body' | | | | | | | ]; try easy.
  destruct (skipn n ys) as [|k []] eqn:Hk; try easy.
  apply andb_prop in H as [[Hpositive%Nat.ltb_lt Hcount%Nat.leb_le]%andb_prop (d' & Hys & Hbody)%under_spec].
  exists workers, fuel, names, d, d', e, group, e', group', (firstn n xs), (skipn n xs), body, (firstn n ys), k, body'.
  rewrite <- Hk, !firstn_skipn, !firstn_length. apply (f_equal (@length _)) in Hk. rewrite skipn_length in Hk. simpl in Hk.
  repeat apply conj; auto; try lia. now apply (scoped_recursive workers fuel outer bs d).
Qed.

Lemma worker_partial count f f' vs : worker count f f' -> 0 < length vs < count -> exists g, partial f vs g.
Proof.
  intros (? & ? & ? & ? & ? & e & group & ? & ? & xs & more & body & ? & ? & ? & -> & _ & (Hxs & _) & _)%worker_open Hvs.
  rewrite <- (firstn_skipn (length vs) xs), <- app_assoc.
  pose proof (firstn_length (length vs) xs) as Hfirst. pose proof (skipn_length (length vs) xs) as Hrest.
  destruct (skipn (length vs) xs) as [|y rest]; [simpl in Hrest; lia|].
  exists (VLambda (extend (firstn (length vs) xs) vs (recursive e group)) [] (Fun ((y :: rest) ++ more) body)).
  split; [exact I|]. intros n s. rewrite apply_lambda; [reflexivity | intro E; rewrite E in Hfirst; simpl in Hfirst |]; lia.
Qed.

(** * States *)

Definition cell : address := static handlers_name.

(** The states are related, and the target's handlers are [handlers]. *)
Record holding (handlers : value) (s t : state) : Prop := {
  other_blocks : forall a, a <> cell -> opt_rel (objects related) (PM.find a (heap s)) (PM.find a (heap t));
  source_lacks : PM.find cell (heap s) = None;
  target_has : exists o, PM.find cell (heap t) = Some o /\ tag_of o = 0%Z /\ size_of o = 1%Z /\ field o 0 = handlers;
  no_address : address_of handlers = None;
  same_next : next s = next t;
  same_past : past s = past t;
  same_cells : map_rel related (cells s) (cells t)
}.

Definition with_handlers (handlers : value) := Build_setting lockstep related (holding handlers).

Lemma holding_put handlers s t a o p : holding handlers s t -> a <> cell -> objects related o p -> holding handlers (put a o s) (put a p t).
Proof.
  intros [] Ha Hop. split; simpl; rewrite ?PM.gso by congruence; auto.
  intros b Hb. rewrite !find_add. destruct Pos.eqb; auto using opt_some.
Qed.

Lemma handlers_lawful handlers : lawful (with_handlers handlers).
Proof.
  split; simpl; try (now intros s t []); [apply related_structural | | | | ].
  - intros s t a o [Hblocks Hlacks] Ho. assert (Ha : a <> cell) by congruence. destruct (Hblocks a Ha); inv Ho. eauto.
  - intros s t a o p H Ha Hop. apply holding_put; auto. intros ->. apply Ha, H.
  - intros s t o p H Hop. destruct (holding_put _ _ _ (dynamic (next s)) o p H ltac:(discriminate) Hop).
    unfold grow. rewrite <- (same_next _ _ _ H). now split.
  - intros s t e []. split; simpl; auto. congruence.
Qed.

End Relation.
