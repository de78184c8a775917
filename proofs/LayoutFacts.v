(** Facts about layouts: what can be read from a thing, and which changes of memory leave all things whole. *)

From Mlc Require Export WordFacts.
Local Open Scope Z_scope.

(** What the files of this proof share. [F] is the static data. *)
Class situation := { X : process; C : conventions; P : linked; F : region }.

Notation A := (platform_of X).
Notation T := (machine_of (platform_of X)).
Notation W := (word_size (machine_of (platform_of X))).

Lemma included_refl (R : region) : included R R.
Proof. easy. Qed.

Lemma included_trans (R R' R'' : region) : included R R' -> included R' R'' -> included R R''.
Proof. unfold included. auto. Qed.

#[export] Hint Resolve included_refl : core.

Lemma fields_of_object tag vs : fields_of (object_of tag vs) = vs /\ tag_of (object_of tag vs) = tag.
Proof.
  assert (H : forall vs o i, 0 <= i -> let o' := with_fields o i vs in
    tag_of o' = tag_of o /\ size_of o' = size_of o /\ (forall j, 0 <= j < i -> field o' j = field o j) /\
    map (fun j => field o' (Z.of_nat j)) (seq (Z.to_nat i) (length vs)) = vs).
  { clear. induction vs as [|v vs IH]; intros o i Hi; [easy|]. cbn [with_fields length seq map].
    destruct (IH (with_field o i v) (Z.succ i)) as (? & ? & Hold & Hnew); [lia|]. repeat split; auto.
    - intros j Hj. rewrite Hold by lia. unfold field. cbn. rewrite PM.gso; [easy | lia].
    - rewrite <- Z2Nat.inj_succ, Hnew, Hold by lia. unfold field. cbn. now rewrite Z2Nat.id, PM.gss. }
  destruct (H vs (blank tag (Z.of_nat (length vs)) unit_value) 0) as (? & Hsize & _ & ?); [easy|].
  unfold fields_of, object_of. rewrite Hsize. cbn [size_of blank]. now rewrite Nat2Z.id.
Qed.

Section Situation.

Context {Here : situation}.

Lemma stands_more (R R' : region) v w : included R R' -> stands X R v w -> stands X R' v w.
Proof. intros Hi [Hw H]. split; [easy|]. destruct v; try easy; destruct H; eauto. Qed.

Lemma all_stand_more (R R' : region) vs ws : included R R' -> Forall2 (stands X R) vs ws -> Forall2 (stands X R') vs ws.
Proof. intro. apply Forall2_impl. eauto using stands_more. Qed.

Lemma stands_as_more (R R' : region) k v ws : included R R' -> stands_as X R k v ws -> stands_as X R' k v ws.
Proof. unfold stands_as. destruct is_raw; [easy|]. intros Hi (? & w & ? & ?). eauto using stands_more. Qed.

Lemma stands_as_width R k v ws : stands_as X R k v ws -> length ws = width T k.
Proof. unfold stands_as, raw_number, width, raw_parts. destruct k; cbn; try (intros (_ & w & -> & _); easy); intros (n & _ & _ & ->); now destruct T. Qed.

Lemma stands_as_holds R k v ws : stands_as X R k v ws -> holds k v = true.
Proof. destruct k; cbn; try easy; try (now intros []); now intros (n & -> & _). Qed.

Lemma stands_value R v w : stands_as X R Value v [w] <-> stands X R v w.
Proof. split; [now intros (_ & ? & [= <-] & ?) | intro; split; eauto]. Qed.

Lemma stands_flows R k k' v ws : flows k k' = true -> stands_as X R k v ws -> stands_as X R k' v ws.
Proof. intros [H | H]%orb_prop; untest; subst; [easy|]. now intros []. Qed.

Lemma stands_int R n : is_small T n = true -> stands X R (VInt n) (unsigned T (2 * n + 1)).
Proof. split; auto using unsigned_twice. Qed.

Lemma stands_unit R : stands_as X R Immediate unit_value [unsigned T 1].
Proof. split; [easy|]. eexists. split; [easy|]. apply (stands_int R 0). now destruct T. Qed.

Lemma content_more (R R' : region) c w : included R R' -> holds_content X R c w -> holds_content X R' c w.
Proof. destruct c; cbn; eauto using stands_more. intros Hi []. eauto. Qed.

Lemma fills_app R m cs more : forall a, fills X R m a (cs ++ more) <-> fills X R m a cs /\ fills X R m (a + bytes_in T chunk_of cs) more.
Proof.
  induction cs as [|c cs IH]; intro a; cbn [app fills]; [change (bytes_in _ _ _) with 0; rewrite Z.add_0_r; tauto|].
  rewrite IH, bytes_cons, Z.add_assoc. tauto.
Qed.

Lemma fills_same (R R' : region) m m' cs : included R R' -> forall a,
  (forall b, between a (a + bytes_in T chunk_of cs) b -> byte_at m' b = byte_at m b) -> fills X R m a cs -> fills X R' m' a cs.
Proof.
  intro Hi. induction cs as [|c cs IH]; intros a Hsame; [easy|]. intros [Hc Hcs]. rewrite bytes_cons in Hsame. unfold between in *.
  pose proof (bytes_positive T chunk_of cs). pose proof (chunk_size T (chunk_of c)). split.
  - rewrite (peek_same _ _ m); [eauto using content_more|]. intros b Hb. apply Hsame. red in Hb. lia.
  - apply IH; [|easy]. intros. apply Hsame. lia.
Qed.

Lemma fills_nth R m cs : Forall (fun c => chunk_of c = Word) cs -> forall a i c, fills X R m a cs -> nth_error cs i = Some c ->
  holds_content X R c (peek T Word m (a + Z.of_nat i * W)) /\ (Z.of_nat i + 1) * W <= bytes_in T chunk_of cs.
Proof.
  induction 1 as [|c0 cs Hc _ IH]; intros a [|i] c; try easy; intros [Hfirst Hrest] Hi; rewrite bytes_cons; rewrite Hc in *;
    cbn [size_of_chunk] in *.
  - injection Hi as <-. pose proof (bytes_positive T chunk_of cs). replace (a + _) with a by lia. split; [easy | lia].
  - destruct (IH _ _ _ Hrest Hi). replace (a + _) with (a + W + Z.of_nat i * W) by lia. split; [easy | lia].
Qed.

Lemma refs_are_words vs : Forall (fun c => chunk_of c = Word) (map Ref vs).
Proof. induction vs; now constructor. Qed.

(** * Reading *)

Definition heap_ok (L : layout) (s : state) (t : machine) : Prop := laid_out X C P F L (heap s) (cells s) t /\ healthy C L t.

Lemma represents_heap L K s t : represents X C P F L K s t -> heap_ok L s t.
Proof. now intros (? & ? & _). Qed.

Lemma statics_included L s t : heap_ok L s t -> included F L.
Proof. intros [H _] a n x. apply H. Qed.

Lemma hp_range L s t : heap_ok L s t -> 0 < floor L /\ 256 * W <= floor L <= hp t /\ hp t < 2 * half T.
Proof. intros [H _]. destruct (free_area _ _ _ _ _ _ _ _ H) as ((? & ? & _) & _ & ? & _). lia. Qed.

(** The block of a value is at [w]. *)
Record block_is (L : layout) (s : state) (t : machine) (v : value) (w tag : Z) (cs : list content) : Prop := {
  block_body : body X C P (heap s) v tag cs;
  block_tag : peek T Word (ram t) (w - W) mod 256 = tag;
  block_size : peek T Word (ram t) (w - W) / 1024 * W = bytes_in T chunk_of cs;
  block_fills : fills X L (ram t) w cs;
  block_range : W < w /\ w + bytes_in T chunk_of cs < 2 * half T /\ w mod 2 = 0
}.

Lemma block_of L s t v w : heap_ok L s t -> stands X L v w -> (forall n, v <> VInt n) -> exists tag cs, block_is L s t v w tag cs.
Proof.
  intros [H _] [_ Hv] Hint. assert (exists size, L (w - W) size (Object v)) as [size Hat] by (destruct v; try easy; now destruct (Hint n)).
  destruct (things_placed _ _ _ _ _ _ _ _ H _ _ _ Hat) as [(? & ? & [k ?] & _) _].
  destruct (things_filled _ _ _ _ _ _ _ _ H _ _ _ Hat) as (? & (tag & cs & Hbody & ->) & Hsize & [Htag Hwords] & Hfills).
  rewrite bytes_cons in Hsize. cbn in Hsize, Hfills, Htag, Hwords. replace (w - W + W) with w in Hfills by lia.
  exists tag, cs. split; auto. destruct (sizes T) as [[E _] | [E _]]; rewrite E in *; clear Htag Hwords; arith.
Qed.

Lemma block_word L s t v w tag cs i c : block_is L s t v w tag cs -> Forall (fun c => chunk_of c = Word) cs -> nth_error cs i = Some c ->
  holds_content X L c (peek T Word (ram t) (unsigned T (w + Z.of_nat i * W))).
Proof.
  intros [_ _ _ Hfills Hrange] Hwords Hi. destruct (fills_nth _ _ _ Hwords _ _ _ Hfills Hi).
  rewrite unsigned_small; [easy|]. pose proof (sizes T). nia.
Qed.

(** * Writing *)

Lemma contents_more heap heap' globals x cs : (forall a o, PM.find a heap = Some o -> PM.find a heap' = Some o) ->
  contents X C P heap globals x cs -> contents X C P heap' globals x cs.
Proof. intro H. destruct x; try easy. intros (tag & rest & Hbody & ->). exists tag, rest. split; [|easy]. destruct Hbody; econstructor; eauto. Qed.

Definition spare (L : layout) (t : machine) (a : Z) : Prop := scratch_area X a \/ between (floor L) (hp t) a.

Definition plus_things (L : layout) (N : region) := Build_layout (fun a n x => L a n x \/ N a n x) (floor L).

(** The things [N] are made in the free memory. *)
Lemma laid_out_more (L L' : layout) (N : region) heap heap' globals t t' :
  laid_out X C P F L heap globals t -> (forall a n x, L' a n x <-> L a n x \/ N a n x) -> floor L' = floor L ->
  floor L <= hp t' <= hp t -> (W | hp t') -> limit t' = limit t -> differs_in (spare L t) (ram t) (ram t') ->
  (forall a o, PM.find a heap = Some o -> PM.find a heap' = Some o) ->
  (forall a n x, N a n x -> hp t' <= a /\ a + n <= hp t /\ (W | a) /\ (frozen x \/ forall b m, ~ L b m x) /\
     exists cs, contents X C P heap' globals x cs /\ bytes_in T chunk_of cs = n /\ fills X L' (ram t') a cs) ->
  (forall a n x b m y, N a n x -> N b m y -> (apart a n b m \/ a = b /\ x = y) /\ (x = y -> frozen x \/ a = b)) ->
  laid_out X C P F L' heap' globals t'.
Proof.
  intros [Hplaced Hfilled Hapart Honce Hstatics Hcells Hfree] HL Hfloor Hhp Haligned Hlimit Hsame Hheap Hnew Hnews.
  destruct Hfree as ((? & ? & ? & Hclear) & ? & ? & ?). unfold between in Hclear.
  assert (Hmore : included L L') by (intros a n x; rewrite HL; auto).
  split; rewrite ?Hfloor.
  - intros a n x [Hold | Hx]%HL.
    + destruct (Hplaced _ _ _ Hold). split; [easy | lia].
    + destruct (Hnew _ _ _ Hx) as (? & ? & ? & _). repeat split; auto; try lia. intros b Hb. apply Hclear. red in Hb. lia.
  - intros a n x [Hold | Hx]%HL; [|now apply Hnew]. destruct (Hfilled _ _ _ Hold) as (cs & Hcs & <- & Hfills).
    exists cs. repeat split; eauto using contents_more. revert Hfills. apply fills_same; [easy|]. intros b Hb. apply Hsame.
    destruct (Hplaced _ _ _ Hold) as [(_ & _ & _ & Hout) ?]. intros [Hin | Hin]; [now apply (Hout b) | unfold between in *; lia].
  - intros a n x b m y [Hx | Hx]%HL [Hy | Hy]%HL; [eauto | | | destruct (Hnews _ _ _ _ _ _ Hx Hy); tauto]; left; red.
    + destruct (Hplaced _ _ _ Hx) as [_ ?], (Hnew _ _ _ Hy) as (? & ? & _). lia.
    + destruct (Hplaced _ _ _ Hy) as [_ ?], (Hnew _ _ _ Hx) as (? & ? & _). lia.
  - intros a n b m x [Hx | Hx]%HL [Hy | Hy]%HL; [eauto | | | destruct (Hnews _ _ _ _ _ _ Hx Hy); tauto].
    + destruct (Hnew _ _ _ Hy) as (_ & _ & _ & [? | Hno] & _); [auto | now destruct (Hno a n)].
    + destruct (Hnew _ _ _ Hx) as (_ & _ & _ & [? | Hno] & _); [auto | now destruct (Hno b m)].
  - intros a n x []%Hstatics. auto.
  - assumption.
  - repeat split; auto; try lia. intros b Hb. apply Hclear. red in Hb. lia.
Qed.

Lemma laid_out_touched L heap globals t t' : laid_out X C P F L heap globals t ->
  hp t' = hp t -> limit t' = limit t -> differs_in (spare L t) (ram t) (ram t') -> laid_out X C P F L heap globals t'.
Proof.
  intros H Hhp Hlimit Hsame. destruct (free_area _ _ _ _ _ _ _ _ H) as (_ & ? & ? & _).
  apply (laid_out_more L L (fun _ _ _ => False) heap heap globals t t'); rewrite ?Hhp; try easy; intros; first [tauto | lia].
Qed.

(** * Frames *)

Lemma above_top K : forall sp, above X sp K -> sp <= stack_top X.
Proof. induction K as [|[a vs] K IH]; [easy|]. intros sp [? ?%IH]. pose proof (sizes T). destruct root_frames; nia. Qed.

Lemma above_lower K sp sp' : sp' <= sp -> above X sp K -> above X sp' K.
Proof. destruct K as [|[a vs] K]; cbn; intuition lia. Qed.

Lemma frame_bytes previous vs : bytes_in T chunk_of (frame_contents X previous vs) = (2 + Z.of_nat (length vs)) * W.
Proof. unfold frame_contents. rewrite !bytes_cons, bytes_of_refs. cbn. lia. Qed.

Lemma roots_same (R R' : region) K t t' sp : included R R' -> above X sp K -> saved t' = saved t ->
  (forall b, between sp (stack_top X) b -> byte_at (ram t') b = byte_at (ram t) b) -> roots_stand X R K t -> roots_stand X R' K t'.
Proof.
  intros Hi Habove Hsaved Hsame. unfold roots_stand. destruct root_frames eqn:Hframes.
  - revert sp Habove Hsame. induction K as [|[a vs] K IH]; [easy|]. cbn [above chained]. rewrite Hframes.
    intros sp [? Habove] Hsame [Hframe Holder]. pose proof (above_top _ _ Habove). unfold between in *. split.
    + revert Hframe. apply fills_same; [easy|]. rewrite frame_bytes. intros b Hb. apply Hsame. red in Hb. lia.
    + eapply IH; eauto. intros. apply Hsame. pose proof (sizes T). nia.
  - rewrite Hsaved. apply Forall2_impl. eauto using all_stand_more.
Qed.

Lemma free_not_scratch L s t b : heap_ok L s t -> between (floor L) (hp t) b -> ~ scratch_area X b.
Proof. intros [H _] Hb. apply (free_area _ _ _ _ _ _ _ _ H). unfold between in *. lia. Qed.

End Situation.
