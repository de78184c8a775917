(** What the parts of the proof of cminor share: its assumptions, and facts about running statements. *)

From Mlc Require Export LayoutFacts.
Local Open Scope Z_scope.

Class assumptions {Here : situation} := {
  prims : primitives;
  the_world : world;
  the_pace : pace;
  prims_lawful : laws prims;
  prims_make : makes_blocks prims;
  runtime_ok : runtime_correct prims X C;
  stack_ok : 0 < stack_low X <= stack_top X /\ stack_top X < 2 * half T /\
             apart (addr X frames_symbol) W (stack_low X) (stack_top X - stack_low X)
}.

(** * Following *)

Lemma follows_handle p {A A' B B'} Q Q' (m : M A) (k : A -> M A') h s (o : progress B) (f : B -> machine -> progress B') :
  follows p Q (m s) o ->
  (forall x s b t, Q x s b t -> follows p Q' (match x with inl a => k a s | inr e => h e s end) (f b t)) ->
  follows p Q' (handle m k h s) (proceed o f).
Proof. unfold handle. intros [ | | | | | x s' b t H] Hnext; try (now constructor). destruct x; apply (Hnext _ _ _ _ H). Qed.

Lemma follows_then p {A B B'} Q Q' (r : result A) (o : progress B) (f : B -> machine -> progress B') :
  follows p Q r o -> (forall x s b t, Q x s b t -> follows p Q' (resume x s) (f b t)) -> follows p Q' r (proceed o f).
Proof. intros [] Hnext; try (now constructor). now apply Hnext. Qed.

Lemma proceed_nothing {B} (o : progress B) : proceed o Goes = o.
Proof. now destruct o. Qed.

Lemma proceed_twice {B B' B''} (o : progress B) (f : B -> machine -> progress B') (g : B' -> machine -> progress B'') :
  proceed (proceed o f) g = proceed o (fun b t => proceed (f b t) g).
Proof. now destruct o. Qed.

Lemma follows_weaken p {A B} (Q Q' : _ -> _ -> _ -> _ -> Prop) (r : result A) (o : progress B) :
  follows p Q r o -> (forall x s b t, Q x s b t -> Q' x s b t) -> follows p Q' r o.
Proof. intros [] Himp; constructor; now auto. Qed.

Lemma follows_exactly p {A B} Q (r : result A) (o : progress B) : follows Exact Q r o -> follows p Q r o.
Proof. intros []; try easy; now constructor. Qed.

Lemma follows_done p {A B} (Q : _ -> _ -> _ -> _ -> Prop) (a : A) s (b : B) t : Q (inl a) s b t -> follows p Q (Done a s) (Goes b t).
Proof. apply (follows_on p Q (inl a)). Qed.

Lemma follows_escaped p {A B} (Q : A + escape -> _ -> _ -> _ -> Prop) x s (b : B) t : Q (inr x) s b t -> follows p Q (Escaped x s) (Goes b t).
Proof. apply (follows_on p Q (inr x)). Qed.

Lemma some_inj {A} (a b : A) : Some a = Some b -> a = b.
Proof. congruence. Qed.

Lemma bind_twice {A B C} (m : M A) (k : A -> M B) (k' : B -> M C) s : bind (bind m k) k' s = bind m (fun a => bind (k a) k') s.
Proof. unfold bind, handle. now destruct (m s). Qed.

Lemma bind_is {A B} (m : M A) (k : A -> M B) s a s' : m s = Done a s' -> bind m k s = k a s'.
Proof. unfold bind, handle. now intros ->. Qed.

Lemma bind_fails {A B} (m : M A) (k : A -> M B) s : m s = Wrong -> bind m k s = Wrong.
Proof. unfold bind, handle. now intros ->. Qed.

(** * Variables *)

Lemma beyond_is r n : Z.pos (beyond r n) = Z.pos r + Z.of_nat n.
Proof. unfold beyond. induction n; cbn [Nat.iter nat_rect] in *; unfold Nat.iter in *; lia. Qed.

Arguments beyond : simpl never.

(** Arithmetic on the numbers of variables. *)
Ltac count := cbn [length] in *; repeat match goal with
  | |- context [beyond ?r ?n] => pose proof (beyond_is r n); let x := fresh in set (x := beyond r n) in *; clearbody x
  | H : context [beyond ?r ?n] |- _ => pose proof (beyond_is r n); let x := fresh in set (x := beyond r n) in *; clearbody x
  end; lia.

Lemma held_same e e' ws : forall r, held e r ws ->
  (forall x, (r <= x < beyond r (length ws))%positive -> PM.find x e' = PM.find x e) -> held e' r ws.
Proof.
  induction ws as [|w ws IH]; [easy|]. intros r [Hw Hws] Hsame. split; [rewrite Hsame; [easy | clear; count]|].
  apply IH; [easy|]. intros x Hx. apply Hsame. clear - Hx. count.
Qed.

Lemma held_app e ws more : forall r, held e r (ws ++ more) <-> held e r ws /\ held e (beyond r (length ws)) more.
Proof.
  induction ws as [|w ws IH]; intro r; cbn [app held]; [easy|]. rewrite IH.
  replace (beyond r (length (w :: ws))) with (beyond (Pos.succ r) (length ws)) by count. tauto.
Qed.

Lemma held_nth e ws : forall r i w, held e r ws -> nth_error ws i = Some w -> PM.find (beyond r i) e = Some w.
Proof.
  induction ws as [|w0 ws IH]; intros r [|i] w; try easy; intros [H0 H] Hi; [now injection Hi as <-|].
  replace (beyond r (S i)) with (beyond (Pos.succ r) i) by (clear; count). eauto.
Qed.

Lemma in_span x n : forall r, In x (span r n) <-> (r <= x < beyond r n)%positive.
Proof. induction n as [|n IH]; intro r; cbn [span In]; [|rewrite IH; clear]; count. Qed.

Lemma span_length n : forall r, length (span r n) = n.
Proof. induction n; cbn; auto. Qed.

Lemma set_span n : forall r ws e, (n <= length ws)%nat ->
  exists e', set_all (span r n) ws e = Some e' /\ held e' r (firstn n ws) /\ same_below r e e'.
Proof.
  induction n as [|n IH]; intros r ws e Hn; [now exists e|]. destruct ws as [|w ws]; [easy|].
  destruct (IH (Pos.succ r) ws (PM.add r w e)) as (e' & ? & ? & Hsame); [cbn in Hn; lia|]. exists e'. repeat split; auto.
  - rewrite Hsame by lia. apply PM.gss.
  - intros x Hx. rewrite Hsame by lia. apply PM.gso. lia.
Qed.

Lemma same_below_refl r e : same_below r e e.
Proof. easy. Qed.

Lemma same_below_trans r r' e e' e'' : same_below r e e' -> same_below r' e' e'' -> (r <= r')%positive -> same_below r e e''.
Proof. intros H H' Hle x Hx. rewrite H', H; auto. lia. Qed.

Lemma same_below_add r x w e : (r <= x)%positive -> same_below r e (PM.add x w e).
Proof. intros Hle y Hy. apply PM.gso. lia. Qed.

#[export] Hint Resolve same_below_refl : core.

Lemma all_some_app {A B} (f : A -> option B) l l' : forall bs bs',
  all_some f l = Some bs -> all_some f l' = Some bs' -> all_some f (l ++ l') = Some (bs ++ bs').
Proof. induction l as [|a l IH]; cbn; intros bs bs' H H'; success H; injection H as <-; [easy|]. now erewrite IH. Qed.

Lemma all_some_all {A B} (f : A -> option B) l : forall bs, all_some f l = Some bs <-> Forall2 (fun a b => f a = Some b) l bs.
Proof.
  split; [revert bs; induction l as [|a l IH]; cbn; intros bs H; success H; injection H as <-; auto|].
  induction 1 as [|a b l bs H _ IH]; cbn; [|rewrite H, IH]; easy.
Qed.

Section Running.

Context {Here : situation} {Given : assumptions}.
Variables (fuel : nat) (sp frame : Z).

Definition runs := in_order (execute X fuel (invoke X the_world fuel) sp frame).

Notation value := (value_of X frame).
Notation values := (values_of X frame).

Definition go_on (code : list stmt) (r : flow * locals) (t : machine) := match fst r with Falls => runs code (snd r) t | _ => Goes r t end.

Lemma runs_cons s code e t : runs (s :: code) e t = proceed (execute X fuel (invoke X the_world fuel) sp frame s e t) (go_on code).
Proof. reflexivity. Qed.

Lemma runs_one s e t : runs [s] e t = execute X fuel (invoke X the_world fuel) sp frame s e t.
Proof. rewrite runs_cons. now destruct execute as [[[] ?] | | ]. Qed.

Lemma runs_app code more : forall e t, runs (code ++ more) e t = proceed (runs code e t) (go_on more).
Proof.
  induction code as [|s code IH]; intros e t; [easy|]. cbn [app]. rewrite !runs_cons.
  destruct execute as [[[] ?] | | ]; try easy. apply IH.
Qed.

Lemma runs_after code more e t e' t' : runs code e t = Goes (Falls, e') t' -> runs (code ++ more) e t = runs more e' t'.
Proof. rewrite runs_app. now intros ->. Qed.

Lemma runs_assign x a w code e t : value e t a = Some w -> runs (CAssign x a :: code) e t = runs code (PM.add x w e) t.
Proof. rewrite runs_cons. cbn [execute]. now intros ->. Qed.

Lemma runs_store ch a b p w code e t : value e t a = Some p -> value e t b = Some w ->
  runs (CStore ch a b :: code) e t = runs code e (with_ram (poke T ch (ram t) p w) t).
Proof. rewrite runs_cons. cbn [execute]. now intros -> ->. Qed.

Lemma runs_if a yes no w e t : value e t a = Some w -> runs [CIf a yes no] e t = runs (if w =? 0 then no else yes) e t.
Proof. rewrite runs_one. cbn [execute]. intros ->. cbn [granted]. now destruct (w =? 0). Qed.

Lemma runs_block l body e t :
  runs [CBlock l body] e t = proceed (runs body e t) (fun r => Goes (if exits_to l (fst r) then (Falls, snd r) else r)).
Proof. apply runs_one. Qed.

Lemma values_one e t a ws : values e t [a] = Some ws <-> exists w, value e t a = Some w /\ ws = [w].
Proof. unfold values_of. cbn [all_some]. destruct value_of; split; try easy; [intros [= <-]; eauto | now intros (? & [= <-] & ->) | now intros (? & ? & _)]. Qed.

Lemma values_length e t es ws : values e t es = Some ws -> length es = length ws.
Proof. intro Hes. apply all_some_all in Hes. eapply Forall2_length; eauto. Qed.

Lemma values_held e t ws : forall r, held e r ws -> values e t (map Local (span r (length ws))) = Some ws.
Proof. unfold values_of. induction ws as [|w ws IH]; [easy|]. intros r [Hw Hws%IH]. cbn. now rewrite Hw, Hws. Qed.

Lemma value_plus e t a w n : value e t a = Some w -> unsigned T w = w -> value e t (plus a n) = Some (unsigned T (w + n)).
Proof.
  intros Ha Hw. unfold plus. destruct (Z.eqb_spec n 0) as [-> | _]; [now rewrite Z.add_0_r, Hw|].
  cbn. now rewrite Ha, unsigned_add.
Qed.

Lemma value_field e t a w i : value e t a = Some w -> unsigned T w = w ->
  value e t (field_of T a i) = Some (peek T Word (ram t) (unsigned T (w + i * W))).
Proof. intros. cbn [field_of value_of]. now erewrite value_plus by eauto. Qed.

Lemma value_avoids low high e e' t a : (forall x, ~ (low <= x < high)%positive -> PM.find x e' = PM.find x e) ->
  avoids low high a = true -> value e' t a = value e t a.
Proof.
  intro Hsame. induction a; cbn; intro Ha; untest; rewrite ?IHa, ?IHa1, ?IHa2 by easy; try easy.
  apply Hsame. apply orb_prop in Ha as [|]; untest; lia.
Qed.

Lemma assign_ok r es code e t ws : assign r es = Some code -> values e t es = Some ws ->
  exists e', runs code e t = Goes (Falls, e') t /\ held e' r ws /\ same_below r e e'.
Proof.
  unfold assign. intros Hcode Hes%all_some_all. success Hcode. injection Hcode as <-.
  enough (forall high, forallb (avoids r high) es = true -> forall x e', (r <= x)%positive -> (beyond x (length es) <= high)%positive ->
          (forall y, ~ (r <= y < high)%positive -> PM.find y e' = PM.find y e) ->
          exists e'', runs (assigns x es) e' t = Goes (Falls, e'') t /\ held e'' x ws /\ same_below x e' e'') as Hall.
  { eapply Hall; eauto; lia. }
  clear E. intro high. induction Hes as [|a w es ws Ha _ IH]; intros Havoids x e' Hx Hhigh Hsame; [now exists e'|].
  cbn in Havoids. untest. cbn [assigns]. rewrite (runs_assign _ _ w) by now erewrite value_avoids by eauto.
  destruct (IH ltac:(easy) (Pos.succ x) (PM.add x w e')) as (e'' & ? & ? & Hbelow); [lia | clear - Hhigh; count | |].
  - intros y Hy. rewrite PM.gso; [auto | clear - Hy Hx Hhigh; count].
  - exists e''. repeat split; auto; [rewrite Hbelow by lia; apply PM.gss|]. intros y Hy. rewrite Hbelow, PM.gso by lia. easy.
Qed.

Lemma move_ok r es n code n' e t ws : move r es n = Some (code, n') -> values e t es = Some ws ->
  exists e', runs code e t = Goes (Falls, e') t /\ held e' r ws /\ same_below r e e'.
Proof.
  unfold move. destruct (assign r es) eqn:Hdirect; intros Hcode Hes; success Hcode; injection Hcode as <- <-; [eauto using assign_ok|].
  destruct (assign_ok _ _ _ _ _ _ E0 Hes) as (e1 & Hrun & Hheld%(values_held _ t) & Hsame). rewrite (values_length _ _ _ _ Hes) in E1.
  destruct (assign_ok _ _ _ _ _ _ E1 Hheld) as (e2 & ? & ? & Hsame'). exists e2. rewrite (runs_after _ _ _ _ _ _ Hrun). repeat split; auto.
  intros x Hx. untest. rewrite Hsame', Hsame; auto. lia.
Qed.

(** * Stores *)

Definition fit (R : region) := Forall2 (fun c w => holds_content X R c (narrow T (chunk_of c) w)).

(** On each machine that is [fine], the [parts] have values that are good for the contents [cs]. *)
Definition denotes (fine : machine -> Prop) (R : region) (e : locals) (parts : list (chunk * expr)) (cs : list content) : Prop :=
  map fst parts = map chunk_of cs /\ forall t, fine t -> exists ws, values e t (map snd parts) = Some ws /\ fit R cs ws.

Lemma denotes_nil fine R e : denotes fine R e [] [].
Proof. split; [easy|]. exists []. repeat constructor. Qed.

Lemma denotes_app fine R e parts cs more cs' :
  denotes fine R e parts cs -> denotes fine R e more cs' -> denotes fine R e (parts ++ more) (cs ++ cs').
Proof.
  intros [Hchunks Hvalues] [Hchunks' Hvalues']. split; rewrite !map_app; [congruence|]. intros t Ht.
  destruct (Hvalues t Ht) as (ws & ? & ?), (Hvalues' t Ht) as (ws' & ? & ?). exists (ws ++ ws'). split; [now apply all_some_app | now apply Forall2_app].
Qed.

Lemma denotes_cons (fine : machine -> Prop) R e a c parts cs :
  (forall t, fine t -> exists w, value e t a = Some w /\ holds_content X R c (narrow T (chunk_of c) w)) ->
  denotes fine R e parts cs -> denotes fine R e ((chunk_of c, a) :: parts) (c :: cs).
Proof.
  intro Ha. apply (denotes_app _ _ _ [_] [_]). split; [easy|]. intros t (w & ? & ?)%Ha. exists [w].
  split; [apply values_one; eauto | now repeat constructor].
Qed.

Lemma denotes_refs (fine : machine -> Prop) R e es vs : length es = length vs ->
  (forall t, fine t -> exists ws, values e t es = Some ws /\ Forall2 (stands X R) vs ws) -> denotes fine R e (words es) (map Ref vs).
Proof.
  intros Hlength Hes. unfold words. split.
  - clear Hes. revert vs Hlength. induction es; intros [|v vs] [=]; cbn; f_equal; auto.
  - rewrite map_map, map_id. intros t (ws & ? & Hws)%Hes. exists ws. split; [easy|]. clear - Hws.
    induction Hws as [|v w ? ? Hv]; constructor; [|easy]. cbn. now rewrite (proj1 Hv).
Qed.

Lemma denotes_bytes fine R e parts cs : denotes fine R e parts cs -> bytes_in T fst parts = bytes_in T chunk_of cs.
Proof. intros [Hchunks _]. revert cs Hchunks. induction parts; intros [|c cs] [=]; [easy|]. rewrite !bytes_cons. f_equal; [congruence | auto]. Qed.

Lemma stores_ok (area : Z -> Prop) at_offset base R e t0 parts :
  let fine t := exists m, t = with_ram m t0 /\ differs_in area (ram t0) m in
  forall cs offset t, denotes fine R e parts cs -> fine t ->
  (forall b, between (base + offset) (base + offset + bytes_in T chunk_of cs) b ->
             area b /\ forall t, fine t -> value e t (at_offset (b - base)) = Some b) ->
  exists m, runs (stores A at_offset offset parts) e t = Goes (Falls, e) (with_ram m t0) /\ fills X R m (base + offset) cs /\
            differs_in (between (base + offset) (base + offset + bytes_in T chunk_of cs)) (ram t) m.
Proof.
  intro fine. induction parts as [|[ch a] parts IH]; intros [|c cs] offset t [Hchunks Hvalues] Ht Harea; try discriminate Hchunks.
  - destruct Ht as (m & -> & _). now exists m.
  - injection Hchunks as -> Hchunks. rewrite bytes_cons in *. pose proof (chunk_size T (chunk_of c)). pose proof (bytes_positive T chunk_of cs).
    assert (Hparts : forall t, fine t -> exists w ws, value e t a = Some w /\ values e t (map snd parts) = Some ws /\ fit R (c :: cs) (w :: ws)).
    { intros t' (ws & Hws & ?)%Hvalues. unfold values_of in *. cbn [map snd all_some] in Hws. success Hws. injection Hws as <-. eauto. }
    destruct (Hparts t Ht) as (w & ws & Hw & _ & Hfit). inv Hfit. cbn [stores]. unfold between in *.
    rewrite (runs_store _ _ _ (base + offset) w); [|replace offset with (base + offset - base) at 1 by lia; apply Harea; [lia | easy] | easy].
    pose proof (poke_differs T (chunk_of c) (ram t) (base + offset) w) as Hpoke.
    edestruct (IH cs (offset + size_of_chunk T (chunk_of c))) as (m & -> & Hfills & Hsame).
    + split; [easy|]. intros t' (? & ? & ? & ? & Hfit)%Hparts. inv Hfit. eauto.
    + destruct Ht as (m & -> & Hm). eexists. split; [reflexivity|]. intros b Hb. rewrite Hpoke; [now apply Hm|].
      intro Hin. apply Hb, Harea. red in Hin. lia.
    + intros. apply Harea. lia.
    + exists m. cbn [ram with_ram] in Hsame. rewrite Z.add_assoc in *. repeat split; auto.
      * erewrite peek_same, peek_poke; [eassumption|]. intros b Hb. apply Hsame. red in Hb. lia.
      * intros b Hb. rewrite Hsame, Hpoke; unfold between; auto; lia.
Qed.

(** * What compiled code may write *)

Lemma heap_touched L s t t' : heap_ok L s t -> hp t' = hp t -> limit t' = limit t -> nursery t' = nursery t ->
  differs_in (spare L t) (ram t) (ram t') -> heap_ok L s t'.
Proof.
  intros [Hlaid Hhealthy] ? ? ? ?. assert (laid_out X C P F L (heap s) (cells s) t') by eauto using laid_out_touched.
  split; [easy|]. eapply (stays_healthy _ _ _ runtime_ok); eauto. lia.
Qed.

Lemma represents_kept L K s t xs : represents X C P F L K s t -> represents X C P F L K (keep xs s) t.
Proof. easy. Qed.

Definition newest_word : Z -> Prop := between (addr X frames_symbol) (addr X frames_symbol + W).

Lemma represents_touched L K s t m low : represents X C P F L K s t -> above X low K -> stack_low X <= low ->
  differs_in (fun a => between (stack_low X) low a \/ newest_word a) (ram t) m -> represents X C P F L K s (with_ram m t).
Proof.
  intros (Hlaid & Hhealthy & Hroots & Hrest) Habove Hlow Hsame. pose proof (above_top _ _ Habove). pose proof stack_ok.
  unfold newest_word, between, apart in *. destruct (heap_touched L s t (with_ram m t)); try easy.
  - intros b Hb. apply Hsame. unfold spare, scratch_area, between in Hb. lia.
  - do 3 (split; [try easy|]); [|easy]. revert Hroots. apply (roots_same _ _ _ _ _ low); auto. intros b Hb. apply Hsame. red in Hb. lia.
Qed.

End Running.
