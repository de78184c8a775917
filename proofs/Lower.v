(** The checker of cminor, from Fminor to Cminor. It translates again, and compares.

    The translation is that of Dargaye's chapter 7, and pass/lower's [Proved] makes the same code.
    Variables are numbered as they are met. Where the translation gives [None], the unit is
    rejected: so it tests for itself each small fact that the proof needs. *)

From Coq Require Import String.
From Mlc Require Export Checker Templates.
Import List.
Local Open Scope Z_scope.

Local Notation "'try' x <- a ; b" := (match a with Some x => b | None => None end) (at level 200, x pattern, a at level 100, b at level 200).
Local Notation "'check' a ; b" := (if a then b else None) (at level 200, a at level 100, b at level 200).

(** * Names *)

Definition cell_name (g : symbol) := joined g (named "..cell").
Definition data_name (g : symbol) := joined g (named "..data").
Definition table_name (f : symbol) := joined f (named "..entries").
Definition reserve_symbol : symbol := named "gc_reserve".
Definition frames_symbol : symbol := named "gc_root_frames".
Definition helpers_name : symbol := named "#Apply".

Definition exception_symbol (n : positive) : symbol :=
  joined (named "ml_exn_") (symbol_of (nth (pred (Pos.to_nat n)) exception_names [])).

(** The code that gives [given] arguments to a closure that waits for [wanted], and that of a closure that holds them. *)
Definition helper_name (wanted given : nat) : symbol :=
  let digit n := symbol_of [48 + Z.of_nat n] in
  joined (named "#Apply.") (joined (digit given) (joined (named "_to_") (digit wanted))).
Definition rest_name (wanted given : nat) : symbol := joined (helper_name wanted given) (named ".rest").

(** A closure starts with the address of a table: its code for each number of arguments. *)
Definition entries (f : symbol) (arity : nat) : list symbol :=
  map (fun given => if (given =? arity)%nat then f else helper_name arity given) (seq 1 6).

Definition arity_of (f : function) : nat := length (parameters f) - (if has_closure f then 1 else 0).

Definition is_raw (k : kind) : bool := match k with Value | Immediate => false | _ => true end.
Definition flows (have want : kind) : bool := have == want || have == Immediate && want == Value.

Definition closable (f : function) : bool :=
  forallb (fun x => kind_of x == Value) (parameters f) && flows (returns f) Value && (1 <=? arity_of f)%nat && (arity_of f <=? 6)%nat.

(** * Equality *)

#[export] Instance chunk_decidable : Decidable chunk.
Proof. by_parts. Defined.
#[export] Instance shared_decidable : Decidable shared.
Proof. by_parts. Defined.
#[export] Instance unary_decidable : Decidable unary.
Proof. by_parts. Defined.
#[export] Instance binary_decidable : Decidable binary.
Proof. by_parts. Defined.
#[export] Instance expr_decidable : Decidable expr.
Proof. by_parts. Defined.
#[export] Instance stmt_decidable : Decidable stmt.
Proof. red. fix same 1. intros ? ?. decide equality; try apply (list_eq_dec same); apply decide. Defined.
#[export] Instance routine_decidable : Decidable routine.
Proof. by_parts. Defined.
#[export] Instance item_decidable : Decidable item.
Proof. by_parts. Defined.
#[export] Instance section_decidable : Decidable section.
Proof. by_parts. Defined.
#[export] Instance cdata_decidable : Decidable cdata.
Proof. by_parts. Defined.

(** * Numbers and blocks *)

Section Target.

Variable T : target.
Notation W := (word_size T).

Definition width (k : kind) : nat := match k, T with Int64, Ppc32 => 2 | _, _ => 1 end.
Definition widths (ks : list kind) : nat := fold_right (fun k n => width k + n)%nat O ks.

Definition is_word (n : Z) : bool := (- half T <=? n) && (n <? half T).
Definition is_small (n : Z) : bool := is_word (2 * n + 1).
Definition is_number (k : kind) (n : Z) : bool :=
  let h := half match k with Int32 => Ppc32 | _ => Amd64 end in is_raw k && (- h <=? n) && (n <? h).

Definition chunk_of_kind (k : kind) : chunk := match k with Float => F64 | Int32 => I32 | _ => Word end.

(** The words of a raw number, the high one first. *)
Definition raw_parts (k : kind) (n : Z) : list Z :=
  match k, T with Int64, Ppc32 => [Z.shiftr n 32; signed T n] | _, _ => [n] end.

Definition box_tag (k : kind) : Z := match k with Float => 253 | _ => 255 end.

(** What a box holds, given the parts of the number and a way to write a constant. *)
Definition boxed {A} (constant : Z -> A) (k : kind) (parts : list A) : list (chunk * A) :=
  let number := map (pair (chunk_of_kind k)) parts in
  match k, T with
  | Float, _ => number
  | Int32, Amd64 => (Word, constant 32) :: number ++ [(I32, constant 0)]
  | Int32, Ppc32 => (Word, constant 32) :: number
  | _, _ => (Word, constant 64) :: number
  end.

Definition padding (length : nat) : list Z :=
  let n := W - 1 - Z.of_nat length mod W in repeat 0 (Z.to_nat n) ++ [n].

Definition shown_tag (tag : Z) : Z := if tag <? 0 then - tag else Z.min tag 245.

(** A constructor from 245 on has its number in one more field. *)
Definition wide_field (tag : Z) : list Z := if 245 <=? tag then [tag] else [].
Definition is_tag (tag : Z) : bool := (0 <=? tag) && is_small tag || (-250 <=? tag) && (tag <=? -246).

Definition bytes_in {A} (chunk_of : A -> chunk) (l : list A) : Z := fold_right (fun a n => size_of_chunk T (chunk_of a) + n) 0 l.

Definition header (tag bytes : Z) : option Z :=
  let words := Z.shiftr bytes (Z.log2 W) in
  check within tag 256 && (words * W =? bytes) && within (words * 1024) (2 * half T); Some (signed T (words * 1024 + tag)).

(** * Static data *)

Definition chunk_of_item (i : item) : chunk := match i with Item ch _ => ch | Pointer _ => Word end.
Definition int_item (n : Z) := Item Word (2 * n + 1).

Definition literal_block (c : literal) : option (Z * list item) :=
  match c with
  | LNumber k n => check is_number k n; Some (box_tag k, map (fun p => Item (fst p) (snd p)) (boxed id k (raw_parts k n)))
  | LString bytes => check forallb (fun b => within b 256) bytes; Some (252, map (Item U8) (bytes ++ padding (length bytes)))
  | _ => None
  end.

Definition has_header (tag : Z) (d : cdata) : bool :=
  match header tag (bytes_in chunk_of_item (items d)) with Some h => heading d == [Item Word h] | None => false end.

Definition table_data (f : symbol) (arity : nat) := Build_cdata ConstantData [] (map Pointer (entries f arity)).

Definition hash_items (l : list item) : positive :=
  let step h i := match i with Item _ n => Z.land (33 * h + n + Z.shiftr n 20 + Z.shiftr n 42) 4194303 | _ => h end in
  Z.to_pos (Z.succ (fold_left step l 0)).

(** What the checker looks up in a unit. The [pool] is a guess at which data has some items. *)
Record lookups := { own : PM.t function; own_data : PM.t cdata; pool : PM.t (list symbol) }.

Variable U : lookups.

Definition data_is (s : symbol) (test : cdata -> bool) : bool :=
  match PM.find s (own_data U) with Some d => test d | None => false end.

Definition block_at (i : item) (s : section) (tag : Z) (test : list item -> bool) : bool :=
  match i with Pointer name => data_is name (fun d => section_of d == s && has_header tag d && test (items d)) | _ => false end.

Definition has_table (f : symbol) : bool :=
  match PM.find f (own U) with
  | Some g => closable g && data_is (table_name f) (fun d => d == table_data f (arity_of g))
  | None => false
  end.

Definition followed {A} (test : A -> item -> bool) (last : list item) :=
  fix followed (l : list A) (is : list item) : bool :=
    match l, is with
    | [], _ => is == last
    | a :: rest, i :: is' => test a i && followed rest is'
    | _, [] => false
    end.

(** The item is the value of the immutable static data [t]. *)
Fixpoint describes (t : term) (i : item) {struct t} : bool :=
  match t with
  | Op (Const (LInt n)) [] _ => is_small n && i == int_item n
  | Op (Const (LException n)) [] _ => (n <=? 12)%positive && i == Pointer (exception_symbol n)
  | Op (Const c) [] _ => match literal_block c with Some (tag, is) => block_at i ConstantData tag (equal is) | None => false end
  | Op (Global g) [] _ => data_is (cell_name g) (fun d => items d == [i])
  | Op (Block tag false) ts _ =>
      is_tag tag && block_at i ConstantData (shown_tag tag) (followed describes (map int_item (wide_field tag)) ts)
  | Op (Closure f) ts _ =>
      has_table f && block_at i ConstantData 247 (fun is =>
        match is with first :: rest => first == Pointer (table_name f) && followed describes [] ts rest | [] => false end)
  | _ => false
  end.

(** Each global has a cell. *)
Definition check_static (def : symbol * term) : bool :=
  data_is (cell_name (fst def)) (fun d =>
    match heading d, items d, snd def with
    | [], [i], Op (Block tag true) ts _ =>
        i == Pointer (data_name (fst def)) && is_tag tag &&
        block_at i RootData (shown_tag tag) (followed describes (map int_item (wide_field tag)) ts)
    | [], [i], t => describes t i
    | _, _, _ => false
    end).

Definition has_cell (g : symbol) : bool := data_is (cell_name g) (fun d => d == Build_cdata RootData [] [int_item 0]).

Definition pooled (t : term) (is : list item) : option expr :=
  try names <- PM.find (hash_items is) (pool U); option_map Address (find (fun s => describes t (Pointer s)) names).

(** * Atoms *)

Definition operation (op : binary) (a b : expr) : expr :=
  match op, a, b with
  | _, Num x, Num y =>
      match apply_binary T op (unsigned T x) (unsigned T y) with
      | Some n => if unsigned T (signed T n) =? n then Num (signed T n) else Binary op a b
      | None => Binary op a b
      end
  | Oadd, Binary Oadd x (Num m), Num n => Binary Oadd x (Num (signed T (m + n)))
  | _, _, _ => Binary op a b
  end.

Fixpoint substitute (args : list expr) (a : expr) : option expr :=
  match a with
  | Local x => nth_error args (pred (Pos.to_nat x))
  | Mem ch p a => option_map (Mem ch p) (substitute args a)
  | Unary op a => option_map (Unary op) (substitute args a)
  | Binary op a b => try a <- substitute args a; try b <- substitute args b; Some (operation op a b)
  | _ => Some a
  end.

Definition kind_of_atom (t : term) : kind :=
  match t with
  | Var x => kind_of x
  | Op (Const (LInt _)) _ _ => Immediate
  | Op (Prim p n) _ _ => result_kind p n
  | _ => Value
  end.

Definition unbox (k : kind) (a : expr) : list expr :=
  match k, T with
  | Float, _ => [Mem F64 0 a]
  | Int64, Ppc32 => [Mem Word 0 (plus a W); Mem Word 0 (plus a (2 * W))]
  | _, _ => [Mem (chunk_of_kind k) 0 (plus a W)]
  end.

(** Only the operand of a primitive, which is [loose], may be unboxed. *)
Definition convert (loose : bool) (have want : kind) (es : list expr) : option (list expr) :=
  if flows have want then Some es
  else match es with [a] => check loose && is_raw want && negb (is_raw have); Some (unbox want a) | _ => None end.

Definition literal_expr (c : literal) : option expr :=
  match c with
  | LInt n => check is_small n; Some (Num (2 * n + 1))
  | LException n => check (n <=? 12)%positive; Some (Address (exception_symbol n))
  | _ => try (_, is) <- literal_block c; pooled (Op (Const c) [] []) is
  end.

Definition raw_literal (t : term) (k : kind) : option (list expr) :=
  match t with
  | Op (Const (LNumber k' n)) [] _ => check k' == k && is_number k n; Some (map (if k == Float then Double else Num) (raw_parts k n))
  | _ => None
  end.

Definition field_of (a : expr) (i : Z) : expr := Mem Word steady (plus a (i * W)).

Definition gather {A} (f : A -> kind -> option (list expr)) :=
  fix gather (l : list A) (ks : list kind) : option (list expr) :=
    match l, ks with
    | [], [] => Some []
    | a :: rest, k :: ks' => try es <- f a k; try more <- gather rest ks'; Some (es ++ more)
    | _, _ => None
    end.

(** [places] gives the first Cminor variable of each variable. *)
Fixpoint atom (places : PM.t positive) (loose : bool) (t : term) (want : kind) {struct t} : option (list expr) :=
  match raw_literal t want with
  | Some es => Some es
  | None =>
      try es <- match t with
                | Var x => try r <- PM.find x places; Some (map Local (span r (width (kind_of x))))
                | Op (Const c) [] _ => try a <- literal_expr c; Some [a]
                | Op (Global g) [] _ => Some [field_of (Address (cell_name g)) 0]
                | Op (Captured i) [c] _ =>
                    match atom places false c Value with Some [a] => Some [field_of a (1 + Z.of_nat i)] | _ => None end
                | Op (Prim p n) ts _ =>
                    try code <- template_of T p n (map kind_of_atom ts);
                    check steps code == [];
                    try args <- gather (atom places true) ts (takes code);
                    all_some (substitute args) (yields code)
                | _ => None
                end;
      convert loose (kind_of_atom t) want es
  end.

Definition is_test (op : binary) : bool :=
  match op with
  | Oeq | One | Olt | Ole | Ogt | Oge | Oltu | Oleu | Ogtu | Ogeu | Ofeq | Ofne | Oflt | Ofle | Ofgt | Ofge => true
  | _ => false
  end.

(** The truth that [tag_int] is applied to, if [a] is that. *)
Definition untagged_test (a : expr) : option expr :=
  match a with
  | Binary Oadd (Binary Oshl (Binary op x y) one) one' =>
      check one == Num 1 && one' == Num 1 && (is_test op || op == Oand && y == Num 1); Some (Binary op x y)
  | _ => None
  end.

(** It is not zero if the boolean [a] is true. *)
Fixpoint condition (a : expr) : expr :=
  match untagged_test a, a with
  | Some test, _ => test
  | None, Binary op x y => if op == Osub && x == Num 4 then Binary Oeq (condition y) (Num 0) else Binary One a (Num 1)
  | None, _ => Binary One a (Num 1)
  end.

End Target.

(** * Statements *)

Definition beyond (r : positive) (n : nat) : positive := Nat.iter n Pos.succ r.

Fixpoint avoids (low high : positive) (a : expr) : bool :=
  match a with
  | Local x => (x <? low)%positive || (high <=? x)%positive
  | Mem _ _ a | Unary _ a => avoids low high a
  | Binary _ a b => avoids low high a && avoids low high b
  | _ => true
  end.

Fixpoint assigns (r : positive) (es : list expr) : list stmt :=
  match es with [] => [] | a :: rest => CAssign r a :: assigns (Pos.succ r) rest end.

Definition assign (r : positive) (es : list expr) : option (list stmt) :=
  check forallb (avoids r (beyond r (length es))) es; Some (assigns r es).

(** Some statements, and the first variable that is still unused. *)
Definition emitted := option (list stmt * positive).

(** Sets the variables from [r] all at once. *)
Definition move (r : positive) (es : list expr) (n : positive) : emitted :=
  match assign r es with
  | Some code => Some (code, n)
  | None =>
      check (r <=? n)%positive;
      try out <- assign n es; try back <- assign r (map Local (span n (length es))); Some (out ++ back, beyond n (length es))
  end.

(** Where a term's value goes. *)
Inductive destination := Tail (k : kind) | Into (r : positive) (k : kind) | Drop.

Definition deliver (d : destination) (have : kind) (es : list expr) (n : positive) : emitted :=
  match d with
  | Tail k => check flows have k; Some ([CReturn es], n)
  | Into r k => check flows have k; move r es n
  | Drop => Some ([], n)
  end.

Definition leave (d : destination) (l : label) : list stmt := match d with Tail _ => [] | _ => [CExit l] end.

Definition after (code : list stmt) (rest : emitted) : emitted := try (more, n) <- rest; Some (code ++ more, n).

Record scope := {
  places : PM.t positive;
  bound : positive;                                        (* All [places] are below it. *)
  landings : list (label * (label * positive * list kind));  (* Each jump's exit, and its parameters. *)
  depth : label;
  guarded : bool                                           (* It is inside a [Try]. *)
}.

Definition deeper (c : scope) (l : label) := Build_scope (places c) (bound c) (landings c) l (guarded c).
Definition guard (c : scope) := Build_scope (places c) (bound c) (landings c) (depth c) true.
Definition landing (c : scope) (l exit : label) (r : positive) (xs : list var) :=
  Build_scope (places c) (bound c) ((l, (exit, r, map kind_of xs)) :: landings c) exit (guarded c).

Fixpoint landing_of {A} (l : label) (all : list (label * A)) : option A :=
  match all with [] => None | (l', a) :: rest => if l =? l' then Some a else landing_of l rest end.

Definition goto (l : option label) : list stmt := match l with Some l => [CExit l] | None => [CRaise (Num 1)] end.

(** Exits by a key that is below [range]. [a] gives [scale] of it. *)
Definition exit_by (range : option Z) (scale : Z -> Z) (a : expr) (cases : list (Z * label)) (default : option label) : list stmt :=
  if range == Some 1 then goto (case_of 0 cases default)
  else match cases, default with
       | [], _ => goto default
       | [(_, l)], None => [CExit l]
       | _, _ => [CSwitch a (map (fun c => (scale (fst c), snd c)) cases) default]
       end.

(** The arms for ints, or those for tags. The first arm has the label [l], and each one after it has one less. *)
Fixpoint cases_for (ints : bool) (d : domain) (l : label) (arms : list (pattern * term)) : list (Z * label) :=
  match arms with
  | [] => []
  | (p, _) :: rest =>
      match key_of_pattern d p, ints with
      | KInt n, true | KTag n, false => (n, l) :: cases_for ints d (l - 1) rest
      | _, _ => cases_for ints d (l - 1) rest
      end
  end.

Definition is_if (d : domain) (arms : list (pattern * term)) : bool :=
  d == Ranges (Some 2) 0 && map fst arms == [Key (KInt 1); Key (KInt 0)].

Section Function.

Variables (A : platform) (U : lookups) (room : Z).   (* [room] is the size of the stack block. *)
Notation T := (machine_of A).
Notation W := (word_size T).

Fixpoint stores (at_offset : Z -> expr) (offset : Z) (parts : list (chunk * expr)) : list stmt :=
  match parts with
  | [] => []
  | (ch, a) :: rest => CStore ch (at_offset offset) a :: stores at_offset (offset + size_of_chunk T ch) rest
  end.

Fixpoint reloads (offset : Z) (roots : list positive) : list stmt :=
  match roots with [] => [] | x :: rest => CAssign x (Mem Word 0 (Stack offset)) :: reloads (offset + W) rest end.

(** A call that may collect. Its results are in [count] variables from the one that this gives. *)
Definition rooted (guarded : bool) (count : nat) (f : expr) (args : list expr) (roots : list positive) (n : positive) : emitted :=
  let newest := Address frames_symbol in
  let link := stores Stack 0 (map (pair Word) (Mem Word 0 newest :: Num (Z.of_nat (length roots)) :: map Local roots)) ++
              [CStore Word newest (Stack 0)] in
  let unlink := CStore Word newest (Mem Word 0 (Stack 0)) :: reloads (2 * W) roots in
  check forallb (fun x => x <? n)%positive roots;
  if negb (root_frames A) || negb guarded && roots == [] then Some ([CCall (span n count) f args roots], n) else
  check (2 + Z.of_nat (length roots)) * W <=? room;
  if guarded then Some (link ++ CTry [CCall (span (Pos.succ n) count) f args []] n (unlink ++ [CRaise (Local n)]) :: unlink, Pos.succ n)
  else Some (link ++ CCall (span n count) f args [] :: unlink, n).

Definition reserve (guarded : bool) (bytes : Z) (roots : list positive) (n : positive) : emitted :=
  check within bytes (half T);
  try (call, n) <- rooted guarded 0 (Address reserve_symbol) [Num bytes] roots n;
  if 256 * W <? bytes then Some (call, n)
  else Some ([CIf (Binary Oltu (plus (Shared Hp) (- Z.max 0 (bytes - 16 * W))) (Shared Limit)) call []], n).

(** A block to be made: its tag, and what it holds. *)
Definition plan : Type := Z * list (chunk * expr).

Definition bytes_of_plans (plans : list plan) : Z := fold_right (fun p n => W + bytes_in T fst (snd p) + n) 0 plans.

Fixpoint starts (offset : Z) (plans : list plan) : list expr :=
  match plans with [] => [] | p :: rest => plus (Shared Hp) (offset + W) :: starts (offset + W + bytes_in T fst (snd p)) rest end.

Definition with_header (p : plan) : option (list (chunk * expr)) :=
  try h <- header T (fst p) (bytes_in T fst (snd p)); Some ((Word, Num h) :: snd p).

(** Makes the blocks in room that is reserved, after setting the variables from [r] to them. *)
Definition build (r : positive) (plans : list plan) : option (list stmt) :=
  let offset := - bytes_of_plans plans in
  try parts <- all_some with_header plans;
  try names <- assign r (starts offset plans);
  Some (names ++ stores (plus (Shared Hp)) offset (concat parts) ++ [CSetHp (plus (Shared Hp) offset)]).

Definition words (es : list expr) : list (chunk * expr) := map (pair Word) es.
Definition closure_plan (f : symbol) (slots : list expr) : plan := (247, words (Address (table_name f) :: slots)).

Definition entry_for (closure : expr) (count : nat) : expr := field_of T (field_of T closure 0) (Z.of_nat count - 1).

Definition roots_in (c : scope) (roots : list var) : option (list positive) :=
  all_some (fun x => check kind_of x == Value; PM.find x (places c)) roots.

Definition all_as (c : scope) (loose : bool) (k : kind) (ts : list term) := gather (atom T U (places c) loose) ts (repeat k (length ts)).

(** The tag of the mutable block that a primitive makes of its operands, and their kind. *)
Definition made_by (p : prim) (n : Z) (count : nat) : option (Z * kind) :=
  match p, count with
  | _, O => None
  | Pmake_floats, _ => Some (floats_tag, Float)
  | Pmake_array, _ => if n =? 3 then Some (floats_tag, Float) else check (n =? 1) || (n =? 2); Some (0, Value)
  | Pmake_lazy, 1%nat => Some (- n, Value)
  | _, _ => None
  end.

Definition block_plan (c : scope) (tag : Z) (ts : list term) : option plan :=
  check is_tag T tag; try es <- all_as c false Value ts; Some (shown_tag tag, words (es ++ map (fun n => Num (2 * n + 1)) (wide_field tag))).

Definition box_kind (n : Z) : kind := if n =? 2 then Float else if n =? 3 then Int32 else Int64.

Definition plan_of (c : scope) (o : operator) (ts : list term) : option plan :=
  match o with
  | Block tag _ => block_plan c tag ts
  | Closure f => check has_table U f; option_map (closure_plan f) (all_as c false Value ts)
  | Prim p n =>
      if p == Pbox then
        let k := box_kind n in try es <- gather (atom T U (places c) false) ts [k]; Some (box_tag k, boxed T Num k es)
      else
        try (tag, k) <- made_by p n (length ts);
        if k == Float then try es <- all_as c true Float ts; Some (254, map (pair F64) es) else block_plan c tag ts
  | _ => None
  end.

Definition is_empty_array (o : operator) (ts : list term) : bool :=
  match o, ts with Prim Pmake_array _, [] => true | _, _ => false end.

(** The callee, the arguments and the kind of the result. *)
Definition callee (c : scope) (o : operator) (ts : list term) : option (expr * list expr * kind) :=
  match o with
  | Apply =>
      match all_as c false Value ts with
      | Some (f :: args) => check (1 <=? length args)%nat && (length args <=? 6)%nat; Some (entry_for f (length args), args ++ [f], Value)
      | _ => None
      end
  | Call f =>
      match PM.find f (own U) with
      | Some g => try args <- gather (atom T U (places c) false) ts (map kind_of (parameters g)); Some (Address f, args, returns g)
      | None => match ts with [] => Some (Address f, [], Value) | _ => None end
      end
  | Prim p n => try args <- all_as c false Value ts; Some (Address (runtime_symbol p), args, result_kind p n)
  | _ => None
  end.

Definition results (r : positive) (k : kind) : list expr := map Local (span r (width T k)).

Definition lower_call (c : scope) (d : destination) (o : operator) (ts : list term) (roots : list var) (n : positive) : emitted :=
  try (f, args, k) <- callee c o ts;
  if match d with Tail k' => negb (guarded c) && flows k k' | _ => false end then Some ([CTailCall f args], n) else
  try roots <- roots_in c roots;
  try (code, r) <- rooted (guarded c) (width T k) f args roots n;
  after code (deliver d k (results r k) (beyond r (width T k))).

Definition lower_block (c : scope) (d : destination) (o : operator) (ts : list term) (roots : list var) (n : positive) : emitted :=
  if is_empty_array o ts then try a <- pooled T U (Op (Block 0 false) [] []) []; deliver d Value [a] n else
  try p <- plan_of c o ts;
  try roots <- roots_in c roots;
  try (test, r) <- reserve (guarded c) (bytes_of_plans [p]) roots n;
  try code <- build r [p];
  after (test ++ code) (deliver d Value [Local r] (Pos.succ r)).

Definition lower_atom (c : scope) (d : destination) (t : term) (n : positive) : emitted :=
  let k := match d with Tail k | Into _ k => k | Drop => kind_of_atom t end in
  try es <- atom T U (places c) false t k; deliver d k es n.

Definition lower_op (c : scope) (d : destination) (o : operator) (ts : list term) (roots : list var) (n : positive) : emitted :=
  if calls o then lower_call c d o ts roots n else
  if allocates_inline o then lower_block c d o ts roots n else
  match o with
  | Raise => match gather (atom T U (places c) false) ts [Value] with Some [a] => Some ([CRaise a], n) | _ => None end
  | Jump l =>
      try (exit, r, ks) <- landing_of l (landings c);
      try es <- gather (atom T U (places c) false) ts ks;
      try (code, n) <- move r es n; Some (code ++ [CExit exit], n)
  | SetGlobal g =>
      check has_cell U g;
      try es <- gather (atom T U (places c) false) ts [Value];
      after [CCall [] (Address set_field_symbol) (Address (cell_name g) :: es) []] (deliver d Immediate [Num 1] n)
  | Prim p i =>
      try code <- template_of T p i (map kind_of_atom ts);
      if steps code == [] then lower_atom c d (Op o ts roots) n else
      check stack_need code <=? room;
      try es <- gather (atom T U (places c) true) ts (takes code);
      try operands <- assign n es;
      after (operands ++ map (move_stmt n) (steps code))
            (deliver d (result_kind p i) (map (move_expr n) (yields code)) (beyond n (length es + temporaries code)))
  | _ => lower_atom c d (Op o ts roots) n
  end.

(** Puts [xs] in scope, in the variables from [r]. No variable hides another. *)
Fixpoint declare_all (c : scope) (xs : list var) (r : positive) : option scope :=
  match xs with
  | [] => Some c
  | x :: rest =>
      let next := beyond r (width T (kind_of x)) in
      check (bound c <=? r)%positive && negb (PM.mem x (places c));
      declare_all (Build_scope (PM.add x r (places c)) next (landings c) (depth c) (guarded c)) rest next
  end.

Definition past_all (r : positive) (xs : list var) : positive := beyond r (widths T (map kind_of xs)).

(** The slots of a closure in a group whose members are in the variables from [r]. *)
Definition slot_in (c : scope) (xs : list var) (r : positive) (t : term) (k : kind) : option (list expr) :=
  match member xs t with Some i => Some [Local (beyond r i)] | None => atom T U (places c) false t k end.

Definition group_plans (c : scope) (cs : list (var * (symbol * list term))) (r : positive) : option (list plan) :=
  all_some (fun '(x, (f, ts)) =>
    check kind_of x == Value && has_table U f;
    option_map (closure_plan f) (gather (slot_in c (map fst cs) r) ts (repeat Value (length ts)))) cs.

Definition tag_at (a : expr) : expr := Mem U8 0 (plus a match T with Ppc32 => -1 | Amd64 => -8 end).
Definition untag (a : expr) : expr := Binary Osar a (Num 1).

Definition last_field (a : expr) : expr :=
  Mem Word 0 (plus (Binary Oadd a (Binary Omul (Binary Oshr (Mem Word 0 (plus a (- W))) (Num 10)) (Num W))) (- W)).

(** The subject is in the variable [x], and the one after it is free. *)
Definition tests (x : positive) (d : domain) (l : label) (arms : list (pattern * term)) (default : option label) : list stmt :=
  let ints := cases_for true d l arms in
  let tags := exit_by (Some (snd (ranges d))) id in
  let on_int := if (length ints <=? 3)%nat then exit_by (fst (ranges d)) (fun n => 2 * n + 1) (Local x) ints default
                else exit_by (fst (ranges d)) id (untag (Local x)) ints default in
  let y := Pos.succ x in
  let on_tag := if snd (ranges d) <=? 245 then tags (tag_at (Local x)) (cases_for false d l arms) default
                else CAssign y (tag_at (Local x)) :: CIf (Binary Oeq (Local y) (Num 245)) [CAssign y (untag (last_field (Local x)))] [] ::
                     tags (Local y) (cases_for false d l arms) default in
  if snd (ranges d) =? 0 then on_int
  else if fst (ranges d) == Some 0 then on_tag
  else [CIf (Binary Oand (Local x) (Num 1)) on_int on_tag].

Section Arms.

Variables (lower : scope -> destination -> term -> positive -> emitted) (c : scope) (d : destination).

(** Each arm follows the block that the tests leave to reach it. *)
Definition arm (l : label) (inner : list stmt) (t : term) (n : positive) : emitted :=
  try (code, n) <- lower (deeper c (l - 1)) d t n; Some (CBlock l inner :: code ++ leave d (depth c + 1), n).

Fixpoint all_arms (l : label) (inner : list stmt) (arms : list (pattern * term)) (n : positive) : emitted :=
  match arms with
  | [] => Some (inner, n)
  | (_, t) :: rest => try (code, n) <- arm l inner t n; all_arms (l - 1) code rest n
  end.

End Arms.

(** [n] is the first variable that is unused. *)
Fixpoint lower (c : scope) (d : destination) (t : term) (n : positive) {struct t} : emitted :=
  let finish := depth c + 1 in
  check (bound c <=? n)%positive;
  match t with
  | Var _ => lower_atom c d t n
  | Op o ts roots => lower_op c d o ts roots n
  | Let None a b => try (code, n) <- lower c Drop a n; after code (lower c d b n)
  | Let (Some x) a b =>
      try c' <- declare_all c [x] n;
      try (code, n) <- lower c (Into n (kind_of x)) a (past_all n [x]);
      after code (lower c' d b n)
  | LetClosures cs roots body =>
      try roots <- roots_in c roots;
      try sizes <- group_plans c cs n;
      try (test, r) <- reserve (guarded c) (bytes_of_plans sizes) roots n;
      try plans <- group_plans c cs r;
      check bytes_of_plans plans =? bytes_of_plans sizes;
      try code <- build r plans;
      try c' <- declare_all c (map fst cs) r;
      after (test ++ code) (lower c' d body (past_all r (map fst cs)))
  | Case subject dom arms default =>
      match atom T U (places c) false subject Value, is_if dom arms, arms with
      | Some [a], true, [(_, yes); (_, no)] =>
          try (yes, n) <- lower c d yes n; try (no, n) <- lower c d no n; Some ([CIf (condition a) yes no], n)
      | Some [a], false, _ =>
          let last := match default with Some _ => Some (finish + 1) | None => None end in
          let first := finish + Z.of_nat (length arms) + match default with Some _ => 1 | None => 0 end in
          try (code, n') <- all_arms lower c d first (CAssign n a :: tests n dom first arms last) arms (beyond n 2);
          try (code, n') <- match default with Some t => arm lower c d (finish + 1) code t n' | None => Some (code, n') end;
          Some ([CBlock finish code], n')
      | _, _, _ => None
      end
  | Join l xs body handler =>
      try c' <- declare_all (deeper c finish) xs n;
      try (body, n') <- lower (landing c l (finish + 1) n xs) d body (past_all n xs);
      try (handler, n') <- lower c' d handler n';
      Some ([CBlock finish (CBlock (finish + 1) (body ++ leave d finish) :: handler)], n')
  | Loop l xs initial body =>
      try es <- gather (atom T U (places c) false) initial (map kind_of xs);
      try start <- assign n es;
      try c' <- declare_all (landing c l (finish + 1) n xs) xs n;
      try (body, n') <- lower c' d body (past_all n xs);
      Some (start ++ [CBlock finish [CLoop (finish + 1) (body ++ leave d finish)]], n')
  | Try body x handler =>
      check kind_of x == Value;
      try c' <- declare_all c [x] n;
      try (body, n') <- lower (guard c) d body (Pos.succ n);
      try (handler, n') <- lower c' d handler n';
      Some ([CTry body n handler], n')
  | Fun _ _ | LetRec _ _ => None
  end.

Definition no_scope := Build_scope (PM.empty positive) 1 [] 0 false.

(** Another unit may call a function that has no parameter, and takes a value from it. *)
Definition lower_function (f : function) : option routine :=
  check (0 <=? room) && (negb (parameters f == []) || flows (returns f) Value);
  try c <- declare_all no_scope (parameters f) 1;
  try (body, _) <- lower c (Tail (returns f)) (code f) (past_all 1 (parameters f));
  Some (Build_routine (widths T (map kind_of (parameters f))) room body).

(** * The code that gives a closure too few or too many arguments

    Each routine takes its arguments in the variables from 1, and then the closure. *)

Definition too_few (wanted given : nat) : option (list stmt) :=
  let held := span 1 (S given) in
  let p := closure_plan (rest_name wanted given) (map Local held) in
  try (test, r) <- reserve false (bytes_of_plans [p]) held (beyond 1 (S given));
  try code <- build r [p];
  Some (test ++ code ++ [CReturn [Local r]]).

Definition the_rest (wanted given : nat) : option (list stmt) :=
  let slot i := field_of T (Local (beyond 1 (wanted - given))) (1 + Z.of_nat i) in
  Some [CTailCall (entry_for (slot given) wanted) ((map slot (seq 0 given) ++ map Local (span 1 (wanted - given))) ++ [slot given])].

Definition too_many (wanted given : nat) : option (list stmt) :=
  let f := Local (beyond 1 given) in
  let g := beyond 1 (S given) in
  let others := span (beyond 1 wanted) (given - wanted) in
  try (call, r) <- rooted false 1 (entry_for f wanted) (map Local (span 1 wanted) ++ [f]) others (Pos.succ g);
  Some (call ++ [CAssign g (Local r); CTailCall (entry_for (Local g) (given - wanted)) (map Local others ++ [Local g])]).

End Function.

(** * Units *)

Definition lookups_in (m : module) (u : cunit) : lookups :=
  let add d pool := let h := hash_items (items (snd d)) in
                    PM.add h (fst d :: match PM.find h pool with Some names => names | None => [] end) pool in
  let is_literal d := forallb (fun i => match i with Item _ _ => true | _ => false end) (items (snd d)) in
  {| own := table (functions m); own_data := table (static_data u); pool := fold_right add (PM.empty _) (filter is_literal (static_data u)) |}.

Definition check_unit (A : platform) (m : module) (u : cunit) : verdict :=
  let U := lookups_in m u in
  judge_each (check_static (machine_of A) U) (map (fun def => (fst def, def)) (statics m)) >>>
  judge_pairs (fun f r => lower_function A U (stack_bytes r) f == Some r) (functions m) (routines u).

Definition has_routine (u : cunit) (name : symbol) (count : nat) (code : Z -> option (list stmt)) : bool :=
  existsb (fun r => fst r == name && parameter_count (snd r) == S count && (0 <=? stack_bytes (snd r)) &&
                    code (stack_bytes (snd r)) == Some (statements (snd r))) (routines u).

Definition has_helper (A : platform) (u : cunit) (wanted given : nat) : bool :=
  let rest := rest_name wanted given in
  match (given ?= wanted)%nat with
  | Eq => true
  | Gt => has_routine u (helper_name wanted given) given (fun room => too_many A room wanted given)
  | Lt => has_routine u (helper_name wanted given) given (fun room => too_few A room wanted given) &&
          has_routine u rest (wanted - given) (fun _ => the_rest A wanted given) &&
          existsb (equal (table_name rest, table_data rest (wanted - given))) (static_data u)
  end.

(** The unit #Apply, which every program links. *)
Definition check_helpers (A : platform) (u : cunit) : verdict :=
  if forallb (fun wanted => forallb (has_helper A u wanted) (seq 1 6)) (seq 1 6) then Accepted else Rejected helpers_name.

Definition check_cminor (A : platform) (m : module) (u : cunit) : verdict :=
  check_unit A m u >>> if module_name m == helpers_name then check_helpers A u else Accepted.
