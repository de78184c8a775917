(** Facts about Cminor's words and memory. *)

From Mlc Require Export Runtime.
Local Open Scope Z_scope.

Ltac arith := Z.div_mod_to_equations; lia.

(** Turns tests into facts. *)
Ltac untest := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  | H : _ == _ = true |- _ => apply equal_eq in H
  | H : negb _ = true |- _ => apply negb_true_iff in H
  | H : within _ _ = true |- _ => unfold within in H
  | H : (_ <=? _) = true |- _ => apply Z.leb_le in H
  | H : (_ <? _) = true |- _ => apply Z.ltb_lt in H
  | H : (_ =? _) = true |- _ => apply Z.eqb_eq in H
  | H : (_ <=? _) = false |- _ => apply Z.leb_gt in H
  | H : (_ <? _) = false |- _ => apply Z.ltb_ge in H
  | H : (_ =? _) = false |- _ => apply Z.eqb_neq in H
  | H : (_ <=? _)%positive = true |- _ => apply Pos.leb_le in H
  | H : (_ <? _)%positive = true |- _ => apply Pos.ltb_lt in H
  | H : (_ <=? _)%nat = true |- _ => apply Nat.leb_le in H
  end.

(** Follows the path on which a piece of the translation succeeds. *)
Ltac success H := repeat (cbn beta iota zeta in H; match type of H with
  | Some _ = Some _ => fail 1
  | option_map _ ?a = Some _ => let E := fresh "E" in destruct a eqn:E; [cbn [option_map] in H | discriminate H]
  | match ?a with _ => _ end = Some _ =>
      first [is_var a; destruct a | let E := fresh "E" in destruct a eqn:E]; try discriminate H; let n := numgoals in guard n <= 1
  end).

Lemma equal_refl {A} `{Decidable A} (a : A) : a == a = true.
Proof. unfold equal. now destruct decide. Qed.

Lemma byte_range m a : 0 <= byte_at m a < 256.
Proof. unfold byte_at. destruct PM.find; [|lia]. change 255 with (Z.ones 8). rewrite Z.land_ones by lia. arith. Qed.

Lemma byte_add m a v b : byte_at (PM.add (slot a) v m) b = if b =? a then v mod 256 else byte_at m b.
Proof.
  unfold byte_at. destruct (Z.eqb_spec b a) as [-> | Hne].
  - rewrite PM.gss. now apply (Z.land_ones v 8).
  - rewrite PM.gso; [easy|]. destruct a, b; simpl; congruence.
Qed.

Lemma read_same m m' step n : forall a,
  (forall i, 0 <= i < Z.of_nat n -> byte_at m' (a + i * step) = byte_at m (a + i * step)) -> read_bytes m' a step n = read_bytes m a step n.
Proof.
  induction n as [|n IH]; intros a H; [easy|]. cbn [read_bytes]. rewrite IH.
  - specialize (H 0). rewrite Z.add_0_r in H. rewrite H; lia.
  - intros i Hi. replace (a + step + i * step) with (a + (i + 1) * step) by lia. apply H. lia.
Qed.

Lemma write_other m step b n : forall a v,
  (forall i, 0 <= i < Z.of_nat n -> b <> a + i * step) -> byte_at (write_bytes m a step n v) b = byte_at m b.
Proof.
  induction n as [|n IH]; intros a v H; [easy|]. cbn [write_bytes]. rewrite byte_add. destruct (Z.eqb_spec b a).
  - specialize (H 0). lia.
  - apply IH. intros i Hi. specialize (H (i + 1)). lia.
Qed.

Lemma read_written m step n : step <> 0 -> forall a v, read_bytes (write_bytes m a step n v) a step n = v mod 256 ^ Z.of_nat n.
Proof.
  intro Hstep. induction n as [|n IH]; intros a v; [now rewrite Z.mod_1_r|]. cbn [read_bytes write_bytes].
  rewrite byte_add, Z.eqb_refl, Nat2Z.inj_succ, Z.pow_succ_r, Z.rem_mul_r by lia. do 2 f_equal.
  rewrite <- (Z.shiftr_div_pow2 v 8 ltac:(lia) : _ = v / 256), <- (IH (a + step)). apply read_same. intros i Hi. rewrite byte_add.
  destruct (Z.eqb_spec (a + step + i * step) a); [nia | easy].
Qed.

Section Target.

Variable T : target.
Notation W := (word_size T).

Lemma sizes : W = 4 /\ half T = 2147483648 \/ W = 8 /\ half T = 9223372036854775808.
Proof. destruct T; auto. Qed.

Lemma unsigned_mod n : unsigned T n = n mod (2 * half T).
Proof. destruct T; [apply (Z.land_ones n 32) | apply (Z.land_ones n 64)]; lia. Qed.

Ltac words := unfold narrow, signed; rewrite ?unsigned_mod; destruct T; cbn [half word_size] in *; arith.

Lemma unsigned_range n : 0 <= unsigned T n < 2 * half T.
Proof. words. Qed.

Lemma unsigned_small n : 0 <= n < 2 * half T -> unsigned T n = n.
Proof. rewrite unsigned_mod. apply Z.mod_small. Qed.

Lemma unsigned_twice n : unsigned T (unsigned T n) = unsigned T n.
Proof. apply unsigned_small, unsigned_range. Qed.

Lemma unsigned_add a b : unsigned T (a + unsigned T b) = unsigned T (a + b).
Proof. rewrite !unsigned_mod. apply Zplus_mod_idemp_r. Qed.

Lemma add_unsigned a b : unsigned T (unsigned T a + b) = unsigned T (a + b).
Proof. rewrite !unsigned_mod. apply Zplus_mod_idemp_l. Qed.

Lemma unsigned_signed n : unsigned T (signed T n) = unsigned T n.
Proof. unfold signed, Z.sub. rewrite add_unsigned. f_equal. lia. Qed.

Lemma signed_word n : is_word T n = true -> signed T (unsigned T n) = n.
Proof. unfold is_word, signed. intro. untest. rewrite add_unsigned, unsigned_small; lia. Qed.

Lemma narrow_twice ch n : narrow T ch (narrow T ch n) = narrow T ch n.
Proof. destruct ch; [apply unsigned_twice | words ..]. Qed.

Lemma narrow_int32 n : is_number Int32 n = true -> narrow T I32 n = unsigned T n.
Proof. unfold is_number. cbn [half]. intro. untest. unfold narrow. f_equal. arith. Qed.

Lemma chunk_size ch : 0 < size_of_chunk T ch.
Proof. now destruct ch, T. Qed.

Lemma peek_same ch m m' a :
  (forall b, between a (a + size_of_chunk T ch) b -> byte_at m' b = byte_at m b) -> peek T ch m' a = peek T ch m a.
Proof.
  intro H. unfold peek. f_equal. apply read_same. intros i Hi. apply H. unfold between, lowest, direction.
  revert Hi. generalize (size_of_chunk T ch). destruct T; lia.
Qed.

Lemma poke_differs ch m a v : differs_in (between a (a + size_of_chunk T ch)) m (poke T ch m a v).
Proof. intros b. unfold poke, between, lowest, direction. generalize (size_of_chunk T ch). intros n H. apply write_other. destruct T; lia. Qed.

Lemma peek_poke ch m a v : peek T ch (poke T ch m a v) a = narrow T ch v.
Proof.
  unfold peek, poke. rewrite read_written by now destruct T.
  unfold narrow. rewrite !unsigned_mod. destruct ch, T;
    match goal with |- context [256 ^ ?n] => let k := eval compute in (256 ^ n) in change (256 ^ n) with k end; cbn [half];
    try (now apply Z.mod_mod); now rewrite Zplus_mod_idemp_l.
Qed.

Lemma peek_word m a : unsigned T (peek T Word m a) = peek T Word m a.
Proof. apply unsigned_twice. Qed.

Lemma peek_tag m a : peek T U8 m (a + match T with Ppc32 => -1 | Amd64 => -8 end) = peek T Word m (a - W) mod 256.
Proof.
  assert (Hlow : forall b step n, read_bytes m b step (S n) mod 256 = byte_at m b).
  { intros. cbn [read_bytes]. pose proof (byte_range m b). arith. }
  assert (Hword : forall n, unsigned T n mod 256 = n mod 256) by (intro; words).
  unfold peek. cbn [narrow]. rewrite Hword. destruct T; (etransitivity; [apply Hlow|]); symmetry; (etransitivity; [apply Hlow|]);
    f_equal; cbn [lowest size_of_chunk word_size]; lia.
Qed.

Lemma header_fits tag bytes h : header T tag bytes = Some h ->
  unsigned T h mod 256 = tag /\ unsigned T h / 1024 * W = bytes.
Proof.
  unfold header. generalize (Z.shiftr bytes (Z.log2 W)). intros n H. success H. injection H as <-. untest.
  rewrite unsigned_signed, unsigned_small by (pose proof sizes; lia). split; [arith|]. subst bytes. f_equal. arith.
Qed.

Lemma int_parity n : unsigned T (Z.land (unsigned T n) (unsigned T 1)) = n mod 2.
Proof. replace (unsigned T 1) with (Z.ones 1) by now destruct T. rewrite Z.land_ones by lia. change (2 ^ 1) with 2. words. Qed.

Lemma bytes_app {A} (f : A -> chunk) l l' : bytes_in T f (l ++ l') = bytes_in T f l + bytes_in T f l'.
Proof. unfold bytes_in. induction l; cbn [app fold_right]; lia. Qed.

Lemma bytes_cons {A} (f : A -> chunk) a l : bytes_in T f (a :: l) = size_of_chunk T (f a) + bytes_in T f l.
Proof. reflexivity. Qed.

Lemma bytes_positive {A} (f : A -> chunk) l : 0 <= bytes_in T f l.
Proof. induction l as [|a l IH]; [easy|]. rewrite bytes_cons. pose proof (chunk_size (f a)). lia. Qed.

Lemma bytes_of_refs vs : bytes_in T chunk_of (map Ref vs) = Z.of_nat (length vs) * W.
Proof. induction vs as [|v vs IH]; [easy|]. cbn [map length]. rewrite bytes_cons, IH. cbn [chunk_of size_of_chunk]. lia. Qed.

Lemma bytes_alike {A B} (R : A -> B -> Prop) f g l l' : Forall2 R l l' -> (forall a b, R a b -> f a = g b) -> bytes_in T f l = bytes_in T g l'.
Proof. intros H Hsame. induction H as [|a b ? ? Hab%Hsame]; [easy|]. rewrite !bytes_cons. congruence. Qed.

End Target.

Arguments unsigned : simpl never.
Arguments signed : simpl never.
Arguments peek : simpl never.
Arguments poke : simpl never.
Arguments bytes_in : simpl never.
Arguments half : simpl never.
Arguments word_size : simpl never.
Arguments equal : simpl never.
Arguments entries : simpl never.
Arguments Z.mul : simpl never.
Arguments Z.add : simpl never.
Arguments Z.sub : simpl never.
Arguments Z.of_nat : simpl never.
