(** The proof of cminor: calls that may collect, with either way of keeping their roots; and making blocks. *)

From Mlc Require Export LowerFacts.
Local Open Scope Z_scope.

Section Roots.

Context {Here : situation} {Given : assumptions}.

(** What holds when a call is over. [Q] may speak of the new layout and heap pointer. *)
Definition returned (K : callers) (s0 : state) (Q : layout -> Z -> value + escape -> reply -> Prop) x s r t : Prop :=
  exists L, represents X C P F L K s t /\ kept s = kept s0 /\ Q L (hp t) x r /\ match r with Gives _ => is_linked X K t | _ => True end.

Definition giving (k : kind) (L : layout) (_ : Z) := replies X L k.

(** A function is running, with its stack block from [frame] to [sp]. *)
Record framed_by (K : callers) (sp frame room : Z) : Prop := {
  frame_low : stack_low X <= frame <= sp;
  frame_room : frame + room = sp;
  frame_above : above X sp K
}.

(** The variables [roots] hold values that [G] allows them. *)
Definition roots_hold (G : positive -> value -> Prop) (R : region) (e : locals) (roots : list positive) : Prop :=
  forall x, In x roots -> exists v w, G x v /\ PM.find x e = Some w /\ stands X R v w.

Lemma roots_listed G R e roots : roots_hold G R e roots ->
  exists vs ws, Forall2 G roots vs /\ all_some (fun x => PM.find x e) roots = Some ws /\ Forall2 (stands X R) vs ws.
Proof.
  induction roots as [|x roots IH]; intro Hroots; [now exists [], []|]. destruct (Hroots x) as (v & w & ? & Hw & ?); [now left|].
  destruct IH as (vs & ws & ? & Hws & ?); [intros y Hy; apply Hroots; now right|]. exists (v :: vs), (w :: ws). cbn. rewrite Hw, Hws. auto.
Qed.

Lemma roots_reset G R roots vs : Forall2 G roots vs -> forall ws e, Forall2 (stands X R) vs ws ->
  exists e', set_all roots ws e = Some e' /\ roots_hold G R e' roots /\ forall y, ~ In y roots -> PM.find y e' = PM.find y e.
Proof.
  induction 1 as [|x v roots vs Hv _ IH]; intros ws e Hws; inversion Hws as [|? w ? ws' Hw Hrest]; subst; [now exists e|].
  destruct (IH _ (PM.add x w e) Hrest) as (e' & ? & Hroots & Hothers). exists e'. repeat split; [easy | |].
  - intros y Hy. destruct (in_dec Pos.eq_dec y roots) as [|Hout]; [auto|]. destruct Hy as [<- | ]; [|easy].
    exists v, w. now rewrite Hothers, PM.gss.
  - intros y Hy. cbn in Hy. rewrite Hothers, PM.gso; intuition.
Qed.

Variables (fuel : nat) (sp frame room : Z) (K : callers).
Hypothesis Hframe : framed_by K sp frame room.

Notation runs := (runs fuel sp frame).
Notation value := (value_of X frame).
Notation values := (values_of X frame).

(** Wherever it is made, the call of [f] on [args] follows [r]. *)
Definition calls_like (L : layout) (s : state) (e : locals) (f : expr) (args : list expr) Q (r : result Values.value) : Prop :=
  forall K' sp' t, ready X C P F L K' sp' s t -> exists a ws, value e t f = Some a /\ values e t args = Some ws /\
  follows the_pace (returned K' s Q) r (invoke X the_world fuel sp' a ws t).

Lemma ready_at_frame L s t : represents X C P F L K s t -> is_linked X K t -> ready X C P F L K frame s t.
Proof. destruct Hframe as [? ? ?]. do 3 (split; [easy|]). now apply (above_lower _ sp). Qed.

Lemma value_stack e t offset : 0 <= offset <= room -> value e t (Stack offset) = Some (frame + offset).
Proof. destruct Hframe as [? ? ?%above_top]. intro. cbn. rewrite unsigned_small; [easy|]. pose proof stack_ok. lia. Qed.

Lemma reloads_ok R t G roots vs : Forall2 G roots vs -> forall offset e,
  fills X R (ram t) (frame + offset) (map Ref vs) -> 0 <= offset -> offset + Z.of_nat (length vs) * W <= room ->
  exists ws, Forall2 (stands X R) vs ws /\ forall e', set_all roots ws e = Some e' -> runs (reloads A offset roots) e t = Goes (Falls, e') t.
Proof.
  induction 1 as [|x v roots vs _ _ IH]; intros offset e Hfills Hlow Hhigh; [exists []; split; [easy | now intros ? [= <-]]|].
  destruct Hfills as [Hv Hfills]. cbn in Hv, Hfills, Hhigh. rewrite <- Z.add_assoc in Hfills. pose proof (sizes T).
  set (w := peek _ _ _ _) in Hv. destruct (IH _ (PM.add x w e) Hfills) as (ws & ? & Hrun); [lia ..|].
  exists (w :: ws). split; [auto|]. intros e' He'. cbn [reloads]. rewrite (runs_assign _ _ _ _ _ w); [auto|].
  change (option_map (peek T Word (ram t)) (value e t (Stack offset)) = Some w). rewrite value_stack by nia. easy.
Qed.

Lemma set_newest L K' s t a low : represents X C P F L K' s t -> above X low K' -> stack_low X <= low -> unsigned T a = unsigned T (newest K') ->
  let t' := with_ram (poke T Word (ram t) (addr X frames_symbol) a) t in represents X C P F L K' s t' /\ is_linked X K' t'.
Proof.
  intros Hrep Habove Hlow Ha. split; [|intros _; cbn; now rewrite peek_poke].
  eapply represents_touched; eauto. intros b Hb. apply poke_differs. tauto.
Qed.

Section Frames.

Variables (G : positive -> Values.value -> Prop) (roots : list positive) (vs : list Values.value).
Hypotheses (Hframes : root_frames A = true) (Hvs : Forall2 G roots vs) (Hroom : (2 + Z.of_nat (length roots)) * W <= room).

Lemma above_pushed : above X frame ((frame, vs) :: K).
Proof. destruct Hframe as [? ? Habove]. cbn. rewrite Hframes, <- (Forall2_length _ _ _ Hvs). split; [lia|]. apply (above_lower _ sp); [lia | easy]. Qed.

Lemma link_ok L s e t ws : represents X C P F L K s t -> is_linked X K t ->
  all_some (fun x => PM.find x e) roots = Some ws -> Forall2 (stands X L) vs ws ->
  exists t', ready X C P F L ((frame, vs) :: K) frame s t' /\
    runs (stores A Stack 0 (map (pair Word) (Mem Word 0 (Address frames_symbol) :: Num (Z.of_nat (length roots)) :: map Local roots)) ++
          [CStore Word (Address frames_symbol) (Stack 0)]) e t = Goes (Falls, e) t'.
Proof.
  intros Hrep Hlinked Hws Hstand. destruct Hframe as [Hlow Hsp Habove]. pose proof (above_top _ _ Habove). pose proof stack_ok as Hstack.
  pose proof (Forall2_length _ _ _ Hvs) as Hlength. pose proof (sizes T) as Hsizes. unfold apart in Hstack.
  edestruct (stores_ok fuel sp frame (between frame sp) Stack frame L e t) with (cs := frame_contents X (newest K) vs) (offset := 0) (t := t)
    as (m & Hrun & Hfills & Hsame); [ | exists (ram t); now destruct t | | rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun)].
  - cbn [map]. apply (denotes_cons _ _ _ _ _ (exactly X Word _)); [|apply (denotes_cons _ _ _ _ _ (Bits Word _)); [|apply denotes_refs]].
    + intros ? (m & -> & Hm). eexists. split; [reflexivity|]. cbn. rewrite peek_word, <- (Hlinked Hframes). symmetry.
      apply peek_same. intros b Hb. apply Hm. unfold between, addr in *. cbn in Hb. lia.
    + intros ? _. eexists. split; [reflexivity|]. cbn. rewrite unsigned_twice, unsigned_small, Z.mod_small, Hlength by nia. easy.
    + now rewrite map_length.
    + intros ? _. exists ws. split; [|easy]. rewrite <- Hws. clear. unfold values_of. induction roots as [|x l IH]; cbn; [|rewrite IH]; easy.
  - rewrite frame_bytes, <- Hlength. unfold between. intros b Hb. split; [lia|]. intros. rewrite value_stack by lia. f_equal. lia.
  - rewrite frame_bytes, <- Hlength, Z.add_0_r in *.
    assert (Hpushed : represents X C P F L ((frame, vs) :: K) s (with_ram m t)).
    { destruct (represents_touched L K s t m sp) as (? & ? & Hroots & ?); try easy; [lia | intros b Hb; apply Hsame; unfold between in *; lia|].
      do 3 (split; [try easy|]); [|easy]. unfold roots_stand in *. now rewrite Hframes in *. }
    erewrite runs_store; [|reflexivity | apply value_stack; nia]. eexists. split; [|reflexivity].
    destruct (set_newest _ _ _ _ (frame + 0) frame Hpushed above_pushed); [easy | now rewrite Z.add_0_r|].
    do 3 (split; [easy|]). apply above_pushed.
Qed.

Lemma unlink_ok L s e t : represents X C P F L ((frame, vs) :: K) s t ->
  exists e' t', runs (CStore Word (Address frames_symbol) (Mem Word 0 (Stack 0)) :: reloads A (2 * W) roots) e t = Goes (Falls, e') t' /\
    represents X C P F L K s t' /\ is_linked X K t' /\ hp t' = hp t /\ roots_hold G L e' roots /\
    forall y, ~ In y roots -> PM.find y e' = PM.find y e.
Proof.
  intros Hrep. pose proof (sizes T) as Hsizes. pose proof (Forall2_length _ _ _ Hvs) as Hlength.
  assert (Hsplit : forall t, represents X C P F L ((frame, vs) :: K) s t ->
                   represents X C P F L K s t /\ fills X L (ram t) frame (frame_contents X (newest K) vs)).
  { unfold represents, roots_stand. rewrite Hframes. cbn [chained]. tauto. }
  destruct (Hsplit _ Hrep) as [Hpopped [Hprevious _]]. cbn in Hprevious.
  rewrite (runs_store _ _ _ _ _ _ (addr X frames_symbol) (unsigned T (newest K))); [|reflexivity|].
  2: { change (option_map (peek T Word (ram t)) (value e t (Stack 0)) = Some (unsigned T (newest K))).
       rewrite value_stack, Z.add_0_r by nia. now rewrite Hprevious. }
  set (t' := with_ram _ t). destruct Hframe as [Hlow Hsp Habove].
  destruct (set_newest _ _ _ _ (unsigned T (newest K)) sp Hpopped Habove) as [Hrep' Hlinked]; [lia | apply unsigned_twice|].
  destruct (Hsplit t') as (_ & _ & _ & Hfills).
  { apply (represents_touched _ _ _ _ _ frame Hrep above_pushed); [easy|]. intros b Hb. apply poke_differs. tauto. }
  cbn [chunk_of exactly size_of_chunk] in Hfills. replace (frame + W + W) with (frame + 2 * W) in Hfills by lia.
  destruct (reloads_ok _ _ _ _ _ Hvs _ e Hfills) as (ws & Hws & Hrun); [lia | rewrite <- Hlength; lia|].
  destruct (roots_reset _ _ _ _ Hvs _ e Hws) as (e' & He'%Hrun & ? & ?). now exists e', t'.
Qed.

End Frames.

(** The roots are as they were, and so is each other variable below [n]. *)
Definition survived G (L : layout) (roots : list positive) (n : positive) (e e' : locals) (t : machine) : Prop :=
  is_linked X K t /\ roots_hold G L e' roots /\ forall y, (y < n)%positive -> ~ In y roots -> PM.find y e' = PM.find y e.

Definition after_call G roots n guarded count r e s0 (Q : layout -> Z -> _ -> _ -> Prop) (x : Values.value + escape) s (b : flow * locals) t : Prop :=
  exists L reply, represents X C P F L K s t /\ kept s = kept s0 /\ Q L (hp t) x reply /\
  match reply with
  | Gives ws => fst b = Falls /\ survived G L roots n e (snd b) t /\ held (snd b) r (firstn count ws)
  | Raises _ => fst b = Leaves reply /\ (guarded = true -> survived G L roots n e (snd b) t)
  end.

Lemma survived_same G L roots n e e' e'' t r : survived G L roots n e e' t -> (forall x, In x roots -> (x < n)%positive) ->
  same_below r e' e'' -> (n <= r)%positive -> survived G L roots n e e'' t.
Proof.
  intros (? & Hroots & Hothers) Hbelow Hsame Hn. repeat split; [easy | |].
  - intros x Hx. rewrite Hsame; [auto|]. apply Hbelow in Hx. lia.
  - intros y Hy Hout. rewrite Hsame; auto. lia.
Qed.

Lemma rooted_bound guarded count f args roots n code r : rooted A room guarded count f args roots n = Some (code, r) -> (n <= r)%positive.
Proof. unfold rooted. intro Hcode. repeat (destruct (_ : bool) in Hcode; try discriminate Hcode); injection Hcode as _ <-; lia. Qed.

Theorem rooted_ok G L s e t guarded count f args roots n code r Q result :
  rooted A room guarded count f args roots n = Some (code, r) ->
  represents X C P F L K s t -> is_linked X K t -> roots_hold G L e roots -> calls_like L s e f args Q result ->
  (forall L h x ws, Q L h x (Gives ws) -> (count <= length ws)%nat) ->
  follows the_pace (after_call G roots n guarded count r e s Q) result (runs code e t).
Proof.
  unfold rooted. intros Hcode Hrep Hlinked Hroots Hcall Hcount. destruct forallb eqn:Hbelow; [|easy]. rewrite forallb_forall in Hbelow.
  assert (Hlow : forall x, In x roots -> (x < n)%positive) by (intros x Hx%Hbelow; now untest).
  destruct (roots_listed _ _ _ _ Hroots) as (vs & ws & Hvs & Hws & Hstand).
  destruct (_ || _) eqn:Hplain.
  - injection Hcode as <- <-. rewrite runs_one. cbn [execute].
    enough (exists a ws, value e t f = Some a /\ values e t args = Some ws /\
      follows the_pace (fun x s' b t' => exists L', represents X C P F L' K s' t' /\ kept s' = kept s /\ Q L' (hp t') x (fst b) /\
                          (match fst b with Gives _ => True | _ => guarded = true end -> survived G L' roots n e (snd b) t'))
        result (keeping roots e t (invoke X the_world fuel frame a ws))) as (a & args' & -> & -> & Hfollows).
    { apply (follows_then _ _ _ _ _ _ Hfollows). intros x s' [[results | w] e'] t' (L' & ? & ? & HQ & Hsurvived); cbn [fst snd] in *.
      - destruct (set_span count n results e') as (e'' & -> & ? & ?); [eauto|]. constructor. exists L', (Gives results).
        do 4 (split; [easy|]). split; [|easy]. eapply survived_same; eauto. lia.
      - constructor. now exists L', (Raises w). }
    assert (Hno : root_frames A = true -> guarded = false /\ roots = []).
    { intro Hframes. rewrite Hframes in Hplain. cbn in Hplain. now untest. }
    unfold keeping. destruct roots as [|x0 others] eqn:Hnone.
    + destruct (Hcall _ _ _ (ready_at_frame _ _ _ Hrep Hlinked)) as (a & args' & ? & ? & Hfollows). exists a, args'. do 2 (split; [easy|]).
      apply (follows_then _ _ _ _ _ _ Hfollows). intros x s' reply t' (L' & ? & ? & ? & Hrelinked). constructor. exists L'.
      do 3 (split; [easy|]). intro Hguarded. split; [|easy]. destruct reply; [easy|]. intros []%Hno. cbn in Hguarded. congruence.
    + destruct (root_frames A) eqn:Hframes; [now destruct Hno|]. rewrite <- Hnone in *. rewrite Hws. cbn [granted].
      destruct (Hcall ((frame, vs) :: K) frame (with_saved (ws :: saved t) t)) as (a & args' & Ha & Hargs & Hfollows).
      { destruct (ready_at_frame _ _ _ Hrep Hlinked) as ((? & ? & Hsaved & ?) & _ & ? & ?).
        destruct (heap_touched L s t (with_saved (ws :: saved t) t)); try easy.
        unfold ready, represents, is_linked, roots_stand in *. cbn [above]. rewrite Hframes in *. intuition (try easy). now constructor. }
      assert (Hunsaved : forall a, value e (with_saved (ws :: saved t) t) a = value e t a).
      { clear. induction a; cbn [value_of]; now rewrite ?IHa, ?IHa1, ?IHa2. }
      exists a, args'. rewrite <- Hunsaved. split; [easy|]. split.
      { apply all_some_all. apply all_some_all in Hargs. revert Hargs. apply Forall2_impl. intros. now rewrite <- Hunsaved. }
      apply (follows_then _ _ _ _ _ _ Hfollows). intros x s' reply t' (L' & (? & ? & Hsaved & ?) & ? & ? & _).
      unfold roots_stand in Hsaved. rewrite Hframes in Hsaved. inversion Hsaved as [|? ws' ? older Hws' Holder]. cbn [hd_error tl granted].
      destruct (roots_reset _ _ _ _ Hvs _ e Hws') as (e' & -> & ? & ?). constructor. exists L'.
      destruct (heap_touched L' s' t' (with_saved older t')); try easy.
      unfold represents, survived, is_linked, roots_stand. rewrite Hframes. cbn [fst snd saved with_saved]. subst. intuition (easy || auto).
  - apply orb_false_elim in Hplain as [Hframes%negb_false_iff _]. destruct (_ <=? room) eqn:Hroom; [|easy]. untest.
    destruct (link_ok _ _ _ Hframes Hvs Hroom _ _ _ _ _ Hrep Hlinked Hws Hstand) as (t1 & Hready & Hlink).
    destruct (Hcall _ _ _ Hready) as (a & args' & Ha & Hargs & Hfollows).
    pose proof (unlink_ok _ _ _ Hframes Hvs Hroom) as Hunlink. set (unlink := CStore _ _ _ :: reloads _ _ _) in *.
    assert (Hgives : forall L' x s' results t', represents X C P F L' ((frame, vs) :: K) s' t' -> kept s' = kept s ->
      Q L' (hp t') x (Gives results) -> (n <= r)%positive -> exists e', set_all (span r count) results e = Some e' /\
      follows the_pace (after_call G roots n guarded count r e s Q) (resume x s') (runs unlink e' t')).
    { intros L' x s' results t' Hrep' ? HQ Hr. destruct (set_span count r results e) as (e' & -> & Hheld & Hsame); [eauto|].
      exists e'. split; [easy|]. destruct (Hunlink _ _ e' _ Hrep') as (e'' & t'' & -> & ? & ? & Hhp & ? & Hothers).
      constructor. exists L', (Gives results). rewrite Hhp. do 4 (split; [easy|]). split; [repeat split; auto|].
      - intros y Hy Hout. rewrite Hothers, Hsame; auto. lia.
      - apply (held_same _ _ _ _ Hheld). intros y Hy. apply Hothers. intros Hin%Hlow. lia. }
    destruct guarded; apply some_inj, pair_equal_spec in Hcode as [<- <-]; rewrite (runs_after _ _ _ _ _ _ _ _ _ Hlink), runs_cons; cbn [execute].
    + fold (LowerFacts.runs fuel sp frame). rewrite runs_one. cbn [execute keeping]. rewrite Ha, Hargs. cbn [granted]. rewrite !proceed_twice.
      apply (follows_then _ _ _ _ _ _ Hfollows). intros x s' [results | w] t' (L' & Hrep' & Hkept & HQ & _); cbn [proceed fst snd].
      * destruct (Hgives _ _ _ _ _ Hrep' Hkept HQ) as (e' & -> & ?); [lia | easy].
      * destruct (Hunlink _ _ (PM.add n w e) _ Hrep') as (e' & t'' & Hrun & ? & ? & Hhp & ? & Hothers).
        change (CStore _ _ _ :: _ ++ ?rest) with (unlink ++ rest). rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun), runs_one. cbn [execute value_of].
        rewrite Hothers, PM.gss by (intros Hin%Hlow; lia). constructor. exists L', (Raises w). rewrite Hhp. do 4 (split; [easy|]).
        repeat split; auto. intros y Hy Hout. rewrite Hothers, PM.gso; auto. lia.
    + cbn [keeping]. rewrite Ha, Hargs. cbn [granted]. rewrite !proceed_twice.
      apply (follows_then _ _ _ _ _ _ Hfollows). intros x s' [results | w] t' (L' & Hrep' & Hkept & HQ & _); cbn [proceed fst snd].
      * destruct (Hgives _ _ _ _ _ Hrep' Hkept HQ) as (e' & -> & ?); [lia | easy].
      * constructor. exists L', (Raises w). split; [|easy]. revert Hrep'. unfold represents, roots_stand. rewrite Hframes. cbn [chained]. tauto.
Qed.

(** * Room in the heap *)

Theorem reserve_ok G L s e t guarded bytes roots n code r : reserve A room guarded bytes roots n = Some (code, r) ->
  represents X C P F L K s t -> is_linked X K t -> roots_hold G L e roots -> (n <= r)%positive /\
  follows the_pace (fun x s' b t' => x = inl unit_value /\ s' = s /\ fst b = Falls /\
    exists L', represents X C P F L' K s t' /\ floor L' + bytes <= hp t' /\ survived G L' roots n e (snd b) t') (Done unit_value s) (runs code e t).
Proof.
  unfold reserve. intros Hcode Hrep Hlinked Hroots. destruct within eqn:Hbytes; [|easy]. destruct rooted as [[call r']|] eqn:Hcall; [|easy].
  untest. split; [apply rooted_bound in Hcall; destruct (_ <? _) in Hcode; now inv Hcode|].
  match goal with |- follows _ ?Q _ _ => assert (Hslow : follows the_pace Q (Done unit_value s) (runs call e t)) end.
  { assert (Hfollows := rooted_ok G L s e t _ _ _ _ _ _ _ _
      (fun L' h x r => floor L' + bytes <= h /\ exists ws, r = Gives ws) (Done unit_value s) Hcall Hrep Hlinked Hroots).
    lapply Hfollows; [clear Hfollows; intro Hfollows; specialize (Hfollows ltac:(lia))|].
    - inversion Hfollows as [ | | | | | [] s' b t' (L' & reply & ? & _ & (? & ws & ->) & ? & ? & _) Hx]; try (now constructor).
      subst. apply follows_done. eauto 8.
    - intros K' sp' t' Hready. do 2 eexists. do 2 (split; [reflexivity|]). rewrite (unsigned_small _ bytes) by lia.
      destruct (reserves _ _ _ _ _ _ _ _ _ _ _ _ (serves _ _ _ runtime_ok _ the_world fuel _ _ _ _ _ _ Hready) bytes)
        as [Hrun | (ws & L' & t'' & Hrun & (? & ? & _) & ?)]; [easy | | ]; unfold call_runtime, addr in Hrun; rewrite Hrun; [constructor|].
      apply follows_done. exists L'. eauto 7. }
  destruct (_ <? bytes) eqn:Hsmall; injection Hcode as <- <-; [easy|]. untest.
  pose proof (hp_range _ _ _ (represents_heap _ _ _ _ Hrep)). pose proof (sizes T).
  erewrite runs_if.
  2: { cbn [value_of]. erewrite value_plus; [|reflexivity | apply unsigned_small; lia]. rewrite unsigned_small by lia. reflexivity. }
  destruct (_ <? limit t) eqn:Hroom; [easy|]. untest. apply follows_done. do 3 (split; [easy|]). exists L. split; [easy|].
  split; [|easy]. destruct (free_area _ _ _ _ _ _ _ _ (proj1 Hrep)) as (_ & _ & _ & ?). lia.
Qed.

(** * Blocks *)

(** The blocks that are planned for the values [vs], from the address [a]. *)
Fixpoint placed (a : Z) (plans : list plan) (vs : list Values.value) : region := fun b n x =>
  match plans, vs with
  | p :: plans', v :: vs' => b = a /\ n = W + bytes_in T fst (snd p) /\ x = Object v \/ placed (a + W + bytes_in T fst (snd p)) plans' vs' b n x
  | _, _ => False
  end.

Lemma plans_positive plans : 0 <= bytes_of_plans A plans.
Proof. induction plans as [|p plans IH]; [easy|]. cbn. pose proof (bytes_positive T fst (snd p)). pose proof (sizes T). fold (bytes_of_plans A plans). lia. Qed.

Lemma plans_cons p plans : bytes_of_plans A (p :: plans) = W + bytes_in T fst (snd p) + bytes_of_plans A plans.
Proof. reflexivity. Qed.

Lemma placed_within plans : forall a vs b n x, placed a plans vs b n x ->
  a <= b /\ b + n <= a + bytes_of_plans A plans /\ exists v, x = Object v /\ In v vs.
Proof.
  induction plans as [|p plans IH]; intros a [|v vs] b n x; try easy. rewrite plans_cons.
  pose proof (plans_positive plans). pose proof (bytes_positive T fst (snd p)). pose proof (sizes T).
  intros [(-> & -> & ->) | (? & ? & ? & ? & ?)%IH]; do 2 (split; [lia|]); cbn; eauto.
Qed.

Lemma placed_apart plans : forall a vs b n x c m y, placed a plans vs b n x -> placed a plans vs c m y -> apart b n c m \/ b = c /\ x = y.
Proof.
  induction plans as [|p plans IH]; intros a [|v vs] b n x c m y; try easy.
  intros [(-> & -> & ->) | Hx] [(-> & -> & ->) | Hy]; eauto; left; [apply placed_within in Hy | apply placed_within in Hx]; red; lia.
Qed.

Lemma starts_ok e t (R : region) plans : forall offset vs, length plans = length vs -> 0 <= hp t + offset ->
  hp t < 2 * half T -> offset + bytes_of_plans A plans <= 0 -> Forall (fun v => forall n, v <> VInt n) vs ->
  exists ws, values e t (starts A offset plans) = Some ws /\ (included (placed (hp t + offset) plans vs) R -> Forall2 (stands X R) vs ws).
Proof.
  induction plans as [|p plans IH]; intros offset [|v vs] Hlength Hlow Hhp Hhigh Hblocks; try easy; [now exists []|]. rewrite plans_cons in Hhigh.
  pose proof (plans_positive plans). pose proof (bytes_positive T fst (snd p)). pose proof (sizes T). inversion_clear Hblocks as [|? ? Hv].
  destruct (IH (offset + W + bytes_in T fst (snd p)) vs) as (ws & Hws & Hstand); auto; try lia.
  exists (hp t + offset + W :: ws). split.
  - apply (all_some_app _ [_] _ [_]); [|easy]. apply values_one. eexists. split; [|reflexivity].
    erewrite value_plus; [|reflexivity | apply unsigned_small; lia]. rewrite unsigned_small by lia. f_equal. lia.
  - intro Hi. constructor.
    + split; [apply unsigned_small; lia|]. assert (exists n, R (hp t + offset + W - W) n (Object v)); [|destruct v; try easy; now edestruct Hv].
      eexists. apply Hi. left. repeat split. lia.
    + apply Hstand. intros a n x Hx. apply Hi. right. now rewrite !Z.add_assoc in Hx.
Qed.

Definition planned (fine : machine -> Prop) R e heap (p : plan) (v : Values.value) : Prop :=
  exists cs, body X C P heap v (fst p) cs /\ denotes frame fine R e (snd p) cs.

Lemma headers_ok fine R e heap globals plans vs : Forall2 (planned fine R e heap) plans vs ->
  forall parts, all_some (with_header A) plans = Some parts -> (W | bytes_of_plans A plans) /\
  exists all, denotes frame fine R e (concat parts) all /\ bytes_in T chunk_of all = bytes_of_plans A plans /\
  forall m a b n x, (W | a) -> fills X R m a all -> placed a plans vs b n x ->
    (W | b) /\ exists cs, contents X C P heap globals x cs /\ bytes_in T chunk_of cs = n /\ fills X R m b cs.
Proof.
  induction 1 as [|p v plans vs (cs & Hbody & Hcs) _ IH]; cbn [all_some]; intros parts Hparts; success Hparts; injection Hparts as <-.
  - split; [now exists 0|]. exists []. split; [apply denotes_nil | easy].
  - destruct (IH _ eq_refl) as (Haligned & all & Hall & Hbytes & Hplaced). unfold with_header in E. success E. injection E as <-.
    apply header_fits in E1 as [Htag Hsize]. pose proof (denotes_bytes _ _ _ _ _ _ Hcs) as Hsame. rewrite plans_cons.
    assert (Hblock : (W | W + bytes_in T fst (snd p))) by (exists (1 + unsigned T z / 1024); lia).
    split; [now apply Z.divide_add_r|]. set (first := header_content X (fst p) (bytes_in T chunk_of cs) :: cs).
    assert (Hfirst : bytes_in T chunk_of first = W + bytes_in T fst (snd p)) by now rewrite Hsame.
    exists (first ++ all). split; [|split; [rewrite bytes_app; lia|]].
    + apply denotes_app; [|easy]. apply (denotes_cons _ _ _ _ _ (Bits Word _)); [|easy]. intros t _. eexists. split; [reflexivity|].
      cbn. rewrite unsigned_twice. now rewrite <- Hsame.
    + intros m a b n x Ha [Hhere Hthere]%fills_app [(-> & -> & ->) | Hx]; [split; [easy | exists first; cbn [contents]; eauto 6]|].
      rewrite Hfirst in Hthere. rewrite <- Z.add_assoc in Hx. eapply Hplaced; [|eassumption ..]. now apply Z.divide_add_r.
Qed.

Theorem build_ok L s s' e t r plans code vs : build A r plans = Some code ->
  represents X C P F L K s t -> is_linked X K t -> floor L + bytes_of_plans A plans <= hp t ->
  length plans = length vs -> Forall (fun v => forall n, v <> VInt n) vs ->
  s' = s /\ Forall (fun v => frozen (Object v)) vs \/ (exists o, s' = grow o s /\ vs = [VAddress (dynamic (next s))]) ->
  (forall (L' : layout) e' ws, included L L' -> same_below r e e' -> held e' r ws -> Forall2 (stands X L') vs ws ->
     Forall2 (planned (heap_ok L s) L' e' (heap s')) plans vs) ->
  exists L' e' t' ws, runs code e t = Goes (Falls, e') t' /\ represents X C P F L' K s' t' /\ is_linked X K t' /\ included L L' /\
    same_below r e e' /\ held e' r ws /\ Forall2 (stands X L') vs ws.
Proof.
  unfold build. intros Hcode Hrep Hlinked Hroom Hlength Hblocks Hstate Hplanned. success Hcode. injection Hcode as <-.
  pose proof (represents_heap _ _ _ _ Hrep) as Hheap. pose proof (hp_range _ _ _ Hheap) as Hhp. pose proof (plans_positive plans).
  set (bytes := bytes_of_plans A plans) in *. set (N := placed (hp t + - bytes) plans vs). set (L' := plus_things L N).
  assert (Hmore : included L L') by (intros a n x; now left).
  destruct (starts_ok e t L' plans (- bytes) vs) as (ws & Hws & Hstand); auto; try lia. specialize (Hstand ltac:(intros a n x; now right)).
  destruct (assign_ok fuel sp _ _ _ _ _ _ _ E0 Hws) as (e' & Hrun & Hheld & Hsame). rewrite (runs_after _ _ _ _ _ _ _ _ _ Hrun).
  destruct (headers_ok _ _ _ _ (cells s) _ _ (Hplanned L' e' ws Hmore Hsame Hheld Hstand) _ E) as (Haligned & all & Hall & Hbytes & Hplaced).
  assert (Hhp_value : forall m n, - bytes <= n <= 0 -> value e' (with_ram m t) (plus (Shared Hp) n) = Some (hp t + n)).
  { intros m n Hn. erewrite value_plus; [|reflexivity | apply unsigned_small; cbn; lia]. cbn. now rewrite unsigned_small by lia. }
  destruct (stores_ok fuel sp frame (between (floor L) (hp t)) (plus (Shared Hp)) (hp t) L' e' t (concat l) all (- bytes) t)
    as (m & Hstores & Hfills & Hchange).
  { split; [apply Hall|]. intros ? (m & -> & Hm). apply Hall, (heap_touched _ _ t); auto. intros b Hb. apply Hm. unfold spare in Hb. tauto. }
  { exists (ram t). now destruct t. }
  { rewrite Hbytes. unfold between. fold bytes. intros b Hb. split; [lia|]. intros ? (m & -> & _). rewrite Hhp_value by lia. f_equal. lia. }
  rewrite (runs_after _ _ _ _ _ _ _ _ _ Hstores), runs_one. cbn [execute]. rewrite Hhp_value by lia. cbn [granted].
  set (t' := with_hp _ _). exists L', e', t', ws. split; [easy|]. destruct Hrep as (Hlaid & Hhealthy & Hroots & Hpast & Hfresh).
  rewrite Hbytes in Hchange. fold bytes in Hchange.
  assert (Hfree : forall b, ~ between (floor L) (hp t) b -> byte_at m b = byte_at (ram t) b) by (intros b Hb; apply Hchange; unfold between in *; lia).
  assert (Hscratch : forall b, scratch_area X b -> byte_at m b = byte_at (ram t) b).
  { intros b Hb. apply Hfree. intro Hin. now apply (free_not_scratch _ _ _ _ Hheap Hin). }
  assert (Hbase : (W | hp t + - bytes)) by (apply Z.divide_add_r; [apply Hlaid | now apply Z.divide_opp_r]).
  assert (Hcells : cells s' = cells s /\ past s' = past s) by now destruct Hstate as [[-> _] | (o & -> & _)].
  assert (Hlaid' : laid_out X C P F L' (heap s') (cells s) t').
  { apply (laid_out_more L L' N (heap s) _ _ t); try easy; [cbn; lia | intros b Hb; apply Hfree; unfold spare in Hb; tauto | | | ].
    - destruct Hstate as [[-> _] | (o & -> & _)]; [easy|]. intros a o' Ha. cbn. rewrite PM.gso; [easy|]. intros ->. now rewrite Hfresh in Ha by lia.
    - intros a n x Hx. destruct (Hplaced _ _ _ _ _ Hbase Hfills Hx), (placed_within _ _ _ _ _ _ Hx) as (? & ? & v & -> & Hv).
      repeat split; try easy; [subst bytes; lia|]. destruct Hstate as [[_ Hfrozen] | (o & _ & ->)]; [left; exact (proj1 (Forall_forall _ _) Hfrozen _ Hv)|].
      right. destruct Hv as [<- | []]. intros b size (? & (? & ? & Hbody & _) & _)%(things_filled _ _ _ _ _ _ _ _ Hlaid).
      inversion Hbody as [ | | | ? ? Hfound | | ]. now rewrite Hfresh in Hfound by lia.
    - intros a n x b k y Hx Hy. split; [eapply placed_apart; eauto|]. intros <-. destruct Hstate as [[_ Hfrozen] | (o & _ & ->)].
      + left. apply placed_within in Hx as (_ & _ & v & -> & Hv). exact (proj1 (Forall_forall _ _) Hfrozen _ Hv).
      + right. destruct plans as [|p [|]]; try easy. subst N. cbn in Hx, Hy. intuition congruence. }
  destruct Hframe as [? _ Habove]. pose proof (above_top _ _ Habove).
  split; [|split; [|easy]].
  - unfold represents. rewrite (proj1 Hcells), (proj2 Hcells). split; [easy|]. split; [|split; [|split; [easy|]]].
    + eapply (stays_healthy _ _ _ runtime_ok _ _ L L'); eauto; [cbn; lia | intros b Hb; apply Hfree; tauto|].
      intros a n x [? | Hx%placed_within]; [now left | right]. cbn. subst bytes. lia.
    + revert Hroots. apply (roots_same _ _ _ _ _ sp); auto. intros b Hb. apply Hscratch. left. unfold between in *. lia.
    + destruct Hstate as [[-> _] | (o & -> & _)]; [easy|]. cbn. intros n Hn. rewrite PM.gso; [apply Hfresh; lia | intros [=]; lia].
  - intro Hframes. rewrite <- (Hlinked Hframes). apply peek_same. intros b Hb. apply Hscratch. right. now left.
Qed.

End Roots.
