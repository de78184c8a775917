(** The proof of cminor: the static data, as it is loaded, represents the state in which Fminor starts. *)

From Coq Require FinFun.
From Mlc Require Import NamesProof.
From Mlc Require Export LowerCalls.
Local Open Scope Z_scope.

Lemma joined_injective suffix a : forall b, joined a suffix = joined b suffix -> a = b.
Proof.
  assert (Hsize : forall a, (Pos.size_nat (joined a suffix) + 1 = Pos.size_nat a + Pos.size_nat suffix)%nat) by (induction a0; cbn; lia).
  assert (Hone : forall a, joined a suffix = suffix -> a = 1%positive).
  { intros c Hc. specialize (Hsize c). rewrite Hc in Hsize. destruct c as [c | c | ]; [destruct c .. | easy]; cbn in Hsize; lia. }
  induction a; intros [b | b | ] Hab; try (now apply Hone); try (now symmetry; apply Hone); cbn in Hab; try discriminate; f_equal; apply IHa; congruence.
Qed.

Lemma exception_injective n m : (n <= 13)%positive -> (m <= 13)%positive -> exception_symbol n = exception_symbol m -> n = m.
Proof.
  assert (Hall : Forall (fun n => position (exception_symbol n) (map exception_symbol (span 1 13)) = Some (pred (Pos.to_nat n))) (span 1 13))
    by (repeat (apply Forall_cons; [now vm_compute|]); constructor).
  rewrite Forall_forall in Hall. intros Hn Hm Hsame. enough (Hi : Some (pred (Pos.to_nat n)) = Some (pred (Pos.to_nat m))) by (apply some_inj in Hi; lia).
  rewrite <- !Hall, Hsame; [reflexivity | apply in_span; clear - Hn Hm; count ..].
Qed.

Lemma one_role name u x y : role name u x -> role name u y -> x = y \/ frozen x /\ frozen y.
Proof.
  destruct u; [auto | | |]; intros (g & -> & Hg) (g' & -> & Hg'); left; repeat f_equal.
  - rewrite Hg in Hg'. now apply joined_injective in Hg'.
  - apply exception_injective; intuition congruence.
  - rewrite Hg in Hg'. now apply joined_injective in Hg'.
Qed.

Lemma one_name name u name' u' x : role name u x -> role name' u' x -> frozen x \/ name = name'.
Proof. destruct u, u'; cbn [role]; auto; intros (g & -> & Hg) (g' & [= <-] & Hg'); right; intuition congruence. Qed.

Section Statics.

Variables (X0 : process) (C0 : conventions) (p : program) (images : list image) (units : list cunit).
Notation heap0 := (heap (start images)).

Notation seen := (seen X0 C0 units (link p images) heap0).

#[local] Instance starting : situation := {| X := X0; C := C0; P := link p images; F := static_things X0 C0 units (link p images) heap0 |}.

Lemma seen_more (R R' : region) : included R R' -> included (seen R) (seen R').
Proof. intros Hi a n x (d & cs & ? & ? & ? & ? & ? & ? & ? & Hfills). exists d, cs. repeat (split; [easy|]). revert Hfills. now apply (fills_same (Here := starting)). Qed.

Lemma seen_static : included (seen F) F.
Proof. intros a n x Hx R HR. apply HR. revert Hx. apply seen_more. intros b m y Hy. now apply Hy. Qed.

Lemma static_seen : included F (seen F).
Proof. intros a n x Hx. apply Hx, seen_more, seen_static. Qed.

Hypothesis Hloaded : loaded X C units.

Definition item_ok (i : item) (c : content) : Prop := chunk_of_item i = chunk_of c /\ holds_content X F c (item_word X i).

Lemma datum_laid name d x cs : In (name, d) (all_data X units) -> role name (use_of d) x ->
  bytes_in T chunk_of_item (heading d) = match x with Object _ => W | _ => 0 end ->
  contents X C P heap0 (PM.empty value) x cs -> Forall2 item_ok (heading d ++ items d) cs ->
  F (addr X name - match x with Object _ => W | _ => 0 end) (bytes_in T chunk_of cs) x.
Proof.
  intros Hd Hrole Hheading Hcs Hitems. apply seen_static. exists (name, d), cs. destruct (data_loaded _ _ _ Hloaded _ Hd) as (_ & _ & Hmemory).
  unfold data_start, data_size in *. cbn [fst snd] in *. change X0 with X. rewrite Hheading in *. repeat (split; [try easy|]).
  - symmetry. apply (bytes_alike _ _ _ _ _ _ Hitems). now intros ? ? [].
  - revert Hmemory. generalize (addr X name - match x with Object _ => W | _ => 0 end). clear - Hitems.
    induction Hitems as [|i c ? ? [Hchunk Hword] _ IH]; [easy|]. intros a [Hi Hrest]. cbn [fills]. rewrite <- Hchunk, Hi. auto.
Qed.

Lemma table_laid f n : In (table_name f, table_data f n) (all_data X units) -> exists size, F (addr X (table_name f)) size (Entries (entries f n)).
Proof.
  intro Hd. eexists. rewrite <- (Z.sub_0_r (addr X _)). apply (datum_laid _ _ (Entries _) (map (fun f => Bits Word (eq (addr X f))) (entries f n)) Hd); try reflexivity.
  cbn [heading items table_data app]. clear Hd. induction (entries f n); constructor; easy.
Qed.

Lemma cell_laid g d i v : In (cell_name g, d) (all_data X units) -> heading d = [] -> items d = [i] -> item_ok i (Ref v) ->
  match global_value P (PM.empty value) g with Some v => v | None => unit_value end = v -> F (addr X (cell_name g)) W (Cell g).
Proof.
  intros Hd Hheading Hitems Hi Hv. rewrite <- (Z.sub_0_r (addr X _)), <- (Z.add_0_r W).
  apply (datum_laid _ _ (Cell g) [Ref v] Hd); unfold use_of; rewrite ?Hheading, ?Hitems; cbn [role contents app]; eauto. now rewrite Hv.
Qed.

Lemma int_item_ok n : is_small T n = true -> item_ok (int_item n) (Ref (VInt n)).
Proof. split; [easy | now apply stands_int]. Qed.

Section Unit.

Variable U : lookups.
Hypothesis Hdata : forall name d, PM.find name (own_data U) = Some d -> In (name, d) (all_data X units).

Lemma block_laid i section tag test v : block_at T U i section tag test = true -> (forall n, v <> VInt n) ->
  (forall name, i = Pointer name -> role name match section with ConstantData => Shareable | MutableData => ForException | RootData => ForGlobal end (Object v)) ->
  (forall is, test is = true -> exists cs, body X C P heap0 v tag cs /\ Forall2 item_ok is cs) -> item_ok i (Ref v).
Proof.
  unfold block_at, data_is, has_header. intros Hi Hv Hrole Hbody. destruct i as [|name]; [easy|]. destruct PM.find as [d|] eqn:Hd; [|easy].
  destruct header as [h|] eqn:Hheader; [|now rewrite andb_false_r in Hi]. apply andb_prop in Hi as [[Hsection%equal_eq Hheading%equal_eq]%andb_prop Htest].
  destruct (Hbody _ Htest) as (cs & Hcs & Hitems). split; [easy|]. split; [apply unsigned_twice|].
  enough (exists size, F (addr X name - W) size (Object v)) by (destruct v; try easy; now edestruct Hv).
  eexists. apply (datum_laid _ _ (Object v) (header_content X tag (bytes_in T chunk_of cs) :: cs) (Hdata _ _ Hd)); unfold use_of; rewrite ?Hheading.
  - subst section. destruct (section_of d); now apply Hrole.
  - apply Z.add_0_r.
  - cbn [contents]. eauto.
  - constructor; [|easy]. split; [easy|]. rewrite <- (bytes_alike _ _ chunk_of_item _ _ _ Hitems) by now intros ? ? []. now apply header_fits.
Qed.

Lemma literal_laid c tag is i : literal_block T c = Some (tag, is) -> block_at T U i ConstantData tag (equal is) = true -> item_ok i (Ref (literal_value c)).
Proof.
  intros Hc Hi. destruct c as [ | k n | bytes | ]; try easy; cbn [literal_block] in Hc; success Hc; apply some_inj, pair_equal_spec in Hc as [<- <-];
    apply (block_laid _ _ _ _ _ Hi); try easy; intros ? <-%equal_eq; eexists.
  - split; [now apply body_number|]. clear Hi. induction boxed; constructor; easy.
  - split; [apply (body_block _ _ _ _ string_tag); unfold string_tag; lia|]. unfold block_contents. rewrite Z.eqb_refl, map_app, map_length. apply Forall2_app.
    + clear Hi. induction bytes as [|b bytes IH]; constructor; cbn in E; untest; [|auto]. split; [easy|]. cbn. now rewrite Z.mod_small.
    + clear Hi. induction padding; constructor; easy.
Qed.

End Unit.

Lemma exception_laid n : (n <= 12)%positive -> item_ok (Pointer (exception_symbol n)) (Ref (VAddress (dynamic n))).
Proof.
  intro Hn. set (name n := LString (nth (pred (Pos.to_nat n)) exception_names [])).
  set (U T := Build_lookups (PM.empty _) (table (runtime_data T)) (PM.empty _)).
  set (test T n is := match is, literal_block T (name n) with
                      | [i; j], Some (tag, bytes) => block_at T (U T) i ConstantData tag (equal bytes) && j == int_item (Zneg n) && is_small T (Zneg n)
                      | _, _ => false end).
  assert (Hin : In n (span 1 12)) by (apply in_span; clear - Hn; count).
  assert (Hall : forall T, forallb (fun n => block_at T (U T) (Pointer (exception_symbol n)) MutableData 248 (test T n)) (span 1 12) = true)
    by (intros []; now vm_compute).
  assert (Hdata : forall s d, PM.find s (own_data (U T)) = Some d -> In (s, d) (all_data X units)) by (intros s d Hd; apply in_or_app; left; exact (find_table_in _ _ _ Hd)).
  assert (Hheap : PM.find (dynamic n) heap0 = Some (object_of exception_tag [literal_value (name n); VInt (Zneg n)])).
  { cbn [start heap]. unfold table. rewrite fold_right_app. generalize (fold_right (fun b => PM.add (fst b) (snd b)) (PM.empty object) (flat_map snd images)).
    intro rest. clear - Hin. cbn [predefined exception_names fold_right fst snd].
    repeat (destruct Hin as [<- | Hin]; [rewrite ?PM.gso by discriminate; apply PM.gss|]). destruct Hin. }
  apply (block_laid _ Hdata _ _ _ _ _ (proj1 (forallb_forall _ _) (Hall T) _ Hin)); [easy | intros ? <-%(f_equal (fun i => match i with Pointer s => s | _ => xH end)); exists n; repeat split; lia|].
  clear Hall. unfold test. intros [|i [|j [|]]] Htest; try discriminate Htest. destruct literal_block as [[tag bytes]|] eqn:Hname; [|discriminate Htest].
  apply andb_prop in Htest as [[Hi ->%equal_eq]%andb_prop Hsmall]. exists [Ref (literal_value (name n)); Ref (VInt (Zneg n))]. split.
  - apply (body_address _ _ _ _ _ _ Hheap). cbn. unfold exception_tag. lia.
  - constructor; [exact (literal_laid _ Hdata _ _ _ _ Hname Hi)|]. constructor; [now apply int_item_ok | constructor].
Qed.

Hypotheses (Hfunctions : NoDup (map fst (flat_map functions p))) (Hstatics : NoDup (map fst (flat_map statics p)))
           (Himages : all_some image_of p = Some images).

Lemma blocks_named : forall a, (count_occ Pos.eq_dec (map fst (flat_map snd images)) a <= count_occ Pos.eq_dec (map static (map fst (flat_map statics p))) a)%nat.
Proof.
  intro a. pose proof (proj1 (all_some_all _ _ _) Himages) as Hall. clear - Hall. induction Hall as [|m i ? ? Hi _ IH]; [easy|]. cbn [flat_map]. rewrite !map_app, !count_occ_app.
  apply Nat.add_le_mono; [|exact IH]. clear - Hi. unfold image_of in Hi. revert i Hi. generalize (PM.empty value).
  induction (statics m) as [|[g t] defs IH]; cbn [lay_out]; intros known i Hi; success Hi; inv Hi; [easy|]. apply IH in E0. cbn [snd map fst].
  assert (l = [] \/ exists o, l = [(static g, o)]) as [-> | [o ->]]; [|cbn [app map fst count_occ]; destruct Pos.eq_dec; lia ..].
  unfold datum in E. destruct t as [ | [ | | | | | ? [] | | | | | | ] | | | | | | | | ]; success E; inv E; eauto.
Qed.

Lemma block_static a o : In (a, o) (flat_map snd images) -> exists g, a = static g.
Proof.
  intros Hin%(in_map fst)%(count_occ_In Pos.eq_dec). pose proof (blocks_named a) as Hle. cbn [fst] in Hin.
  assert (In a (map static (map fst (flat_map statics p)))) as (g & <- & _)%in_map_iff; [apply (count_occ_In Pos.eq_dec); unfold address in *; lia | eauto].
Qed.

Lemma block_found a o : In (a, o) (flat_map snd images) -> PM.find a heap0 = Some o.
Proof.
  intro Hin. destruct (block_static _ _ Hin) as [g ->]. cbn [start heap]. unfold table. rewrite fold_right_app.
  cbn [predefined exception_names fold_right fst snd]. rewrite !PM.gso by discriminate. apply find_table_once; [|easy].
  apply (NoDup_count_occ Pos.eq_dec). intro a. etransitivity; [apply blocks_named|]. apply NoDup_count_occ, FinFun.Injective_map_NoDup; [|easy]. now intros ? ? [=].
Qed.

Section Module.

Variables (m : module) (u : cunit).
Hypotheses (Hm : In m p) (Hu : In u units).
Notation U := (lookups_in m u).

Lemma own_data_loaded name d : PM.find name (own_data U) = Some d -> In (name, d) (all_data X units).
Proof. intros Hd%find_table_in. apply in_or_app. right. apply in_flat_map. eauto. Qed.

Lemma own_function f g : PM.find f (own U) = Some g -> PM.find f (bodies P) = Some g.
Proof. intros Hg%find_table_in. apply find_table_once; [easy|]. apply in_flat_map. eauto. Qed.

Lemma own_table f : has_table U f = true -> exists g size,
  PM.find f (bodies P) = Some g /\ closable g = true /\ F (addr X (table_name f)) size (Entries (entries f (arity_of g))).
Proof.
  unfold has_table, data_is. destruct (PM.find f _) as [g|] eqn:Hg; [|easy]. intros [? Hd]%andb_prop. destruct (PM.find (table_name f) _) eqn:Hfound; [|easy].
  apply equal_eq in Hd. subst. destruct (table_laid _ _ (own_data_loaded _ _ Hfound)). eauto 6 using own_function.
Qed.

(** Each known global has its value in its cell. *)
Definition in_cell (g : symbol) (v : value) : Prop :=
  exists d i, PM.find (cell_name g) (own_data U) = Some d /\ heading d = [] /\ items d = [i] /\ item_ok i (Ref v).
Definition known_ok (known : PM.t value) : Prop := forall g v, PM.find g known = Some v -> in_cell g v.
Definition described (known : PM.t value) (t : term) : Prop := forall i v, describes T U t i = true -> constant known t = Some v -> item_ok i (Ref v).

Lemma followed_ok known last cs ts : (forall t, In t ts -> described known t) -> Forall2 item_ok last cs ->
  forall is vs, followed (describes T U) last ts is = true -> all_some (constant known) ts = Some vs -> Forall2 item_ok is (map Ref vs ++ cs).
Proof.
  intros Hts Hlast. induction ts as [|t ts IH]; cbn [followed all_some]; intros is vs His Hvs; success Hvs; inv Hvs; [now untest; subst|].
  destruct is as [|i is]; [easy|]. apply andb_prop in His as [? ?]. constructor; [apply (Hts t); auto with datatypes | apply IH; auto with datatypes].
Qed.

Lemma fields_ok known tag ts is vs : (forall t, In t ts -> described known t) -> is_tag T tag = true ->
  followed (describes T U) (map int_item (wide_field tag)) ts is = true -> all_some (constant known) ts = Some vs ->
  Forall2 item_ok is (block_contents X tag vs).
Proof.
  intros Hts (_ & -> & Hwide)%(is_tag_ok tag vs). apply followed_ok; [easy|]. specialize (Hwide F). revert Hwide.
  induction (wide_field tag); intro Hwide; inv Hwide; constructor; [now split | auto].
Qed.

Lemma describes_ok known t : known_ok known -> described known t.
Proof.
  intro Hknown. induction t as [t IH] using term_induction. intros i v Hi Hv. destruct t as [ | o ts roots | | | | | | | | ]; try discriminate Hi.
  destruct o as [c | g | | | | tag [] | | | | f | | ]; try discriminate Hi; cbn [constant children] in Hv, IH; success Hv.
  - injection Hv as <-. cbn [describes] in Hi. destruct c; try (destruct literal_block as [[]|] eqn:Hc; [|easy]; exact (literal_laid _ own_data_loaded _ _ _ _ Hc Hi));
      untest; subst; [now apply int_item_ok | now apply exception_laid].
  - destruct (Hknown _ _ Hv) as (d & j & Hd & _ & Hitems & ?). cbn [describes] in Hi. unfold data_is in Hi. rewrite Hd in Hi. untest. congruence.
  - injection Hv as <-. cbn [describes] in Hi. apply andb_prop in Hi as [Htag Hi]. apply (block_laid _ own_data_loaded _ _ _ _ _ Hi); try easy.
    intros is His. eexists. split; [constructor; now apply (is_tag_ok _ []) | eauto using fields_ok].
  - injection Hv as <-. cbn [describes] in Hi. apply andb_prop in Hi as [(g & size & ? & ? & ?)%own_table Hi].
    apply (block_laid _ own_data_loaded _ _ _ _ _ Hi); try easy. intros [|first is] His; [easy|]. apply andb_prop in His as [->%equal_eq His].
    eexists. split; [apply (body_closure _ _ _ _ _ _ f (map inr l) (arity_of g)); [easy | now exists (f, map inr l), g]|].
    constructor; [split; [easy | now exists size]|]. rewrite (map_map inr). cbn [slot_value]. rewrite map_id, <- (app_nil_r (map Ref l)). eapply followed_ok; eauto.
Qed.

Lemma statics_ok defs : forall known image, (forall def, In def defs -> check_static T U def = true) -> known_ok known ->
  lay_out known defs = Some image -> incl (snd image) (flat_map snd images) -> forall g v, In (g, v) (fst image) -> in_cell g v.
Proof.
  induction defs as [|[g t] defs IH]; cbn [lay_out]; intros known image Hchecks Hknown Himage Hblocks; success Himage; inv Himage; [easy|].
  cbn [fst snd] in *. apply incl_app_inv in Hblocks as [Hown Hlater].
  assert (Hcell : in_cell g v).
  { specialize (Hchecks _ (or_introl eq_refl)). unfold check_static, data_is in Hchecks. cbn [fst snd] in Hchecks.
    destruct (PM.find (cell_name g) _) as [d|] eqn:Hd; [|easy]. destruct (heading d) eqn:Hheading; [|easy]. destruct (items d) as [|j [|]] eqn:Hitems; try easy.
    exists d, j. do 3 (split; [easy|]). unfold datum in E.
    destruct t as [ | [ | | | | | tag [] | | | | | | ] ts | | | | | | | | ]; success E; inv E; try (eapply describes_ok; eassumption).
    apply andb_prop in Hchecks as [[Hj%equal_eq Htag]%andb_prop Hblock].
    apply (block_laid _ own_data_loaded _ _ _ _ _ Hblock); [easy | intros name Hname; exists g; split; congruence|].
    intros is His. exists (block_contents X tag l0). split; [|eapply fields_ok; eauto using describes_ok].
    destruct (fields_of_object tag l0) as [Hfields Hsame]. rewrite <- Hfields at 1. rewrite <- Hsame at 1 2.
    constructor; [apply block_found, Hown; now left | rewrite Hsame; now apply (is_tag_ok _ [])]. }
  intros g' v' [[= <- <-] | Hin]; [easy|]. eapply IH; [auto with datatypes | | eassumption ..].
  intros h w. rewrite find_add. destruct (Pos.eqb_spec h g) as [-> | _]; [now intros [= <-] | apply Hknown].
Qed.

Lemma nothing_known : known_ok (PM.empty value).
Proof. intros g v. now rewrite PM.gempty. Qed.

Lemma lookups_ok : unit_ok U.
Proof.
  split; [exact own_function | exact own_table | |].
  - unfold has_cell, data_is. intros g Hg Hnone. destruct (PM.find (cell_name g) _) eqn:Hd; [|easy]. apply equal_eq in Hg. subst.
    eapply (cell_laid _ _ _ unit_value (own_data_loaded _ _ Hd)); try reflexivity; [apply (int_item_ok 0); now destruct T|].
    unfold global_value. now rewrite Hnone, PM.gempty.
  - intros t s v Hs Hv. apply (describes_ok _ _ nothing_known _ _ Hs Hv).
Qed.

End Module.

Hypothesis Hchecked : forall m, In m p -> exists u, In u units /\ check_unit A m u = Accepted.

Lemma constants_laid g v : PM.find g (constants P) = Some v -> F (addr X (cell_name g)) W (Cell g).
Proof.
  intro Hv. pose proof (find_table_in _ _ _ Hv) as (image & Himage & Hin)%in_flat_map.
  assert (exists m, In m p /\ image_of m = Some image) as (m & Hm & Hof).
  { pose proof (proj1 (all_some_all _ _ _) Himages) as Hall. clear - Hall Himage. induction Hall as [|m i ? ? ? _ IH]; [easy|]. cbn.
    destruct Himage as [<- | (? & ? & ?)%IH]; eauto. }
  destruct (Hchecked _ Hm) as (u & Hu & [Hchecks _]%and_then_accepted).
  destruct (statics_ok m u Hm Hu (statics m) (PM.empty value) image) with (g := g) (v := v) as (d & i & Hd & ? & ? & ?); auto using nothing_known.
  - intros def Hdef. apply (judge_each_accepted _ _ Hchecks (fst def)), in_map_iff. eauto.
  - intros b Hb. apply in_flat_map. eauto.
  - eapply cell_laid; eauto using own_data_loaded. unfold global_value. now rewrite Hv.
Qed.

Lemma starts_laid_out : laid_out X C P F (Build_layout F (hp (initial X))) heap0 (PM.empty value) (initial X).
Proof.
  destruct (heap_opened _ _ _ Hloaded) as (? & ? & ? & ?). pose proof (sizes T). split; cbn [lies floor].
  - intros a n x (d & _ & (? & ? & _)%(data_loaded _ _ _ Hloaded) & -> & -> & _)%static_seen. split; [easy|]. change X0 with X. lia.
  - intros a n x (d & cs & _ & _ & _ & _ & _ & ?)%static_seen. eauto.
  - intros a n x b k y (d & _ & Hd & -> & -> & Hx & _)%static_seen (d' & _ & Hd' & -> & -> & Hy & _)%static_seen.
    destruct (data_apart _ _ _ Hloaded _ _ Hd Hd') as [<- | ?]; eauto using one_role.
  - intros a n b k x (d & _ & _ & _ & _ & Hx & -> & _)%static_seen (d' & _ & _ & _ & _ & Hy & -> & _)%static_seen.
    destruct (one_name _ _ _ _ _ Hx Hy) as [? | ->]; auto.
  - intros a n x Hx. split; [easy|]. now apply static_seen in Hx as (d & _ & (_ & ? & _)%(data_loaded _ _ _ Hloaded) & -> & -> & _).
  - intros g v. unfold global_value. destruct (PM.find g (constants P)) eqn:Hg; [eauto using constants_laid | now rewrite PM.gempty].
  - unfold usable_area, between. intuition lia.
Qed.

Lemma starts_fresh n : (next (start images) <= n)%positive -> PM.find (dynamic n) heap0 = None.
Proof.
  intro Hn. change (14 <= n)%positive in Hn. destruct PM.find as [o|] eqn:Ho; [exfalso | easy].
  apply find_table_in, in_app_or in Ho as [Hin%(in_map fst) | [g [=]]%block_static]. cbn in Hin. unfold dynamic in Hin. lia.
Qed.

End Statics.
