(** What the proofs of all passes share.

    A proof chooses a [setting]: how the values and the states of the two programs are
    related. [sim] then says that two computations, from related states, give related
    results unless the first goes wrong. It has a rule for each piece of the semantics that
    does not look into functions. [preserves_by_simulation] makes a theorem of it. *)

From Mlc Require Export Facts.

(** The two programs may run with unequal fuel. Then one may be allowed to run out alone. *)
Record slack := { source_starves : Prop; target_starves : Prop }.

Definition lockstep := Build_slack False False.

(** * Results *)

Inductive agree (z : slack) {A B} (Q : A -> B -> state -> state -> Prop) (E : escape -> escape -> state -> state -> Prop) :
  result A -> result B -> Prop :=
  | agree_wrong r : agree z Q E Wrong r
  | agree_timeout : agree z Q E Timeout Timeout
  | agree_source r : source_starves z -> agree z Q E Timeout r
  | agree_target r : target_starves z -> agree z Q E r Timeout
  | agree_ended e h : agree z Q E (Ended e h) (Ended e h)
  | agree_done a b s t : Q a b s t -> agree z Q E (Done a s) (Done b t)
  | agree_escaped x y s t : E x y s t -> agree z Q E (Escaped x s) (Escaped y t).

Lemma agree_handle z {A B A' B'} Q E Q' E' (m : M A) (m' : M A') (k : A -> M B) (k' : A' -> M B') h h' s t :
  agree z Q E (m s) (m' t) ->
  (forall a b s t, Q a b s t -> agree z Q' E' (k a s) (k' b t)) ->
  (forall x y s t, E x y s t -> agree z Q' E' (h x s) (h' y t)) ->
  agree z Q' E' (handle m k h s) (handle m' k' h' t).
Proof. unfold handle. intros [] Hk Hh; auto; now constructor. Qed.

Lemma agree_bind z {A B A' B'} Q E Q' (m : M A) (m' : M A') (k : A -> M B) (k' : A' -> M B') s t :
  agree z Q E (m s) (m' t) ->
  (forall a b s t, Q a b s t -> agree z Q' E (k a s) (k' b t)) ->
  agree z Q' E (bind m k s) (bind m' k' t).
Proof. intros Hm Hk. eapply agree_handle; eauto. intros. now apply agree_escaped. Qed.

Lemma agree_weaken z {A B} (Q Q' : A -> B -> _) (E E' : escape -> escape -> state -> state -> Prop) r r' :
  agree z Q E r r' ->
  (forall a b s t, (Q a b s t : Prop) -> (Q' a b s t : Prop)) -> (forall x y s t, E x y s t -> E' x y s t) ->
  agree z Q' E' r r'.
Proof. intros [] HQ HE; constructor; now auto. Qed.

(** The laws of the monad hold state by state. *)
Lemma bind_assoc {A B C} (m : M A) (k : A -> M B) (k' : B -> M C) s : bind (bind m k) k' s = bind m (fun a => bind (k a) k') s.
Proof. unfold bind, handle. now destruct (m s). Qed.

Lemma bind_ret {A} (m : M A) s : bind m ret s = m s.
Proof. unfold bind, handle. now destruct (m s). Qed.

Lemma bind_ext {A B} (m m' : M A) (k k' : A -> M B) s :
  m s = m' s -> (forall a s, k a s = k' a s) -> bind m k s = bind m' k' s.
Proof. unfold bind, handle. intros -> Hk. now destruct (m' s). Qed.

(** * Computations *)

Record setting := { slack_of : slack; values : value -> value -> Prop; states : state -> state -> Prop }.

Definition is_function (v : value) : Prop := match v with VLambda _ _ _ | VClosure _ _ _ => True | _ => False end.

(** Data is related to the same data, and a function to a function. *)
Inductive same_data (R : value -> value -> Prop) : value -> value -> Prop :=
  | same_int n : same_data R (VInt n) (VInt n)
  | same_number k n : same_data R (VNumber k n) (VNumber k n)
  | same_address a : same_data R (VAddress a) (VAddress a)
  | same_block tag vs ws : Forall2 R vs ws -> same_data R (VBlock tag vs) (VBlock tag ws).

Record structural (R : value -> value -> Prop) : Prop := {
  data_intro : forall v w, same_data R v w -> R v w;
  data_elim : forall v w, R v w -> same_data R v w \/ is_function v /\ is_function w
}.

Record objects (R : value -> value -> Prop) (o p : object) : Prop := {
  same_tag : tag_of o = tag_of p;
  same_size : size_of o = size_of p;
  same_fields : forall i, R (field o i) (field p i)
}.

(** Each block of the source's heap is at the same address in the target's, which may have more. *)
Record lawful (c : setting) : Prop := {
  law_values :> structural (values c);
  law_fetch : forall s t a o, states c s t -> PM.find a (heap s) = Some o ->
    exists p, PM.find a (heap t) = Some p /\ objects (values c) o p;
  law_put : forall s t a o p, states c s t -> PM.find a (heap s) <> None -> objects (values c) o p ->
    states c (put a o s) (put a p t);
  law_next : forall s t, states c s t -> next s = next t;
  law_grow : forall s t o p, states c s t -> objects (values c) o p -> states c (grow o s) (grow p t);
  law_past : forall s t, states c s t -> past s = past t;
  law_log : forall s t e, states c s t -> states c (log e s) (log e t)
}.

(** How the jumps of the two sides correspond. *)
Definition jumps := label -> list value -> label -> list value -> Prop.
Definition same_jumps (R : value -> value -> Prop) : jumps := fun l vs l' ws => l = l' /\ Forall2 R vs ws.

Inductive escapes (R : value -> value -> Prop) (J : jumps) : escape -> escape -> Prop :=
  | both_raise v w : R v w -> escapes R J (Raised v) (Raised w)
  | both_jump l vs l' ws : J l vs l' ws -> escapes R J (Jumped l vs) (Jumped l' ws).

Definition sim (c : setting) (J : jumps) {A B} (Q : A -> B -> Prop) (m : M A) (m' : M B) : Prop :=
  forall s t, states c s t ->
  agree (slack_of c) (fun a b s t => Q a b /\ states c s t) (fun x y s t => escapes (values c) J x y /\ states c s t)
    (m s) (m' t).

Definition any {A B} (a : A) (b : B) := True.

Section Monad.

Context {c : setting} {J : jumps}.

Lemma ret_sim {A B} (Q : A -> B -> Prop) a b : Q a b -> sim c J Q (ret a) (ret b).
Proof. intros H s t Hst. now apply agree_done. Qed.

Lemma throw_sim {A B} (Q : A -> B -> Prop) x y : escapes (values c) J x y -> sim c J Q (throw x) (throw y).
Proof. intros H s t Hst. now apply agree_escaped. Qed.

Lemma wrong_sim {A B} (Q : A -> B -> Prop) m : sim c J Q wrong m.
Proof. intros s t _. apply agree_wrong. Qed.

Lemma timeout_sim {A B} (Q : A -> B -> Prop) : sim c J Q timeout timeout.
Proof. intros s t _. apply agree_timeout. Qed.

Lemma source_timeout_sim {A B} (Q : A -> B -> Prop) m : source_starves (slack_of c) -> sim c J Q timeout m.
Proof. intros H s t _. now apply agree_source. Qed.

Lemma target_timeout_sim {A B} (Q : A -> B -> Prop) m : target_starves (slack_of c) -> sim c J Q m timeout.
Proof. intros H s t _. now apply agree_target. Qed.

Lemma handle_sim J' {A B A' B'} (Q : A -> A' -> Prop) (Q' : B -> B' -> Prop) m m' k k' h h' :
  sim c J' Q m m' ->
  (forall a b, Q a b -> sim c J Q' (k a) (k' b)) ->
  (forall x y, escapes (values c) J' x y -> sim c J Q' (h x) (h' y)) ->
  sim c J Q' (handle m k h) (handle m' k' h').
Proof.
  intros Hm Hk Hh s t Hst. eapply agree_handle; [now apply Hm | |]; intros ? ? ? ? []; [now apply Hk | now apply Hh].
Qed.

Lemma bind_sim {A B A' B'} (Q : A -> A' -> Prop) (Q' : B -> B' -> Prop) m m' k k' :
  sim c J Q m m' -> (forall a b, Q a b -> sim c J Q' (k a) (k' b)) -> sim c J Q' (bind m k) (bind m' k').
Proof. intros Hm Hk. eapply handle_sim; eauto using throw_sim. Qed.

Lemma sim_weaken {A B} (Q Q' : A -> B -> Prop) m m' : sim c J Q m m' -> (forall a b, Q a b -> Q' a b) -> sim c J Q' m m'.
Proof. intros H HQ s t Hst. eapply agree_weaken; [now apply H | | auto]. intros ? ? ? ? []; auto. Qed.

Lemma sim_ext {A B} (Q : A -> B -> Prop) m m' n n' :
  sim c J Q n n' -> (forall s, m s = n s) -> (forall s, m' s = n' s) -> sim c J Q m m'.
Proof. intros H Hm Hm' s t. rewrite Hm, Hm'. apply H. Qed.

Lemma need_sim {A B} (Q : A -> B -> Prop) a b : opt_rel Q a b -> sim c J Q (need a) (need b).
Proof. intros []; [apply wrong_sim | now apply ret_sim]. Qed.

Lemma demand_sim {A B} (Q : A -> B -> Prop) b m m' : (b = true -> sim c J Q m m') -> sim c J Q (demand b ;; m) (demand b ;; m').
Proof. destruct b; intro H; [exact (H eq_refl) | intros s t _; apply agree_wrong]. Qed.

Lemma each_sim {A A' B B'} (Q : B -> B' -> Prop) (f : A -> M B) (g : A' -> M B') l l' :
  Forall2 (fun a b => sim c J Q (f a) (g b)) l l' -> sim c J (Forall2 Q) (each f l) (each g l').
Proof.
  induction 1 as [|a b l l' Hab _ IH]; simpl; [now apply ret_sim|].
  eapply bind_sim; [exact Hab | intros]. eapply bind_sim; [exact IH | intros]. apply ret_sim; auto.
Qed.

End Monad.

(** * Data *)

Section Data.

Context {R : value -> value -> Prop} (HR : structural R).

Lemma int_rel n : R (VInt n) (VInt n).
Proof. apply HR. constructor. Qed.

Lemma address_rel a : R (VAddress a) (VAddress a).
Proof. apply HR. constructor. Qed.

Lemma block_rel tag vs ws : Forall2 R vs ws -> R (VBlock tag vs) (VBlock tag ws).
Proof. intro. apply HR. now constructor. Qed.

Lemma literal_rel l : R (literal_value l) (literal_value l).
Proof. destruct l; apply HR; constructor. apply Forall2_map, Forall2_same. auto using int_rel. Qed.

Lemma address_of_rel v w : R v w -> address_of v = address_of w.
Proof. intros [[] | []]%(data_elim _ HR); try reflexivity. now destruct v, w. Qed.

Lemma holds_rel k v w : R v w -> holds k v = holds k w.
Proof. intros [[] | []]%(data_elim _ HR); try reflexivity. now destruct v, w. Qed.

Lemma blank_rel tag size v w : R v w -> objects R (blank tag size v) (blank tag size w).
Proof. split; auto. intro i. unfold field, blank. cbn [written]. now rewrite !PM.gempty. Qed.

Lemma with_field_rel o p i v w : objects R o p -> R v w -> objects R (with_field o i v) (with_field p i w).
Proof.
  intros [Htag Hsize Hfields] Hvw. split; auto. intro j. specialize (Hfields j).
  unfold field in *. simpl. rewrite !find_add. now destruct Pos.eqb.
Qed.

Lemma object_of_rel tag vs ws : Forall2 R vs ws -> objects R (object_of tag vs) (object_of tag ws).
Proof.
  intro H. unfold object_of. rewrite (Forall2_length _ _ _ H).
  generalize (blank_rel tag (Z.of_nat (length ws)) unit_value unit_value (int_rel 0)).
  generalize (blank tag (Z.of_nat (length ws)) unit_value) at 1 3. generalize (blank tag (Z.of_nat (length ws)) unit_value) 0%Z.
  induction H; simpl; auto using with_field_rel.
Qed.

Lemma registers_rel vs ws : Forall2 R vs ws -> forall r, map_rel R (registers r vs) (registers r ws).
Proof. induction 1; simpl; auto using map_rel_empty, map_rel_add. Qed.

Lemma predefined_rel names : forall n, Forall2 (keyed (objects R)) (predefined n names) (predefined n names).
Proof.
  induction names as [|name names IH]; intro n; cbn [predefined]; constructor; auto; constructor;
    apply object_of_rel; auto using int_rel, literal_rel.
Qed.

End Data.

(** * The heap and the primitives *)

Section Operations.

Context {c : setting} (Hc : lawful c) {J : jumps}.
Notation R := (values c).

Lemma stop_sim {A B} (Q : A -> B -> Prop) e : sim c J Q (stop e) (stop e).
Proof. intros s t Hst. unfold stop. rewrite (law_past _ Hc _ _ Hst). apply agree_ended. Qed.

Lemma ask_sim w q : sim c J eq (ask w q) (ask w q).
Proof.
  intros s t Hst. unfold ask. rewrite (law_past _ Hc _ _ Hst).
  destruct w; [apply agree_done; auto using law_log | now apply stop_sim].
Qed.

Lemma fetch_sim a : sim c J (objects R) (fetch a) (fetch a).
Proof.
  intros s t Hst. unfold fetch. destruct (PM.find a (heap s)) eqn:Ho; [|apply agree_wrong].
  destruct (law_fetch _ Hc _ _ _ _ Hst Ho) as (p & -> & Hp). now apply agree_done.
Qed.

Lemma allocate_sim o p : objects R o p -> sim c J R (allocate o) (allocate p).
Proof.
  intros Hop s t Hst. unfold allocate. rewrite (law_next _ Hc _ _ Hst).
  apply agree_done. auto using law_grow, (address_rel Hc).
Qed.

Lemma update_sim a f g :
  (forall o p, objects R o p -> opt_rel (objects R) (f o) (g p)) -> sim c J any (update a f) (update a g).
Proof.
  intros Hfg s t Hst. unfold update. destruct (PM.find a (heap s)) eqn:Ho; [|apply agree_wrong].
  destruct (law_fetch _ Hc _ _ _ _ Hst Ho) as (p & -> & Hp). destruct (Hfg _ _ Hp); [apply agree_wrong|].
  apply agree_done. split; [exact I|]. apply law_put; auto. congruence.
Qed.

Lemma shape_sim v w : R v w -> sim c J eq (shape_of v) (shape_of w).
Proof.
  intros [[] | []]%(data_elim _ Hc); simpl; try now apply ret_sim.
  - eapply bind_sim; [apply fetch_sim|]. intros o p [-> -> _]. now apply ret_sim.
  - apply ret_sim. now erewrite Forall2_length by eassumption.
  - destruct v, w; try easy; now apply ret_sim.
Qed.

Lemma key_sim v w : R v w -> sim c J eq (key_of v) (key_of w).
Proof.
  intro H. eapply bind_sim; [now apply shape_sim|]. intros [] ? <-; try apply wrong_sim; now apply ret_sim.
Qed.

Lemma load_sim v w i : R v w -> sim c J R (load v i) (load w i).
Proof.
  intros [[] | []]%(data_elim _ Hc); simpl; try apply wrong_sim.
  - eapply bind_sim; [apply fetch_sim|]. intros o p [_ -> Hfields]. apply demand_sim. intros _. now apply ret_sim.
  - apply demand_sim. intros _. now apply need_sim, Forall2_nth.
  - destruct v; try easy; apply wrong_sim.
Qed.

Lemma need_address_sim v w : R v w -> sim c J eq (need (address_of v)) (need (address_of w)).
Proof. intros ->%(address_of_rel Hc). apply need_sim. destruct address_of; now constructor. Qed.

Lemma store_sim b b' i v w : R b b' -> R v w -> sim c J any (store b i v) (store b' i w).
Proof.
  intros Hb Hv. eapply bind_sim; [now apply need_address_sim|]. intros a ? <-. apply update_sim.
  intros o p Hop. rewrite (same_size _ _ _ Hop). destruct within; constructor. now apply with_field_rel.
Qed.

Lemma retag_sim b b' tag : R b b' -> sim c J any (retag b tag) (retag b' tag).
Proof.
  intros Hb. eapply bind_sim; [now apply need_address_sim|]. intros a ? <-. apply update_sim.
  intros o p []. constructor. now split.
Qed.

Lemma block_sim tag mutable vs ws : Forall2 R vs ws -> sim c J R (block tag mutable vs) (block tag mutable ws).
Proof. intro H. destruct mutable; [now apply allocate_sim, (object_of_rel Hc) | now apply ret_sim, (block_rel Hc)]. Qed.

Lemma read_sim rs rs' x : map_rel R rs rs' -> sim c J R (read rs x) (read rs' x).
Proof. intro H. destruct x; [apply need_sim, H | apply ret_sim, (literal_rel Hc)]. Qed.

(** No script can tell related values apart. *)
Theorem perform_sim w p : forall rs rs', map_rel R rs rs' -> sim c J R (perform w p rs) (perform w p rs').
Proof.
  induction p; intros rs rs' Hrs; simpl; repeat (eapply bind_sim; [now apply read_sim | intros]).
  - now apply read_sim.
  - apply throw_sim. now constructor.
  - apply stop_sim.
  - apply wrong_sim.
  - eapply bind_sim; [now apply shape_sim | intros ? ? <-; auto].
  - eapply bind_sim; [now apply load_sim | intros].
    eapply bind_sim; [now apply shape_sim | intros ? ? <-; auto using map_rel_add].
  - eapply bind_sim; [now apply store_sim | auto].
  - eapply bind_sim; [apply each_sim, Forall2_same; intros; now apply read_sim|].
    auto using map_rel_add, (block_rel Hc).
  - eapply bind_sim; [now apply allocate_sim, blank_rel | auto using map_rel_add].
  - eapply bind_sim; [now apply retag_sim | auto].
  - unfold same. erewrite (address_of_rel Hc a), (address_of_rel Hc a0) by eassumption. auto.
  - eapply bind_sim; [apply ask_sim | intros ? ? <-; auto].
Qed.

(** The operators that know nothing of functions, globals or labels. *)
Definition on_data (o : operator) : bool :=
  match o with Const _ | Prim _ _ | Raise | Block _ _ | Construct _ _ _ => true | _ => false end.

Lemma operate_data_sim prims w P P' call call' o vs ws :
  on_data o = true -> Forall2 R vs ws -> sim c J R (operate prims w P call o vs) (operate prims w P' call' o ws).
Proof.
  intros Ho H. destruct o; try discriminate; simpl.
  - destruct H; [apply ret_sim, (literal_rel Hc) | apply wrong_sim].
  - rewrite (Forall2_length _ _ _ H). eapply bind_sim; [now apply perform_sim, registers_rel | intros v v' Hv].
    rewrite (holds_rel Hc _ _ _ Hv). apply demand_sim. intros _. now apply ret_sim.
  - destruct H as [|? ? ? ? ? []]; try apply wrong_sim. apply throw_sim. now constructor.
  - now apply block_sim.
  - destruct key_of_constructor, H; try apply wrong_sim; [apply ret_sim, (int_rel Hc) | apply block_sim; auto].
Qed.

End Operations.

(** * Control *)

Section Control.

Context {c : setting}.
Notation R := (values c).

Lemma apply_sim J call call' :
  (forall f g a b, R f g -> R a b -> sim c J R (call (Feed f a)) (call' (Feed g b))) ->
  forall vs ws, Forall2 R vs ws -> forall f g, R f g -> sim c J R (apply call f vs) (apply call' g ws).
Proof. intro Hcall. induction 1; intros f g Hfg; simpl; [now apply ret_sim | eapply bind_sim; eauto]. Qed.

Lemma catch_sim J (Q : value -> value -> Prop) m m' k k' :
  sim c J Q m m' -> (forall v w, R v w -> sim c J Q (k v) (k' w)) -> sim c J Q (catch m k) (catch m' k').
Proof.
  intros Hm Hk. eapply handle_sim; [exact Hm | apply ret_sim|].
  intros x y []; [auto | apply throw_sim; now constructor].
Qed.

Lemma sealed_sim J J' (Q : value -> value -> Prop) m m' : sim c J' Q m m' -> sim c J Q (sealed m) (sealed m').
Proof.
  intros Hm. eapply handle_sim; [exact Hm | apply ret_sim|].
  intros x y []; [apply throw_sim; now constructor | apply wrong_sim].
Qed.

Notation J := (same_jumps R).

Lemma at_label_sim (Q : value -> value -> Prop) l m m' k k' :
  sim c J Q m m' -> (forall vs ws, Forall2 R vs ws -> sim c J Q (k vs) (k' ws)) ->
  sim c J Q (at_label l m k) (at_label l m' k').
Proof.
  intros Hm Hk. eapply handle_sim; [exact Hm | apply ret_sim|].
  intros x y [v w Hvw | l1 vs l2 ws [<- Hvs]]; [|destruct (l1 =? l)%Z; auto]; apply throw_sim; now constructor.
Qed.

Lemma loop_sim (Q : value -> value -> Prop) l body body' :
  (forall vs ws, Forall2 R vs ws -> sim c J Q (body vs) (body' ws)) ->
  forall n m, (n < m -> source_starves (slack_of c)) -> (m < n -> target_starves (slack_of c)) ->
  forall vs ws, Forall2 R vs ws -> sim c J Q (loop n l body vs) (loop m l body' ws).
Proof.
  intro Hbody. induction n as [|n IH]; intros [|m] Hsource Htarget vs ws Hvs; simpl.
  - apply timeout_sim.
  - apply source_timeout_sim, Hsource. lia.
  - apply target_timeout_sim, Htarget. lia.
  - apply at_label_sim; auto. apply IH; intro; [apply Hsource | apply Htarget]; lia.
Qed.

End Control.

(** * The usual relation between states

    The heaps are related block by block, and [G] relates the globals that have been set. *)

Record same_heaps (R : value -> value -> Prop) (G : PM.t value -> PM.t value -> Prop) (s t : state) : Prop := {
  heaps_rel : map_rel (objects R) (heap s) (heap t);
  next_eq : next s = next t;
  past_eq : past s = past t;
  cells_rel : G (cells s) (cells t)
}.

Definition usual z R G := Build_setting z R (same_heaps R G).

Lemma usual_lawful z R G : structural R -> lawful (usual z R G).
Proof.
  intro HR. split; simpl; auto; try now intros s t [].
  - intros s t a o [Hheap] Ho. destruct (Hheap a); inv Ho. eauto.
  - intros s t a o p [] _ Hop. split; simpl; auto using map_rel_add.
  - intros s t o p [? Hnext] Hop. split; simpl; rewrite ?Hnext; auto using map_rel_add.
  - intros s t e []. split; simpl; auto. congruence.
Qed.

Section Globals.

Context {z : slack} {R : value -> value -> Prop} (HR : structural R) {J : jumps}.
Context (P P' : linked) (Hconstants : map_rel R (constants P) (constants P')).

Lemma global_sim g : sim (usual z R (map_rel R)) J R (global P g) (global P' g).
Proof.
  intros s t Hst. unfold global. destruct (Hconstants g); [|now apply agree_done].
  apply (@need_sim (usual z R (map_rel R))); [apply Hst | exact Hst].
Qed.

Lemma set_global_sim g v w : R v w -> sim (usual z R (map_rel R)) J R (set_global P g v) (set_global P' g w).
Proof.
  intros Hvw s t [? ? ? Hcells]. unfold set_global. destruct (Hconstants g), (Hcells g); try apply agree_wrong.
  apply agree_done. split; [apply (int_rel HR) | split; simpl; auto using map_rel_add].
Qed.

End Globals.

Definition images_rel (R : value -> value -> Prop) (i j : image) : Prop :=
  Forall2 (keyed R) (fst i) (fst j) /\ Forall2 (keyed (objects R)) (snd i) (snd j).

Lemma start_rel R (G : _ -> _ -> Prop) is js :
  structural R -> G (PM.empty _) (PM.empty _) ->
  Forall2 (fun i j : image => Forall2 (keyed (objects R)) (snd i) (snd j)) is js -> same_heaps R G (start is) (start js).
Proof.
  intros HR HG H. split; auto. unfold start, heap.
  apply map_rel_table, Forall2_app; [now apply predefined_rel | now apply Forall2_flat_map].
Qed.

(** * Behaviours *)

Definition follows (z : slack) (o o' : outcome) : Prop :=
  o = GoesWrong \/ o = o' \/ o = Unfinished /\ source_starves z \/ o' = Unfinished /\ target_starves z.

Lemma sim_follows c J {A B} (Q : A -> B -> Prop) m m' s t :
  lawful c -> sim c J Q m m' -> states c s t -> follows (slack_of c) (outcome_of (m s)) (outcome_of (m' t)).
Proof.
  intros Hc H Hst. unfold follows.
  destruct (H _ _ Hst) as [ | | | | | ? ? ? ? [_ Hst'] | ? ? ? ? [_ Hst']]; simpl;
    try rewrite (law_past _ Hc _ _ Hst'); tauto.
Qed.

(** Whatever either program does with some fuel, the other does with some other. *)
Theorem preserves_by_simulation before after :
  (forall w n, exists m, follows (Build_slack True False) (before w n) (after w m)) ->
  (forall w m, exists n, follows (Build_slack False True) (before w n) (after w m)) ->
  preserves before after.
Proof.
  unfold follows. simpl. intros Hforth Hback w Hsafe.
  assert (forth : forall n, before w n = Unfinished \/ exists m, after w m = before w n).
  { intro n. destruct (Hforth w n) as [m H]. specialize (Hsafe n). intuition eauto. }
  assert (back : forall m, after w m = Unfinished \/ exists n, before w n = after w m).
  { intro m. destruct (Hback w m) as [n H]. specialize (Hsafe n). intuition eauto. }
  split; [|intros [e h|]; split].
  - intro m. destruct (back m) as [-> | [n <-]]; [discriminate | apply Hsafe].
  - intros [m Hm]. destruct (back m) as [H | [n H]]; [|exists n]; congruence.
  - intros [n Hn]. destruct (forth n) as [H | [m H]]; [|exists m]; congruence.
  - intros Hnever n. destruct (forth n) as [H | [m <-]]; [exact H | apply Hnever].
  - intros Hnever m. destruct (back m) as [H | [n <-]]; [exact H | apply Hnever].
Qed.

Corollary preserves_in_lockstep before after :
  (forall w n, follows lockstep (before w n) (after w n)) -> preserves before after.
Proof.
  intro H. apply preserves_by_simulation; intros w n; exists n; specialize (H w n); unfold follows in *; simpl in *; tauto.
Qed.

Lemma preserves_refl p : preserves p p.
Proof. intros w H. split; [exact H | reflexivity]. Qed.

Lemma preserves_trans p q r : preserves p q -> preserves q r -> preserves p r.
Proof.
  intros Hpq Hqr w Hp. destruct (Hpq w Hp) as [Hq Hb], (Hqr w Hq) as [Hr Hb'].
  split; [exact Hr|]. intro b. now rewrite Hb'.
Qed.
