(** The real primitives obey [Laws.laws], on every machine. The proofs run the scripts on
    unknown operands, by cases on the shape of the array. *)

From Mlc Require Import PendingProof Primitives.
Local Open Scope Z_scope.

Section Machine.

Variables (word_bits : Z) (big_endian : bool) (w : world).
Notation prims := (Primitives.primitive word_bits big_endian).

Lemma shape_or_wrong v s : shape_of v s = Wrong \/ exists sh, shape_of v s = Done sh s.
Proof.
  destruct v; try (right; now eexists). cbn. unfold bind, handle, fetch. destruct PM.find; [right; now eexists | now left].
Qed.

Lemma inspect_first k v others s :
  perform w (Inspect first k) (registers 1%positive (v :: others)) s =
  (sh <- shape_of v ;; perform w (k sh) (registers 1%positive (v :: others))) s.
Proof. cbn [perform read first registers]. now rewrite PM.gss. Qed.

(** * The test of the tag *)

Lemma tag_test array tag size mutable s : shape_of array s = Done (SBlock tag size mutable) s -> is_flat tag || scanned tag = true ->
  (t <- compute prims w Ptag 0 [array] ;; test <- compute prims w Peq 0 [t; VInt 254] ;; compute prims w Pnot 0 [test]) s
  = Done (VInt (if is_flat tag then 0 else 1)) s.
Proof.
  intros Hshape Htag. set (visible := if tag <? 0 then - tag else Z.min tag 245).
  assert (Hvisible : (visible =? 254) = is_flat tag).
  { unfold is_flat, floats_tag, visible. destruct (Z.ltb_spec tag 0), (Z.eqb_spec (-254) tag); apply Z.eqb_eq || apply Z.eqb_neq; lia. }
  rewrite (bind_done _ _ (VInt visible)).
  - rewrite (bind_done _ _ (VInt (if visible =? 254 then 1 else 0))) by reflexivity. rewrite Hvisible. now destruct is_flat.
  - unfold compute. rewrite (bind_done _ _ (VInt visible)); [reflexivity|]. cbn [Primitives.primitive].
    now rewrite inspect_first, (bind_done _ _ _ _ Hshape).
Qed.

(** * Accesses *)

Definition yields_float (m : M value) : Prop := forall s v s', m s = Done v s' -> holds Float v = true.

Lemma bind_yields {A} (m : M A) k : (forall a, yields_float (k a)) -> yields_float (bind m k).
Proof. intros H s v s'. unfold bind, handle. destruct (m s); try discriminate. apply H. Qed.

Lemma flat_element checked size rs :
  yields_float (perform w (get i <- index_in checked size; get s <- Load scratch first i;
                           if implb true (is_float s) then Give (Reg scratch) else Refuse) rs).
Proof.
  unfold index_in, int_in. cbn [perform]. do 2 (apply bind_yields; intro). destruct a0 as [i | | |]; try easy.
  destruct within; cbn [perform].
  - do 2 (apply bind_yields; intro). destruct a1 as [| [] | | | |]; try easy.
    + intros s v s'. cbn. rewrite PM.gss. now intros [= <- _].
    + intros s v s'. cbn. unfold bind, handle, fetch. now destruct (PM.find a1 (heap s)).
  - destruct checked; [|easy]. unfold invalid_argument. cbn [perform]. now do 2 (apply bind_yields; intro).
Qed.

Lemma array_in_first known k array others tag size mutable s : shape_of array s = Done (SBlock tag size mutable) s ->
  known = any_array \/ known = (if is_flat tag then float_array else pointer_array) ->
  let rs := registers 1%positive (array :: others) in
  perform w (array_in known first k) rs s = perform w (if is_flat tag || scanned tag then k (is_flat tag, size) else Refuse) rs s.
Proof.
  intros Hshape Hknown rs. unfold array_in, block_in, rs. rewrite inspect_first, (bind_done _ _ _ _ Hshape).
  destruct Hknown as [-> | ->], is_flat, scanned, (size =? 0); reflexivity.
Qed.

Lemma real_accesses p array others s : accesses p = true ->
  compute prims w p 0 (array :: others) s = Wrong \/ exists flat : bool,
  (tag <- compute prims w Ptag 0 [array] ;; test <- compute prims w Peq 0 [tag; VInt 254] ;; compute prims w Pnot 0 [test]) s
    = Done (VInt (if flat then 0 else 1)) s /\
  compute prims w p 0 (array :: others) s = compute prims w p (if flat then 3 else 1) (array :: others) s.
Proof.
  intros (q & Hin & <-%equal_eq)%existsb_exists.
  assert (Hscript : exists k, prims p 0 (length (array :: others)) = array_in any_array first k)
    by (destruct Hin as [<- | [<- | [<- | [<- | []]]]]; now eexists).
  assert (Hrefused : (forall k, perform w (array_in any_array first k) (registers 1%positive (array :: others)) s = Wrong) ->
                     compute prims w p 0 (array :: others) s = Wrong).
  { intro H. apply bind_wrong. destruct Hscript as [k ->]. apply H. }
  destruct (shape_or_wrong array s) as [Hshape | ([| | tag size mutable |] & Hshape)].
  1: left; apply Hrefused; intro; unfold array_in, block_in; rewrite inspect_first; now apply bind_wrong.
  1, 2, 4: left; apply Hrefused; intro; unfold array_in, block_in; now rewrite inspect_first, (bind_done _ _ _ _ Hshape).
  pose proof (fun known k => array_in_first known k array others _ _ _ s Hshape) as Hrun. cbv zeta in Hrun.
  destruct (is_flat tag || scanned tag) eqn:Htag; [right | left; apply Hrefused; intro; rewrite Hrun; auto].
  exists (is_flat tag). split; [now apply (tag_test _ _ size mutable)|]. unfold compute, bind at 1 3, handle.
  destruct Hin as [<- | [<- | [<- | [<- | []]]]]; cbn [Primitives.primitive]; unfold array_get, array_set;
    rewrite !Hrun by auto; destruct (is_flat tag); try reflexivity.
  all: destruct perform eqn:Hresult; try reflexivity; apply flat_element in Hresult.
  all: change (result_kind _ 3) with Float; now rewrite Hresult.
Qed.

(** * New arrays *)

Lemma followed_by_refines next (g : value -> M value) :
  (forall r rs, refines (perform w (next r) rs) (v <- need (PM.find r rs) ;; g v)) ->
  forall p rs, refines (perform w (followed_by p next) rs) (bind (perform w p rs) g).
Proof.
  intro Hnext.
  assert (Hstep : forall A (m : M A) k k', (forall a, refines (k a) (bind (k' a) g)) -> refines (bind m k) (bind (bind m k') g)).
  { intros A m k k' H s. rewrite bind_assoc. now apply refines_bind; [apply refines_refl|]. }
  induction p as [[r | l] | | | | | | | | | | |]; intro rs; cbn [followed_by perform]; repeat (apply Hstep; intro);
    auto; try (now left); try now right.
  apply Hnext.
Qed.

Lemma flatten_register r rs :
  refines (perform w (flatten r) rs) (v <- need (PM.find r rs) ;; perform w (flatten 1%positive) (registers 1%positive [v])).
Proof.
  unfold flatten, array_in, block_in. cbn [perform read]. destruct (PM.find r rs) as [v|] eqn:Hv; [|now left].
  apply (refines_bind (shape_of v) (shape_of v)); [apply refines_refl|]. intros [| | tag size mutable |]; try now left.
  destruct (_ && _); [|now left]. destruct (size =? 0); cbn [perform read]; rewrite Hv; [now right|].
  apply (refines_bind (load v 0) (load v 0)); [apply refines_refl | intro element].
  apply refines_bind; [apply refines_refl | intro sh].
  destruct (is_float sh); cbn [perform read]; rewrite (PM.gso _ _ (Pos.succ_discr r)), Hv; now right.
Qed.

Lemma real_makes vs :
  refines (compute prims w Pmake_array 0 vs) (array <- compute prims w Pmake_array 1 vs ;; compute prims w Parray_flatten 0 [array]).
Proof.
  assert (Hvalue : forall p n vs s, result_kind p n = Value ->
                   compute prims w p n vs s = perform w (prims p n (length vs)) (registers 1%positive vs) s).
  { intros p n us s Hkind. unfold compute. rewrite Hkind. apply bind_ret. }
  intro s. rewrite Hvalue by reflexivity.
  erewrite bind_ext; [|apply Hvalue; reflexivity | intros; apply Hvalue; reflexivity].
  apply (followed_by_refines flatten _ flatten_register).
Qed.

End Machine.

Theorem real_laws word_bits big_endian : laws (Primitives.primitive word_bits big_endian).
Proof. split; [reflexivity | apply real_accesses | apply real_makes]. Qed.
