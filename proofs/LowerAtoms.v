(** The proof of cminor: variables, atoms and conditions.

    An atom changes no state. Its expressions have the words of its value on every machine that
    represents the state, so they may be evaluated at any time before the next collection. *)

From Mlc Require Export LowerFacts.
Local Open Scope Z_scope.

Section Atoms.

Context {Here : situation} {Given : assumptions}.

(** What the checks of a unit's static data establish. *)
Record unit_ok (U : lookups) : Prop := {
  own_linked : forall f g, PM.find f (own U) = Some g -> PM.find f (bodies P) = Some g;
  tables_laid : forall f, has_table U f = true -> exists g size,
    PM.find f (bodies P) = Some g /\ closable g = true /\ F (addr X (table_name f)) size (Entries (entries f (arity_of g)));
  cells_laid : forall g, has_cell U g = true -> PM.find g (constants P) = None -> F (addr X (cell_name g)) W (Cell g);
  literals_laid : forall t s v, describes T U t (Pointer s) = true -> constant (PM.empty value) t = Some v -> stands X F v (addr X s)
}.

(** * Variables *)

Record scope_ok (c : scope) : Prop := {
  places_below : forall x r, PM.find x (places c) = Some r -> (beyond r (width T (kind_of x)) <= bound c)%positive;
  places_apart : forall x r y q, PM.find x (places c) = Some r -> PM.find y (places c) = Some q ->
    x = y \/ (beyond r (width T (kind_of x)) <= q \/ beyond q (width T (kind_of y)) <= r)%positive;
  landings_around : forall l exit r ks, landing_of l (landings c) = Some (exit, r, ks) -> exit <= depth c
}.

(** Each variable that no collection has lost is held in its place. *)
Definition env_ok (where_ : PM.t positive) (E : env) (R : region) (s : state) (e : locals) : Prop :=
  forall x r, PM.find x where_ = Some r ->
  exists v, PM.find x E = Some v /\ (usable s x = true -> exists ws, held e r ws /\ stands_as X R (kind_of x) v ws).

Lemma width_positive k : (0 < width T k)%nat.
Proof. destruct k, T; cbn; lia. Qed.

Lemma env_same c E (R R' : region) s s' e e' n : env_ok (places c) E R s e -> scope_ok c ->
  included R R' -> kept s' = kept s -> same_below n e e' -> (bound c <= n)%positive -> env_ok (places c) E R' s' e'.
Proof.
  intros Henv Hc Hi Hkept Hsame Hn x r Hx. destruct (Henv x r Hx) as (v & Hv & Hheld). exists v. split; [easy|].
  unfold usable. rewrite Hkept. intros (ws & Hws & Hstands)%Hheld. exists ws. split; [|eauto using stands_as_more].
  apply (held_same _ _ _ _ Hws). intros y Hy. apply Hsame. rewrite (stands_as_width _ _ _ _ Hstands) in Hy.
  pose proof (places_below _ Hc _ _ Hx). lia.
Qed.

Inductive all_stand (R : region) : list kind -> list value -> list Z -> Prop :=
  | none_stand : all_stand R [] [] []
  | more_stand k ks v vs ws more : stands_as X R k v ws -> all_stand R ks vs more -> all_stand R (k :: ks) (v :: vs) (ws ++ more).

Lemma all_stand_values R vs ws : all_stand R (repeat Value (length vs)) vs ws <-> Forall2 (stands X R) vs ws.
Proof.
  split.
  - revert ws. induction vs; intros ws Hall; inversion Hall as [|? ? ? ? ? ? Hv]; subst; [easy|]. destruct Hv as (_ & w & -> & ?). constructor; auto.
  - induction 1 as [|v w]; [constructor|]. apply (more_stand _ _ _ _ _ [w]); [now apply stands_value | easy].
Qed.

Lemma all_stand_lengths R ks vs ws : all_stand R ks vs ws -> length vs = length ks /\ length ws = widths T ks.
Proof. induction 1 as [|? ? ? ? ? ? Hws%stands_as_width]; [easy|]. rewrite app_length. unfold widths in *. cbn [length fold_right]. lia. Qed.

Lemma all_stand_one R k vs ws : all_stand R [k] vs ws -> exists v, vs = [v] /\ stands_as X R k v ws.
Proof. inversion 1 as [|? ? ? ? ? ? ? Hnone]. inversion Hnone. rewrite app_nil_r. eauto. Qed.

(** * Expressions *)

Variable frame : Z.
Notation value := (value_of X frame).
Notation values := (values_of X frame).

Lemma operation_ok op a b e t : value e t (operation T op a b) = value e t (Binary op a b).
Proof.
  assert (Hconstants : forall x y, value e t (operation T op (Num x) (Num y)) = value e t (Binary op (Num x) (Num y))).
  { intros x y. unfold operation. destruct (apply_binary T op (unsigned T x) (unsigned T y)) as [n|] eqn:E; [|destruct op; reflexivity].
    destruct (Z.eqb_spec (unsigned T (signed T n)) n) as [Hn|]; [|destruct op; reflexivity]. rewrite <- Hn in E. destruct op; symmetry; exact E. }
  destruct a as [ | | | | | | | | op' x m]; try (now destruct op); [destruct b; [|apply Hconstants|..]; now destruct op|].
  destruct op; try easy. destruct op'; try easy. destruct m; try easy. destruct b; try easy. cbn. destruct value_of; [|easy].
  now rewrite unsigned_signed, !unsigned_add, add_unsigned, Z.add_assoc.
Qed.

Lemma substitute_ok args ws e e0 t : values e t args = Some ws -> held e0 1 ws ->
  forall a b, substitute T args a = Some b -> value e t b = value e0 t a.
Proof.
  intros Hargs%all_some_all Hheld. induction a; cbn [substitute]; intros b Hb; success Hb; try injection Hb as <-;
    rewrite ?operation_ok; cbn [value_of]; try easy; try now erewrite ?IHa, ?IHa1, ?IHa2 by eauto.
  pose proof (Forall2_nth _ _ _ Hargs (pred (Pos.to_nat x))) as Hnth. rewrite Hb in Hnth. inversion Hnth as [|b' w Hvalue Hb' Hw].
  rewrite Hvalue, <- (held_nth _ _ _ _ _ Hheld (eq_sym Hw)). f_equal. clear. count.
Qed.

Lemma untagged_test_ok a test e t w : untagged_test a = Some test -> value e t a = Some w ->
  exists b : bool, value e t test = Some (if b then 1 else 0) /\ w = (if b then 3 else 1).
Proof.
  unfold untagged_test. intros Ha Hw. success Ha. injection Ha as <-. untest. subst.
  remember (Binary op _ _) as test. cbn [value_of] in Hw. destruct (value e t test) as [x|] eqn:Hx; [|easy].
  assert (exists b : bool, x = if b then 1 else 0) as [b ->].
  { subst test. cbn [value_of] in Hx. success Hx. match goal with H : _ || _ = true |- _ => apply orb_prop in H as [Hop | Hop] end.
    - destruct op; try discriminate Hop; apply some_inj in Hx; symmetry in Hx; exact (ex_intro _ _ Hx).
    - untest. subst. apply some_inj in E0, Hx. subst. exists (Z.odd z).
      replace (unsigned T 1) with (Z.ones 1) by now destruct T. rewrite Z.land_ones, Zmod_odd by lia. now destruct T, Z.odd. }
  exists b. split; [easy|]. destruct T, b; now injection Hw as <-.
Qed.

Lemma condition_ok e t a : forall w (b : bool), value e t a = Some w -> unsigned T w = (if b then 3 else 1) ->
  value e t (condition a) = Some (if b then 1 else 0).
Proof.
  assert (Hplain : forall a w (b : bool), value e t a = Some w -> unsigned T w = (if b then 3 else 1) ->
                   value e t (Binary One a (Num 1)) = Some (if b then 1 else 0)).
  { intros ? w b Hw Hb. cbn. rewrite Hw, Hb. now destruct T, b. }
  induction a as [ | | | | | | | | op x _ y IH]; intros w b Hw Hb; try (eapply Hplain; eassumption).
  cbn [condition]. destruct untagged_test eqn:Htest.
  - destruct (untagged_test_ok _ _ _ _ _ Htest Hw) as (b' & -> & ->). now destruct T, b, b'.
  - destruct (_ && _) eqn:Hnot; [|eauto]. untest. subst. cbn [value_of] in *. destruct (value e t y) as [z|]; [|easy].
    injection Hw as <-. rewrite (IH z (negb b)); [now destruct T, b | easy|]. revert Hb. rewrite unsigned_twice, !unsigned_mod.
    clear. destruct (sizes T) as [[_ ->] | [_ ->]], b; cbn [negb]; arith.
Qed.

Lemma unbox_ok L s t e k a v w : heap_ok L s t -> is_raw k = true -> value e t a = Some w -> stands X L v w ->
  exists ws, values e t (unbox T k a) = Some ws /\ offered X L k v ws.
Proof.
  intros Hheap Hk Ha Hv. pose proof (fun n => value_plus frame e t a w n Ha (proj1 Hv)) as Hplus.
  set (read ch n := peek T ch (ram t) (unsigned T (w + n))).
  exists (match k, T with Float, _ => [read F64 0] | Int64, Ppc32 => [read Word W; read Word (2 * W)] | _, _ => [read (chunk_of_kind k) W] end).
  subst read. split; [|split].
  - unfold unbox, values_of. rewrite Z.add_0_r, (proj1 Hv). destruct k; try easy; [|destruct T eqn:HT ..]; cbn [all_some value_of];
      rewrite ?Hplus, ?Ha, ?HT; reflexivity.
  - now destruct k, T.
  - intros [Hno | Hholds]; [congruence|]. unfold stands_as. rewrite Hk.
    assert (exists n, v = VNumber k n) as [n ->] by (destruct k, v as [|[]| | | |]; try easy; eauto).
    destruct (block_of _ _ _ _ _ Hheap Hv) as (tag & cs & [Hbody _ _ Hfills Hrange]); [easy|]. inv Hbody; [|easy].
    exists n. repeat split; [easy|]. unfold boxed, raw_parts, exactly, id, bytes_in in *.
    destruct k; try easy; destruct T eqn:HT; cbn [map app fst snd fills chunk_of holds_content chunk_of_kind fold_right] in *;
      rewrite ?HT in *; unfold word_size, size_of_chunk, word_size in *; rewrite !unsigned_small by lia; rewrite ?Z.add_0_r;
      change (2 * 4) with (4 + 4); rewrite ?Z.add_assoc; intuition congruence.
Qed.

(** * Atoms *)

Variables (U : lookups) (n : nat) (call : request -> M Values.value).
Hypothesis HU : unit_ok U.

Definition source := eval prims the_world Rooted P n call.

Lemma source_quiet E o ts roots s : allocates_inline o = false -> calls o = false ->
  source E (Op o ts roots) s = (vs <- each (source E) ts ;; operate prims the_world P call o vs) s.
Proof. unfold source. cbn [eval]. now intros -> ->. Qed.

Lemma template_quiet p i kinds code : template_of T p i kinds = Some code -> allocates_inline (Prim p i) = false /\ calls (Prim p i) = false.
Proof. unfold template_of. cbn [allocates_inline calls]. destruct allocates; [easy|]. now rewrite !andb_false_r. Qed.

Lemma pooled_ok t is a v : pooled T U t is = Some a -> constant (PM.empty _) t = Some v -> exists s, a = Address s /\ stands X F v (addr X s).
Proof. unfold pooled. intros Ha Hv. success Ha. injection Ha as <-. apply find_some in E0 as [_ ?]. eauto using literals_laid. Qed.

Lemma literal_ok c a e t : literal_expr T U c = Some a -> exists w, value e t a = Some w /\ stands X F (literal_value c) w.
Proof.
  destruct c; cbn [literal_expr]; intro Ha; success Ha; try (eapply pooled_ok in Ha as (? & -> & ?); [|reflexivity]; now eexists).
  all: injection Ha as <-; eexists; (split; [reflexivity|]); try now apply stands_int.
  apply (literals_laid _ HU (Op (Const (LException n0)) [] [])); [|easy]. cbn [describes]. now rewrite E, equal_refl.
Qed.

Lemma closure_block L s t group i w : heap_ok L s t -> stands X L (VClosure group i []) w ->
  exists f slots m, nth_error group i = Some (f, slots) /\ waits P group i [] m /\
    block_is L s t (VClosure group i []) w 247 (Codes (entries f m) :: map Ref (map (slot_value group) slots)).
Proof.
  intros Hheap Hv. destruct (block_of _ _ _ _ _ Hheap Hv) as (tag & cs & Hblock); [easy|].
  inversion Hblock as [Hbody _ _ _ _]. inversion Hbody; subst; [eauto 6|]. destruct held, more; try easy; cbn in *; lia.
Qed.

Section Machine.

Variables (where_ : PM.t positive) (E : env) (L : layout) (s : state) (e : locals) (t : machine).
Hypotheses (Henv : env_ok where_ E L s e) (Hheap : heap_ok L s t).

Definition atom_result (loose : bool) (k : kind) (es : list expr) (r : result Values.value) : Prop :=
  r = Wrong \/ exists v ws, r = Done v s /\ values e t es = Some ws /\ offered X L k v ws /\ (loose = false -> stands_as X L k v ws).

Lemma strictly loose k es v ws : values e t es = Some ws -> stands_as X L k v ws -> atom_result loose k es (Done v s).
Proof. right. exists v, ws. repeat split; eauto using stands_as_width. Qed.

Lemma one_value a v w : value e t a = Some w -> stands X L v w -> atom_result false Value [a] (Done v s).
Proof. intros. apply (strictly _ _ _ _ [w]); [apply values_one; eauto | now apply stands_value]. Qed.

Lemma gather_by {B} (f : B -> kind -> option (list expr)) (g : B -> M Values.value) loose ts :
  (forall a k es, In a ts -> f a k = Some es -> atom_result loose k es (g a s)) -> forall ks es, gather f ts ks = Some es ->
  each g ts s = Wrong \/ exists vs ws, each g ts s = Done vs s /\ values e t es = Some ws /\ all_offered X L ks vs ws /\
                                       (loose = false -> all_stand L ks vs ws).
Proof.
  induction ts as [|a ts IH]; intros Hatoms [|k ks] es Hes; try easy; cbn [gather] in Hes; success Hes; injection Hes as <-.
  - right. exists [], []. repeat constructor.
  - cbn [each]. destruct (Hatoms a _ _ (or_introl eq_refl) E0) as [Hwrong | (v & ws & Hv & ? & ? & ?)]; [left; now apply bind_fails|].
    rewrite (bind_is _ _ _ _ _ Hv).
    destruct (IH (fun a k es Hin => Hatoms a k es (or_intror Hin)) _ _ E1) as [Hwrong | (vs & more & Hvs & ? & ? & ?)]; [left; now apply bind_fails|].
    rewrite (bind_is _ _ _ _ _ Hvs). right. exists (v :: vs), (ws ++ more). repeat split; [now apply all_some_app | | intro]; constructor; auto.
Qed.

Lemma convert_ok loose have want es es' r : convert T loose have want es = Some es' ->
  atom_result false have es r -> atom_result loose want es' r.
Proof.
  unfold convert. intros Hes [-> | (v & ws & -> & Hws & _ & Hv)]; [now left|]. specialize (Hv eq_refl).
  destruct flows eqn:Hflows; success Hes; injection Hes as <-; [eauto using strictly, stands_flows|]. untest.
  unfold stands_as in Hv. replace (is_raw have) with false in Hv. destruct Hv as (_ & w & -> & Hv).
  apply values_one in Hws as (? & Ha & [= <-]). edestruct (unbox_ok L s t e want) as (ws & ? & ?); eauto.
  right. exists v, ws. subst loose. easy.
Qed.

Lemma raw_literal_ok u k es : raw_literal T u k = Some es -> forall loose, atom_result loose k es (source E u s).
Proof.
  unfold raw_literal. intros Hes loose. success Hes. injection Hes as <-. untest. subst. assert (Hnumber : is_number k n0 = true) by easy.
  apply (strictly _ _ _ (VNumber k n0) (map (narrow T (chunk_of_kind k)) (raw_parts T k n0))).
  - destruct k; try discriminate Hnumber; [reflexivity | | unfold raw_parts; generalize (signed T n0); now destruct T at 1 3].
    cbn [raw_parts map chunk_of_kind]. now rewrite narrow_int32.
  - destruct k; try discriminate Hnumber; now exists n0.
Qed.

Lemma global_ok g : atom_result false Value [field_of T (Address (cell_name g)) 0] (global P g s).
Proof.
  assert (Hglobal : global P g s = need (global_value P (cells s) g) s) by (unfold global, global_value; now destruct PM.find).
  rewrite Hglobal. destruct global_value as [v|] eqn:Hv; [|now left]. destruct Hheap as [Hlaid _].
  pose proof (globals_have_cells _ _ _ _ _ _ _ _ Hlaid _ _ Hv) as Hcell%(statics_included _ _ _ Hheap).
  destruct (things_filled _ _ _ _ _ _ _ _ Hlaid _ _ _ Hcell) as (? & -> & _ & Hfills & _). rewrite Hv in Hfills.
  now apply (one_value _ _ (peek T Word (ram t) (addr X (cell_name g)))).
Qed.

Lemma captured_ok a v w i : value e t a = Some w -> stands X L v w ->
  atom_result false Value [field_of T a (1 + Z.of_nat i)] (need (captured v i) s).
Proof.
  intros Ha Hv. destruct v as [ | | | | | group j [|]]; try now left.
  destruct (closure_block _ _ _ _ _ _ Hheap Hv) as (f & slots & m & Hj & _ & Hblock). cbn [captured]. rewrite Hj. cbn [option_map snd].
  destruct (nth_error slots i) as [slot|] eqn:Hi; [|now left].
  replace (need _ s) with (Done (slot_value group slot) s) by now destruct slot.
  eapply one_value; [apply value_field; [eassumption | apply Hv]|]. replace (1 + Z.of_nat i) with (Z.of_nat (S i)) by lia.
  apply (block_word _ _ _ _ _ _ _ _ (Ref _) Hblock); [constructor; [easy | apply refs_are_words]|]. cbn. now do 2 apply map_nth_error.
Qed.

Lemma atom_ok u : forall loose want es, atom T U where_ loose u want = Some es -> atom_result loose want es (source E u s).
Proof.
  induction u as [u IH] using term_induction. intros loose want es Hes.
  assert (Hraw := raw_literal_ok u want). destruct u as [x | o ts roots | | | | | | | | ]; try discriminate Hes; cbn [atom] in Hes.
  - cbn [raw_literal] in Hes. destruct (PM.find x where_) as [r|] eqn:Hx; [|easy]. apply (convert_ok _ _ _ _ _ _ Hes).
    destruct (Henv _ _ Hx) as (v & Hv & Hheld). unfold source. cbn. unfold bind, handle. rewrite Hv.
    destruct usable; [|now left]. destruct Hheld as (ws & Hws & Hstands); [easy|]. apply (strictly _ _ _ _ ws); [|easy].
    rewrite <- (stands_as_width _ _ _ _ Hstands). now apply values_held.
  - destruct raw_literal; [injection Hes as <-; auto|]. clear Hraw.
    match type of Hes with match ?a with _ => _ end = _ => destruct a as [es0|] eqn:Hown; [|easy] end.
    apply (convert_ok _ _ _ _ _ _ Hes). clear Hes. destruct o as [c | g | | p i | | | | | | | i | ]; try discriminate Hown; success Hown.
    + injection Hown as <-. destruct (literal_ok _ _ e t E0) as (w & Hw & Hv%(stands_more _ L)); [|eauto using statics_included].
      apply (strictly _ _ _ (literal_value c) [w]); [apply values_one; eauto|]. destruct c; split; eauto.
    + injection Hown as <-. apply global_ok.
    + untest. destruct (template_quiet _ _ _ _ E0). rewrite source_quiet by easy.
      destruct (gather_by _ (source E) true ts (fun a k es Hin => IH a Hin true k es) _ _ E2)
        as [Hwrong | (vs & args & Hvs & Hargs & Hoffered & _)]; [left; now apply bind_fails|].
      rewrite (bind_is _ _ _ _ _ Hvs). destruct (set_span (length args) 1 args e (le_n _)) as (e0 & _ & Hheld & _). rewrite firstn_all in Hheld.
      destruct (evaluates_templates _ _ _ runtime_ok P the_world F L s t _ _ _ _ _ _ _ frame (proj1 Hheap) (proj2 Hheap) E0 E1 Hoffered Hheld)
        as [Hwrong | (v & ws & Hv & Hws & ?)]; [now left|].
      change (operate _ _ _ _ _ _ _) with (compute prims the_world p i vs s). rewrite Hv. apply (strictly _ _ _ _ ws); [|easy].
      apply all_some_all in Hown, Hws. apply all_some_all. clear - Given Hown Hws Hargs Hheld. revert ws Hws.
      induction Hown; intros ws Hws; inv Hws; constructor; auto. now erewrite substitute_ok by eauto.
    + injection Hown as <-. rewrite source_quiet by easy. cbn [each]. rewrite bind_twice.
      destruct (IH _ (or_introl eq_refl) _ _ _ E0) as [Hwrong | (v & ws & Hv & (w & Hw & ->)%values_one & _ & Hstands%stands_value)];
        [left; now apply bind_fails | | easy].
      rewrite (bind_is _ _ _ _ _ Hv). eapply captured_ok; eauto.
Qed.

Lemma gather_ok loose ts ks es : gather (atom T U where_ loose) ts ks = Some es ->
  each (source E) ts s = Wrong \/ exists vs ws, each (source E) ts s = Done vs s /\ values e t es = Some ws /\
    all_offered X L ks vs ws /\ (loose = false -> all_stand L ks vs ws).
Proof. apply gather_by. intros a k ? _. apply atom_ok. Qed.

End Machine.

(** The operands [ts], which gave [vs], are good wherever the variables and the heap are. *)
Definition operands_ok where_ E (L : layout) s (loose : bool) ks vs es : Prop :=
  forall e t, env_ok where_ E L s e -> heap_ok L s t ->
  exists ws, values e t es = Some ws /\ all_offered X L ks vs ws /\ (loose = false -> all_stand L ks vs ws).

Lemma operands_run where_ E (L : layout) s e t loose ts ks es : env_ok where_ E L s e -> heap_ok L s t ->
  gather (atom T U where_ loose) ts ks = Some es ->
  each (source E) ts s = Wrong \/ exists vs, each (source E) ts s = Done vs s /\ length vs = length ks /\ operands_ok where_ E L s loose ks vs es.
Proof.
  intros Henv Hheap Hes. destruct (gather_ok _ _ _ _ _ _ Henv Hheap _ _ _ _ Hes) as [? | (vs & ? & Hvs & _ & Hoffered & _)]; [now left|].
  right. exists vs. repeat split; [easy | clear - Hoffered; induction Hoffered; cbn; congruence|]. intros e' t' Henv' Hheap'.
  destruct (gather_ok _ _ _ _ _ _ Henv' Hheap' _ _ _ _ Hes) as [? | (vs' & ws & Hvs' & ?)]; [congruence|].
  replace vs with vs' by congruence. eauto.
Qed.

End Atoms.
