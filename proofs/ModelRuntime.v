(** A small runtime and a loader for Cminor, in Coq.

    The allocator never collects: when its one region is used up, memory is exhausted. The barrier
    just stores. Every primitive of the runtime is its script, performed on the machine's memory.
    [Model.v] proves the hypotheses of [Runtime.v] of it, and [mlmeaning] runs test programs with it. *)

From Coq Require Import String.
From Mlc Require Export Runtime.
Import List.
Local Open Scope Z_scope.

Definition stack_start := 4096.
Definition data_begins := 16777216.
Definition heap_begins := 268435456.
Definition heap_ends := 1073741824.

Section Runtime.

Variables (T : target) (address_of_symbol : symbol -> Z) (w : world).
Notation W := (word_size T).

Definition tagged (n : Z) := unsigned T (2 * n + 1).
Definition untagged (x : Z) := Z.shiftr (signed T x) 1.

Definition write (ch : chunk) (a x : Z) (t : machine) := with_ram (poke T ch (ram t) a x) t.

Fixpoint write_all (a : Z) (parts : list (chunk * Z)) (t : machine) : machine :=
  match parts with [] => t | (ch, x) :: rest => write_all (a + size_of_chunk T ch) rest (write ch a x t) end.

Definition make {B} (tag : Z) (parts : list (chunk * Z)) (t : machine) (k : Z -> machine -> progress B) : progress B :=
  let bytes := bytes_in T fst parts in
  let a := hp t - bytes in
  if a - W <? heap_begins then Exhausted else granted (header T tag bytes) (fun h => k a (write_all (a - W) ((Word, h) :: parts) (with_hp (a - W) t))).

Definition make_literal {B} (c : literal) (t : machine) (k : Z -> machine -> progress B) : progress B :=
  match c with
  | LInt n => k (tagged n) t
  | LException n => k (address_of_symbol (exception_symbol n)) t
  | _ => granted (literal_block T c) (fun b => make (fst b) (map (fun i => match i with Item ch n => (ch, n) | _ => (Word, 0) end) (snd b)) t k)
  end.

(** Memory does not tell whether a block is mutable, so all are said to be. *)
Definition shape_at (m : memory) (x : Z) : shape :=
  if Z.odd x then SInt (untagged x) else
  let h := peek T Word m (x - W) in
  let words := Z.shiftr h 10 in
  match Z.land h 255 with
  | 245 => SBlock (untagged (peek T Word m (x + (words - 1) * W))) (words - 1) true
  | 247 => SFunction
  | 252 => SBlock string_tag (words * W - 1 - peek T U8 m (x + words * W - 1)) true
  | 253 => SNumber Float (wrap 64 (peek T F64 m x))
  | 254 => SBlock floats_tag (words * W / 8) true
  | 255 => if peek T Word m x =? 32 then SNumber Int32 (signed T (peek T I32 m (x + W))) else SNumber Int64 (wrap 64 (peek T F64 m (x + W)))
  | tag => SBlock (if 245 <? tag then - tag else tag) words true
  end.

Definition tag_in (m : memory) (x : Z) := Z.land (peek T Word m (x - W)) 255.

(** How a block with that tag holds the value [x]. *)
Definition element (m : memory) (tag x : Z) : chunk * Z :=
  if tag =? 252 then (U8, untagged x) else if tag =? 254 then (F64, if Z.odd x then 0 else peek T F64 m x) else (Word, x).

Definition make_block {B} (tag : Z) (xs : list Z) (t : machine) : (Z -> machine -> progress B) -> progress B :=
  let last := if tag =? string_tag then map (pair U8) (padding T (length xs)) else map (fun n => (Word, tagged n)) (wide_field tag) in
  make (shown_tag tag) (map (element (ram t) (shown_tag tag)) xs ++ last) t.

Fixpoint perform_on (p : script) (rs : PM.t Z) (t : machine) : progress reply :=
  let read x t (k : Z -> machine -> progress reply) :=
    match x with Reg r => granted (PM.find r rs) (fun v => k v t) | Lit c => make_literal c t k end in
  match p with
  | Give x => read x t (fun v => Goes (Gives [v]))
  | Throw x => read x t (fun v => Goes (Raises v))
  | Exit status => Halts (Ends (Exited status) (dialogue t))
  | Refuse => Halts GoesWrong
  | Inspect x k => read x t (fun v t => perform_on (k (shape_at (ram t) v)) rs t)
  | Load r block i k => read block t (fun b t =>
      let next v t := perform_on (k (shape_at (ram t) v)) (PM.add r v rs) t in
      let tag := tag_in (ram t) b in
      if tag =? 252 then next (tagged (peek T U8 (ram t) (b + i))) t
      else if tag =? 254 then make 253 [(F64, peek T F64 (ram t) (b + 8 * i))] t next
      else next (peek T Word (ram t) (b + W * i)) t)
  | Store block i x k => read block t (fun b t => read x t (fun v t =>
      let (ch, v) := element (ram t) (tag_in (ram t) b) v in perform_on (k tt) rs (write ch (b + size_of_chunk T ch * i) v t)))
  | Build r tag xs k =>
      fold_right (fun x rest vs t => read x t (fun v => rest (vs ++ [v])))
        (fun vs t => make_block tag vs t (fun b => perform_on (k tt) (PM.add r b rs))) xs [] t
  | Allocate r tag size x k => read x t (fun v t => make_block tag (repeat v (Z.to_nat size)) t (fun b => perform_on (k tt) (PM.add r b rs)))
  | Retag block tag k => read block t (fun b t =>
      let h := peek T Word (ram t) (b - W) in
      match block, (tag =? floats_tag) && negb (Z.land h 255 =? 254) with
      | Reg r, true => (* A new array is flattened. *)
          make_block tag (map (fun i => peek T Word (ram t) (b + W * Z.of_nat i)) (seq 0 (Z.to_nat (Z.shiftr h 10)))) t
            (fun b => perform_on (k tt) (PM.add r b rs))
      | _, _ => perform_on (k tt) rs (write Word (b - W) (h - Z.land h 255 + shown_tag tag) t)
      end)
  | Same x y k => read x t (fun a t => read y t (fun b => perform_on (k (a =? b)) rs))
  | Ask q k =>
      match w (dialogue t) q with
      | Some a => perform_on (k a) rs (Build_machine (ram t) (hp t) (limit t) (nursery t) ((q, a) :: dialogue t) (saved t))
      | None => Halts (Ends (Unanswered q) (dialogue t))
      end
  end.

Definition divide_pairs (a b c d : Z) : list Z :=
  let x := wrap 64 (Z.shiftl a 32 + b) in
  let y := wrap 64 (Z.shiftl c 32 + d) in
  map (unsigned T) (raw_parts T Int64 (Z.quot x y) ++ raw_parts T Int64 (Z.rem x y)).

Definition serve_call (prims : primitives) (f : Z) (args : list Z) (t : machine) : progress reply :=
  match f, args with
  | 1, [bytes] =>
      if hp t - bytes <? heap_begins then Exhausted
      else Goes (Gives []) (Build_machine (ram t) (hp t) (heap_begins + 16 * W) (nursery t) (dialogue t) (saved t))
  | 2, [a; x] => Goes (Gives []) (write Word a x t)
  | 3, [a; b; c; d] => Goes (Gives (divide_pairs a b c d)) t
  | _, _ => granted (prim_of_number (Z.to_pos (f - 1024))) (fun p =>
            granted (set_all (span 1 (length args)) args (PM.empty Z)) (fun rs => perform_on (prims p 0 (length args)) rs t))
  end.

End Runtime.

(** * The loader *)

(** The runtime's functions, and its two words, lie below the stack. *)
Definition runtime_symbols : PM.t Z :=
  table ((reserve_symbol, 1) :: (set_field_symbol, 2) :: (named "int64_divmod", 3) :: (frames_symbol, 16) :: (named "gc_kept", 24) ::
         flat_map (fun n => match prim_of_number n with Some p => [(runtime_symbol p, 1024 + Zpos n)] | None => [] end) (span 1 256)).

Fixpoint place_data (T : target) (a : Z) (all : list (symbol * cdata)) : list (symbol * Z) :=
  match all with
  | [] => []
  | (name, d) :: rest => let a := a + bytes_in T chunk_of_item (heading d) in (name, a) :: place_data T (a + bytes_in T chunk_of_item (items d)) rest
  end.

Definition load_units (prims : primitives) (A : platform) (units : list cunit) : process :=
  let T := machine_of A in
  let data := runtime_data T ++ flat_map static_data units in
  let code := flat_map routines units in
  let numbers := span 4096 (length code) in
  let symbols := table (place_data T data_begins data ++ combine (map fst code) (map Zpos numbers)) in
  let address s := match PM.find s runtime_symbols, PM.find s symbols with Some a, _ | _, Some a => a | _, _ => 0 end in
  let word i := match i with Item ch n => (ch, n) | Pointer s => (Word, address s) end in
  let all_routines := table (combine numbers (map snd code)) in
  {| platform_of := A;
     symbol_at := address;
     routine_at := fun a => if a <? 4096 then None else PM.find (Z.to_pos a) all_routines;
     runtime := fun w => serve_call T address w prims;
     stack_low := stack_start;
     stack_top := data_begins;
     initial := write_all T data_begins (map word (flat_map (fun d => heading (snd d) ++ items (snd d)) data))
                  (Build_machine (PM.empty Z) heap_ends (heap_ends + 128) (0, 0) [] []) |}.
