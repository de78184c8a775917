(** The hypotheses of [Chain.correct] can all hold, and not only by running out of memory.

    The runtime is that of [ModelRuntime.v]. The primitives are the real ones of [modelled], and the others
    go wrong. [ModelExample.v] has a program that allocates, calls and ends under them. *)

From Coq Require Import String.
From Mlc Require Import Primitives CpsLaws CpsLawsProof.
From Mlc Require Export LowerFacts ModelRuntime.
Import List.
Local Open Scope Z_scope.

Definition real_prims (t : target) : primitives := primitive (word_width t) match t with Ppc32 => true | Amd64 => false end.

Definition modelled (p : prim) : bool :=
  match p with Padd | Psub | Plt | Pis_int | Pbox | Pfield | Pmutable_field | Pset_field | Psys_exit => true | _ => false end.

Definition model_prims (t : target) : primitives := fun p => if modelled p then real_prims t p else fun _ _ => Refuse.

Lemma model_laws t : laws (model_prims t) /\ keeps_lists (model_prims t) /\ makes_blocks (model_prims t).
Proof.
  split; [|split].
  - split; [reflexivity | intros w p ? ? ? Hp; left; now destruct p | now left].
  - destruct (real_keeps_lists (word_width t) match t with Ppc32 => true | Amd64 => false end). split; assumption.
  - split; [|now left]. intros w p n vs tag k s Hp. left. destruct p; try reflexivity; now destruct (length vs).
Qed.

(** All that the allocator needs: nothing lies between the static data and the heap pointer. *)
Definition model_conventions : conventions :=
  {| static_end := heap_begins; big_integer := fun _ => [];
     healthy := fun L t => forall a n x, L a n x -> a + n <= heap_begins \/ hp t <= a |}.

Local Arguments X : simpl never.

Section Model.

Variables (A0 : platform) (units : list cunit) (P0 : linked) (F0 : region).
Notation X0 := (load_units (model_prims (machine_of A0)) A0 units).
#[local] Instance modelling : situation := {| X := X0; C := model_conventions; P := P0; F := F0 |}.

Lemma addr_fixed s a : PM.find s runtime_symbols = Some a -> 0 <= a < 4096 -> addr X s = a.
Proof. intros Hs Ha. unfold addr. replace (symbol_at X s) with a by (unfold X; cbn [modelling symbol_at load_units]; now rewrite Hs). apply unsigned_small. pose proof (sizes T). lia. Qed.

Lemma invoke_fixed w fuel sp s a args t : PM.find s runtime_symbols = Some a -> 0 <= a < 4096 ->
  invoke X w fuel sp (addr X s) args t = serve_call T (symbol_at X) w (model_prims T) a args t.
Proof. intros Hs Ha. rewrite (addr_fixed _ _ Hs Ha). assert (Hnone : routine_at X a = None).
  { unfold X. cbn [modelling routine_at load_units]. now rewrite (proj2 (Z.ltb_lt _ _)). }
  destruct fuel; cbn [invoke]; now rewrite Hnone.
Qed.

Lemma scratch_low b : scratch_area X b -> b < data_begins.
Proof.
  unfold scratch_area. rewrite (addr_fixed _ 16), (addr_fixed _ 24) by now vm_compute. change (stack_top X) with data_begins.
  unfold between, data_begins. pose proof (sizes T). lia.
Qed.

(** * The barrier *)

(** One field of the thing [x] is set, and the state changes to match. *)
Lemma stored L K sp s s' t a n x offset v u : ready X C P F L K sp s t -> L a n x -> ~ frozen x -> stands X L v u ->
  (forall cs, contents X C P (heap s) (cells s) x cs -> exists before old after,
     cs = before ++ Ref old :: after /\ bytes_in T chunk_of before = offset /\ contents X C P (heap s') (cells s') x (before ++ Ref v :: after)) ->
  (forall y cs, y <> x -> contents X C P (heap s) (cells s) y cs -> contents X C P (heap s') (cells s') y cs) ->
  (forall g v, global_value P (cells s') g = Some v -> F (addr X (cell_name g)) W (Cell g)) ->
  (forall k, (next s' <= k)%positive -> PM.find (dynamic k) (heap s') = None) -> past s' = past s -> kept s' = kept s ->
  restored X C P F K s L s' (write T Word (a + offset) u t).
Proof.
  intros ((Hlaid & Hhealthy & Hroots & Hpast & _) & Hlinked & Hlow & Habove) Hx Hmutable Hv Hfield Hothers Hcells Hfresh ? ?.
  destruct Hlaid as [Hplaced Hfilled Hapart Honce Hstatics _ Hfree]. destruct (Hfilled _ _ _ Hx) as (? & (before & old & after & -> & <- & Hcs)%Hfield & Hn & Hfills).
  rewrite bytes_app, bytes_cons in Hn. cbn [chunk_of size_of_chunk] in Hn. pose proof (bytes_positive T chunk_of before). pose proof (bytes_positive T chunk_of after).
  pose proof (poke_differs T Word (ram t) (a + bytes_in T chunk_of before) u) as Hsame. unfold differs_in, between in Hsame. cbn [size_of_chunk] in Hsame.
  assert (Hscratch : forall b, scratch_area X b -> byte_at (ram (write T Word (a + bytes_in T chunk_of before) u t)) b = byte_at (ram t) b).
  { intros b Hb. apply Hsame. intro. destruct (Hplaced _ _ _ Hx) as [(_ & _ & _ & Hclear) _]. apply (Hclear b); [red; lia | easy]. }
  split; [split; [split; try assumption|split; [easy | split; [|split; [cbn; congruence | easy]]]] | split; [|easy]].
  - intros b m y Hy. destruct (Hfilled _ _ _ Hy) as (cs & Hcontents & Hm & Hthere). pose proof (sizes T).
    destruct (Hapart _ _ _ _ _ _ Hx Hy) as [Haway | [<- [<- | [? _]]]]; [| |easy].
    + assert (y <> x).
      { intros ->. destruct (Honce _ _ _ _ _ Hx Hy) as [? | <-]; [easy|]. apply Hfield in Hcontents as (l & ? & l' & -> & _).
        rewrite bytes_app, bytes_cons in Hm. pose proof (bytes_positive T chunk_of l). pose proof (bytes_positive T chunk_of l'). red in Haway. cbn in Hm. lia. }
      exists cs. split; [auto|]. split; [easy|]. revert Hthere. apply fills_same; [easy|]. intros c Hc. apply Hsame. unfold apart, between in *. lia.
    + clear Hcs Hfills. apply Hfield in Hcontents as (l & ? & l' & -> & Hl & ?). eexists. split; [eassumption|]. split; [now rewrite <- Hm, !bytes_app|].
      apply fills_app in Hthere as (Hbefore & _ & Hafter). apply fills_app. rewrite Hl in *. split; [|split].
      * revert Hbefore. apply fills_same; [easy|]. intros c Hc. apply Hsame. red in Hc. lia.
      * cbn [holds_content chunk_of write ram with_ram]. rewrite peek_poke. cbn [narrow]. now rewrite (proj1 Hv).
      * revert Hafter. apply fills_same; [easy|]. intros c Hc. apply Hsame. red in Hc. cbn [chunk_of size_of_chunk] in Hc. lia.
  - revert Hroots. apply (roots_same _ _ _ _ _ sp); auto. intros b Hb. apply Hscratch. left. unfold between in *. lia.
  - intro Hframes. rewrite <- (Hlinked Hframes). apply peek_same. intros b Hb. apply Hscratch. right. now left.
Qed.

(** * Scripts *)

Lemma shape_cases v s : shape_of v s = Wrong \/ exists sh, shape_of v s = Done sh s /\ forall n, sh = SInt n <-> v = VInt n.
Proof.
  destruct v; try (right; eexists; split; [reflexivity | split; congruence]). cbn. unfold bind, handle, fetch.
  destruct PM.find; [right; eexists; split; [reflexivity | easy] | now left].
Qed.

Lemma int_operand w r rs v k s : PM.find r rs = Some v ->
  perform w (int_in (Reg r) k) rs s = Wrong \/ exists n, v = VInt n /\ perform w (int_in (Reg r) k) rs s = perform w (k n) rs s.
Proof.
  intro Hv. cbn [int_in perform read]. rewrite Hv, (bind_is _ _ _ v s) by easy.
  destruct (shape_cases v s) as [? | (sh & Hsh & Hint)]; [left; now apply bind_fails|]. rewrite (bind_is _ _ _ _ _ Hsh).
  destruct sh; auto. right. exists n. split; [now apply Hint | easy].
Qed.

Lemma scanned_operand w rs v k s : PM.find 1%positive rs = Some v -> perform w (size_if scanned first k) rs s = Wrong \/
  exists size, perform w (size_if scanned first k) rs s = perform w (k size) rs s /\
  ((exists tag vs, v = VBlock tag vs /\ -251 < tag) \/ exists a o, v = VAddress a /\ PM.find a (heap s) = Some o /\ -251 < tag_of o).
Proof.
  intro Hv. cbn [size_if block_in first perform read]. rewrite Hv, (bind_is _ _ _ v s) by easy. destruct v; try now left.
  - erewrite bind_is by reflexivity. cbn beta iota. destruct (scanned tag) eqn:Htag; [apply Z.ltb_lt in Htag; eauto 8 | now left].
  - destruct (PM.find a (heap s)) as [o|] eqn:Ho; [|left; apply bind_fails, bind_fails; unfold fetch; now rewrite Ho].
    rewrite (bind_is _ _ _ (SBlock (tag_of o) (size_of o) true) s) by (cbn [shape_of]; now rewrite (bind_is _ _ _ _ _ (fetch_found _ _ _ Ho))).
    destruct (scanned (tag_of o)) eqn:Htag; [apply Z.ltb_lt in Htag; eauto 10 | now left].
Qed.

Lemma scanned_contents tag vs : -251 < tag -> block_contents X tag vs = map Ref (vs ++ map VInt (wide_field tag)).
Proof. intro. unfold block_contents, string_tag, floats_tag. now rewrite !(proj2 (Z.eqb_neq _ _)) by lia. Qed.

Lemma fields_split o i : 0 <= i < size_of o -> exists before after, fields_of o = before ++ field o i :: after /\ Z.of_nat (length before) = i /\
  forall v, fields_of (with_field o i v) = before ++ v :: after.
Proof.
  intro Hi. unfold fields_of. cbn [size_of with_field]. replace (Z.to_nat (size_of o)) with (Z.to_nat i + S (Z.to_nat (size_of o - i - 1)))%nat by lia.
  rewrite seq_app, map_app. cbn [seq map Nat.add]. do 2 eexists. rewrite Z2Nat.id by lia. split; [reflexivity|]. split; [rewrite map_length, seq_length; lia|].
  intro v. rewrite map_app. cbn [map]. unfold field. cbn [written with_field filler]. rewrite Z2Nat.id, PM.gss by lia.
  f_equal; [|f_equal]; apply map_ext_in; intros j Hj%in_seq; now rewrite PM.gso by lia.
Qed.

Lemma field_read w L s t v u i : heap_ok L s t -> stands X L v u -> let r := perform w (get_field scanned i) (registers xH [v]) s in
  r = Wrong \/ exists f, r = Done f s /\ stands X L f (peek T Word (ram t) (unsigned T (u + i * W))).
Proof.
  intros Hheap Hv. unfold get_field. cbn zeta. edestruct (scanned_operand w (registers xH [v]) v) as [Hwrong | (size & -> & Hblock)]; [easy | left; exact Hwrong|].
  cbn [perform read first]. rewrite (bind_is _ _ _ v s) by easy.
  assert (load v i s = Wrong \/ exists f, load v i s = Done f s /\ stands X L f (peek T Word (ram t) (unsigned T (u + i * W)))) as [? | (f & Hf & ?)].
  { destruct (block_of _ _ _ _ _ Hheap Hv) as (shown & cs & Hat); [now destruct Hblock as [(? & ? & -> & _) | (? & ? & -> & _)]|]. inversion Hat as [Hbody _ _ _ _].
    assert (Hread : forall tag vs f, cs = block_contents X tag vs -> -251 < tag -> 0 <= i -> nth_error vs (Z.to_nat i) = Some f ->
                    stands X L f (peek T Word (ram t) (unsigned T (u + i * W)))).
    { intros tag vs f -> Htag Hi Hf. rewrite scanned_contents in Hat by easy. rewrite <- (Z2Nat.id i Hi).
      apply (block_word _ _ _ _ _ _ _ _ (Ref f) Hat (refs_are_words _)), map_nth_error. rewrite nth_error_app1; [easy|]. apply nth_error_Some. congruence. }
    destruct Hblock as [(tag & vs & -> & Htag) | (a & o & -> & Ho & Htag)]; inv Hbody; cbn [load].
    - destruct (Z.leb_spec 0 i); [|now left]. destruct nth_error as [f|] eqn:Hf; [|now left]. right. exists f. eauto.
    - replace o0 with o in * by congruence. rewrite (bind_is _ _ _ _ _ (fetch_found _ _ _ Ho)). destruct within eqn:Hi; [untest | now left]. right. eexists. split; [reflexivity|].
      destruct (fields_split o i) as (before & after & Hfields & Hlength & _); [easy|]. eapply Hread; eauto.
      replace (Z.to_nat i) with (length before) by lia. now rewrite Hfields, nth_error_app2, Nat.sub_diag. }
  - left. now apply bind_fails.
  - rewrite (bind_is _ _ _ _ _ Hf). destruct (shape_cases f s) as [? | (sh & Hsh & _)]; [left; now apply bind_fails|]. rewrite (bind_is _ _ _ _ _ Hsh). right. now exists f.
Qed.

Lemma field_written w L K sp s t b p v u i : ready X C P F L K sp s t -> stands X L b p -> stands X L v u ->
  let r := perform w (set_field scanned (fun _ => true) i) (registers xH [b; v]) s in
  r = Wrong \/ exists s', r = Done unit_value s' /\ restored X C P F K s L s' (write T Word (unsigned T (p + i * W)) u t).
Proof.
  intros Hready Hb Hv. unfold set_field. cbn zeta. edestruct (scanned_operand w (registers xH [b; v]) b) as [Hwrong | (size & -> & Hblock)]; [easy | left; exact Hwrong|].
  cbn [perform read first second]. rewrite (bind_is _ _ _ v s) by easy. destruct (shape_cases v s) as [? | (sh & Hsh & _)]; [left; now apply bind_fails|].
  rewrite (bind_is _ _ _ _ _ Hsh), (bind_is _ _ _ b s), (bind_is _ _ _ v s) by easy. destruct Hblock as [(? & ? & -> & _) | (a & o & -> & Ho & Htag)]; [now left|].
  unfold store. rewrite bind_twice, (bind_is _ _ _ a s) by easy. unfold bind, handle, update. rewrite Ho. destruct within eqn:Hi; [untest | now left].
  right. eexists. split; [reflexivity|]. destruct (fields_split o i) as (before & after & Hold & Hlength & Hnew); [easy|].
  pose proof Hready as ((Hlaid & Hhealthy & _ & _ & Hfresh) & _). pose proof (sizes T).
  replace (unsigned T (p + i * W)) with (p - W + (W + i * W)).
  2: { destruct (block_of L s t _ _ (conj Hlaid Hhealthy) Hb) as (? & ? & [Hbody _ _ _ Hrange]); [easy|]. inv Hbody. replace o0 with o in * by congruence.
       rewrite scanned_contents, bytes_of_refs, Hold, !app_length in Hrange by easy. rewrite unsigned_small; nia. }
  destruct Hb as [_ [n Hat]]. apply (stored _ _ _ _ _ _ _ _ _ _ v _ Hready Hat); try easy; [ | | apply Hlaid |].
  - intros cs (tag & rest & Hbody & ->). inversion Hbody as [ | | | ? o' Ho' Hrange | | ]. replace o' with o in * by congruence. subst tag rest.
    exists (header_content X (shown_tag (tag_of o)) (bytes_in T chunk_of (block_contents X (tag_of o) (fields_of o))) :: map Ref before), (field o i),
      (map Ref (after ++ map VInt (wide_field (tag_of o)))). split; [|split].
    + cbn [app]. f_equal. now rewrite scanned_contents, Hold, <- app_assoc, map_app.
    + rewrite bytes_cons, bytes_of_refs, Hlength. easy.
    + do 2 eexists. split; [apply (body_address _ _ _ _ a (with_field o i v)); [apply PM.gss | easy]|]. cbn [tag_of with_field app].
      rewrite !scanned_contents, !bytes_of_refs, Hnew, Hold, !app_length, <- app_assoc by easy. now rewrite (map_app Ref before).
  - intros [y | | ] cs Hne; try easy. intros (tag & rest & Hbody & ->). exists tag, rest. split; [|easy]. destruct Hbody; econstructor; eauto.
    cbn. rewrite PM.gso; congruence.
  - intros k Hk. cbn. rewrite PM.gso; [auto|]. intros <-. now rewrite Hfresh in Ho.
Qed.

Lemma one_offered R vs args : all_offered X R [Value] vs args -> exists v u, vs = [v] /\ args = [u] /\ stands X R v u.
Proof. inversion 1 as [|? ? v ? ? ? [_ Hv] Hnone]. inv Hnone. destruct Hv as (_ & u & -> & ?); [now left|]. now exists v, u. Qed.

Lemma two_offered R vs args : all_offered X R [Value; Value] vs args -> exists v u v' u', vs = [v; v'] /\ args = [u; u'] /\ stands X R v u /\ stands X R v' u'.
Proof.
  inversion 1 as [|? ? v ? ? ? [_ Hv] Hmore]. apply one_offered in Hmore as (v' & u' & -> & -> & ?). destruct Hv as (_ & u & -> & ?); [now left|]. now exists v, u, v', u'.
Qed.

Lemma wrapped_ok R n u : u = unsigned T (2 * n + 1) -> stands_as X R Immediate (VInt (wrap (word_width T - 1) n)) [u].
Proof.
  intros ->. split; [easy|]. eexists. split; [reflexivity|]. set (m := wrap _ n).
  enough (Hm : - half T <= 2 * m + 1 < half T /\ unsigned T (2 * n + 1) = unsigned T (2 * m + 1)).
  { destruct Hm as [? ->]. apply stands_int, andb_true_intro. split; [apply Z.leb_le | apply Z.ltb_lt]; easy. }
  rewrite !unsigned_mod. subst m. unfold wrap. destruct T; rewrite Z.land_ones by easy;
    repeat match goal with |- context [?f (word_width ?t - 1)] => let k := eval vm_compute in (f (word_width t - 1)) in
      match type of k with Z => progress change (f (word_width t - 1)) with k end end;
    match goal with |- context [Z.shiftl 1 ?e] => let k := eval vm_compute in (Z.shiftl 1 e) in change (Z.shiftl 1 e) with k end;
    unfold half; destruct (_ && _) eqn:Hrange; untest; arith.
Qed.

Lemma truth_ok R (b : bool) e t frame a : value_of X frame e t a = Some (if b then 1 else 0) ->
  exists ws, values_of X frame e t [tag_int a] = Some ws /\ stands_as X R Immediate (VInt (if b then 1 else 0)) ws.
Proof.
  intro Ha. exists [unsigned T (2 * (if b then 1 else 0) + 1)]. split.
  - unfold values_of, tag_int. cbn [all_some value_of]. rewrite Ha. now destruct T, b.
  - split; [easy|]. eexists. split; [reflexivity|]. apply stands_int. now destruct T, b.
Qed.

Lemma on_two_ints w f v v' s (Q : result value -> Prop) : Q Wrong ->
  (forall a b, v = VInt a -> v' = VInt b -> Q (perform w (f a b) (registers xH [v; v']) s)) -> Q (perform w (two_ints f) (registers xH [v; v']) s).
Proof.
  intros Hwrong Hints. unfold two_ints, first, second. edestruct (int_operand w xH (registers xH [v; v']) v) as [-> | (a & ? & ->)]; [easy ..|].
  edestruct (int_operand w 2%positive (registers xH [v; v']) v') as [-> | (b & ? & ->)]; auto.
Qed.

Lemma templates_evaluate w L s t p n kinds code vs args e frame : heap_ok L s t ->
  template_of T p n kinds = Some code -> steps code = [] -> all_offered X L (takes code) vs args -> held e 1 args ->
  let r := perform w (model_prims T p n (length vs)) (registers xH vs) s in
  r = Wrong \/ exists v ws, r = Done v s /\ values_of X frame e t (yields code) = Some ws /\ stands_as X L (result_kind p n) v ws.
Proof.
  intros Hheap Hcode Hsteps Hargs Hheld. unfold model_prims. destruct (modelled p) eqn:Hp; [|now left].
  assert (Hfixed : forall ks a, (if n =? 0 then expression ks a else None) = Some code -> code = Build_template ks [] [a] 0 0) by (intros ks a; destruct (n =? 0); now intros [= <-]).
  assert (Hfield : forall promise, expression [Value] (Mem Word promise (plus (Local 1) (n * W))) = Some code ->
    let r := perform w (get_field scanned n) (registers xH vs) s in
    r = Wrong \/ exists v ws, r = Done v s /\ values_of X frame e t (yields code) = Some ws /\ stands_as X L Value v ws).
  { intros promise <-%some_inj. apply one_offered in Hargs as (v & u & -> & -> & Hv). destruct Hheld as [Hu _].
    destruct (field_read w _ _ _ _ _ n Hheap Hv) as [? | (f & ? & ?%stands_value)]; [now left | right]. do 2 eexists. split; [eassumption|]. split; [|eassumption].
    unfold values_of. cbn [yields all_some value_of]. now rewrite (value_plus frame e t _ u) by (easy || apply Hv). }
  destruct p; try discriminate Hp; try discriminate Hcode; try (exact (Hfield _ Hcode)); try (apply some_inj in Hcode; subst code; discriminate Hsteps); clear Hfield.
  - rewrite (Hfixed [Value; Value] (Binary Oadd (Binary Oadd (Local 1) (Local 2)) (Num (-1)))) in * by now destruct T.
    apply two_offered in Hargs as (v & u & v' & u' & -> & -> & Hv & Hv'). destruct Hheld as (Hu & Hu' & _). cbn [real_prims primitive]. unfold on_ints.
    apply on_two_ints; [now left|]. intros a b -> ->. right. do 2 eexists. split; [reflexivity|]. split; [|now apply wrapped_ok].
    unfold values_of. cbn [yields all_some value_of Pos.succ] in *. rewrite Hu, Hu'. destruct Hv as (_ & _ & ->), Hv' as (_ & _ & ->). cbn [apply_binary]. do 2 f_equal.
    rewrite (unsigned_add _ (unsigned T (2 * a + 1))), (add_unsigned _ (2 * a + 1)), add_unsigned, unsigned_add. f_equal. lia.
  - rewrite (Hfixed [Value; Value] (Binary Oadd (Binary Osub (Local 1) (Local 2)) (Num 1))) in * by now destruct T.
    apply two_offered in Hargs as (v & u & v' & u' & -> & -> & Hv & Hv'). destruct Hheld as (Hu & Hu' & _). cbn [real_prims primitive]. unfold on_ints.
    apply on_two_ints; [now left|]. intros a b -> ->. right. do 2 eexists. split; [reflexivity|]. split; [|now apply wrapped_ok].
    unfold values_of. cbn [yields all_some value_of Pos.succ] in *. rewrite Hu, Hu'. destruct Hv as (_ & _ & ->), Hv' as (_ & _ & ->). cbn [apply_binary]. do 2 f_equal.
    rewrite (unsigned_mod _ (_ - _)), (unsigned_mod _ (2 * a + 1)), (unsigned_mod _ (2 * b + 1)), <- Zminus_mod, <- unsigned_mod, add_unsigned, unsigned_add. f_equal. lia.
  - rewrite (Hfixed [Value; Value] (tag_int (Binary Olt (Local 1) (Local 2)))) in * by now destruct T.
    apply two_offered in Hargs as (v & u & v' & u' & -> & -> & Hv & Hv'). destruct Hheld as (Hu & Hu' & _). cbn [real_prims primitive]. unfold test_ints.
    apply on_two_ints; [now left|]. intros a b -> ->. right. eexists. edestruct (truth_ok L (a <? b)) as (ws & ? & ?); [|exists ws; split; [|eauto]; now unfold Z.ltb; cbn; destruct (a ?= b)].
    cbn [value_of Pos.succ] in *. rewrite Hu, Hu'. destruct Hv as (_ & ? & ->), Hv' as (_ & ? & ->). cbn [apply_binary]. rewrite !signed_word by easy.
    destruct (Z.ltb_spec a b), (Z.ltb_spec (2 * a + 1) (2 * b + 1)); easy || lia.
  - rewrite (Hfixed [Value] (tag_int (Binary Oand (Local 1) (Num 1)))) in * by now destruct T.
    apply one_offered in Hargs as (v & u & -> & -> & Hv). destruct Hheld as (Hu & _). cbn [real_prims primitive perform read first]. rewrite (bind_is _ _ _ v s) by easy.
    destruct (shape_cases v s) as [? | (sh & Hsh & Hint)]; [left; now apply bind_fails|]. rewrite (bind_is _ _ _ _ _ Hsh). right. eexists.
    edestruct (truth_ok L (is_int sh)) as (ws & ? & ?); [|exists ws; split; [reflexivity | eauto]].
    cbn [value_of]. rewrite Hu. cbn [apply_binary]. rewrite <- (proj1 Hv) at 1. rewrite int_parity. f_equal.
    destruct sh as [m | | | ]; try (destruct (block_of _ _ _ _ _ Hheap Hv) as (? & ? & [_ _ _ _ ?]); [now intros ? ?%Hint | easy]).
    rewrite (proj1 (Hint m) eq_refl) in Hv. destruct Hv as (_ & _ & ->). rewrite unsigned_mod. cbn [is_int]. destruct (sizes T) as [[_ ->] | [_ ->]]; arith.
Qed.

Lemma model_serves w fuel L K sp s t : ready X C P F L K sp s t -> serving (model_prims T) X C P w fuel F L K sp s t.
Proof.
  intro Hready. pose proof Hready as ((Hlaid & Hhealthy & Hroots & Hpast & Hfresh) & Hlinked & _). pose proof (sizes T) as Hsizes. split; unfold call_runtime.
  - intros bytes Hbytes. rewrite (invoke_fixed _ _ _ _ 1) by now vm_compute. cbn [serve_call]. destruct (_ <? _) eqn:Hroom; [now left | untest]. right.
    eexists _, (Build_layout L heap_begins), _. split; [reflexivity|]. split; [|cbn; lia]. split; [|easy]. split; [|easy].
    destruct Hlaid as [Hplaced ? ? ? ? ? ((? & ? & _) & ? & _)]. split; try assumption; cbn [floor hp limit lies].
    + intros a n x Hx. split; [eapply Hplaced; eauto | eapply Hhealthy; eauto].
    + unfold usable_area, between, heap_begins in *. repeat split; try easy; try lia; [exists (268435456 / W); now destruct T|].
      intros b ? ?%scratch_low. unfold data_begins in *. lia.
  - intros g v u Hcell Hg Hv. rewrite (invoke_fixed _ _ _ _ 2) by now vm_compute. right. eexists _, L, _. split; [reflexivity|]. split; [|easy].
    rewrite <- (Z.add_0_r (addr X _)). apply (stored _ _ _ _ _ _ _ W (Cell g) _ v _ Hready); try easy; [now apply Hlaid | | |].
    + intros ? ->. eexists [], _, []. do 2 (split; [reflexivity|]). cbn. unfold global_value. cbn [P modelling] in Hg. now rewrite Hg, PM.gss.
    + intros [ | h | ] cs Hne; try easy. cbn. unfold global_value. now rewrite PM.gso by congruence.
    + intros h v'. unfold global_value. cbn [cells set_cell]. rewrite find_add. destruct (Pos.eqb_spec h g) as [-> | _]; [easy | apply Hlaid].
  - intros p n vs args Hp _. unfold compute, model_prims. destruct (modelled p) eqn:Hmodelled; [now destruct p | constructor].
  - intros p n kinds code vs args e r frame Hcode Hsteps Hargs Hheld _ _. unfold compute, model_prims. destruct (modelled p) eqn:Hp; [|constructor].
    assert (Hfirst : moved r 1 = r) by (unfold moved; lia). assert (Hsecond : moved r 2 = Pos.succ r) by (unfold moved; lia).
    destruct p; try discriminate Hp; try discriminate Hcode; try (apply some_inj in Hcode; subst code; try easy);
      try (exfalso; apply Hsteps; revert Hcode; unfold template_of; cbn [facts_of allocates inline negb]; destruct T; cbn [ppc32_expansion amd64_expansion];
           destruct (n =? 0); now intros [= <-]).
    + apply two_offered in Hargs as (b & p & v & u & -> & -> & Hb & Hv). destruct Hheld as (Hp' & Hu & _).
      destruct (field_written w _ _ _ _ _ _ _ _ _ n Hready Hb Hv) as [Hwrong | (s' & Hdone & ?)]; [rewrite bind_fails by exact Hwrong; constructor|].
      erewrite bind_is by exact Hdone. cbn [steps map move_stmt move_expr in_order execute keeping]. unfold values_of. cbn [all_some].
      replace (move_expr r (plus (Local 1) (n * W))) with (plus (Local r) (n * W)) by (unfold plus; destruct (_ =? 0); cbn [move_expr]; now rewrite Hfirst).
      rewrite (value_plus frame e t _ p) by (easy || apply Hb). cbn [value_of granted]. rewrite Hsecond, Hu. cbn [granted]. fold (addr X set_field_symbol).
      rewrite (invoke_fixed _ _ _ _ 2) by now vm_compute. apply follows_done. exists L. do 3 (split; [easy|]). eexists. split; [reflexivity | apply stands_unit].
    + cbn [real_prims primitive takes steps map move_stmt in_order execute keeping] in *. revert Hargs. destruct (length kinds) as [|k]; intro Hargs; inversion Hargs as [|? ? v vs' ? more [_ Hv] Hmore]; subst; [constructor|].
      destruct Hv as (_ & u & -> & Hv); [now left|]. unfold first.
      edestruct (int_operand w xH (registers xH (v :: vs')) v) as [Hwrong | (status & -> & Hexit)]; [apply PM.gss | rewrite bind_fails by exact Hwrong; constructor|].
      unfold bind at 1, handle. rewrite Hexit. cbn [perform stop]. assert (Hlength : length more = k).
      { clear - Hmore. revert vs' more Hmore. induction k; intros vs more Hmore; inversion Hmore as [|? ? ? ? ? ? [Hone _]]; [easy|]. rewrite app_length, Hone. cbn. eauto. }
      assert (Hmoved : forall j x, map (move_expr r) (map Local (span x j)) = map Local (span (moved r x) j)).
      { induction j as [|j IH]; intro x; [easy|]. cbn [span map move_expr]. rewrite IH. do 3 f_equal. unfold moved. lia. }
      rewrite Hmoved, Hfirst, <- Hlength, (values_held frame e t (u :: more) r Hheld). cbn [value_of granted]. fold (addr X (runtime_symbol Psys_exit)).
      rewrite (invoke_fixed _ _ _ _ (1024 + Zpos (prim_number Psys_exit))) by now vm_compute.
      destruct (set_span (length (u :: more)) 1 (u :: more) (PM.empty Z) (le_n _)) as (rs & Hrs & [Hu _] & _).
      replace (serve_call _ _ _ _ _ _ _) with (perform_on T (symbol_at X) w (model_prims T Psys_exit 0 (length (u :: more))) rs t)
        by (symmetry; etransitivity; [|exact (f_equal (fun o => granted o (fun rs => perform_on T (symbol_at X) w (model_prims T Psys_exit 0 (length (u :: more))) rs t)) Hrs)]; reflexivity).
      cbn [model_prims modelled real_prims primitive int_in first perform_on]. rewrite Hu. cbn [granted]. destruct Hv as (_ & Hsmall & ->).
      unfold shape_at, untagged. replace (Z.odd _) with true.
      * rewrite signed_word, Z.shiftr_div_pow2 by easy. change (2 ^ 1) with 2. replace ((2 * status + 1) / 2) with status by arith. cbn. rewrite Hpast. constructor.
      * symmetry. apply Z.odd_spec. exists (unsigned T (2 * status + 1) / 2). rewrite unsigned_mod. destruct Hsizes as [[_ ->] | [_ ->]]; arith.
Qed.

End Model.

Theorem model_correct A0 units : runtime_correct (model_prims (machine_of A0)) (load_units (model_prims (machine_of A0)) A0 units) model_conventions.
Proof.
  split.
  - intros P0 F0 L L' heap globals t t' Hhealthy _ _ ? _ _ _ _ Hnew a n x [?%Hhealthy | ?]%Hnew; lia.
  - intros P0 w fuel F0. apply (model_serves A0 units P0 F0).
  - intros P0 w F0 L s t p n kinds code vs args e frame Hlaid Hhealthy Hcode Hsteps Hargs Hheld. unfold compute.
    destruct (templates_evaluate A0 units P0 F0 w L s t p n kinds code vs args e frame (conj Hlaid Hhealthy) Hcode Hsteps Hargs Hheld)
      as [? | (v & ws & Hv & ? & Hstands)]; [left; now apply bind_fails|].
    right. exists v, ws. erewrite bind_is by exact Hv. now rewrite (stands_as_holds _ _ _ _ Hstands).
Qed.
