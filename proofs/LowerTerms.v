(** The proof of cminor: binders, switches, jumps, loops and handlers; and so the body of a function. *)

From Mlc Require Export LowerSteps.
Local Open Scope Z_scope.

(** The two sides' turns of a loop are enough for the pace. *)
Definition paced (p : pace) (source target : nat) : Prop :=
  match p with SourceShort => source <= target | TargetShort => target <= source | Exact => False end%nat.

Section Switches.

Context {Here : situation} {Given : assumptions}.
Variables (fuel : nat) (sp frame : Z).
Notation runs := (runs fuel sp frame).
Notation value := (value_of X frame).

Lemma case_scaled scale k cases default : (forall a b, scale a = scale b -> a = b) ->
  case_of (scale k) (map (fun c => (scale (fst c), snd c)) cases) default = case_of k cases default.
Proof.
  intro Hscale. induction cases as [|[j l] cases IH]; [easy|]. cbn. rewrite IH.
  destruct (Z.eqb_spec (scale j) (scale k)) as [?%Hscale|], (Z.eqb_spec j k); congruence.
Qed.

Lemma exit_by_ok range scale a cases default k l e t w : (forall a b, scale a = scale b -> a = b) ->
  (range = Some 1 -> k = 0) -> value e t a = Some w -> signed T w = scale k -> case_of k cases default = Some l ->
  runs (exit_by range scale a cases default) e t = Goes (Exits l, e) t.
Proof.
  intros Hscale Hone Ha Hw Hl. unfold exit_by. destruct (range == Some 1) eqn:Hrange; [untest; rewrite Hone in Hl by easy; now rewrite Hl|].
  assert (Hswitch : runs [CSwitch a (map (fun c => (scale (fst c), snd c)) cases) default] e t = Goes (Exits l, e) t).
  { rewrite runs_one. cbn [execute]. rewrite Ha. cbn [granted]. now rewrite Hw, case_scaled, Hl. }
  destruct cases as [|[j l'] [|]]; [cbn in Hl; now subst | | easy]. destruct default; [easy|]. cbn in Hl. destruct (j =? k); now inv Hl.
Qed.

Lemma small_word n : is_small T n = true -> is_word T n = true.
Proof. unfold is_small, is_word. intro. untest. pose proof (sizes T). apply andb_true_intro. split; [apply Z.leb_le | apply Z.ltb_lt]; lia. Qed.

Lemma untag_ok R e t a n w : value e t a = Some w -> stands X R (VInt n) w -> exists u, value e t (untag a) = Some u /\ signed T u = n.
Proof.
  intros Ha (_ & Hn & ->). cbn [untag value_of]. rewrite Ha. replace (unsigned T 1) with 1 by now destruct T.
  cbn [apply_binary]. replace (within 1 (word_width T)) with true by now destruct T. eexists. split; [reflexivity|].
  rewrite (signed_word _ _ Hn), Z.shiftr_div_pow2 by lia. change (2 ^ 1) with 2. replace ((2 * n + 1) / 2) with n by arith.
  now apply signed_word, small_word.
Qed.

Lemma last_field_ok L s t e a v w shown vs last : block_is L s t v w shown (map Ref (vs ++ [last])) -> value e t a = Some w ->
  exists u, value e t (last_field A a) = Some u /\ stands X L last u.
Proof.
  intros Hblock Ha. pose proof (block_word _ _ _ _ _ _ _ (length vs) (Ref last) Hblock (refs_are_words _)) as Hlast.
  destruct Hblock as [_ _ Hsize _ Hrange]. rewrite bytes_of_refs, app_length in *. cbn [length] in *. pose proof (sizes T).
  eexists. split; [|apply Hlast, map_nth_error; now rewrite nth_error_app2, Nat.sub_diag]. unfold last_field. cbn [value_of].
  erewrite value_plus.
  2: { cbn [value_of]. erewrite Ha, value_plus; [|eassumption | apply unsigned_small; nia]. cbn [option_map].
       rewrite (unsigned_small _ (w + - W)) by nia. replace (unsigned T 10) with 10 by now destruct T. cbn [apply_binary].
       replace (within 10 (word_width T)) with true by now destruct T. reflexivity. }
  2: apply unsigned_twice.
  rewrite Z.shiftr_div_pow2 by lia. change (2 ^ 10) with 1024. fold (w - W). replace (peek T Word (ram t) (w - W) / 1024) with (Z.of_nat (length vs + 1)) by nia.
  rewrite (unsigned_small _ W), (unsigned_small _ (Z.of_nat _)), unsigned_add, add_unsigned by nia. cbn [option_map]. do 3 f_equal. lia.
Qed.

Definition key_number (k : key) : Z := match k with KInt n | KTag n => n end.
Definition is_int_key (k : key) : bool := match k with KInt _ => true | KTag _ => false end.

Lemma key_cases L s t v w : heap_ok L s t -> stands X L v w ->
  key_of v s = Wrong \/ (exists n, v = VInt n) \/
  exists tag vs, key_of v s = Done (KTag tag) s /\ block_is L s t v w (shown_tag tag) (block_contents X tag vs).
Proof.
  intros Hheap Hv. destruct v; eauto; destruct (block_of _ _ _ _ _ Hheap Hv) as (? & cs & Hblock); try easy;
    inversion Hblock as [Hbody _ _ _ _]; inv Hbody; do 2 right; do 2 eexists; (split; [|eassumption]); [reflexivity|].
  unfold key_of, shape_of, bind, handle, fetch. now replace (PM.find a (heap s)) with (Some o).
Qed.

Lemma tests_ok L s t v w x e dom first arms default : heap_ok L s t -> stands X L v w -> PM.find x e = Some w ->
  key_of v s = Wrong \/ exists k, key_of v s = Done k s /\ forall l, in_ranges (ranges dom) k = true ->
  case_of (key_number k) (cases_for (is_int_key k) dom first arms) default = Some l ->
  exists e', runs (tests A x dom first arms default) e t = Goes (Exits l, e') t /\ same_below x e e'.
Proof.
  intros Hheap Hv Hx. unfold tests. destruct (ranges dom) as [ints tags]. cbn [fst snd].
  assert (Hparity : value e t (Binary Oand (Local x) (Num 1)) = Some (w mod 2)).
  { cbn [value_of]. rewrite Hx. cbn [apply_binary]. rewrite <- (proj1 Hv) at 1. now rewrite int_parity. }
  destruct (key_cases _ _ _ _ _ Hheap Hv) as [? | [[n ->] | (tag & vs & Hkey & Hblock)]]; [now left | |]; right; eexists;
    (split; [reflexivity || eassumption|]); cbn [key_number is_int_key in_ranges]; intros l Hrange Hl.
  - exists e. split; [|easy]. set (on_int := if (_ <=? _)%nat then _ else _).
    assert (Hint : runs on_int e t = Goes (Exits l, e) t).
    { assert (ints = Some 1 -> n = 0) by (intros ->; untest; lia). destruct (untag_ok _ e t (Local x) _ _ Hx Hv) as (u & ? & ?).
      subst on_int. destruct (_ <=? _)%nat; eapply exit_by_ok; eauto; [lia|]. destruct Hv as (_ & ? & ->). now apply signed_word. }
    destruct (tags =? 0); [easy|]. destruct (ints == Some 0) eqn:Hnone; [untest; subst ints; untest; lia|].
    rewrite (runs_if _ _ _ _ _ _ _ _ _ Hparity). replace (w mod 2) with 1; [easy|]. destruct Hv as (_ & _ & ->). rewrite unsigned_mod.
    clear. destruct (sizes T) as [[_ ->] | [_ ->]]; arith.
  - assert (0 <= tag < tags) by (destruct ints; untest; lia). clear Hrange. pose proof (sizes T) as Hsizes.
    destruct (Z.eqb_spec tags 0); [lia|]. set (on_tag := if tags <=? 245 then _ else _). pose proof Hblock as [_ Htag _ _ Hplace].
    enough (exists e', runs on_tag e t = Goes (Exits l, e') t /\ same_below x e e').
    { destruct (ints == Some 0); [easy|]. rewrite (runs_if _ _ _ _ _ _ _ _ _ Hparity). now replace (w mod 2) with 0. }
    unfold shown_tag in Htag. rewrite (proj2 (Z.ltb_ge _ _)) in Htag by lia.
    assert (Hshown : value e t (tag_at A (Local x)) = Some (Z.min tag 245)).
    { unfold tag_at. cbn [value_of]. erewrite value_plus; [|eassumption | apply Hv]. cbn [option_map].
      pose proof (bytes_positive T chunk_of (block_contents X tag vs)).
      rewrite unsigned_small, peek_tag by (destruct T; unfold word_size in *; lia). now rewrite Htag. }
    assert (Hbyte : tag <= 245 -> signed T (Z.min tag 245) = id tag).
    { intro. unfold signed, id. rewrite unsigned_small; lia. }
    assert (Some tags = Some 1 -> tag = 0) by (intros [=]; lia). subst on_tag. destruct (Z.leb_spec tags 245).
    + exists e. split; [|easy]. eapply exit_by_ok; eauto. apply Hbyte. lia.
    + rewrite (runs_assign _ _ _ _ _ _ _ _ _ Hshown). set (e1 := PM.add _ _ e). change (?a :: exit_by ?r ?f ?y ?c ?d) with ([a] ++ exit_by r f y c d).
      rewrite runs_app, (runs_if _ _ _ _ _ _ (if Z.min tag 245 =? 245 then 1 else 0)).
      2: { cbn [value_of]. unfold e1. rewrite PM.gss. cbn [apply_binary]. now rewrite unsigned_twice, !unsigned_small by lia. }
      destruct (Z.eqb_spec (Z.min tag 245) 245); cbn [Z.eqb].
      * unfold block_contents, string_tag, floats_tag, wide_field in Hblock.
        rewrite !(proj2 (Z.eqb_neq _ _)), (proj2 (Z.leb_le _ _)) in Hblock by lia.
        destruct (last_field_ok _ _ _ e1 (Local x) _ _ _ _ _ Hblock) as (u & Hu & Hlast); [cbn; unfold e1; now rewrite PM.gso by lia|].
        destruct (untag_ok _ _ _ _ _ _ Hu Hlast) as (number & Hnumber & ?). rewrite (runs_assign _ _ _ _ _ _ _ _ _ Hnumber).
        eexists. split; [eapply exit_by_ok; eauto; apply PM.gss|]. intros y Hy. unfold e1. cbn [snd]. now rewrite !PM.gso by lia.
      * exists e1. split; [eapply exit_by_ok; eauto; [apply PM.gss | apply Hbyte; lia] | apply same_below_add; lia].
Qed.

End Switches.

Section Terms.

Context {Here : situation} {Given : assumptions}.
Variables (U : lookups) (turns : nat) (call : request -> M value) (fuel : nat) (sp frame room : Z) (K : callers).
Hypotheses (HU : unit_ok U) (Hcalls : calls_ok call fuel) (Hframe : framed_by K sp frame room) (Hturns : paced the_pace turns fuel).

Notation runs := (runs fuel sp frame).
Notation source := (source turns call).
Notation state_ok := (state_ok K).
Notation arrives := (arrives K).
Notation finished := (finished K).
Notation lower := (lower A U room).

(** * Scopes *)

(** [c'] and [E'] have all the variables of [c] and [E]. *)
Definition widens (c : scope) (E : env) (c' : scope) (E' : env) : Prop :=
  forall x r, PM.find x (places c) = Some r -> PM.find x (places c') = Some r /\ PM.find x E' = PM.find x E.

Lemma widens_refl c E c' : places c' = places c -> widens c E c' E.
Proof. intros Hsame x r. now rewrite Hsame. Qed.

Lemma state_narrow c E c' E' L s e t : widens c E c' E' -> state_ok c' E' L s e t -> state_ok c E L s e t.
Proof. intros Hwide [? ? Henv]. split; [easy ..|]. intros x r [Hx <-]%Hwide. auto. Qed.

Lemma arrives_narrow c E c' E' L s r ks vs e t : widens c E c' E' -> arrives c' E' L s r ks vs e t -> arrives c E L s r ks vs e t.
Proof. intros Hwide (e0 & ws & ? & ?). exists e0, ws. eauto using state_narrow. Qed.

Lemma finished_narrow c E c' E' d x s b t : finished c' E' d x s b t -> widens c E c' E' -> (guarded c = true -> guarded c' = true) ->
  (forall l vs, x = inr (Jumped l vs) -> landing_of l (landings c') = landing_of l (landings c)) -> finished c E d x s b t.
Proof.
  intros [L Hend] Hwide Hguarded Hlandings. exists L. destruct x as [v | [v | l vs]]; [destruct d | |]; cbn in *.
  - easy.
  - destruct Hend. eauto using arrives_narrow.
  - destruct Hend. eauto using state_narrow.
  - destruct Hend as (? & ? & ?). eauto 6 using state_narrow.
  - erewrite <- Hlandings by easy. destruct Hend as (exit & r & ks & ? & ? & ?). eauto 7 using arrives_narrow.
Qed.

Lemma declared_scope xs : forall c r c', declare_all A c xs r = Some c' -> scope_ok c ->
  scope_ok c' /\ landings c' = landings c /\ depth c' = depth c /\ guarded c' = guarded c /\ (xs <> [] -> (bound c <= r)%positive).
Proof.
  induction xs as [|x xs IH]; cbn [declare_all]; intros c r c' Hc' Hc; success Hc'; [now inv Hc'|]. untest.
  apply IH in Hc' as (? & ? & ? & ? & _); [easy|]. destruct Hc as [Hbelow Hapart Hlandings]. split; cbn; [| |easy].
  - intros y q. rewrite find_add. destruct (Pos.eqb_spec y x) as [-> | _]; [intros [= <-]; lia | intros Hy%Hbelow; clear - Hy H; count].
  - intros y q z p. rewrite !find_add. destruct (Pos.eqb_spec y x) as [-> | _], (Pos.eqb_spec z x) as [-> | _]; auto.
    + intros [= <-] ?%Hbelow. lia.
    + intros ?%Hbelow [= <-]. lia.
Qed.

Lemma define_ok L t e xs : forall c r c' E s vs ws, declare_all A c xs r = Some c' -> state_ok c E L s e t ->
  held e r ws -> all_stand L (map kind_of xs) vs ws ->
  exists E' s', define Rooted xs vs E s = Done E' s' /\ state_ok c' E' L s' e t /\ widens c E c' E'.
Proof.
  induction xs as [|x xs IH]; cbn [declare_all]; intros c r c' E s vs ws Hc' Hstate Hheld Hall;
    inversion Hall as [|? ? v vs' words more Hv Hvs]; subst; success Hc'.
  - inv Hc'. exists E, s. auto using widens_refl.
  - untest. rewrite PM.mem_find in *. apply held_app in Hheld as [Hwords Hmore]. rewrite (stands_as_width _ _ _ _ Hv) in Hmore.
    destruct (IH _ _ _ (PM.add x v E) (keep (PM.add x tt (kept s)) s) vs' more Hc') as (E' & s' & Hdefine & ? & Hwide); [|easy ..|].
    + destruct Hstate as [? ? Henv]. split; [easy ..|]. intros y q. cbn [places]. unfold usable. cbn [kept keep]. rewrite PM.mem_find, !find_add.
      destruct (Pos.eqb_spec y x) as [-> | _]; [intros [= <-]; eauto|]. rewrite <- PM.mem_find. apply Henv.
    + exists E', s'. split; [|split; [easy|]].
      * cbn [define]. unfold declare, admit_as. now rewrite (stands_as_holds _ _ _ _ Hv).
      * intros y q Hy. assert (y <> x) by (intros ->; now rewrite Hy in *). destruct (Hwide y q) as [? ->]; cbn; now rewrite PM.gso.
Qed.

Lemma arrives_defined c c0 E L s r xs vs e t c' : declare_all A c0 xs r = Some c' -> places c0 = places c -> scope_ok c -> (bound c <= r)%positive ->
  arrives c E L s r (map kind_of xs) vs e t ->
  exists E' s', define Rooted xs vs E s = Done E' s' /\ state_ok c' E' L s' e t /\ widens c E c' E'.
Proof.
  intros Hc' Hplaces Hc Hr (e0 & ws & Hstate & Hsame & Hheld & Hall). unfold widens. rewrite <- Hplaces. eapply define_ok; eauto.
  eapply state_narrow; [apply widens_refl; symmetry; eassumption | eauto using state_same].
Qed.

Lemma define_one x v E s E' s' u Q (o : progress (flow * locals)) : define Rooted [x] [v] E s = Done E' s' ->
  follows the_pace Q (source E' u s') o -> follows the_pace Q ((declare Rooted x v ;; source (PM.add x v E) u) s) o.
Proof. cbn [define]. unfold bind, handle. destruct declare; now intros [= <- <-]. Qed.

Lemma scope_deeper c l : scope_ok c -> depth c <= l -> scope_ok (deeper c l).
Proof. intros [? ? Hlandings] Hl. split; auto. intros ? ? ? ? ?%Hlandings. cbn. lia. Qed.

Lemma scope_landing c l exit r xs : scope_ok c -> depth c <= exit -> scope_ok (landing c l exit r xs).
Proof. intros [? ? Hlandings] Hl. split; auto. cbn. intros l' ? ? ?. destruct (l' =? l); [intros [=] | intros ?%Hlandings]; lia. Qed.

(** * Leaving blocks *)

Definition close (l : label) (b : flow * locals) := if exits_to l (fst b) then (Falls, snd b) else b.

(** The code has ended, and is on its way out of the block [depth c + 1]. *)
Definition leaving c E d x s (b : flow * locals) t : Prop :=
  fst b <> Falls /\ (forall l, fst b = Exits l -> l <= depth c + 1) /\ finished c E d x s (close (depth c + 1) b) t.

Lemma finished_flow c E d x s b t : finished c E d x s b t -> scope_ok c ->
  (forall l, fst b = Exits l -> l <= depth c) /\ (fst b = Falls -> exists v, x = inl v /\ forall k, d <> Tail k).
Proof.
  intros [L Hend] Hc. destruct x as [v | [v | l vs]]; [destruct d | |]; cbn in Hend.
  - now destruct Hend as (_ & _ & ? & -> & _).
  - destruct Hend as [-> _]. split; [easy|]. now exists v.
  - destruct Hend as [-> _]. split; [easy|]. now exists v.
  - now destruct Hend as (_ & _ & ? & -> & _).
  - destruct Hend as (exit & ? & ? & ?%(landings_around _ Hc) & -> & _). split; [now intros ? [= <-] | easy].
Qed.

Lemma close_not l b : (forall l', fst b = Exits l' -> l' <> l) -> close l b = b.
Proof. unfold close, exits_to. destruct (fst b); try easy. intro Hl. now rewrite (proj2 (Z.eqb_neq _ _)) by auto. Qed.

Lemma leave_ok c E d x s b t : finished c E d x s b t -> scope_ok c ->
  exists b', go_on fuel sp frame (leave d (depth c + 1)) b t = Goes b' t /\ leaving c E d x s b' t.
Proof.
  intros Hend Hc. destruct (finished_flow _ _ _ _ _ _ _ Hend Hc) as [Hexits Hfalls]. destruct b as [fl e]. cbn [fst] in *.
  assert (fl = Falls \/ fl <> Falls) as [-> | Hgone] by (destruct fl; auto; now right).
  - destruct Hfalls as (v & -> & Hd); [easy|]. exists (Exits (depth c + 1), e). split; [destruct d; try easy; now edestruct Hd|].
    repeat split; [easy | intros ? [= <-]; lia|]. unfold close. cbn. now rewrite Z.eqb_refl.
  - exists (fl, e). split; [now destruct fl|]. repeat split; [easy | intros ? ?%Hexits; lia|]. rewrite close_not; [easy|]. intros ? ?%Hexits. lia.
Qed.

Lemma leaving_passes c E d x s b t l code : leaving c E d x s b t -> depth c + 1 < l -> go_on fuel sp frame code (close l b) t = Goes b t.
Proof. intros (Hgone & Hexits & _) Hl. rewrite close_not by (intros ? ?%Hexits; lia). unfold go_on. now destruct (fst b). Qed.

Lemma runs_block_then l body code e t :
  runs (CBlock l body :: code) e t = proceed (runs body e t) (fun b => go_on fuel sp frame code (close l b)).
Proof. rewrite runs_cons. apply proceed_twice. Qed.

Lemma leaving_ends c E d r code e t : follows the_pace (leaving c E d) r (runs code e t) ->
  follows the_pace (finished c E d) r (runs [CBlock (depth c + 1) code] e t).
Proof. intro Hfollows. rewrite runs_block. apply (follows_then _ _ _ _ _ _ Hfollows). intros x s b t' (_ & _ & ?). now constructor. Qed.

(** * Terms *)

Definition correct (u : term) : Prop := forall c d n code n' E L s e t,
  lower c d u n = Some (code, n') -> scope_ok c -> state_ok c E L s e t -> follows the_pace (finished c E d) (source E u s) (runs code e t).

Lemma correct_within u c c' d n code n' E E' L s e t : correct u -> lower c' d u n = Some (code, n') -> scope_ok c' -> state_ok c' E' L s e t ->
  widens c E c' E' -> landings c' = landings c -> guarded c' = guarded c -> follows the_pace (finished c E d) (source E' u s) (runs code e t).
Proof. intros Hu ? ? ? ? Hlandings ?. eapply follows_weaken; [eapply Hu; eauto|]. intros. eapply finished_narrow; eauto; congruence. Qed.

Section Arms.

Variables (c : scope) (d : destination) (E : env) (L : layout) (s : state) (e : locals) (t : machine).
Hypothesis Hc : scope_ok c.

Definition over (u : term) (code : list stmt) := follows the_pace (leaving c E d) (source E u s) (runs code e t).
Definition exits (l : label) (code : list stmt) := exists e', runs code e t = Goes (Exits l, e') t /\ state_ok c E L s e' t.

Lemma arm_ok l inner u n code n' : arm lower c d l inner u n = Some (code, n') -> depth c + 1 < l ->
  (forall chosen, over chosen inner -> over chosen code) /\ (forall l', l' <> l -> exits l' inner -> exits l' code) /\
  (correct u -> exits l inner -> over u code).
Proof.
  unfold arm, over, exits. intros Hcode Hl. success Hcode. injection Hcode as <- _. rewrite runs_block_then. repeat split.
  - intros chosen Hfollows. apply (follows_then _ _ _ _ _ _ Hfollows). intros x s' b t' Hleaving. erewrite leaving_passes by eauto. now constructor.
  - intros l' Hne (e' & -> & ?). exists e'. cbn [proceed]. rewrite close_not; [easy | now intros ? [= <-]].
  - intros Hu (e' & -> & Hstate). unfold close. cbn [proceed fst snd exits_to]. rewrite Z.eqb_refl. unfold go_on at 1. cbn [fst snd].
    rewrite runs_app. eapply follows_then.
    + eapply (correct_within u c); eauto using widens_refl; [apply scope_deeper; [easy | lia] | destruct Hstate; split; eassumption].
    + intros x s' b t' Hend. destruct (leave_ok _ _ _ _ _ _ _ Hend Hc) as (b' & -> & ?). now constructor.
Qed.

Lemma arms_ok arms : forall l inner n code n', all_arms lower c d l inner arms n = Some (code, n') -> depth c + 1 <= l - Z.of_nat (length arms) ->
  (forall chosen, over chosen inner -> over chosen code) /\ (forall l', l' <= l - Z.of_nat (length arms) -> exits l' inner -> exits l' code) /\
  forall i p u, nth_error arms i = Some (p, u) -> correct u -> exits (l - Z.of_nat i) inner -> over u code.
Proof.
  induction arms as [|[p u] arms IH]; cbn [all_arms length]; intros l inner n code n' Hcode Hl; success Hcode.
  - inv Hcode. repeat split; auto. now intros [].
  - apply arm_ok in E0 as (Hover & Hexits & Hhere); [|lia]. apply IH in Hcode as (Hover' & Hexits' & Hlater); [|lia]. repeat split; [auto | |].
    + intros l' Hl' ?. apply Hexits', Hexits; auto; lia.
    + intros [|i] p' u' Hi Hu Hinner; [inv Hi; rewrite Z.sub_0_r in Hinner; auto|]. apply (Hlater i p'); auto.
      replace (l - 1 - Z.of_nat i) with (l - Z.of_nat (S i)) by lia. apply Hexits; [lia | easy].
Qed.

End Arms.

Lemma chosen_arm dom k default last u arms : select dom k default arms = Some u -> forall l,
  (exists i p, nth_error arms i = Some (p, u) /\ case_of (key_number k) (cases_for (is_int_key k) dom l arms) last = Some (l - Z.of_nat i)) \/
  default = Some u /\ case_of (key_number k) (cases_for (is_int_key k) dom l arms) last = last.
Proof.
  unfold select. induction arms as [|[p a] arms IH]; cbn [choose cases_for]; intros Hu l; [right; now destruct default|].
  destruct key_eqb eqn:Hkey.
  - apply key_eqb_eq in Hkey as ->. inv Hu. left. exists O, p. split; [easy|]. destruct k; cbn; now rewrite Z.eqb_refl, Z.sub_0_r.
  - replace (case_of _ _ last) with (case_of (key_number k) (cases_for (is_int_key k) dom (l - 1) arms) last)
      by (destruct key_of_pattern, k; cbn in *; now rewrite ?Hkey).
    destruct (IH Hu (l - 1)) as [(i & q & ? & ->) | ?]; [left | now right]. exists (S i), q. split; [easy | f_equal; lia].
Qed.

Lemma case_ok subject dom arms default : (forall u, In u (children (Case subject dom arms default)) -> correct u) -> correct (Case subject dom arms default).
Proof.
  intros IH c d n code n' E L s e t Hcode Hc Hstate. cbn [Lower.lower] in Hcode. destruct (bound c <=? n)%positive eqn:Hn; [untest | easy].
  destruct atom as [[|a [|]]|] eqn:Hsubject; try discriminate Hcode. pose proof (state_heap _ _ _ _ _ _ _ Hstate) as Hheap.
  unfold LowerAtoms.source. cbn [eval]. fold source.
  destruct (atom_ok frame U turns call HU _ _ _ _ _ _ (state_env _ _ _ _ _ _ _ Hstate) Hheap _ _ _ _ Hsubject)
    as [Hwrong | (v & ws & Hv & (w & Hw & ->)%values_one & _ & Hstands%stands_value)]; [rewrite bind_fails by easy; constructor | | easy].
  rewrite (bind_is _ _ _ _ _ Hv). destruct (is_if dom arms) eqn:Hif.
  - destruct arms as [|[p yes] [|[q no] [|]]]; try discriminate Hcode. success Hcode. injection Hcode as <- _. unfold is_if in Hif. untest. subst dom.
    match goal with H : map fst _ = _ |- _ => injection H as -> -> end.
    destruct (key_cases _ _ _ _ _ Hheap Hstands) as [Hwrong | [[b ->] | (tag & vs & Hkey & _)]].
    + rewrite bind_fails by easy. constructor.
    + rewrite (bind_is _ _ _ (KInt b) s) by easy. cbn [ranges in_ranges]. destruct (_ && _) eqn:Hb; [untest | constructor].
      destruct Hstands as (_ & _ & ->). assert (b = 1 \/ b = 0) as [-> | ->] by lia.
      * rewrite (runs_if _ _ _ _ _ _ 1) by (eapply (condition_ok _ _ _ _ _ true); eauto; now destruct T). eapply IH; eauto. cbn. auto using in_or_app with datatypes.
      * rewrite (runs_if _ _ _ _ _ _ 0) by (eapply (condition_ok _ _ _ _ _ false); eauto; now destruct T). eapply IH; eauto. cbn. auto using in_or_app with datatypes.
    + rewrite (bind_is _ _ _ _ _ Hkey). cbn [ranges in_ranges]. destruct (_ && _) eqn:Hb; [untest; lia | constructor].
  - cbn zeta in Hcode. set (last := match default with Some _ => Some _ | None => None end) in Hcode. set (first := _ + _ + _ + _) in Hcode.
    destruct all_arms as [[inner n1]|] eqn:Harms; [|easy].
    destruct (tests_ok fuel sp frame _ _ _ _ _ n (PM.add n w e) dom first arms last Hheap Hstands (PM.gss _ _ _)) as [Hwrong | (k & Hkey & Htests)];
      [rewrite bind_fails by easy; constructor | rewrite (bind_is _ _ _ _ _ Hkey)].
    destruct in_ranges; [|constructor]. rewrite choose_select. destruct select as [u|] eqn:Hu; [|constructor].
    pose proof (IH _ (select_child _ _ _ _ _ _ Hu)) as Hcorrect.
    assert (Hexits : forall l, case_of (key_number k) (cases_for (is_int_key k) dom first arms) last = Some l ->
                     exits c E L s e t l (CAssign n a :: tests A n dom first arms last)).
    { intros l (e' & Hrun & Hsame)%Htests; [|easy]. exists e'. rewrite (runs_assign _ _ _ _ _ _ _ _ _ Hw). split; [easy|].
      eauto 6 using state_same, same_below_add, Pos.le_refl. }
    apply (arms_ok c d E L s e t Hc) in Harms as (_ & Hpast & Hchosen); [|subst first; destruct default; lia].
    change (follows the_pace (finished c E d) (source E u s) (runs code e t)).
    destruct (chosen_arm _ _ _ last _ _ Hu first) as [(i & p & Hi & Hl%Hexits) | [-> Hl%Hexits]].
    + specialize (Hchosen _ _ _ Hi Hcorrect Hl). destruct default; success Hcode; injection Hcode as <- _; apply leaving_ends; [|easy].
      apply (arm_ok c d E L s e t Hc) in E0 as (Hover & _); [now apply Hover | lia].
    + success Hcode. injection Hcode as <- _. apply leaving_ends. apply (arm_ok c d E L s e t Hc) in E0 as (_ & _ & Hhere); [|lia].
      apply Hhere, Hpast; auto. subst first. lia.
Qed.

(** An escape of a part, for which the rest of the code is skipped. *)
Lemma escape_passes c E d d' x s b t code : finished c E d' (inr x) s b t -> follows the_pace (finished c E d) (throw x s) (go_on fuel sp frame code b t).
Proof.
  intros [L Hend]. replace (go_on _ _ _ _ _ _) with (Goes b t); [apply follows_escaped; now exists L|]. unfold go_on.
  destruct x; [now destruct Hend as (_ & _ & ? & -> & _) | now destruct Hend as (? & ? & ? & _ & -> & _)].
Qed.

Lemma let_ok x a b : correct a -> correct b -> correct (Let x a b).
Proof.
  intros Ha Hb c d n code n' E L s e t Hcode Hc Hstate. cbn [Lower.lower] in Hcode. destruct (bound c <=? n)%positive eqn:Hn; [untest | easy].
  destruct x as [x|]; success Hcode; apply after_is in Hcode as (more & Hmore & ->); rewrite runs_app;
    (eapply follows_handle; [eapply Ha; eauto|]); intros [v | escape] s' [fl e'] t' Hend; eauto using escape_passes;
    destruct Hend as (L' & Hfalls & Hend); cbn [fst snd] in *; subst fl; [|eapply Hb; eauto].
  destruct (arrives_defined _ _ _ _ _ _ _ _ _ _ _ E0 eq_refl Hc Hn Hend) as (E' & s'' & Hdefine & ? & ?).
  destruct (declared_scope _ _ _ _ E0 Hc) as (? & ? & _ & ? & _). apply (define_one _ _ _ _ _ _ _ _ _ Hdefine).
  eapply correct_within; eauto.
Qed.

Lemma try_ok a x b : correct a -> correct b -> correct (Try a x b).
Proof.
  intros Ha Hb c d n code n' E L s e t Hcode Hc Hstate. cbn [Lower.lower] in Hcode. success Hcode. injection Hcode as <- _. untest. rewrite runs_one.
  eapply follows_handle; [eapply Ha; eauto; [destruct Hc | destruct Hstate]; split; eassumption|]. intros r s' [fl e'] t' Hend. cbn [fst snd].
  assert (Hout : finished c E d r s' (fl, e') t') by (eapply finished_narrow; eauto using widens_refl).
  destruct r as [v | [v | exit vs]], Hend as [L' Hend]; cbn in Hend.
  - replace (match fl with Leaves (Raises _) => _ | _ => _ end) with (Goes (fl, e') t'); [now apply follows_done|].
    destruct d; [now destruct Hend as (_ & _ & ? & [= ->] & _) | now destruct Hend as [[= ->] _] ..].
  - destruct Hend as (_ & [? ? ?] & w & -> & Hv); [easy|].
    destruct (arrives_defined c c E L' s' n [x] [v] (PM.add n w e') t' _ E2) as (E' & s'' & Hdefine & ? & ?); auto.
    { exists e', [w]. split; [now split|]. split; [apply same_below_add; lia|]. split; [split; [apply PM.gss | easy]|].
      apply stand_one. rewrite E1. now apply stands_value. }
    destruct (declared_scope _ _ _ _ E2 Hc) as (? & ? & _ & ? & _). apply (define_one _ _ _ _ _ _ _ _ _ Hdefine).
    eapply correct_within; eauto.
  - destruct Hend as (? & ? & ? & _ & -> & _). now apply follows_escaped.
Qed.

(** The body of a join or of a loop jumps to its label, or else the whole term is over. *)
Lemma landing_cases c E c' E' l n xs d x s b t : finished c' E' d x s b t -> scope_ok c -> widens c E c' E' ->
  landings c' = landings (landing c l (depth c + 1 + 1) n xs) -> guarded c' = guarded c ->
  (exists L vs, x = inr (Jumped l vs) /\ fst b = Exits (depth c + 1 + 1) /\ arrives c E L s n (map kind_of xs) vs (snd b) t) \/
  finished c E d x s b t /\
  forall k, match x with inl v => ret v s | inr x => match x with Jumped l' vs => if l' =? l then k vs else throw x | Raised _ => throw x end s end = resume x s.
Proof.
  intros Hend Hc Hwide Hlandings Hguarded. destruct x as [v | [v | l' vs]]; try (right; split; [eapply finished_narrow; eauto; congruence | easy]).
  destruct (l' =? l) eqn:Hl.
  - destruct Hend as (L & exit & r & ks & Hlanding & ? & ?). rewrite Hlandings in Hlanding. cbn in Hlanding. rewrite Hl in Hlanding. inv Hlanding.
    untest. subst. left. eauto 6 using arrives_narrow.
  - right. split; [|easy]. eapply finished_narrow; eauto; try congruence. intros ? ? [= <- _]. rewrite Hlandings. cbn. now rewrite Hl.
Qed.

Lemma join_ok l xs a b : correct a -> correct b -> correct (Join l xs a b).
Proof.
  intros Ha Hb c d n code n' E L s e t Hcode Hc Hstate. cbn [Lower.lower] in Hcode. success Hcode. injection Hcode as <- _. untest.
  rewrite runs_block, runs_block_then, runs_app, !proceed_twice.
  eapply follows_handle; [eapply Ha; eauto; [apply scope_landing; [easy | lia] | destruct Hstate; split; eassumption]|]. intros x s' [fl e'] t' Hend.
  destruct (landing_cases c E _ _ l n xs _ _ _ _ _ Hend Hc) as [(L' & vs & -> & Hexit & Harrives) | [Hover Hsource]]; auto using widens_refl.
  - cbn [fst snd] in *. subst fl. unfold go_on, close. cbn [proceed fst snd exits_to]. rewrite !Z.eqb_refl. cbn [fst snd].
    destruct (arrives_defined c _ _ _ _ _ _ _ _ _ _ E1 eq_refl Hc E0 Harrives) as (E' & s'' & Hdefine & ? & ?).
    destruct (declared_scope _ _ _ _ E1) as (? & ? & _ & ? & _); [apply scope_deeper; [easy | lia]|]. rewrite (bind_is _ _ _ _ _ Hdefine).
    eapply follows_then; [eapply (correct_within b c); eauto|]. intros x s3 b3 t3 Hfinished. constructor. fold (close (depth c + 1) b3).
    rewrite close_not; [easy|]. intros l' Hl'%(finished_flow _ _ _ _ _ _ _ Hfinished Hc). lia.
  - rewrite Hsource. destruct (leave_ok _ _ _ _ _ _ _ Hover Hc) as (b' & -> & Hleaving).
    cbn [proceed]. erewrite leaving_passes by (eauto; lia). constructor. apply Hleaving.
Qed.

Lemma loop_ok l xs initial a : correct a -> correct (Loop l xs initial a).
Proof.
  intros Ha c d n code n' E L s e t Hcode Hc Hstate. cbn [Lower.lower] in Hcode. success Hcode. injection Hcode as <- _. untest.
  eapply (with_operands U turns call frame K HU); eauto. intros vs _ Hvs. destruct (operands_now _ _ _ _ _ _ _ _ _ _ _ Hvs Hstate) as (ws & Hws & Hall).
  destruct (assign_ok fuel sp _ _ _ _ _ _ _ E2 Hws) as (e1 & Hrun & Hheld & Hsame). rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun).
  apply leaving_ends. rewrite runs_one. cbn [execute]. fold (LowerFacts.runs fuel sp frame) source.
  assert (Harrives : arrives c E L s n (map kind_of xs) vs e1 t) by now exists e, ws.
  destruct (declared_scope _ _ _ _ E3) as (Hinner & Hlandings & _ & Hguarded & _); [apply scope_landing; [easy | lia]|].
  enough (Hloop : forall j k, paced the_pace j k -> follows the_pace (leaving c E d)
            (loop j l (fun vs => E' <- define Rooted xs vs E ;; source E' a) vs s) (turn k (depth c + 1 + 1) (runs (l2 ++ leave d (depth c + 1))) e1 t)) by now apply Hloop.
  clear Hstate Hvs Hws Hall Hrun Hheld Hsame. intro j. revert L s vs e1 t Harrives.
  induction j as [|j IH]; intros L s vs e1 t Harrives [|k] Hpace;
    try (unfold paced in Hpace; destruct the_pace; try lia; now constructor).
  destruct (arrives_defined c _ _ _ _ _ _ _ _ _ _ E3 eq_refl Hc E0 Harrives) as (E' & s' & Hdefine & Hstate & Hwide).
  cbn [loop turn]. rewrite runs_app, proceed_twice. eapply follows_handle; [rewrite (bind_is _ _ _ _ _ Hdefine); eapply Ha; eauto|].
  intros x s'' [fl e'] t' Hend. destruct (landing_cases c E _ _ l n xs _ _ _ _ _ Hend Hc) as [(L' & vs' & -> & Hexit & Hagain) | [Hover Hsource]]; auto.
  - cbn [fst snd] in *. subst fl. unfold go_on. cbn [proceed fst snd exits_to]. rewrite !Z.eqb_refl. eapply IH; eauto.
    unfold paced in *. destruct the_pace; lia.
  - rewrite Hsource. destruct (leave_ok _ _ _ _ _ _ _ Hover Hc) as ([fl' e''] & -> & Hleaving). cbn [proceed fst].
    replace (match fl' with Falls => true | _ => _ end) with false; [now constructor|]. destruct Hleaving as (Hgone & Hexits & _).
    destruct fl' as [ | l' | ]; try easy. symmetry. apply Z.eqb_neq. specialize (Hexits l' eq_refl). lia.
Qed.

(** * Groups of closures *)

Section Group.

Variables (c : scope) (E : env) (L : layout) (s : state) (xs : list var) (r : positive).

Definition slot_source (u : term) : M (nat + value) :=
  match member xs u with Some i => ret (inl i) | None => v <- source E u ;; ret (inr v) end.

(** The expressions are good for the slots, once the members of the group are in their variables. *)
Definition slots_ok (slots : list (nat + value)) (es : list expr) : Prop :=
  length es = length slots /\ forall group (L' : layout) e t ws, env_ok (places c) E L s e -> heap_ok L s t -> included L L' ->
  length group = length xs -> held e r ws -> Forall2 (stands X L') (members group) ws ->
  exists us, values_of X frame e t es = Some us /\ Forall2 (stands X L') (map (slot_value group) slots) us.

Lemma position_below x : forall l i, position x l = Some i -> (i < length l)%nat.
Proof. induction l as [|y l IH]; cbn; intros i Hi; [easy|]. destruct (x =? y)%positive; success Hi; inv Hi; [|specialize (IH _ eq_refl)]; lia. Qed.

Lemma slots_run e0 t0 : env_ok (places c) E L s e0 -> heap_ok L s t0 -> forall ts es,
  gather (slot_in A U c xs r) ts (repeat Value (length ts)) = Some es ->
  each slot_source ts s = Wrong \/ exists slots, each slot_source ts s = Done slots s /\ slots_ok slots es.
Proof.
  intros Henv0 Hheap0. induction ts as [|u ts IH]; cbn [gather repeat length each]; intros es Hes; success Hes; injection Hes as <-.
  - right. exists []. repeat split. intros. exists []. split; constructor.
  - assert (slot_source u s = Wrong \/ exists slot, slot_source u s = Done slot s /\ slots_ok [slot] l) as [? | (slot & Hslot & Hlength & Hfirst)].
    { unfold slot_source, slot_in in *. destruct member as [i|] eqn:Hi.
      - inv E0. right. exists (inl i). repeat split. intros group L' e t ws _ _ _ Hgroup Hheld Hws.
        destruct u; try discriminate Hi. apply position_below in Hi. pose proof (Forall2_nth _ _ _ Hws i) as Hnth. unfold members in Hnth.
        erewrite map_nth_error in Hnth by (rewrite (nth_error_nth' _ O), seq_nth; rewrite ?seq_length; reflexivity || lia).
        inversion Hnth as [|v w ? Hv Hw]. exists [w]. split; [apply values_one; eauto using held_nth | constructor; [easy | constructor]].
      - assert (Hatom := fun e t Henv Hheap => atom_ok frame U turns call HU _ E L s e t Henv Hheap _ _ _ _ E0).
        destruct (Hatom _ _ Henv0 Hheap0) as [? | (v & ws & Hv & Hlength%values_length & [Hone _] & _)]; [left; now apply bind_fails|].
        right. exists (inr v). split; [now rewrite (bind_is _ _ _ _ _ Hv)|]. split; [now rewrite Hlength, Hone|]. intros group L' e t _ Henv Hheap Hmore _ _ _.
        destruct (Hatom _ _ Henv Hheap) as [? | (v' & us & ? & ? & _ & _ & w & -> & ?)]; [congruence | easy|]. replace v with v' by congruence.
        exists [w]. split; [easy|]. constructor; [cbn; eauto using stands_more | constructor]. }
    + left. now apply bind_fails.
    + rewrite (bind_is _ _ _ _ _ Hslot). destruct (IH _ eq_refl) as [? | (slots & Hslots & Hlengths & Hrest)]; [left; now apply bind_fails|].
      rewrite (bind_is _ _ _ _ _ Hslots). right. exists (slot :: slots). repeat split; [now rewrite app_length, Hlength, Hlengths|]. intros.
      edestruct Hfirst as (us & ? & ?), Hrest as (more & ? & ?); eauto. exists (us ++ more). split; [now apply all_some_app | now apply (Forall2_app (l1 := [_]))].
Qed.

Definition member_ok (m : symbol * list (nat + value)) (p : plan) : Prop :=
  has_table U (fst m) = true /\ exists es, p = closure_plan (fst m) es /\ slots_ok (snd m) es.

Lemma group_run e0 t0 : env_ok (places c) E L s e0 -> heap_ok L s t0 -> forall (cs : list (var * (symbol * list term))) plans,
  all_some (fun '(x, (f, ts)) => if kind_of x == Value && has_table U f
            then option_map (closure_plan f) (gather (slot_in A U c xs r) ts (repeat Value (length ts))) else None) cs = Some plans ->
  let m := each (fun c => slots <- each slot_source (snd (snd c)) ;; ret (fst (snd c), slots)) cs in
  m s = Wrong \/ exists group, m s = Done group s /\ Forall2 member_ok group plans /\ map kind_of (map fst cs) = repeat Value (length group).
Proof.
  intros Henv Hheap. induction cs as [|[x [f ts]] cs IH]; cbn [all_some each fst snd]; intros plans Hplans; success Hplans; injection Hplans as <-.
  - right. now exists [].
  - success E0. injection E0 as <-. untest. rewrite bind_twice.
    destruct (slots_run _ _ Henv Hheap _ _ E3) as [? | (slots & Hslots & ?)]; [left; now apply bind_fails|].
    rewrite (bind_is _ _ _ _ _ Hslots), (bind_is _ _ _ (f, slots) s) by easy.
    destruct (IH _ eq_refl) as [? | (group & Hgroup & ? & ?)]; [left; now apply bind_fails|]. rewrite (bind_is _ _ _ _ _ Hgroup).
    right. exists ((f, slots) :: group). repeat split; [constructor; [split; eauto | easy] | cbn; congruence].
Qed.

Lemma group_planned group plans (L' : layout) e t ws : Forall2 member_ok group plans -> env_ok (places c) E L s e -> heap_ok L s t -> included L L' ->
  length group = length xs -> held e r ws -> Forall2 (stands X L') (members group) ws ->
  Forall2 (planned frame (heap_ok L s) L' e (heap s)) plans (members group).
Proof.
  intros Hgroup Henv Hheap Hmore Hlength Hheld Hws.
  enough (Hall : forall part, Forall2 member_ok part plans -> forall before, group = before ++ part ->
          Forall2 (planned frame (heap_ok L s) L' e (heap s)) plans (map (fun i => VClosure group i []) (seq (length before) (length part))))
    by now apply (Hall group Hgroup []).
  clear Hgroup. induction 1 as [|[f slots] p part plans (Htable & es & -> & Hcount & Hes) _ IH]; intros before Hsplit; constructor.
  - destruct (tables_laid _ HU _ Htable) as (g & size & ? & ? & ?).
    assert (Hnth : nth_error group (length before) = Some (f, slots)) by now rewrite Hsplit, nth_error_app2, Nat.sub_diag.
    eexists. split; [apply (body_closure _ _ _ _ _ _ f slots (arity_of g) Hnth); now exists (f, slots), g|].
    eapply denotes_table; eauto. apply denotes_refs; [now rewrite map_length | eauto].
  - specialize (IH (before ++ [(f, slots)])). rewrite app_length, Nat.add_1_r, <- app_assoc in IH. auto.
Qed.

End Group.

Lemma closures_ok cs xs a : correct a -> correct (LetClosures cs xs a).
Proof.
  intros Ha c d n code n' E L s e t Hcode Hc Hstate. cbn [Lower.lower] in Hcode. success Hcode. untest. apply after_is in Hcode as (more & Hmore & ->).
  rewrite <- app_assoc. eapply (with_room fuel sp frame room K Hframe); eauto. clear L s e t Hstate. intros L s e t Hstate Hroom Hr.
  pose proof Hstate as [Hrep Hlinked Henv]. pose proof (state_heap _ _ _ _ _ _ _ Hstate) as Hheap.
  destruct (group_run _ _ _ _ _ _ _ _ Henv Hheap _ _ E4) as [Hwrong | (group & Hgroup & Hmembers & Hkinds)];
    [rewrite bind_fails by exact Hwrong; constructor | erewrite bind_is by exact Hgroup].
  assert (Hcount : length (members group) = length group) by (unfold members; now rewrite map_length, seq_length).
  assert (Hclosures : forall Q : value -> Prop, (forall i, Q (VClosure group i [])) -> Forall Q (members group)).
  { intros Q HQ. apply Forall_forall. now intros ? (i & <- & _)%in_map_iff. }
  destruct (build_ok fuel _ _ _ _ Hframe L s s e t _ _ _ (members group) E6) as (L' & e' & t' & ws & Hrun & ? & ? & ? & ? & Hheld & Hws); auto.
  - lia.
  - now rewrite <- (Forall2_length _ _ _ Hmembers).
  - now apply Hclosures.
  - left. split; [|apply Hclosures]; easy.
  - intros. eapply group_planned; eauto using env_same. apply (f_equal (@length _)) in Hkinds. now rewrite map_length, repeat_length in Hkinds.
  - rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun).
    destruct (define_ok L' t' e' _ _ _ _ E s (members group) ws E7) as (E' & s' & Hdefine & ? & ?); [split; eauto using env_same | easy | |].
    + rewrite Hkinds, <- Hcount. now apply all_stand_values.
    + destruct (declared_scope _ _ _ _ E7 Hc) as (? & ? & _ & ? & _). rewrite (bind_is _ _ _ _ _ Hdefine). eapply correct_within; eauto.
Qed.

Theorem lower_ok u : correct u.
Proof.
  induction u as [u IH] using term_induction.
  destruct u; try (cbn [children In] in IH; auto 6 using let_ok, try_ok, join_ok, loop_ok, closures_ok; fail); [ | | | | now apply case_ok];
    intros c d n code n' E L s e t Hcode Hc Hstate; cbn [Lower.lower] in Hcode; success Hcode; untest.
  - eapply lower_atom_ok; eauto.
  - eapply lower_op_ok; eauto.
Qed.

End Terms.
