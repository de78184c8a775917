(** The proof of cminor: the terms that have only atoms in them. *)

From Mlc Require Export LowerRoots LowerAtoms.
Local Open Scope Z_scope.

Section Calls.

Context {Here : situation} {Given : assumptions}.
Variables (call : request -> M value) (fuel : nat).

Definition code_for (m : memory) (closure : Z) (count : nat) : Z :=
  peek T Word m (unsigned T (peek T Word m closure + (Z.of_nat count - 1) * W)).

Lemma value_entry frame e t a w count : value_of X frame e t a = Some w -> unsigned T w = w ->
  value_of X frame e t (entry_for A a count) = Some (code_for (ram t) w count).
Proof.
  intros Ha Hw. apply value_field; [|apply peek_word]. rewrite (value_field _ _ _ _ w) by easy. now rewrite Z.add_0_r, Hw.
Qed.

Definition applies (f : value) (args : list value) : Prop := forall L K sp s t w ws,
  ready X C P F L K sp s t -> stands X L f w -> Forall2 (stands X L) args ws ->
  follows the_pace (returned K s (giving Value)) (apply call f args s)
    (invoke X the_world fuel sp (code_for (ram t) w (length args)) (ws ++ [w]) t).

(** The source's [call] and the target's [fuel] agree on every call. *)
Record calls_ok : Prop := {
  applications_ok : forall f args, (1 <= length args <= 6)%nat -> applies f args;
  entries_ok : forall L K sp s t f vs ws k, ready X C P F L K sp s t ->
    (exists g, PM.find f (bodies P) = Some g /\ k = returns g /\ all_stand L (map kind_of (parameters g)) vs ws) \/ vs = [] /\ ws = [] /\ k = Value ->
    follows the_pace (returned K s (giving k)) (call (Enter f vs) s) (invoke X the_world fuel sp (addr X f) ws t)
}.

End Calls.

Section Steps.

Context {Here : situation} {Given : assumptions}.
Variables (U : lookups) (turns : nat) (call : request -> M value) (fuel : nat) (sp frame room : Z) (K : callers).
Hypotheses (HU : unit_ok U) (Hcalls : calls_ok call fuel) (Hframe : framed_by K sp frame room).

Notation runs := (runs fuel sp frame).
Notation values := (values_of X frame).
Notation source := (source turns call).

Record state_ok (c : scope) (E : env) (L : layout) (s : state) (e : locals) (t : machine) : Prop := {
  state_represented : represents X C P F L K s t;
  state_linked : is_linked X K t;
  state_env : env_ok (places c) E L s e
}.

(** The variables from [r] hold [vs], and those below [r] are as the scope wants them. *)
Definition arrives c E (L : layout) s r ks vs (e : locals) t : Prop :=
  exists e0 ws, state_ok c E L s e0 t /\ same_below r e0 e /\ held e r ws /\ all_stand L ks vs ws.

Definition delivered c E d (L : layout) v s (b : flow * locals) t : Prop :=
  match d with
  | Tail k => represents X C P F L K s t /\ is_linked X K t /\ exists ws, fst b = Leaves (Gives ws) /\ stands_as X L k v ws
  | Into r k => fst b = Falls /\ arrives c E L s r [k] [v] (snd b) t
  | Drop => fst b = Falls /\ state_ok c E L s (snd b) t
  end.

Definition escaped c E (L : layout) (x : escape) s (b : flow * locals) t : Prop :=
  match x with
  | Raised v => represents X C P F L K s t /\ (guarded c = true -> state_ok c E L s (snd b) t) /\
                exists w, fst b = Leaves (Raises w) /\ stands X L v w
  | Jumped l vs => exists exit r ks, landing_of l (landings c) = Some (exit, r, ks) /\ fst b = Exits exit /\ arrives c E L s r ks vs (snd b) t
  end.

(** How the code of a term ends. *)
Definition finished c E d (x : value + escape) s b t : Prop :=
  exists L, match x with inl v => delivered c E d L v s b t | inr x => escaped c E L x s b t end.

Lemma state_heap c E L s e t : state_ok c E L s e t -> heap_ok L s t.
Proof. intros [? _ _]. eapply represents_heap; eauto. Qed.

Lemma state_same c E L s e e' t n : state_ok c E L s e t -> scope_ok c -> same_below n e e' -> (bound c <= n)%positive -> state_ok c E L s e' t.
Proof. intros [] ? ? ?. split; eauto using env_same. Qed.

Lemma stand_one R k v ws : stands_as X R k v ws -> all_stand R [k] [v] ws.
Proof. rewrite <- (app_nil_r ws) at 2. now repeat constructor. Qed.

Lemma deliver_ok c E L s e t d k es n code n' v ws : deliver d k es n = Some (code, n') -> state_ok c E L s e t ->
  values e t es = Some ws -> stands_as X L k v ws -> follows the_pace (finished c E d) (Done v s) (runs code e t).
Proof.
  intros Hcode Hstate Hes Hv. destruct d as [k' | r k' | ]; cbn [deliver] in Hcode; success Hcode.
  - injection Hcode as <- _. rewrite runs_one. cbn [execute]. rewrite Hes. apply follows_done. exists L. destruct Hstate. cbn. eauto 6 using stands_flows.
  - destruct (move_ok fuel sp _ _ _ _ _ _ _ _ _ Hcode Hes) as (e' & -> & ? & ?). apply follows_done. exists L. split; [easy|].
    exists e, ws. eauto 6 using stand_one, stands_flows.
  - injection Hcode as <- _. apply follows_done. now exists L.
Qed.

Lemma after_is code rest all n : after code rest = Some (all, n) -> exists more, rest = Some (more, n) /\ all = code ++ more.
Proof. destruct rest as [[]|]; intros [= <- <-]. eauto. Qed.

Lemma lower_atom_ok c E L s e t d u n code n' : lower_atom A U c d u n = Some (code, n') -> state_ok c E L s e t ->
  follows the_pace (finished c E d) (source E u s) (runs code e t).
Proof.
  unfold lower_atom. intros Hcode Hstate. destruct atom eqn:Hatom; [|easy].
  destruct (atom_ok frame U turns call HU _ _ _ _ _ _ (state_env _ _ _ _ _ _ Hstate) (state_heap _ _ _ _ _ _ Hstate) _ _ _ _ Hatom)
    as [-> | (v & ws & -> & ? & _ & ?)]; [constructor | eauto using deliver_ok].
Qed.

(** Goes on with the values of some operands. *)
Lemma with_operands {B} Q c E L s e t loose ts ks es (k : list value -> M value) (o : progress B) :
  gather (atom T U (places c) loose) ts ks = Some es -> state_ok c E L s e t ->
  (forall vs, length vs = length ks -> operands_ok frame (places c) E L s loose ks vs es -> follows the_pace Q (k vs s) o) ->
  follows the_pace Q ((vs <- each (source E) ts ;; k vs) s) o.
Proof.
  intros Hes Hstate Hk.
  destruct (operands_run frame U turns call HU _ _ _ _ _ _ _ _ _ _ (state_env _ _ _ _ _ _ Hstate) (state_heap _ _ _ _ _ _ Hstate) Hes)
    as [Hwrong | (vs & Hvs & ? & ?)]; [rewrite bind_fails by easy; constructor | rewrite (bind_is _ _ _ _ _ Hvs); auto].
Qed.

Lemma operands_now c E L s e t ks vs es : operands_ok frame (places c) E L s false ks vs es -> state_ok c E L s e t ->
  exists ws, values e t es = Some ws /\ all_stand L ks vs ws.
Proof. intros Hes Hstate. destruct (Hes e t) as (ws & ? & _ & ?); eauto using state_env, state_heap. Qed.

Lemma operand_values where_ E (L : layout) s count vs es e t : operands_ok frame where_ E L s false (repeat Value count) vs es ->
  env_ok where_ E L s e -> heap_ok L s t -> exists ws, values e t es = Some ws /\ Forall2 (stands X L) vs ws.
Proof.
  intros Hes Henv Hheap. destruct (Hes e t Henv Hheap) as (ws & ? & _ & Hall). specialize (Hall eq_refl). exists ws. split; [easy|].
  apply all_stand_values. now rewrite (proj1 (all_stand_lengths _ _ _ _ Hall)), repeat_length.
Qed.

(** * Collections *)

Definition placed_value (c : scope) (E : env) (r : positive) (v : value) : Prop :=
  exists x, PM.find x (places c) = Some r /\ PM.find x E = Some v.

Lemma mem_set_of x xs : PM.mem x (set_of xs) = true -> In x xs.
Proof. rewrite PM.mem_find. destruct PM.find eqn:Hx; [|easy]. now apply find_table_in, in_map_iff in Hx as (? & [= ->] & ?). Qed.

(** Goes on after the source has lost all variables but the roots. *)
Lemma with_roots {B} Q c E L s e t xs roots (k : M value) (o : progress B) :
  roots_in c xs = Some roots -> state_ok c E L s e t -> scope_ok c ->
  (roots_hold (placed_value c E) L e roots ->
   (forall (L' : layout) s' e' t' n, represents X C P F L' K s' t' -> survived K (placed_value c E) L' roots n e e' t' ->
      kept s' = set_of xs -> (bound c <= n)%positive -> state_ok c E L' s' e' t') ->
   follows the_pace Q (k (keep (set_of xs) s)) o) ->
  follows the_pace Q ((collect Rooted xs ;; k) s) o.
Proof.
  intros Hroots%all_some_all [_ _ Henv] Hc Hk. unfold bind, handle. cbn [collect in_fminor]. destruct forallb eqn:Husable; [|constructor].
  rewrite forallb_forall in Husable.
  assert (Hboth : (forall r, In r roots -> exists x, In x xs /\ kind_of x = Value /\ PM.find x (places c) = Some r) /\
                  forall x, In x xs -> exists r, In r roots /\ PM.find x (places c) = Some r).
  { clear - Hroots. induction Hroots as [|x r xs roots Hx _ [IH IH']]; [easy|]. success Hx. untest. cbn. split.
    - intros ? [<- | (y & ? & ?)%IH]; eauto.
    - intros ? [<- | (y & ? & ?)%IH']; eauto. }
  destruct Hboth as [Hback Hforth]. apply Hk.
  - intros r (x & Hin & Hkind & Hx)%Hback. destruct (Henv _ _ Hx) as (v & Hv & ws & Hheld & Hstands); [auto|].
    rewrite Hkind in Hstands. destruct Hstands as (_ & w & -> & ?). exists v, w. split; [now exists x | now destruct Hheld].
  - intros L' s' e' t' n Hrep (Hlinked & Hheld & Hothers) Hkept Hn. split; [easy ..|]. intros x r Hx.
    destruct (Henv _ _ Hx) as (v & Hv & Hold). exists v. split; [easy|]. unfold usable in *. rewrite Hkept.
    pose proof (width_positive (kind_of x)). destruct (decide (kind_of x) Value) as [Hkind | Hkind].
    + rewrite Hkind. intros (r' & Hin & Hr')%mem_set_of%Hforth. replace r' with r in * by congruence.
      destruct (Hheld _ Hin) as (v' & w & (y & Hy & Hv') & ? & ?). exists [w]. split; [easy|]. apply stands_value.
      pose proof (width_positive (kind_of y)). destruct (places_apart _ Hc _ _ _ _ Hx Hy) as [<- | ]; [congruence | count].
    + intros _. destruct Hold as (ws & Hws & Hstands); [now destruct (kind_of x)|]. exists ws. split.
      * apply (held_same _ _ _ _ Hws). rewrite (stands_as_width _ _ _ _ Hstands). intros y Hy. pose proof (places_below _ Hc _ _ Hx).
        apply Hothers; [lia|]. intros (z & _ & Hz & Hzy)%Hback. pose proof (width_positive (kind_of z)).
        destruct (places_apart _ Hc _ _ _ _ Hx Hzy) as [<- | ]; [easy | count].
      * destruct (kind_of x); try easy. destruct Hstands as (? & w & ? & ?). destruct v; try easy. split; eauto.
Qed.

(** * Calls *)

Lemma ready_kept L K' sp' s t xs : ready X C P F L K' sp' (keep xs s) t -> ready X C P F L K' sp' s t.
Proof. easy. Qed.

Lemma callee_ok c o ts f args k : callee A U c o ts = Some (f, args, k) -> calls o = true ->
  exists ks es, gather (atom T U (places c) false) ts ks = Some es /\
  forall E (L : layout) s e vs xs, operands_ok frame (places c) E L s false ks vs es -> env_ok (places c) E L s e -> length vs = length ks ->
  calls_like fuel frame L (keep xs s) e f args (giving k) (operate prims the_world P call o vs (keep xs s)).
Proof.
  intros Hcallee Ho. destruct o as [ | | | p i | | | | | g | | | ]; try discriminate Hcallee; cbn [callee] in Hcallee; unfold all_as in Hcallee.
  - success Hcallee. injection Hcallee as <- <- <-. do 2 eexists. split; [eassumption|]. intros E' L s e vs xs Hes Henv _ K' sp' t Hready.
    destruct (operand_values _ _ _ _ _ _ _ e t Hes Henv (represents_heap _ _ _ _ (proj1 Hready))) as (ws & ? & Hws). do 2 eexists.
    do 2 (split; [reflexivity || eassumption|]). apply follows_exactly. eapply follows_weaken.
    + now apply (runs_primitives _ _ _ _ _ _ _ _ _ _ _ _ (serves _ _ _ runtime_ok _ the_world fuel _ _ _ _ _ _ Hready)).
    + intros x s' r t' (L' & (? & ? & ?) & ?). exists L'. now destruct r.
  - success Hcallee. injection Hcallee as <- <- <-. untest. do 2 eexists. split; [eassumption|]. intros E' L s e' vs xs Hes Henv _ K' sp' t Hready.
    destruct (operand_values _ _ _ _ _ _ _ e' t Hes Henv (represents_heap _ _ _ _ (proj1 Hready))) as (ws & Hvalues%all_some_all & Hws).
    inversion Hvalues as [|? w ? more Hw Hmore]; subst. inversion Hws as [|v ? others ? Hv Hothers]; subst.
    assert (Hlength : length l = length others) by now rewrite (Forall2_length _ _ _ Hmore), (Forall2_length _ _ _ Hothers).
    do 2 eexists. split; [apply value_entry; [eassumption | apply Hv]|]. split; [apply all_some_all, Forall2_app; eauto|].
    rewrite Hlength in *. eapply (applications_ok _ _ Hcalls); eauto.
  - destruct PM.find as [def|] eqn:Hown; success Hcallee; injection Hcallee as <- <- <-.
    + do 2 eexists. split; [eassumption|]. intros E' L s e vs xs Hes Henv _ K' sp' t Hready.
      destruct (Hes e t Henv (represents_heap _ _ _ _ (proj1 Hready))) as (ws & ? & _ & ?). do 2 eexists.
      do 2 (split; [reflexivity || eassumption|]). apply (entries_ok _ _ Hcalls L); [easy|]. left. eauto 6 using own_linked.
    + exists [], []. split; [easy|]. intros E' L s e [|] xs _ _ [=] K' sp' t Hready. do 2 eexists.
      do 2 (split; [reflexivity|]). apply (entries_ok _ _ Hcalls L); auto.
Qed.

Lemma giving_width k L h x ws : giving k L h x (Gives ws) -> length ws = width T k.
Proof. destruct x as [|[]]; try easy. apply stands_as_width. Qed.

Lemma lower_call_ok c E L s e t d o ts xs n code n' : lower_call A U room c d o ts xs n = Some (code, n') -> calls o = true ->
  state_ok c E L s e t -> scope_ok c -> (bound c <= n)%positive -> follows the_pace (finished c E d) (source E (Op o ts xs) s) (runs code e t).
Proof.
  unfold lower_call. intros Hcode Ho Hstate Hc Hn. destruct callee as [[[f args] k]|] eqn:Hcallee; [|easy].
  destruct (callee_ok _ _ _ _ _ _ Hcallee Ho) as (ks & es & Hes & Hcall).
  replace (source E (Op o ts xs) s) with ((vs <- each (source E) ts ;; collect Rooted xs ;; operate prims the_world P call o vs) s).
  2: { unfold LowerAtoms.source. cbn [eval]. rewrite Ho. replace (allocates_inline o) with false; [easy|].
       destruct o; try easy. cbn in *. now destruct inline. }
  apply (with_operands _ _ _ _ _ _ _ _ _ _ _ _ _ Hes Hstate). intros vs Hlength Hvs.
  specialize (Hcall _ _ _ _ _ (set_of xs) Hvs (state_env _ _ _ _ _ _ Hstate) Hlength). pose proof Hstate as [Hrep Hlinked _].
  destruct (_ : bool) eqn:Htail in Hcode.
  - destruct d as [k' | | ]; try easy. untest. injection Hcode as <- _. unfold bind, handle. cbn [collect in_fminor]. destruct forallb; [|constructor].
    destruct (Hcall K sp t) as (a & ws & Ha & Hws & Hfollows); [destruct Hframe; do 2 (split; [easy|]); split; [lia | easy]|].
    rewrite runs_one. cbn [execute]. rewrite Ha, Hws. apply (follows_then _ _ _ _ _ _ Hfollows).
    intros x s' r t' (L' & ? & _ & Hreply & ?). constructor. exists L'.
    destruct x as [v | [v|]], r; try easy; cbn; [eauto 6 using stands_flows|]. split; [easy|]. split; [congruence | eauto].
  - success Hcode. apply after_is in Hcode as (more & Hmore & ->).
    apply (with_roots _ _ _ _ _ _ _ _ _ _ _ E0 Hstate Hc). intros Hroots Hrestore. rewrite runs_app. eapply follows_then.
    + eapply (rooted_ok _ _ _ _ _ Hframe); [eassumption | apply represents_kept | ..]; eauto. intros. erewrite giving_width; eauto.
    + intros x s' [fl e'] t' (L' & r & Hrep' & Hkept & Hreply & Hend). cbn [fst snd] in Hend. destruct x as [v | [v|]], r as [ws | w]; try easy.
      * destruct Hend as (-> & Hsurvived & Hheld). rewrite <- (giving_width _ _ _ _ _ Hreply), firstn_all in Hheld.
        eapply deliver_ok; eauto. unfold results. rewrite <- (giving_width _ _ _ _ _ Hreply). now apply values_held.
      * destruct Hend as (-> & Hsurvived). constructor. exists L'. split; [easy|]. split; [eauto | now exists w].
Qed.

(** * Blocks *)

Lemma is_tag_ok tag vs : is_tag T tag = true ->
  ~ -246 < tag < 0 /\ block_contents X tag vs = map Ref vs ++ map Ref (map VInt (wide_field tag)) /\
  forall R, Forall2 (stands X R) (map VInt (wide_field tag)) (map (fun n => unsigned T (2 * n + 1)) (wide_field tag)).
Proof.
  intro Htag. assert (-250 <= tag /\ ~ -246 < tag < 0 /\ (245 <= tag -> is_small T tag = true)) as (? & ? & Hsmall).
  { apply orb_prop in Htag as [|]; untest; repeat split; auto; lia. }
  split; [easy|]. unfold block_contents, string_tag, floats_tag. rewrite <- map_app. split; [now rewrite !(proj2 (Z.eqb_neq _ _)) by lia|].
  intro R. unfold wide_field. destruct (Z.leb_spec 245 tag); constructor; auto using stands_int.
Qed.

Section Plans.

Variables (c : scope) (E : env) (L L' : layout) (s : state) (e : locals) (t : machine).
Hypotheses (Henv : env_ok (places c) E L s e) (Hheap : heap_ok L s t) (Hmore : included L L').

Notation denotes := (denotes frame (heap_ok L s) L' e).

Lemma denotes_values count vs es : operands_ok frame (places c) E L s false (repeat Value count) vs es -> denotes (words es) (map Ref vs).
Proof.
  intro Hes. apply denotes_refs.
  - destruct (operand_values _ _ _ _ _ _ _ e t Hes Henv Hheap) as (ws & ->%values_length & ->%Forall2_length). easy.
  - intros t' (ws & ? & ?)%(operand_values _ _ _ _ _ _ _ e t' Hes Henv). eauto using all_stand_more.
Qed.

Lemma denotes_block count tag vs es : is_tag T tag = true -> operands_ok frame (places c) E L s false (repeat Value count) vs es ->
  denotes (words (es ++ map (fun n => Num (2 * n + 1)) (wide_field tag))) (block_contents X tag vs).
Proof.
  intros (_ & -> & Hwide)%(is_tag_ok tag vs) Hes. unfold words. rewrite map_app. apply denotes_app; [eapply denotes_values; eauto|].
  apply denotes_refs; [now rewrite !map_length|]. intros. eexists. split; [|apply Hwide]. unfold wide_field. now destruct (_ <=? _).
Qed.

Lemma denotes_table f parts cs g size : F (addr X (table_name f)) size (Entries (entries f g)) -> denotes parts cs ->
  denotes ((Word, Address (table_name f)) :: parts) (Codes (entries f g) :: cs).
Proof.
  intro Htable. apply (denotes_cons _ _ _ _ _ (Codes _)). intros. eexists. split; [reflexivity|]. cbn. rewrite unsigned_twice.
  exists size. now apply Hmore, (statics_included _ _ _ Hheap).
Qed.

Lemma denotes_floats count vs es : operands_ok frame (places c) E L s true (repeat Float count) vs es ->
  Forall (fun v => holds Float v = true) vs -> denotes (map (pair F64) es) (map (float_content X) vs).
Proof.
  intros Hes Hfloats.
  assert (Hall : forall t, heap_ok L s t -> exists ws, values e t es = Some ws /\ fit L' (map (float_content X) vs) ws).
  { intros t' (ws & ? & Hoffered & _)%(Hes e t' Henv). exists ws. split; [easy|]. clear - Hoffered Hfloats. revert count ws Hoffered.
    induction Hfloats as [|v vs Hv _ IH]; intros [|count] ws Hoffered; inversion Hoffered as [|? ? ? ? ? ? [_ Hraw]]; subst; [constructor|].
    destruct Hraw as (n & -> & ? & ->); [auto|]. constructor; [|eapply IH; eauto]. exists n. cbn [chunk_of float_content chunk_of_kind].
    now rewrite narrow_twice. }
  split; rewrite !map_map; [|now rewrite map_id]. destruct (Hall _ Hheap) as (ws & Hlength%values_length & Hsame%Forall2_length).
  rewrite <- Hsame, map_length in Hlength. clear - Hlength. revert vs Hlength. induction es; intros [|] [=]; cbn; f_equal; auto.
Qed.

Lemma denotes_box k v es : is_raw k = true -> operands_ok frame (places c) E L s false [k] [v] es ->
  exists cs, body X C P (heap s) v (box_tag k) cs /\ denotes (boxed T Num k es) cs.
Proof.
  intros Hk Hes.
  assert (Hraw : forall t, heap_ok L s t -> exists ws, values e t es = Some ws /\ raw_number X k v ws).
  { intros t' (ws & ? & _ & (? & [= <-] & Hv)%all_stand_one)%(Hes e t' Henv); [|easy]. unfold stands_as in Hv. rewrite Hk in Hv. eauto. }
  destruct (Hraw _ Hheap) as (? & Hlength%values_length & n & -> & Hn & ->). eexists. split; [now apply body_number|].
  assert (Hnumber : denotes (map (pair (chunk_of_kind k)) es) (map (exactly X (chunk_of_kind k)) (raw_parts T k n))).
  { split; rewrite !map_map.
    - rewrite map_length in Hlength. revert Hlength. generalize (raw_parts T k n). clear. induction es; intros [|] [=]; cbn; f_equal; auto.
    - rewrite map_id. intros t' (ws & ? & ? & [= <-] & _ & ->)%Hraw. eexists. split; [eassumption|].
      generalize (raw_parts T k n). intro l. induction l; constructor; [|easy]. symmetry. apply narrow_twice. }
  assert (Hconstant : forall ch m parts cs, narrow T ch m = narrow T ch (unsigned T m) -> denotes parts cs -> denotes ((ch, Num m) :: parts) (exactly X ch m :: cs)).
  { intros ch m parts cs Hm. apply (denotes_cons _ _ _ _ _ (exactly X ch m)). intros. eexists. now split; [reflexivity|]. }
  unfold boxed, id. revert Hnumber. generalize (raw_parts T k n). intros l Hnumber.
  destruct k; try easy; [|case T|]; cbn [map fst snd]; rewrite ?map_app, !map_map; repeat (apply Hconstant; [now destruct T|]); try exact Hnumber.
  apply denotes_app; [exact Hnumber|]. apply Hconstant; [now destruct T | apply denotes_nil].
Qed.

End Plans.

(** The operation makes one block, of which [p] is the plan. *)
Definition makes c E (L : layout) s (p : plan) (r : result value) : Prop :=
  r = Wrong \/ exists v s', r = Done v s' /\ (forall n, v <> VInt n) /\
  (s' = s /\ frozen (Object v) \/ exists o, s' = grow o s /\ v = VAddress (dynamic (next s))) /\
  forall (L' : layout) e, env_ok (places c) E L s e -> included L L' -> planned frame (heap_ok L s) L' e (heap s') p v.

Lemma makes_object c E (L : layout) s o parts : ~ -246 < tag_of o < 0 ->
  (forall (L' : layout) e, env_ok (places c) E L s e -> included L L' -> denotes frame (heap_ok L s) L' e parts (block_contents X (tag_of o) (fields_of o))) ->
  makes c E L s (shown_tag (tag_of o), parts) (allocate o s).
Proof.
  right. do 2 eexists. split; [reflexivity|]. split; [easy|]. split; [eauto|]. intros. eexists. split; [|auto]. constructor; [apply PM.gss | easy].
Qed.

Lemma plan_ok c o ts p : plan_of A U c o ts = Some p -> exists loose ks es, gather (atom T U (places c) loose) ts ks = Some es /\
  forall E (L : layout) s e t vs, env_ok (places c) E L s e -> heap_ok L s t -> operands_ok frame (places c) E L s loose ks vs es -> length vs = length ks ->
  makes c E L s p (operate prims the_world P call o vs s).
Proof.
  intro Hp. destruct o as [ | | | q i | | tag mutable | | | | f | | ]; try discriminate Hp; cbn [plan_of] in Hp; unfold block_plan, all_as in Hp.
  - change (operate prims the_world P call (Prim q i)) with (compute prims the_world q i). destruct (q == Pbox) eqn:Hbox.
    + untest. subst q. success Hp. injection Hp as <-. do 3 eexists. split; [eassumption|]. intros E' L s e t [|v [|]] Henv Hheap Hes [=].
      assert (Hraw : is_raw (box_kind i) = true) by (unfold box_kind; now repeat destruct (_ =? _)).
      right. exists v, s. split; [apply prims_lawful|].
      assert (exists n, v = VNumber (box_kind i) n) as [n ->].
      { destruct (Hes e t Henv Hheap) as (ws & _ & _ & Hall). destruct (all_stand_one _ _ _ _ (Hall eq_refl)) as (? & [= <-] & Hv).
        unfold stands_as in Hv. rewrite Hraw in Hv.
        destruct Hv as (n & ? & _). eauto. }
      split; [easy|]. split; [now left|]. intros L' e' Henv' _. eapply denotes_box; eauto.
    + destruct made_by as [[tag k]|] eqn:Hmade; [|easy].
      destruct (k == Float) eqn:Hk; success Hp; injection Hp as <-; do 3 eexists; (split; [eassumption|]);
        intros E' L s e t vs Henv Hheap Hes Hlength; rewrite repeat_length in Hlength; rewrite <- Hlength in Hmade;
        destruct (made_law _ prims_make the_world _ _ _ _ _ s Hmade) as [-> | (o & -> & <- & <- & Hkinds)]; try now left.
      * untest. subst k. assert (Htag : tag_of o = floats_tag).
        { unfold made_by in Hmade. destruct q; try discriminate Hmade; repeat (destruct (_ : bool) in Hmade); destruct (length (fields_of o)) as [|[|]]; congruence. }
        change 254 with (shown_tag floats_tag). rewrite <- Htag. apply makes_object; rewrite Htag; [unfold floats_tag; lia|].
        intros L' e' ? ?. eapply denotes_floats; eauto.
      * apply makes_object; [now apply (is_tag_ok _ [])|]. intros. eapply denotes_block; eauto.
  - success Hp. injection Hp as <-. do 3 eexists. split; [eassumption|]. intros E' L s e t vs Henv Hheap Hes _.
    destruct (is_tag_ok _ vs E) as [Htag _]. destruct mutable; cbn [operate block].
    + destruct (fields_of_object tag vs) as [Hfields Hsame]. rewrite <- Hsame at 1. apply makes_object; rewrite Hsame; [easy|].
      rewrite Hfields. intros. eapply denotes_block; eauto.
    + right. do 2 eexists. split; [reflexivity|]. split; [easy|]. split; [now left|]. intros. eexists. split; [now constructor | eapply denotes_block; eauto].
  - success Hp. injection Hp as <-. do 3 eexists. split; [eassumption|]. intros E' L s e t vs Henv Hheap Hes _.
    destruct (tables_laid _ HU _ E) as (g & size & Hg & Hclosable & Htable).
    right. do 2 eexists. split; [reflexivity|]. split; [easy|]. split; [now left|]. intros. eexists. split.
    + apply (body_closure _ _ _ _ _ _ f (map inr vs) (arity_of g)); [easy|]. now exists (f, map inr vs), g.
    + eapply denotes_table; eauto. rewrite (map_map inr). cbn [slot_value]. rewrite map_id. eapply denotes_values; eauto.
Qed.

(** Goes on with room for [bytes] in the heap. *)
Lemma with_room Q c E L s e t xs roots bytes n test r more (k : M value) :
  roots_in c xs = Some roots -> reserve A room (guarded c) bytes roots n = Some (test, r) ->
  state_ok c E L s e t -> scope_ok c -> (bound c <= n)%positive ->
  (forall L' s' e' t', state_ok c E L' s' e' t' -> floor L' + bytes <= hp t' -> (bound c <= r)%positive -> follows the_pace Q (k s') (runs more e' t')) ->
  follows the_pace Q ((collect Rooted xs ;; k) s) (runs (test ++ more) e t).
Proof.
  intros Hroots Htest Hstate Hc Hn Hk. apply (with_roots _ _ _ _ _ _ _ _ _ _ _ Hroots Hstate Hc). intros Hheld Hrestore. destruct Hstate as [Hrep Hlinked _].
  destruct (reserve_ok fuel _ _ _ _ Hframe _ _ _ _ _ _ _ _ _ _ _ Htest (represents_kept _ _ _ _ (set_of xs) Hrep) Hlinked Hheld) as [Hr Hfollows].
  rewrite runs_app. apply (follows_handle _ _ _ (ret unit_value) (fun _ => k) throw _ _ _ Hfollows).
  intros x s' [fl e'] t' (-> & -> & Hfalls & L' & ? & ? & ?). cbn in Hfalls. subst fl. apply (Hk L'); [eapply Hrestore; eauto | easy | lia].
Qed.

Lemma lower_block_ok c E L s e t d o ts xs n code n' : lower_block A U room c d o ts xs n = Some (code, n') ->
  calls o = false -> allocates_inline o = true ->
  state_ok c E L s e t -> scope_ok c -> (bound c <= n)%positive -> follows the_pace (finished c E d) (source E (Op o ts xs) s) (runs code e t).
Proof.
  unfold lower_block. intros Hcode Hcall Ho Hstate Hc Hn.
  replace (source E (Op o ts xs) s) with ((collect Rooted xs ;; vs <- each (source E) ts ;; operate prims the_world P call o vs) s)
    by (unfold LowerAtoms.source; cbn [eval]; now rewrite Ho, Hcall).
  destruct is_empty_array eqn:Hempty; success Hcode.
  - unfold is_empty_array in Hempty. destruct o as [ | | | [] i | | | | | | | | ]; try discriminate Hempty. destruct ts; [|easy].
    unfold bind at 1, handle. cbn [collect in_fminor]. destruct forallb eqn:Husable; [|constructor].
    change (follows the_pace (finished c E d) (compute prims the_world Pmake_array i [] (keep (set_of xs) s)) (runs code e t)).
    destruct (empty_law _ prims_make the_world i (keep (set_of xs) s)) as [-> | ->]; [constructor|].
    destruct (pooled_ok _ HU _ _ _ _ E0 eq_refl) as (name & -> & Hname%(stands_more _ L)); [|eauto using statics_included, state_heap].
    eapply (deliver_ok _ _ L); [eassumption | | reflexivity | now apply stands_value]. destruct Hstate as [? ? Henv]. split; [easy ..|].
    intros x r (v & ? & Hheld)%Henv. exists v. split; [easy|]. intro Hx. apply Hheld. rewrite forallb_forall in Husable.
    unfold usable in Hx |- *. destruct (kind_of x) eqn:Hkind; try easy. apply mem_set_of, Husable in Hx. unfold usable in Hx. now rewrite Hkind in Hx.
  - apply after_is in Hcode as (more & Hmore & ->). rewrite <- app_assoc. eapply with_room; eauto. clear L s e t Hstate. intros L s e t Hstate Hroom Hr.
    destruct (plan_ok _ _ _ _ E0) as (loose & ks & es & Hes & Hmakes). apply (with_operands _ _ _ _ _ _ _ _ _ _ _ _ _ Hes Hstate). intros vs Hlength Hvs.
    pose proof Hstate as [Hrep Hlinked Henv].
    destruct (Hmakes _ _ _ _ _ _ Henv (state_heap _ _ _ _ _ _ Hstate) Hvs Hlength) as [-> | (v & s' & -> & Hblock & Hs' & Hplanned)]; [constructor|].
    destruct (build_ok fuel _ _ _ _ Hframe L s s' e t _ _ _ [v] E3) as (L' & e' & t' & ws & Hrun & ? & ? & ? & ? & Hheld & Hws); auto.
    + destruct Hs' as [[-> ?] | (o' & -> & ->)]; eauto.
    + intros. constructor; [|constructor]. apply Hplanned; eauto using env_same.
    + rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun). inversion Hws as [|? w ? ? Hv Hnone]; subst. destruct Hheld as [Hw _].
      eapply (deliver_ok _ _ L'); [eassumption | | apply values_one; eauto | now apply stands_value].
      split; [easy ..|]. eapply env_same; eauto. now destruct Hs' as [[-> ?] | (o' & -> & _)].
Qed.

(** * All operations *)

Lemma lower_op_ok c E L s e t d o ts xs n code n' : lower_op A U room c d o ts xs n = Some (code, n') ->
  state_ok c E L s e t -> scope_ok c -> (bound c <= n)%positive -> follows the_pace (finished c E d) (source E (Op o ts xs) s) (runs code e t).
Proof.
  unfold lower_op. intros Hcode Hstate Hc Hn. destruct (calls o) eqn:Hcall; [eauto using lower_call_ok|].
  destruct (allocates_inline o) eqn:Hallocates; [eauto using lower_block_ok|]. pose proof Hstate as [Hrep Hlinked Henv].
  destruct o as [ | | g | p i | | | | | | | | l]; try (eapply lower_atom_ok; eassumption).
  - success Hcode. apply after_is in Hcode as (more & Hmore & ->). rewrite source_quiet by easy.
    apply (with_operands _ _ _ _ _ _ _ _ _ _ _ _ _ E1 Hstate). intros vs _ Hvs.
    destruct (operands_now _ _ _ _ _ _ _ _ _ Hvs Hstate) as (ws & Hws & (v & -> & _ & w & -> & Hv)%all_stand_one).
    cbn [operate]. unfold set_global. destruct (PM.find g (constants P)) eqn:Hg; [constructor|]. destruct (PM.find g (cells s)); [constructor|].
    cbn [app]. rewrite runs_cons. cbn [execute keeping value_of granted]. unfold values_of in *. cbn [all_some value_of]. rewrite Hws. cbn [granted].
    destruct (sets_globals _ _ _ _ _ _ _ _ _ _ _ _ (serves _ _ _ runtime_ok _ the_world fuel _ _ _ _ _ _ (ready_at_frame _ _ _ _ Hframe _ _ _ Hrep Hlinked))
                g v w (cells_laid _ HU _ E0 Hg) Hg Hv) as [Hrun | (? & L' & t' & Hrun & (? & ? & ?) & ?)];
      unfold call_runtime, addr in Hrun; rewrite Hrun; [constructor|].
    eapply (deliver_ok _ _ L'); [eassumption | | reflexivity | apply stands_unit]. split; eauto using env_same.
  - destruct template_of as [template|] eqn:Htemplate; [|easy]. destruct (steps template == []) eqn:Hsteps; [eauto using lower_atom_ok|].
    success Hcode. apply after_is in Hcode as (more & Hmore & ->). rewrite source_quiet by easy. untest.
    apply (with_operands _ _ _ _ _ _ _ _ _ _ _ _ _ E1 Hstate). intros vs _ Hvs.
    destruct (Hvs e t Henv (state_heap _ _ _ _ _ _ Hstate)) as (ws & Hws & Hoffered & _).
    destruct (assign_ok fuel sp _ _ _ _ _ _ _ E2 Hws) as (e1 & Hrun & Hheld & Hsame).
    rewrite <- app_assoc, (runs_after _ _ _ _ _ _ _ _ _ Hrun), runs_app. destruct Hframe as [Hlow Hroom Habove].
    assert (Hready : ready X C P F L K sp s t) by (do 2 (split; [easy|]); split; [lia | easy]). eapply follows_then.
    + apply follows_exactly. eapply (executes_templates _ _ _ _ _ _ _ _ _ _ _ _ (serves _ _ _ runtime_ok _ the_world fuel _ _ _ _ _ _ Hready)); eauto; [|lia].
      intro Hnone. now rewrite Hnone, equal_refl in Hsteps.
    + intros x s' [fl e'] t' (L' & (? & ? & ?) & ? & Hsame' & Hend).
      assert (state_ok c E L' s' e' t') by (split; eauto using env_same, same_below_trans, Pos.le_refl).
      destruct fl as [ | | [|w]]; try easy; [destruct Hend as (results & ? & Hend)|]; destruct x as [v | [v|]]; try easy; [eapply deliver_ok; eauto|].
      constructor. exists L'. cbn. eauto 6.
  - success Hcode. injection Hcode as <- _. rewrite source_quiet by easy. apply (with_operands _ _ _ _ _ _ _ _ _ _ _ _ _ E0 Hstate). intros vs _ Hvs.
    destruct (operands_now _ _ _ _ _ _ _ _ _ Hvs Hstate) as (ws & (w & Hw & ->)%values_one & (v & -> & Hv%stands_value)%all_stand_one).
    rewrite runs_one. cbn [execute]. rewrite Hw. apply follows_escaped. exists L. cbn. eauto 6.
  - success Hcode. injection Hcode as <- _. rewrite source_quiet by easy. eapply with_operands; eauto. intros vs _ Hvs.
    destruct (operands_now _ _ _ _ _ _ _ _ _ Hvs Hstate) as (ws & Hws & ?).
    edestruct (move_ok fuel sp frame) as (e' & Hrun & ? & ?); [eassumption ..|]. rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun).
    apply follows_escaped. exists L. do 3 eexists. split; [eassumption|]. split; [easy|]. now exists e, ws.
Qed.

End Steps.
