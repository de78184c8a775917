(** How the values of Fminor lie in Cminor's memory (Dargaye, section 7.4), as docs/runtime.md draws it.

    A [layout] says which things are where. It is no part of either program's state. Compiled code
    only adds to it. A collection may replace it by any other in which the roots, and the static
    data, still stand for the same values. *)

From Coq Require Import String.
From Mlc Require Export Lower.
Import List.
Local Open Scope Z_scope.

Inductive thing := Object (v : value) | Cell (g : symbol) | Entries (codes : list symbol).

(** Some things, each with its first address and its size in bytes. *)
Notation region := (Z -> Z -> thing -> Prop).
Definition included (R R' : region) : Prop := forall a n x, R a n x -> R' a n x.

(** The memory from [floor] up to the heap pointer is free. *)
Record layout := { lies :> region; floor : Z }.

(** What a piece of memory must hold. *)
Inductive content := Ref (v : value) | Codes (codes : list symbol) | Bits (ch : chunk) (fits : Z -> Prop).

Definition chunk_of (c : content) : chunk := match c with Bits ch _ => ch | _ => Word end.

(** What the runtime decides for itself. [healthy] is all that it needs of its own state. *)
Record conventions := { static_end : Z; big_integer : Z -> list content; healthy : layout -> machine -> Prop }.

Definition between (low high a : Z) : Prop := low <= a < high.

Definition fields_of (o : object) : list value := map (fun i => field o (Z.of_nat i)) (seq 0 (Z.to_nat (size_of o))).

Definition slot_value (group : list (symbol * list (nat + value))) (slot : nat + value) : value :=
  match slot with inl j => VClosure group j [] | inr v => v end.

(** Several things that never change may share a place. *)
Definition frozen (x : thing) : Prop := match x with Object (VAddress _) | Cell _ => False | _ => True end.

(** The calls that wait: for each, the address of its root frame and the values of its roots. *)
Definition callers := list (Z * list value).

Section Process.

Variables (X : process) (C : conventions) (P : linked).
Notation T := (machine_of (platform_of X)).
Notation W := (word_size T).

Definition addr (s : symbol) : Z := unsigned T (symbol_at X s).

(** * Values *)

Definition stands (R : region) (v : value) (w : Z) : Prop :=
  unsigned T w = w /\
  match v with
  | VInt n => is_small T n = true /\ w = unsigned T (2 * n + 1)
  | _ => exists size, R (w - W) size (Object v)
  end.

Definition raw_number (k : kind) (v : value) (ws : list Z) : Prop :=
  exists n, v = VNumber k n /\ is_number k n = true /\ ws = map (narrow T (chunk_of_kind k)) (raw_parts T k n).

(** The words of a variable of that kind. *)
Definition stands_as (R : region) (k : kind) (v : value) (ws : list Z) : Prop :=
  if is_raw k then raw_number k v ws else holds k v = true /\ exists w, ws = [w] /\ stands R v w.

(** * Things *)

Definition exactly (ch : chunk) (n : Z) := Bits ch (eq (narrow T ch n)).

Definition holds_content (R : region) (c : content) (w : Z) : Prop :=
  match c with
  | Ref v => stands R v w
  | Codes codes => exists size, R w size (Entries codes)
  | Bits _ fits => fits w
  end.

Fixpoint fills (R : region) (m : memory) (a : Z) (cs : list content) : Prop :=
  match cs with
  | [] => True
  | c :: rest => holds_content R c (peek T (chunk_of c) m a) /\ fills R m (a + size_of_chunk T (chunk_of c)) rest
  end.

Definition byte_content (v : value) := Bits U8 (fun b => v = VInt b).
Definition float_content (v : value) := Bits F64 (fun w => raw_number Float v [w]).

Definition block_contents (tag : Z) (vs : list value) : list content :=
  if tag =? string_tag then map byte_content vs ++ map (exactly U8) (padding T (length vs))
  else if tag =? floats_tag then map float_content vs
  else map Ref (vs ++ map VInt (wide_field tag)).

(** The function of a closure, and how many more arguments it waits for. *)
Definition waits (group : list (symbol * list (nat + value))) (i : nat) (held : list value) (n : nat) : Prop :=
  exists c f, nth_error group i = Some c /\ PM.find (fst c) (bodies P) = Some f /\ closable f = true /\
              arity_of f = (length held + n)%nat.

(** The tag of a value's block, and what follows the header. *)
Inductive body (heap : PM.t object) : value -> Z -> list content -> Prop :=
  | body_number k n : is_number k n = true ->
      body heap (VNumber k n) (box_tag k) (map (fun p => exactly (fst p) (snd p)) (boxed T id k (raw_parts T k n)))
  | body_big n : body heap (VNumber Value n) 255 (big_integer C n)
  | body_block tag vs : ~ -246 < tag < 0 -> body heap (VBlock tag vs) (shown_tag tag) (block_contents tag vs)
  | body_address a o : PM.find a heap = Some o -> ~ -246 < tag_of o < 0 ->
      body heap (VAddress a) (shown_tag (tag_of o)) (block_contents (tag_of o) (fields_of o))
  | body_closure group i f slots n : nth_error group i = Some (f, slots) -> waits group i [] n ->
      body heap (VClosure group i []) 247 (Codes (entries f n) :: map Ref (map (slot_value group) slots))
  | body_partial group i held more n : waits group i held n -> (0 < length more < n)%nat ->
      body heap (VClosure group i (held ++ more)) 247
        (Codes (entries (rest_name n (length more)) (n - length more)) :: map Ref (more ++ [VClosure group i held])).

(** Two bits of a header are the collector's. *)
Definition header_content (tag bytes : Z) := Bits Word (fun h => h mod 256 = tag /\ h / 1024 * W = bytes).

Definition global_value (globals : PM.t value) (g : symbol) : option value :=
  match PM.find g (constants P) with Some v => Some v | None => PM.find g globals end.

Definition contents (heap : PM.t object) (globals : PM.t value) (x : thing) (cs : list content) : Prop :=
  match x with
  | Object v => exists tag rest, body heap v tag rest /\ cs = header_content tag (bytes_in T chunk_of rest) :: rest
  | Cell g => cs = [Ref match global_value globals g with Some v => v | None => unit_value end]
  | Entries codes => cs = map (fun f => Bits Word (eq (addr f))) codes
  end.

(** * Memory *)

(** What compiled code may write though no thing is there: the stack, and two words. *)
Definition scratch_area (a : Z) : Prop :=
  between (stack_low X) (stack_top X) a \/
  between (addr frames_symbol) (addr frames_symbol + W) a \/
  between (addr (named "gc_kept")) (addr (named "gc_kept") + W) a.

Definition usable_area (a n : Z) : Prop :=
  0 < a /\ a + n < 2 * half T /\ (W | a) /\ forall b, between a (a + n) b -> ~ scratch_area b.

Definition apart (a n b m : Z) : Prop := a + n <= b \/ b + m <= a.

(** [F] is the static data, which never moves. *)
Record laid_out (F : region) (L : layout) (heap : PM.t object) (globals : PM.t value) (t : machine) : Prop := {
  things_placed : forall a n x, L a n x -> usable_area a n /\ (a + n <= floor L \/ hp t <= a);
  things_filled : forall a n x, L a n x -> exists cs, contents heap globals x cs /\ bytes_in T chunk_of cs = n /\ fills L (ram t) a cs;
  things_apart : forall a n x b m y, L a n x -> L b m y -> apart a n b m \/ a = b /\ (x = y \/ frozen x /\ frozen y);
  things_once : forall a n b m x, L a n x -> L b m x -> frozen x \/ a = b;
  statics_stay : forall a n x, F a n x -> L a n x /\ a + n <= static_end C;
  globals_have_cells : forall g v, global_value globals g = Some v -> F (addr (cell_name g)) W (Cell g);
  free_area : usable_area (floor L) (hp t - floor L) /\ (W | hp t) /\ 256 * W <= floor L <= hp t /\ floor L + 16 * W <= limit t
}.

(** * Roots *)

Definition newest (K : callers) : Z := match K with [] => 0 | (a, _) :: _ => a end.

(** The collector marks a frame in the highest bit of its count. *)
Definition frame_contents (previous : Z) (vs : list value) : list content :=
  exactly Word previous :: Bits Word (fun n => n mod half T = Z.of_nat (length vs)) :: map Ref vs.

Fixpoint chained (R : region) (m : memory) (K : callers) : Prop :=
  match K with
  | [] => True
  | (a, vs) :: older => fills R m a (frame_contents (newest older) vs) /\ chained R m older
  end.

Definition roots_stand (R : region) (K : callers) (t : machine) : Prop :=
  if root_frames (platform_of X) then chained R (ram t) K else Forall2 (fun k => Forall2 (stands R) (snd k)) K (saved t).

(** An exception may leave frames linked that are gone. Its handler mends that. *)
Definition is_linked (K : callers) (t : machine) : Prop :=
  root_frames (platform_of X) = true -> peek T Word (ram t) (addr frames_symbol) = unsigned T (newest K).

(** The frames lie in order, above [sp]. *)
Fixpoint above (sp : Z) (K : callers) : Prop :=
  match K with
  | [] => sp <= stack_top X
  | (a, vs) :: older => sp <= a /\ above (if root_frames (platform_of X) then a + (2 + Z.of_nat (length vs)) * W else a) older
  end.

(** The machine [t] represents the state [s]. *)
Definition represents (F : region) (L : layout) (K : callers) (s : state) (t : machine) : Prop :=
  laid_out F L (heap s) (cells s) t /\ healthy C L t /\ roots_stand L K t /\ dialogue t = past s /\
  forall n, (next s <= n)%positive -> PM.find (dynamic n) (heap s) = None.

End Process.
