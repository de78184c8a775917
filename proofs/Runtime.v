(** What the theorem of cminor assumes: of the linker, the collector, the write barrier, and the code of
    single primitives. [Model.v] shows that it can all hold.

    None of it speaks of a function, a handler, a switch or a variable of the compiled program. *)

From Coq Require Import String.
From Mlc Require Export Laws Representation.
Import List.
Local Open Scope Z_scope.

(** * Comparing results *)

(** The two sides may run with unequal fuel. If the source has little, only it may run out; and so for the target. *)
Inductive pace := Exact | SourceShort | TargetShort.

Definition resume {A} (x : A + escape) : M A := match x with inl a => ret a | inr e => throw e end.

(** The target does as the source does, unless that goes wrong or the target runs out of memory. *)
Inductive follows (p : pace) {A B} (Q : A + escape -> state -> B -> machine -> Prop) : result A -> progress B -> Prop :=
  | follows_wrong o : follows p Q Wrong o
  | follows_exhausted r : follows p Q r Exhausted
  | follows_source o : p = SourceShort -> follows p Q Timeout o
  | follows_target r : p = TargetShort -> follows p Q r (Halts Unfinished)
  | follows_ended e h : follows p Q (Ended e h) (Halts (Ends e h))
  | follows_on x s b t : Q x s b t -> follows p Q (resume x s) (Goes b t).

Fixpoint held (e : locals) (r : positive) (ws : list Z) : Prop :=
  match ws with [] => True | w :: rest => PM.find r e = Some w /\ held e (Pos.succ r) rest end.

Definition same_below (r : positive) (e e' : locals) : Prop := forall x, (x < r)%positive -> PM.find x e' = PM.find x e.

Definition differs_in (area : Z -> Prop) (m m' : memory) : Prop := forall a, ~ area a -> byte_at m' a = byte_at m a.

(** * The runtime's static data: the predefined exceptions, their counter, and the error of a bound *)

Definition bound_error : symbol := named "ml_bound_error".
Definition bound_text : symbol := named "ml_bound_error..text".
Definition bound_message : list Z := Eval compute in bytes_of "index out of bounds".

Definition runtime_data (T : target) : list (symbol * cdata) :=
  let block s tag is :=
    Build_cdata s (match header T tag (bytes_in T chunk_of_item is) with Some h => [Item Word h] | None => [] end) is in
  let text n := joined (exception_symbol n) (named "..name") in
  let item n v := match v with VInt i => int_item i | _ => Pointer (text n) end in
  let string (name : symbol) bytes := match literal_block T (LString bytes) with Some (tag, is) => [(name, block ConstantData tag is)] | None => [] end in
  (bound_error, block ConstantData 0 [Pointer (exception_symbol 4); Pointer bound_text]) ::
  string bound_text bound_message ++
  flat_map (fun '(a, o) =>
    let n := Pos.div2 a in
    (exception_symbol n, block MutableData (shown_tag (tag_of o)) (map (item n) (fields_of o))) ::
    string (text n) (nth (pred (Pos.to_nat n)) exception_names []))
    (predefined 1 exception_names).

(** The kinds of data that can hold one thing only. *)
Inductive use := Shareable | ForCell | ForException | ForGlobal.

Definition use_of (d : cdata) : use :=
  match heading d, items d, section_of d with
  | [], [_], _ => ForCell
  | [], _, _ | _, _, ConstantData => Shareable
  | _, _, MutableData => ForException
  | _, _, RootData => ForGlobal
  end.

Definition role (name : symbol) (u : use) (x : thing) : Prop :=
  match u with
  | Shareable => frozen x
  | ForCell => exists g, x = Cell g /\ name = cell_name g
  | ForException => exists n, x = Object (VAddress (dynamic n)) /\ name = exception_symbol n /\ (n <= 13)%positive
  | ForGlobal => exists g, x = Object (VAddress (static g)) /\ name = data_name g
  end.

Section Process.

Variables (prims : primitives) (X : process) (C : conventions).
Notation T := (machine_of (platform_of X)).
Notation W := (word_size T).

(** * The linker *)

Definition all_data (units : list cunit) : list (symbol * cdata) := runtime_data T ++ flat_map static_data units.

Definition data_start (d : symbol * cdata) : Z := addr X (fst d) - bytes_in T chunk_of_item (heading (snd d)).
Definition data_size (d : symbol * cdata) : Z := bytes_in T chunk_of_item (heading (snd d) ++ items (snd d)).

Definition item_word (i : item) : Z := match i with Item ch n => narrow T ch n | Pointer s => addr X s end.

Fixpoint has_items (m : memory) (a : Z) (is : list item) : Prop :=
  match is with
  | [] => True
  | i :: rest => peek T (chunk_of_item i) m a = item_word i /\ has_items m (a + size_of_chunk T (chunk_of_item i)) rest
  end.

(** The data that holds a thing, if the things that it points to are [R]. *)
Definition seen (units : list cunit) (P : linked) (heap : PM.t object) (R : region) : region := fun a n x => exists d cs,
  In d (all_data units) /\ a = data_start d /\ n = data_size d /\ role (fst d) (use_of (snd d)) x /\
  a = addr X (fst d) - match x with Object _ => W | _ => 0 end /\
  contents X C P heap (PM.empty value) x cs /\ bytes_in T chunk_of cs = n /\ fills X R (ram (initial X)) a cs.

(** The layout in which a program starts: the least that has all that is [seen]. *)
Definition static_things units P heap : region := fun a n x => forall R : region, included (seen units P heap R) R -> R a n x.

(** The units are in memory, anywhere and in any order. The heap starts with no room. *)
Record loaded (units : list cunit) : Prop := {
  routines_loaded : forall f r, In (f, r) (flat_map routines units) -> routine_at X (addr X f) = Some r;
  data_loaded : forall d, In d (all_data units) ->
    usable_area X (data_start d) (data_size d) /\ data_start d + data_size d <= static_end C /\
    has_items (ram (initial X)) (data_start d) (heading (snd d) ++ items (snd d));
  data_apart : forall d d', In d (all_data units) -> In d' (all_data units) ->
    d = d' \/ apart (data_start d) (data_size d) (data_start d') (data_size d');
  heap_opened : let t := initial X in
    (W | hp t) /\ static_end C <= hp t /\ 256 * W <= hp t < 2 * half T /\ hp t + 16 * W <= limit t;
  stack_opened : 0 < stack_low X <= stack_top X /\ stack_top X < 2 * half T /\ apart (addr X frames_symbol) W (stack_low X) (stack_top X - stack_low X);
  nothing_yet : dialogue (initial X) = [] /\ saved (initial X) = [] /\ peek T Word (ram (initial X)) (addr X frames_symbol) = 0;
  (** The runtime starts well, if the static data is as it should be. *)
  starts_healthy : forall P heap, let F := static_things units P heap in let L := Build_layout F (hp (initial X)) in
    laid_out X C P F L heap (PM.empty value) (initial X) -> healthy C L (initial X)
}.

(** * The runtime and the expansions *)

(** An operand that is not of the kind that a primitive takes may be any words. *)
Definition offered (R : region) (k : kind) (v : value) (ws : list Z) : Prop :=
  length ws = width T k /\ (is_raw k = false \/ holds k v = true -> stands_as X R k v ws).

Inductive all_offered (R : region) : list kind -> list value -> list Z -> Prop :=
  | none_offered : all_offered R [] [] []
  | more_offered k ks v vs ws more : offered R k v ws -> all_offered R ks vs more -> all_offered R (k :: ks) (v :: vs) (ws ++ more).

Definition replies (R : region) (k : kind) (x : value + escape) (r : reply) : Prop :=
  match x, r with
  | inl v, Gives ws => stands_as X R k v ws
  | inr (Raised v), Raises w => stands X R v w
  | _, _ => False
  end.

Section Call.

(** Code is run from a machine [t] that represents [s], with the stack pointer [sp]. *)
Variables (P : linked) (w : world) (fuel : nat) (F : region) (L : layout) (K : callers) (sp : Z) (s : state) (t : machine).

Definition ready : Prop := represents X C P F L K s t /\ is_linked X K t /\ stack_low X <= sp /\ above X sp K.

Definition restored (L' : layout) (s' : state) (t' : machine) : Prop :=
  represents X C P F L' K s' t' /\ is_linked X K t' /\ kept s' = kept s.

Definition call_runtime (f : symbol) (args : list Z) := invoke X w fuel sp (addr X f) args t.

Record serving : Prop := {
  (** [gc_reserve] may change the layout, and makes room. *)
  reserves : forall bytes, 0 <= bytes < half T ->
    call_runtime reserve_symbol [bytes] = Exhausted \/
    exists ws L' t', call_runtime reserve_symbol [bytes] = Goes (Gives ws) t' /\ restored L' s t' /\ floor L' + bytes <= hp t';
  (** The barrier sets a global's cell, and moves nothing. *)
  sets_globals : forall g v x,
    F (addr X (cell_name g)) W (Cell g) -> PM.find g (constants P) = None -> stands X L v x ->
    call_runtime set_field_symbol [addr X (cell_name g); x] = Exhausted \/
    exists ws L' t', call_runtime set_field_symbol [addr X (cell_name g); x] = Goes (Gives ws) t' /\
                     restored L' (set_cell g v s) t' /\ included L L';
  (** A primitive of the runtime that may collect does what its script does. *)
  runs_primitives : forall p n vs args, calls (Prim p n) = true -> Forall2 (stands X L) vs args ->
    follows Exact (fun x s' r t' => exists L', restored L' s' t' /\ replies L' (result_kind p n) x r)
      (compute prims w p n vs s) (call_runtime (runtime_symbol p) args);
  (** A template with steps does what the script does, in its own variables, and moves nothing. *)
  executes_templates : forall p n kinds code vs args e r frame,
    template_of T p n kinds = Some code -> steps code <> [] -> all_offered L (takes code) vs args -> held e r args ->
    stack_low X <= frame <= sp -> frame + stack_need code <= sp ->
    follows Exact (fun x s' '(flow, e') t' => exists L', restored L' s' t' /\ included L L' /\ same_below r e e' /\
        match flow with
        | Falls => exists ws, values_of X frame e' t' (map (move_expr r) (yields code)) = Some ws /\ replies L' (result_kind p n) x (Gives ws)
        | Leaves (Raises v) => replies L' Value x (Raises v)
        | _ => False
        end)
      (compute prims w p n vs s)
      (in_order (execute X fuel (invoke X w fuel) sp frame) (map (move_stmt r) (steps code)) e t)
}.

End Call.

Record runtime_correct : Prop := {
  (** The runtime is not upset by code that writes its stack and the free memory, and makes blocks there. *)
  stays_healthy : forall P F (L L' : layout) heap globals t t',
    healthy C L t -> laid_out X C P F L' heap globals t' ->
    floor L' = floor L -> hp t' <= hp t -> limit t' = limit t -> nursery t' = nursery t ->
    differs_in (fun a => scratch_area X a \/ between (floor L) (hp t) a) (ram t) (ram t') ->
    included L L' -> (forall a n x, L' a n x -> L a n x \/ hp t' <= a /\ a + n <= hp t) -> healthy C L' t';
  serves : forall P w fuel F L K sp s t, ready P F L K sp s t -> serving P w fuel F L K sp s t;
  (** A template with no steps changes nothing, and has the script's result. *)
  evaluates_templates : forall P w F L s t p n kinds code vs args e frame,
    laid_out X C P F L (heap s) (cells s) t -> healthy C L t ->
    template_of T p n kinds = Some code -> steps code = [] -> all_offered L (takes code) vs args -> held e 1 args ->
    compute prims w p n vs s = Wrong \/
    exists v ws, compute prims w p n vs s = Done v s /\ values_of X frame e t (yields code) = Some ws /\
                 stands_as X L (result_kind p n) v ws
}.

End Process.

(** The primitives whose blocks are built in line make just those blocks. *)
Record makes_blocks (prims : primitives) : Prop := {
  made_law : forall w p n vs tag k s, made_by p n (length vs) = Some (tag, k) ->
    compute prims w p n vs s = Wrong \/
    exists o, compute prims w p n vs s = allocate o s /\ tag_of o = tag /\ fields_of o = vs /\ Forall (fun v => holds k v = true) vs;
  empty_law : forall w n s, compute prims w Pmake_array n [] s = Wrong \/ compute prims w Pmake_array n [] s = Done (VBlock 0 []) s
}.
