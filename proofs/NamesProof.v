(** In a program of well-named units with distinct names, each unit's definitions are the ones that are linked. *)

From Mlc Require Export Names.

Lemma distinct_from_NoDup names : forall seen, distinct_from seen names = true ->
  NoDup names /\ forall g, In g names -> PM.find g seen = None.
Proof.
  induction names as [|g names IH]; simpl; intros seen H; [split; [constructor | easy]|].
  apply andb_prop in H as [Hg [Hnames Hunseen]%IH]. rewrite PM.mem_find in Hg. split.
  - constructor; [|exact Hnames]. intros H%Hunseen. now rewrite PM.gss in H.
  - intros h [<- | H%Hunseen]; [now destruct PM.find|]. rewrite find_add in H. now destruct Pos.eqb.
Qed.

Lemma distinct_NoDup names : distinct names = true -> NoDup names.
Proof. apply distinct_from_NoDup. Qed.

Lemma owns_owner {A} m (defs : list (symbol * A)) g a : owns m defs = true -> In (g, a) defs -> owner g = module_name m.
Proof. intros [H _]%andb_prop Hin. rewrite forallb_forall in H. exact (proj1 (Pos.eqb_eq _ _) (H _ Hin)). Qed.

Lemma one_unit_a_name p m m' : NoDup (map module_name p) -> In m p -> In m' p -> module_name m = module_name m' -> m = m'.
Proof.
  induction p as [|n p IH]; [easy|]. intros [Hnew Hp]%NoDup_cons_iff [-> | Hm] [-> | Hm'] Hsame; auto; destruct Hnew.
  - rewrite Hsame. now apply in_map.
  - rewrite <- Hsame. now apply in_map.
Qed.

Lemma NoDup_app {A} (l l' : list A) : NoDup l -> NoDup l' -> (forall a, In a l -> ~ In a l') -> NoDup (l ++ l').
Proof.
  induction 1 as [|a l Ha _ IH]; simpl; intros Hl' Hapart; [exact Hl'|]. constructor; [|auto].
  intros [H | H]%in_app_or; [easy | now apply (Hapart a (or_introl eq_refl))].
Qed.

Lemma owned_once {A} (defs : module -> list (symbol * A)) p :
  NoDup (map module_name p) -> (forall m, In m p -> owns m (defs m) = true) -> NoDup (map fst (flat_map defs p)).
Proof.
  induction p as [|m p IH]; simpl; [constructor|]. intros [Hnew Hp]%NoDup_cons_iff Howns. rewrite map_app. apply NoDup_app; auto.
  - apply distinct_NoDup. now destruct (andb_prop _ _ (Howns m (or_introl eq_refl))).
  - intros ? ([g a] & <- & Ha)%in_map_iff ([h b] & Hh & (m' & Hm' & Hb)%in_flat_map)%in_map_iff. simpl in Hh. subst h.
    apply Hnew. rewrite <- (owns_owner m (defs m) g a), (owns_owner m' (defs m') g b); auto using in_map.
Qed.

Lemma find_table_once {A} (l : list (positive * A)) k a : NoDup (map fst l) -> In (k, a) l -> PM.find k (table l) = Some a.
Proof.
  induction l as [|[k' a'] l IH]; [easy|]. simpl. intros [Hnew Hl]%NoDup_cons_iff [[= -> ->] | Hin]; [apply PM.gss|].
  rewrite PM.gso; auto. intros ->. apply Hnew, (in_map fst _ _ Hin).
Qed.

(** * Static data *)

(** [v] is the value of the definition [t] of [g], by what was known of [all] the globals before it. *)
Definition laid_out (all : PM.t value) (g : symbol) (t : term) (v : value) : Prop :=
  exists known blocks, datum known g t = Some (v, blocks) /\ forall h u, PM.find h known = Some u -> PM.find h all = Some u.

Lemma lay_out_names defs : forall known i, lay_out known defs = Some i -> map fst (fst i) = map fst defs.
Proof.
  induction defs as [|[g t] defs IH]; simpl; intros known i H; [now inv H|].
  destruct datum as [[v blocks]|]; [|easy]. destruct (lay_out _ defs) eqn:Hrest; inv H. simpl. f_equal. eauto.
Qed.

Lemma lay_out_values all g t defs : In (g, t) defs -> forall known i, lay_out known defs = Some i ->
  (forall h u, PM.find h known = Some u -> PM.find h all = Some u) -> (forall h u, In (h, u) (fst i) -> PM.find h all = Some u) ->
  exists v, PM.find g all = Some v /\ laid_out all g t v.
Proof.
  induction defs as [|[g' t'] defs IH]; [easy|]. simpl. intros Hin known i H Hknown Hall.
  destruct (datum known g' t') as [[v blocks]|] eqn:Hdatum; [|easy]. destruct (lay_out _ defs) eqn:Hrest; inv H. simpl in Hall.
  destruct Hin as [[= -> ->] | Hin]; [exists v; split; [auto | now exists known, blocks]|].
  apply (IH Hin _ _ Hrest); auto. intros h u. rewrite find_add. destruct (Pos.eqb_spec h g') as [-> | _]; [intros [= <-]|]; auto.
Qed.

Lemma image_names p : forall images, all_some image_of p = Some images -> map fst (flat_map fst images) = map fst (flat_map statics p).
Proof.
  induction p as [|m p IH]; simpl; intros images H; [now inv H|].
  destruct (image_of m) eqn:Hm; [|easy]. destruct (all_some _ p); inv H. simpl. rewrite !map_app. f_equal; eauto using lay_out_names.
Qed.

Lemma all_some_in {A B} (f : A -> option B) a l : In a l -> forall l', all_some f l = Some l' -> exists b, f a = Some b /\ In b l'.
Proof.
  induction l as [|a' l IH]; [easy|]. simpl. intros Hin l' H. destruct (f a') eqn:Ha'; [|easy]. destruct (all_some f l); inv H.
  destruct Hin as [-> | Hin]; [|destruct (IH Hin _ eq_refl) as (? & ? & ?)]; simpl; eauto.
Qed.

Section Linked.

Context {p : program} {images : list image} (Himages : all_some image_of p = Some images).

Lemma constant_defined g v : PM.find g (constants (link p images)) = Some v -> exists m t, In m p /\ In (g, t) (statics m).
Proof.
  intro Hg. assert (H : In g (map fst (flat_map fst images))) by exact (in_map fst _ _ (find_table_in _ _ _ Hg)).
  clear Hg. rewrite (image_names _ _ Himages) in H.
  apply in_map_iff in H as ([? t] & Hg & (m & ? & ?)%in_flat_map). simpl in Hg. subst. eauto.
Qed.

Hypothesis (Hunits : NoDup (map module_name p)) (Hnamed : forall m, In m p -> well_named m = true).

Lemma functions_once : NoDup (map fst (flat_map functions p)).
Proof. apply owned_once; [exact Hunits|]. now intros m []%Hnamed%andb_prop. Qed.

Lemma function_linked m f F : In m p -> In (f, F) (functions m) -> PM.find f (bodies (link p images)) = Some F.
Proof. intros Hm Hf. apply find_table_once; [exact functions_once | apply in_flat_map; eauto]. Qed.

Lemma static_linked m g t : In m p -> In (g, t) (statics m) ->
  exists v, PM.find g (constants (link p images)) = Some v /\ laid_out (constants (link p images)) g t v.
Proof.
  intros Hm Hg. destruct (all_some_in _ _ _ Hm _ Himages) as (i & Hi & Hin).
  apply (lay_out_values _ _ _ _ Hg _ _ Hi); intros h u; [now rewrite PM.gempty|]. intro Hh.
  apply find_table_once; [|apply in_flat_map; eauto]. change (NoDup (map fst (flat_map fst images))). rewrite (image_names _ _ Himages).
  apply owned_once; [exact Hunits|]. now intros n []%Hnamed%andb_prop.
Qed.

End Linked.
