(** The proof of cminor: calls, by induction on the source's fuel.

    The source gives a closure one argument at a time. The target gives it all at once, to the code that
    its table has for that many; and unless the closure is a function's own and the number is right, that
    is a routine of #Apply. So one call in the source is at most 16 deep in the target. *)

From Mlc Require Import Limits.
From Mlc Require Export LowerTerms.
Local Open Scope Z_scope.

Section Calls.

Context {Here : situation} {Given : assumptions}.

Definition routine_is (name : symbol) (count : nat) (code : Z -> option (list stmt)) : Prop :=
  exists r, routine_at X (addr X name) = Some r /\ parameter_count r = S count /\ 0 <= stack_bytes r /\ code (stack_bytes r) = Some (statements r).

(** What the checks of all the units establish. *)
Record program_ok : Prop := {
  functions_lowered : forall f g, PM.find f (bodies P) = Some g ->
    exists U r, unit_ok U /\ routine_at X (addr X f) = Some r /\ lower_function A U (stack_bytes r) g = Some r;
  few_helped : forall wanted count, (0 < count < wanted)%nat -> (wanted <= 6)%nat -> let rest := rest_name wanted count in
    routine_is (helper_name wanted count) count (fun room => too_few A room wanted count) /\
    routine_is rest (wanted - count) (fun _ => the_rest A wanted count) /\
    exists size, F (addr X (table_name rest)) size (Entries (entries rest (wanted - count)));
  many_helped : forall wanted count, (0 < wanted < count)%nat -> (count <= 6)%nat ->
    routine_is (helper_name wanted count) count (fun room => too_many A room wanted count)
}.

Hypothesis Hprogram : program_ok.

Notation call := (call prims the_world Rooted P).

Definition leaves (Q : value + escape -> state -> reply -> machine -> Prop) x s (b : flow * locals) t : Prop := exists r, fst b = Leaves r /\ Q x s r t.

Lemma invoke_ok Q result a r K sp fuel ws more t : routine_at X a = Some r -> 0 <= stack_bytes r -> above X sp K ->
  parameter_count r = length ws -> (fuel = O -> the_pace = TargetShort) ->
  (forall k frame e, fuel = S k -> framed_by K sp frame (stack_bytes r) -> held e 1 ws ->
     follows the_pace (leaves Q) result (runs k sp frame (statements r) e t)) ->
  follows the_pace Q result (invoke X the_world fuel sp a (ws ++ more) t).
Proof.
  intros Hr Hroom Habove Hcount Hfuel Hbody. destruct fuel as [|k]; cbn [invoke]; rewrite Hr; [constructor; auto|].
  destruct (_ <? _) eqn:Hlow; [constructor | untest]. rewrite Hcount.
  destruct (set_span (length ws) 1 (ws ++ more) (PM.empty Z)) as (e & -> & Hheld & _); [rewrite app_length; lia|].
  rewrite firstn_app, firstn_all, Nat.sub_diag, app_nil_r in Hheld.
  eapply follows_then; [apply Hbody; [easy | split; auto; lia | easy]|]. intros x s b t' (reply & -> & ?). now constructor.
Qed.

(** * Closures *)

Lemma waits_once group i held n n' : waits P group i held n -> waits P group i held n' -> n = n'.
Proof. intros (c & f & ? & ? & _ & ?) (c' & f' & ? & ? & _ & ?). replace f' with f in * by congruence. lia. Qed.

Lemma waits_bound group i held n : waits P group i held n -> (length held + n <= 6)%nat /\ (held = [] -> 0 < n)%nat.
Proof. intros (c & f & _ & _ & Hf & ?). unfold closable in Hf. untest. split; [|intros ->; cbn in *]; lia. Qed.

Lemma waits_less group i held more n : waits P group i held n -> (length more <= n)%nat -> waits P group i (held ++ more) (n - length more).
Proof. intros (c & f & ? & ? & ? & ?) ?. exists c, f. rewrite app_length. repeat split; auto. lia. Qed.

Lemma code_is L s t v w code n vs count : heap_ok L s t -> block_is L s t v w 247 (Codes (entries code n) :: map Ref vs) -> (1 <= count <= 6)%nat ->
  code_for (ram t) w count = addr X (if (count =? n)%nat then code else helper_name n count).
Proof.
  intros [Hlaid _] [_ _ _ [[size Htable] _] _] Hcount. unfold code_for. cbn [chunk_of] in Htable. set (a := peek T Word (ram t) w) in *.
  destruct (things_placed _ _ _ _ _ _ _ _ Hlaid _ _ _ Htable) as [(? & ? & _) _].
  destruct (things_filled _ _ _ _ _ _ _ _ Hlaid _ _ _ Htable) as (cs & -> & Hsize & Hfills).
  eapply fills_nth with (i := (count - 1)%nat) in Hfills as [Hentry Hwithin].
  - pose proof (sizes T). replace (Z.of_nat count - 1) with (Z.of_nat (count - 1)) by lia. rewrite unsigned_small by nia. symmetry.
    instantiate (1 := Bits Word _) in Hentry. exact Hentry.
  - apply Forall_forall. now intros ? (? & <- & _)%in_map_iff.
  - do 7 (destruct count as [|count]; [lia || reflexivity|]). lia.
Qed.

Lemma closure_shape L s t group i held w : heap_ok L s t -> stands X L (VClosure group i held) w ->
  exists code n vs, block_is L s t (VClosure group i held) w 247 (Codes (entries code n) :: map Ref vs) /\ waits P group i held n /\ (0 < n)%nat /\
  (held = [] /\ option_map fst (nth_error group i) = Some code \/
   exists first more, held = first ++ more /\ waits P group i first (length more + n) /\ (0 < length more)%nat /\
                      code = rest_name (length more + n) (length more) /\ vs = more ++ [VClosure group i first]).
Proof.
  intros Hheap Hv. destruct (block_of _ _ _ _ _ Hheap Hv) as (tag & cs & Hblock); [easy|]. inversion Hblock as [Hbody _ _ _ _].
  inversion Hbody as [ | | | | ? ? f slots n Hi Hwaits | ? ? first more n Hwaits Hmore]; subst; do 3 eexists; (split; [eassumption|]).
  - rewrite Hi. repeat split; auto. now apply (waits_bound _ _ _ _ Hwaits).
  - split; [apply waits_less; [easy | lia]|]. split; [lia|]. right. exists first, more. now replace (length more + (n - length more))%nat with n by lia.
Qed.

Section Fuel.

Variable m : nat.

Lemma feed_one (group : list (symbol * list (nat + value))) i held n a s c f : nth_error group i = Some c -> PM.find (fst c) (bodies P) = Some f -> arity_of f = (length held + S n)%nat ->
  call (S m) (Feed (VClosure group i held) a) s =
  if (n =? 0)%nat then enter prims the_world Rooted P m (call m) f (held ++ a :: if has_closure f then [VClosure group i []] else []) s
  else Done (VClosure group i (held ++ [a])) s.
Proof.
  intros Hc Hf Harity. cbn [Semantics.call serve]. rewrite Hc, (bind_is _ _ _ c s), Hf, (bind_is _ _ _ f s) by easy. cbn zeta. rewrite app_length.
  unfold arity_of in Harity. destruct (Nat.eqb_spec n 0), has_closure; cbn [length]; (destruct Nat.ltb eqn:Hless; [apply Nat.ltb_lt in Hless | apply Nat.ltb_ge in Hless]); easy || lia.
Qed.

Lemma feed_few group i s args : forall held n, waits P group i held n -> (length args < n)%nat ->
  apply (call (S m)) (VClosure group i held) args s = Done (VClosure group i (held ++ args)) s.
Proof.
  induction args as [|a args IH]; intros held n Hwaits Hn; [now rewrite app_nil_r|]. cbn [apply length] in *.
  rewrite (bind_is _ _ _ (VClosure group i (held ++ [a])) s).
  - rewrite (IH _ (n - 1)%nat), <- app_assoc; [easy | apply (waits_less _ _ _ [a]); [easy | cbn; lia] | lia].
  - destruct Hwaits as (c & f & Hc & Hf & _ & ?). rewrite (feed_one _ _ _ (S (n - 2)) _ _ _ _ Hc Hf); [easy | lia].
Qed.

(** The target's fuel suits the pace, with [extra] calls to spare. *)
Definition enough (extra fuel : nat) : Prop :=
  match the_pace with SourceShort => 16 * m + extra <= fuel | TargetShort => fuel <= m | Exact => False end%nat.

Lemma enough_less extra extra' fuel : enough extra fuel -> (extra' <= extra)%nat -> enough extra' fuel.
Proof. unfold enough. destruct the_pace; lia. Qed.

Lemma enough_next extra fuel : enough (S extra) (S fuel) -> enough extra fuel.
Proof. unfold enough. destruct the_pace; lia. Qed.

Lemma enough_none extra fuel : enough (S extra) fuel -> fuel = O -> the_pace = TargetShort.
Proof. unfold enough. destruct the_pace; easy || lia. Qed.

Hypothesis Hless : forall fuel, enough 1 (S fuel) -> calls_ok (call m) fuel.

Lemma function_ok f g L K sp s t vs ws more fuel k : PM.find f (bodies P) = Some g -> enough 1 fuel -> ready X C P F L K sp s t ->
  all_stand L (map kind_of (parameters g)) vs ws -> flows (returns g) k = true ->
  follows the_pace (returned K s (giving k)) (enter prims the_world Rooted P m (call m) g vs s) (invoke X the_world fuel sp (addr X f) (ws ++ more) t).
Proof.
  intros Hg Hfuel (Hrep & Hlinked & _ & Habove) Hargs Hk. destruct (functions_lowered Hprogram _ _ Hg) as (U & r & HU & Hr & Hcode).
  unfold lower_function in Hcode. success Hcode. untest. apply some_inj in Hcode.
  apply (invoke_ok _ _ _ r K); eauto using enough_none; rewrite <- Hcode; cbn [parameter_count statements stack_bytes];
    [symmetry; eapply all_stand_lengths; eauto|].
  intros fuel' frame e -> Hframe Hheld.
  assert (Hnone : scope_ok no_scope) by (split; cbn; intros *; now rewrite ?PM.gempty).
  destruct (declared_scope _ _ _ _ E0 Hnone) as (Hc & Hlandings & _).
  destruct (define_ok K L t e _ _ _ _ (PM.empty value) (keep (PM.empty unit) s) vs ws E0) as (E' & s' & Hdefine & Hstate & _); [|easy ..|].
  { split; [easy ..|]. intros x q. cbn. now rewrite PM.gempty. }
  assert (Hturns : paced the_pace m fuel') by (unfold enough, paced in *; destruct the_pace; lia).
  pose proof (lower_ok U m (call m) fuel' sp frame _ K HU (Hless _ Hfuel) Hframe Hturns _ _ _ _ _ _ _ _ _ _ _ E1 Hc Hstate) as Hbody.
  unfold enter, framed, sealed, handle. rewrite (bind_is _ _ _ _ _ Hdefine). unfold bind at 1, handle. fold (source m (call m)).
  destruct Hbody as [ | | | | | [v | [v | exit others]] s'' b t' [L' Hend]]; try (now constructor); cbn in Hend |- *.
  - destruct Hend as (? & ? & results & ? & Hv). unfold bind, handle. rewrite (stands_as_holds _ _ _ _ Hv). apply follows_done.
    exists (Gives results). split; [easy|]. exists L'. do 2 (split; [easy|]). split; [|easy]. eapply stands_flows; eauto.
  - destruct Hend as (? & _ & w & ? & ?). apply follows_escaped. exists (Raises w). split; [easy|]. now exists L'.
Qed.

Notation applies := (applies (call (S m))).

Lemma own_applies group i args fuel L K sp s t ws w code : waits P group i [] (length args) -> option_map fst (nth_error group i) = Some code ->
  enough 1 fuel -> ready X C P F L K sp s t -> stands X L (VClosure group i []) w -> Forall2 (stands X L) args ws ->
  follows the_pace (returned K s (giving Value)) (apply (call (S m)) (VClosure group i []) args s) (invoke X the_world fuel sp (addr X code) (ws ++ [w]) t).
Proof.
  intros Hwaits Hcode Hfuel Hready Hw Hws. destruct (waits_bound _ _ _ _ Hwaits) as [_ Hsome]. specialize (Hsome eq_refl).
  destruct (exists_last (l := args)) as (first & a & Hargs); [now intros ->|]. pose proof Hwaits as (c & f & Hc & Hf & Hclosable & Harity).
  rewrite Hc in Hcode. injection Hcode as <-. unfold closable in Hclosable. untest.
  replace (apply _ _ args s) with (enter prims the_world Rooted P m (call m) f (args ++ if has_closure f then [VClosure group i []] else []) s).
  2: { subst args. rewrite app_length in *. cbn [length] in *. rewrite apply_app, (bind_is _ _ _ _ _ (feed_few _ _ _ first _ _ Hwaits ltac:(lia))).
       cbn [apply app]. rewrite bind_ret, (feed_one _ _ _ O _ _ _ _ Hc Hf), <- app_assoc; [easy | lia]. }
  assert (Hkinds : map kind_of (parameters f) = repeat Value (length (parameters f))).
  { match goal with H : forallb _ _ = true |- _ => revert H end. clear. induction (parameters f); cbn; intro; untest; f_equal; auto. }
  unfold arity_of in Harity. cbn [length] in Harity. destruct has_closure.
  - rewrite <- (app_nil_r (ws ++ [w])). apply (function_ok _ _ L); auto. rewrite Hkinds.
    replace (length (parameters f)) with (length (args ++ [VClosure group i []])) by (rewrite app_length; cbn; lia).
    apply all_stand_values, Forall2_app; auto.
  - rewrite app_nil_r. apply (function_ok _ _ L); auto. rewrite Hkinds. replace (length (parameters f)) with (length args) by lia. now apply all_stand_values.
Qed.

Lemma tail_applies f args fuel sp frame room K L s0 s e t a es w ws : applies fuel f args -> framed_by K sp frame room ->
  represents X C P F L K s t -> is_linked X K t -> kept s = kept s0 -> value_of X frame e t a = Some w -> values_of X frame e t es = Some ws ->
  stands X L f w -> Forall2 (stands X L) args ws ->
  follows the_pace (leaves (returned K s0 (giving Value))) (apply (call (S m)) f args s)
    (runs fuel sp frame [CTailCall (entry_for A a (length args)) (es ++ [a])] e t).
Proof.
  intros Happlies [? ? ?] Hrep Hlinked Hkept Ha Hes Hw Hws. rewrite runs_one. cbn [execute]. rewrite (value_entry _ _ _ _ w) by (easy || apply Hw).
  unfold values_of. rewrite (all_some_app _ _ _ ws [w]); [|easy | apply values_one; eauto].
  eapply follows_then; [apply (Happlies L K); auto; do 2 (split; [easy|]); split; [lia | easy]|].
  intros x s' r t' (L' & ? & ? & ?). constructor. exists r. split; [easy|]. exists L'. split; [easy|]. split; [congruence | easy].
Qed.

(** A closure is given just the arguments that it waits for. *)
Lemma exact_applies group i j : forall held args fuel, (length held <= j)%nat -> waits P group i held (length args) -> enough (S j) fuel ->
  applies fuel (VClosure group i held) args.
Proof.
  induction j as [j IH] using lt_wf_ind. intros held args fuel Hj Hwaits Hfuel L K sp s t w ws Hready Hw Hws.
  pose proof Hready as (Hrep & Hlinked & _ & Habove). pose proof (represents_heap _ _ _ _ Hrep) as Hheap.
  destruct (closure_shape _ _ _ _ _ _ _ Hheap Hw) as (code & n & vs & Hblock & Hn%(waits_once _ _ _ _ _ Hwaits) & Hsome & Hshape). subst n.
  destruct (waits_bound _ _ _ _ Hwaits) as [Hbound _]. rewrite (code_is _ _ _ _ _ _ _ _ _ Hheap Hblock), Nat.eqb_refl by lia.
  destruct Hshape as [[-> Hcode] | (first & more & -> & Hfirst & Hmore & -> & ->)]; [eapply own_applies; eauto; apply (enough_less _ _ _ Hfuel); lia|].
  rewrite app_length in *. destruct (few_helped Hprogram (length more + length args) (length more)) as (_ & (r & Hr & Hcount & Hroom & Hbody) & _); [lia ..|].
  unfold the_rest in Hbody. replace (length more + length args - length more)%nat with (length args) in * by lia.
  pose proof (Forall2_length _ _ _ Hws) as Hlength. rewrite <- (app_nil_r (ws ++ [w])).
  apply (invoke_ok _ _ _ r K); eauto using enough_none; [rewrite app_length; cbn; lia|].
  intros k frame e -> Hframe [Hargs [Hclosure _]]%held_app. apply some_inj in Hbody. rewrite <- Hbody. rewrite <- Hlength in Hclosure.
  set (slot i := field_of T (Local (beyond 1 (length args))) (1 + Z.of_nat i)).
  assert (Hslot : forall i' v, nth_error (more ++ [VClosure group i first]) i' = Some v -> exists u, value_of X frame e t (slot i') = Some u /\ stands X L v u).
  { intros i' v Hi. eexists. split; [apply value_field; [eassumption | apply Hw]|]. replace (1 + Z.of_nat i') with (Z.of_nat (S i')) by lia.
    apply (block_word _ _ _ _ _ _ _ _ (Ref _) Hblock); [constructor; [easy | apply refs_are_words] | now apply (map_nth_error Ref)]. }
  destruct (Hslot (length more) (VClosure group i first)) as (u & Hu & Hinner); [now rewrite nth_error_app2, Nat.sub_diag|].
  assert (exists us, values_of X frame e t (map slot (seq 0 (length more))) = Some us /\ Forall2 (stands X L) more us) as (us & Hus & Hheld).
  { revert Hslot. generalize [VClosure group i first]. clear. induction more as [|v more IH] using rev_ind; intros last Hslot; [now exists []|].
    rewrite <- app_assoc in Hslot. destruct (IH _ Hslot) as (us & ? & ?), (Hslot (length more) v) as (u & ? & ?); [now rewrite nth_error_app2, Nat.sub_diag|].
    exists (us ++ [u]). rewrite app_length, seq_app, map_app. split; [apply all_some_app; [easy | apply values_one; eauto] | apply Forall2_app; auto]. }
  replace (apply _ _ args s) with (apply (call (S m)) (VClosure group i first) (more ++ args) s)
    by (rewrite apply_app; now rewrite (bind_is _ _ _ _ _ (feed_few _ _ s more _ _ Hfirst ltac:(lia)))).
  rewrite <- app_length in Hfirst |- *. destruct j as [|j]; [lia|].
  eapply (tail_applies _ _ _ _ _ _ _ L) with (ws := us ++ ws); eauto using Forall2_app.
  - apply (IH j); auto using enough_next. lia.
  - apply all_some_app; [easy|]. rewrite Hlength. now apply values_held.
Qed.

Definition numbered (r : positive) (vs : list value) (x : positive) (v : value) : Prop := exists i, x = beyond r i /\ nth_error vs i = Some v.

Lemma numbered_roots R e vs : forall r, roots_hold (numbered r vs) R e (span r (length vs)) <-> exists ws, held e r ws /\ Forall2 (stands X R) vs ws.
Proof.
  intro r. split.
  - revert r. induction vs as [|v vs IH]; intros r Hroots; [now exists []|].
    destruct (Hroots r) as (v' & w & ([|i] & Hi & Hv) & ? & ?); [now left | inv Hv | clear - Hi; count].
    destruct (IH (Pos.succ r)) as (ws & ? & ?); [|exists (w :: ws); cbn; auto]. intros x Hx.
    destruct (Hroots x) as (u & w' & ([|i] & Hi' & Hu) & ?); [now right | apply in_span in Hx; clear - Hx Hi'; count|].
    exists u, w'. split; [|easy]. exists i. split; [clear - Hi'; count | easy].
  - intros (ws & Hheld & Hws) x Hx%in_span. set (i := Z.to_nat (Z.pos x - Z.pos r)). replace x with (beyond r i) by (subst i; clear - Hx; count).
    pose proof (Forall2_nth _ _ _ Hws i) as Hnth. inversion Hnth as [Hnone | v w ? Hv Hw].
    + symmetry in Hnone. apply nth_error_None in Hnone. subst i. clear - Hnone Hx. count.
    + exists v, w. split; [now exists i | eauto using held_nth].
Qed.

Lemma few_ok group i held args n fuel L K sp s t w ws : waits P group i held n -> (0 < length args < n)%nat -> enough 1 fuel ->
  ready X C P F L K sp s t -> stands X L (VClosure group i held) w -> Forall2 (stands X L) args ws ->
  follows the_pace (returned K s (giving Value)) (Done (VClosure group i (held ++ args)) s)
    (invoke X the_world fuel sp (addr X (helper_name n (length args))) (ws ++ [w]) t).
Proof.
  intros Hwaits Hn Hfuel (Hrep & Hlinked & _ & Habove) Hw Hws. destruct (waits_bound _ _ _ _ Hwaits) as [Hbound _].
  destruct (few_helped Hprogram n (length args)) as ((r & Hr & Hcount & Hroom & Hbody) & _ & size & Htable); [lia ..|].
  set (vs := args ++ [VClosure group i held]). assert (Hvs : Forall2 (stands X L) vs (ws ++ [w])) by (apply Forall2_app; auto).
  assert (Hlength : S (length args) = length vs) by (subst vs; rewrite app_length; cbn; lia). rewrite <- (app_nil_r (ws ++ [w])).
  apply (invoke_ok _ _ _ r K); eauto using enough_none; [now rewrite <- (Forall2_length _ _ _ Hvs), Hcount|].
  intros k frame e _ Hframe Hheld. unfold too_few in Hbody. rewrite Hlength in Hbody. success Hbody. apply some_inj in Hbody. rewrite <- Hbody.
  destruct (reserve_ok k _ _ _ _ Hframe (numbered 1 vs) L s e t _ _ _ _ _ _ E Hrep Hlinked) as [Hp Hfollows]; [apply numbered_roots; eauto|].
  rewrite runs_app. apply (follows_handle _ _ _ (ret unit_value) (fun _ => ret _) throw _ _ _ Hfollows).
  intros x s' [fl e1] t1 (-> & -> & Hfalls & L1 & Hrep1 & ? & Hlinked1 & (us & Hus & Hstand)%numbered_roots & _). cbn [fst snd] in *. subst fl.
  destruct (build_ok k _ _ _ _ Hframe L1 s s e1 t1 _ _ _ [VClosure group i (held ++ args)] E0) as (L2 & e2 & t2 & made & Hrun & ? & ? & _ & _ & Hheld2 & Hmade);
    [easy .. | now repeat constructor | left; now repeat constructor | | ].
  - intros L2 e2 ? Hmore Hsame _ _. constructor; [|constructor]. eexists. split; [now apply (body_partial _ _ _ _ _ _ _ _ n)|].
    eapply denotes_table; eauto using represents_heap. apply denotes_refs; [now rewrite map_length, span_length|]. intros t' _. exists us.
    split; [|eauto using all_stand_more]. rewrite (Forall2_length _ _ _ Hstand) in *. apply values_held, (held_same _ _ _ _ Hus). intros. apply Hsame. lia.
  - unfold go_on. cbn [fst snd]. rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun), runs_one. inversion Hmade as [|? u]; subst. destruct Hheld2 as [Hu _].
    cbn [execute values_of all_some value_of]. rewrite Hu. apply follows_done. eexists. split; [reflexivity|]. exists L2. do 2 (split; [easy|]).
    split; [now apply stands_value | easy].
Qed.

Lemma all_apply j : forall f args fuel, (1 <= length args <= j)%nat -> (j <= 6)%nat -> enough (7 + j) fuel -> applies fuel f args.
Proof.
  induction j as [|j IH]; intros f args fuel Hargs Hj Hfuel L K sp s t w ws Hready Hw Hws; [lia|].
  destruct f as [ | | | | E group u | group i held]; try (destruct args; [easy | now constructor]).
  { destruct args; [easy|]. destruct u as [ | | [|] | | | | | | | ]; now constructor. }
  pose proof Hready as (Hrep & Hlinked & _ & Habove). pose proof (represents_heap _ _ _ _ Hrep) as Hheap.
  destruct (closure_shape _ _ _ _ _ _ _ Hheap Hw) as (code & n & vs & Hblock & Hwaits & Hsome & _). destruct (waits_bound _ _ _ _ Hwaits) as [Hbound _].
  destruct (Nat.eqb_spec (length args) n) as [<- | Hne]; [eapply (exact_applies _ _ 6); eauto; [lia | apply (enough_less _ _ _ Hfuel); lia]|].
  rewrite (code_is _ _ _ _ _ _ _ _ _ Hheap Hblock), (proj2 (Nat.eqb_neq _ _) Hne) by lia. destruct (Nat.lt_ge_cases (length args) n) as [Hfew | Hmany].
  { rewrite (feed_few _ _ _ _ _ _ Hwaits Hfew). eapply few_ok; eauto; [lia | apply (enough_less _ _ _ Hfuel); lia]. }
  assert (exists first others, args = first ++ others /\ length first = n) as (first & others & -> & <-).
  { exists (firstn n args), (skipn n args). now rewrite firstn_skipn, firstn_length_le. }
  rewrite app_length in *. apply Forall2_app_inv_l in Hws as (us & more & Hus & Hmore & ->).
  pose proof (Forall2_length _ _ _ Hus) as Hfirst. pose proof (Forall2_length _ _ _ Hmore) as Hothers.
  destruct (many_helped Hprogram (length first) (length first + length others)) as (r & Hr & Hcount & Hroom & Hbody); [lia ..|].
  rewrite <- (app_nil_r (_ ++ [w])). apply (invoke_ok _ _ _ r K); eauto using enough_none; [rewrite !app_length; cbn; lia|].
  intros k frame e -> Hframe [[Hheld Hheld']%held_app [Hclosure _]]%held_app. rewrite app_length, <- Hfirst, <- Hothers in *.
  unfold too_many in Hbody. replace (length first + length others - length first)%nat with (length others) in Hbody by lia.
  success Hbody. apply some_inj in Hbody. rewrite <- Hbody, apply_app, runs_app. apply enough_next in Hfuel. eapply follows_handle.
  - eapply (rooted_ok k _ _ _ _ Hframe (numbered (beyond 1 (length first)) others) L) with (Q := giving Value); eauto; [apply numbered_roots; eauto | |].
    + intros K' sp' t' Hready'. do 2 eexists. split; [apply value_entry; [exact Hclosure | apply Hw]|]. split.
      * apply (all_some_app _ _ _ us [w]); [rewrite Hfirst; now apply values_held | apply values_one; eauto].
      * eapply IH; eauto; lia.
    + intros L' h x results ->%giving_width. easy.
  - intros x s' [fl e'] t' (L' & reply & Hrep' & Hkept & Hreply & Hend). cbn [fst snd] in Hend. destruct x as [g | [v|]], reply as [results | u]; try easy.
    + destruct Hreply as (_ & u & -> & Hg), Hend as (-> & (Hlinked' & (more' & Hheld'' & Hmore')%numbered_roots & _) & Hu & _).
      unfold go_on. cbn [fst snd]. rewrite (runs_assign _ _ _ _ _ u) by easy.
      eapply (tail_applies _ _ _ _ _ _ _ L'); eauto; [apply IH; auto; lia | apply PM.gss|].
      rewrite (Forall2_length _ _ _ Hmore') in *. apply values_held, (held_same _ _ _ _ Hheld''). intros y Hy. apply PM.gso. clear - Hy. count.
    + destruct Hend as [-> _]. apply follows_escaped. eexists. split; [reflexivity|]. now exists L'.
Qed.

Lemma calls_next fuel : enough 16 fuel -> calls_ok (call (S m)) fuel.
Proof.
  intro Hfuel. split; [intros; apply (all_apply 6); auto; apply (enough_less _ _ _ Hfuel); lia|].
  apply (enough_less _ 1) in Hfuel; [|lia]. intros L K sp s t f vs ws k Hready Hcase. cbn [Semantics.call serve]. rewrite <- (app_nil_r ws).
  destruct Hcase as [(g & Hg & -> & ?) | (-> & -> & ->)].
  - rewrite Hg. eapply function_ok; eauto. unfold flows. now rewrite equal_refl.
  - destruct PM.find as [g|] eqn:Hg; [|constructor]. rewrite (bind_is _ _ _ g s) by easy.
    destruct (functions_lowered Hprogram _ _ Hg) as (U & r & _ & _ & Hcode). unfold lower_function in Hcode. destruct (_ && _) eqn:Hchecks; [untest | easy].
    destruct (parameters g) eqn:Hnone; [|unfold enter; rewrite Hnone; constructor].
    eapply function_ok; eauto. rewrite Hnone. constructor.
Qed.

End Fuel.

Theorem calls_agree n : forall fuel,
  match the_pace with SourceShort => 16 * n <= fuel | TargetShort => fuel < n | Exact => False end%nat -> calls_ok (call n) fuel.
Proof.
  induction n as [|n IH]; intros fuel Hfuel.
  - assert (Hpace : the_pace = SourceShort) by (destruct the_pace; easy || lia). split; [intros f [|] ?; [easy|] | ]; repeat intro; now constructor.
  - apply calls_next; [intros k Hk; apply IH|]; unfold enough in *; destruct the_pace; lia.
Qed.

End Calls.
