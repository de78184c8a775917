(** Cminor: its syntax, and an interpreter with fuel.

    A word is a number below 2^32 or 2^64, and a float is its 64 bits. Memory is one array of
    bytes, in which every address can be read and written. Fuel bounds the depth of calls, tail
    calls included, and the turns of each loop. The runtime is a parameter: see [Runtime.v].
    [mlcheck/cminor_reader.ml] says how a file becomes a [cunit]. *)

From Coq Require Import String.
From Mlc Require Export Semantics Doubles.
Import List.
Local Open Scope Z_scope.

Notation "'named' s" := ltac:(let n := eval compute in (symbol_of (bytes_of s%string)) in exact n) (at level 10, only parsing).

(** * Syntax *)

Inductive target := Ppc32 | Amd64.

(** What a unit is compiled for. Without [root_frames], calls list their roots. *)
Record platform := { machine_of : target; root_frames : bool }.

Inductive chunk := Word | U8 | U16 | I32 | F64.
Inductive shared := Hp | Limit | YoungStart | YoungSize.

Inductive unary := Ofneg | Ofabs | Ofsqrt | Ofloat_of_word | Oword_of_float.

Inductive binary :=
  | Oadd | Osub | Omul | Omul_high | Odiv | Omod | Oand | Oor | Oxor | Oshl | Oshr | Osar
  | Oeq | One | Olt | Ole | Ogt | Oge | Oltu | Oleu | Ogtu | Ogeu
  | Ofadd | Ofsub | Ofmul | Ofdiv | Ofeq | Ofne | Oflt | Ofle | Ofgt | Ofge.

Inductive expr :=
  | Local (x : positive)
  | Num (n : Z)
  | Double (bits : Z)
  | Address (s : symbol)
  | Stack (offset : Z)                             (* An address in the function's stack block. *)
  | Shared (r : shared)
  | Mem (ch : chunk) (promise : Z) (a : expr)      (* The promise is for the back end, and has no meaning here. *)
  | Unary (op : unary) (a : expr)
  | Binary (op : binary) (a b : expr).

(** The label of a block or a loop is how many are around its body. *)
Inductive stmt :=
  | CAssign (x : positive) (e : expr)
  | CSetHp (e : expr)
  | CStore (ch : chunk) (a e : expr)
  | CCall (results : list positive) (f : expr) (args : list expr) (roots : list positive)
  | CTailCall (f : expr) (args : list expr)        (* It stands in the body of no [CTry]. *)
  | CReturn (es : list expr)
  | CRaise (e : expr)
  | CTry (body : list stmt) (x : positive) (handler : list stmt)
  | CIf (test : expr) (yes no : list stmt)
  | CSwitch (e : expr) (cases : list (Z * label)) (default : option label)
  | CBlock (l : label) (body : list stmt)
  | CLoop (l : label) (body : list stmt)
  | CExit (l : label).

(** The parameters are the variables from 1. *)
Record routine := { parameter_count : nat; stack_bytes : Z; statements : list stmt }.

Inductive item := Item (ch : chunk) (n : Z) | Pointer (s : symbol).
Inductive section := ConstantData | MutableData | RootData.

(** The [heading] lies just before the address for which the name stands. *)
Record cdata := { section_of : section; heading : list item; items : list item }.

Record cunit := { routines : list (symbol * routine); static_data : list (symbol * cdata) }.

(** [n] variables from [x]. *)
Fixpoint span (x : positive) (n : nat) : list positive :=
  match n with O => [] | S n => x :: span (Pos.succ x) n end.

(** * Words and memory *)

Definition memory := PM.t Z.

Definition slot (a : Z) : positive := match a with 0 => xH | Zpos p => xO p | Zneg p => xI p end.
Definition byte_at (m : memory) (a : Z) : Z := match PM.find (slot a) m with Some b => Z.land b 255 | None => 0 end.

(** [n] bytes, from the least significant. *)
Fixpoint read_bytes (m : memory) (a step : Z) (n : nat) : Z :=
  match n with O => 0 | S n => byte_at m a + 256 * read_bytes m (a + step) step n end.

Fixpoint write_bytes (m : memory) (a step : Z) (n : nat) (v : Z) : memory :=
  match n with O => m | S n => PM.add (slot a) v (write_bytes m (a + step) step n (Z.shiftr v 8)) end.

Section Target.

Variable T : target.

Definition word_size : Z := match T with Ppc32 => 4 | Amd64 => 8 end.
Definition word_width : Z := match T with Ppc32 => 32 | Amd64 => 64 end.
Definition half : Z := Eval compute in match T with Ppc32 => 2 ^ 31 | Amd64 => 2 ^ 63 end.

Definition unsigned (n : Z) : Z := Z.land n (2 * half - 1).
Definition signed (n : Z) : Z := unsigned (n + half) - half.

Definition size_of_chunk (ch : chunk) : Z :=
  match ch with Word => word_size | U8 => 1 | U16 => 2 | I32 => 4 | F64 => 8 end.

(** What is read back after [n] is stored. *)
Definition narrow (ch : chunk) (n : Z) : Z :=
  match ch with
  | Word => unsigned n
  | U8 => n mod 256
  | U16 => n mod 65536
  | I32 => unsigned ((n + 2147483648) mod 4294967296 - 2147483648)
  | F64 => n mod 18446744073709551616
  end.

(** ppc32 is big-endian. *)
Definition direction : Z := match T with Ppc32 => -1 | Amd64 => 1 end.
Definition lowest (ch : chunk) (a : Z) : Z := match T with Ppc32 => a + size_of_chunk ch - 1 | Amd64 => a end.

Definition peek (ch : chunk) (m : memory) (a : Z) : Z :=
  narrow ch (read_bytes m (lowest ch a) direction (Z.to_nat (size_of_chunk ch))).

Definition poke (ch : chunk) (m : memory) (a v : Z) : memory :=
  write_bytes m (lowest ch a) direction (Z.to_nat (size_of_chunk ch)) v.

Definition on_double (f : Z -> Z) (a : Z) : Z := narrow F64 (f (wrap 64 a)).

(** An operation whose result Cminor leaves open has none. *)
Definition apply_unary (op : unary) (a : Z) : option Z :=
  match op with
  | Ofneg => Some (on_double negated a)
  | Ofabs => Some (on_double absolute a)
  | Ofsqrt => Some (on_double square_root a)
  | Ofloat_of_word => Some (narrow F64 (of_int (signed a)))
  | Oword_of_float =>
      match truncated (wrap 64 a) with Some n => if signed n =? n then Some (unsigned n) else None | None => None end
  end.

Definition apply_binary (op : binary) (a b : Z) : option Z :=
  let word n := Some (unsigned n) in
  let truth (t : bool) := Some (if t then 1 else 0) in
  let divide f := if (unsigned b =? 0) || (signed a =? - half) && (signed b =? -1) then None else word (f (signed a) (signed b)) in
  let shift f n := if within b word_width then word (f n b) else None in
  let float f := Some (on_double (fun a => arithmetic f a (wrap 64 b)) a) in
  let ordered lt eq gt nan :=
    truth match order (wrap 64 a) (wrap 64 b) with Some Lt => lt | Some Eq => eq | Some Gt => gt | None => nan end in
  match op with
  | Oadd => word (a + b)
  | Osub => word (a - b)
  | Omul => word (a * b)
  | Omul_high => word (Z.shiftr (a * b) word_width)
  | Odiv => divide Z.quot
  | Omod => divide Z.rem
  | Oand => word (Z.land a b)
  | Oor => word (Z.lor a b)
  | Oxor => word (Z.lxor a b)
  | Oshl => shift Z.shiftl a
  | Oshr => shift Z.shiftr a
  | Osar => shift Z.shiftr (signed a)
  | Oeq => truth (unsigned a =? unsigned b)
  | One => truth (negb (unsigned a =? unsigned b))
  | Olt => truth (signed a <? signed b)
  | Ole => truth (signed a <=? signed b)
  | Ogt => truth (signed b <? signed a)
  | Oge => truth (signed b <=? signed a)
  | Oltu => truth (a <? b)
  | Oleu => truth (a <=? b)
  | Ogtu => truth (b <? a)
  | Ogeu => truth (b <=? a)
  | Ofadd => float SFadd
  | Ofsub => float SFsub
  | Ofmul => float SFmul
  | Ofdiv => float SFdiv
  | Ofeq => ordered false true false false
  | Ofne => ordered true false true true
  | Oflt => ordered true false false false
  | Ofle => ordered true true false false
  | Ofgt => ordered false false true false
  | Ofge => ordered false true true false
  end.

End Target.

(** * States *)

Record machine := {
  ram : memory;
  hp : Z;
  limit : Z;
  nursery : Z * Z;
  dialogue : history;
  saved : list (list Z)    (* The roots of the calls that wait, which frame descriptors let the collector read and change. *)
}.

Definition with_ram (m : memory) (t : machine) := Build_machine m (hp t) (limit t) (nursery t) (dialogue t) (saved t).
Definition with_hp (a : Z) (t : machine) := Build_machine (ram t) a (limit t) (nursery t) (dialogue t) (saved t).
Definition with_saved (r : list (list Z)) (t : machine) := Build_machine (ram t) (hp t) (limit t) (nursery t) (dialogue t) r.

Definition locals := PM.t Z.

(** Values that are left over are dropped. *)
Fixpoint set_all (xs : list positive) (ws : list Z) (e : locals) : option locals :=
  match xs, ws with
  | [], _ => Some e
  | x :: xs', w :: ws' => set_all xs' ws' (PM.add x w e)
  | _, [] => None
  end.

Inductive reply := Gives (ws : list Z) | Raises (w : Z).
Inductive flow := Falls | Exits (l : label) | Leaves (r : reply).

(** [Exhausted] is the lack of heap or stack. *)
Inductive progress (A : Type) := Goes (a : A) (t : machine) | Halts (o : outcome) | Exhausted.
Arguments Goes {A}.
Arguments Halts {A}.
Arguments Exhausted {A}.

Definition proceed {A B} (p : progress A) (k : A -> machine -> progress B) : progress B :=
  match p with Goes a t => k a t | Halts o => Halts o | Exhausted => Exhausted end.

Definition granted {A B} (o : option A) (k : A -> progress B) : progress B :=
  match o with Some a => k a | None => Halts GoesWrong end.

(** A program as it is linked and loaded. A call of an address that has no routine is one of the runtime. *)
Record process := {
  platform_of : platform;
  symbol_at : symbol -> Z;
  routine_at : Z -> option routine;
  runtime : world -> Z -> list Z -> machine -> progress reply;
  stack_low : Z;
  stack_top : Z;
  initial : machine
}.

(** * Execution *)

Definition action := locals -> machine -> progress (flow * locals).

Definition in_order {A} (step : A -> action) :=
  fix in_order (l : list A) : action := fun e t =>
    match l with
    | [] => Goes (Falls, e) t
    | a :: rest => proceed (step a e t) (fun r t => match fst r with Falls => in_order rest (snd r) t | _ => Goes r t end)
    end.

Definition exits_to (l : label) (f : flow) : bool := match f with Exits l' => l' =? l | _ => false end.

Fixpoint turn (turns : nat) (l : label) (body : action) : action := fun e t =>
  match turns with
  | O => Halts Unfinished
  | S n => proceed (body e t) (fun r t =>
      if match fst r with Falls => true | f => exits_to l f end then turn n l body (snd r) t else Goes r t)
  end.

Fixpoint case_of (n : Z) (cases : list (Z * label)) (default : option label) : option label :=
  match cases with [] => default | (k, l) :: rest => if k =? n then Some l else case_of n rest default end.

Section Process.

Variables (X : process) (w : world).
Notation T := (machine_of (platform_of X)).

(** [frame] is the address of the stack block. *)
Fixpoint value_of (frame : Z) (e : locals) (t : machine) (a : expr) : option Z :=
  match a with
  | Local x => PM.find x e
  | Num n => Some (unsigned T n)
  | Double bits => Some (narrow T F64 bits)
  | Address s => Some (unsigned T (symbol_at X s))
  | Stack offset => Some (unsigned T (frame + offset))
  | Shared r => Some match r with Hp => hp t | Limit => limit t | YoungStart => fst (nursery t) | YoungSize => snd (nursery t) end
  | Mem ch _ a => option_map (peek T ch (ram t)) (value_of frame e t a)
  | Unary op a => match value_of frame e t a with Some x => apply_unary T op x | None => None end
  | Binary op a b => match value_of frame e t a, value_of frame e t b with Some x, Some y => apply_binary T op x y | _, _ => None end
  end.

Definition values_of frame e t := all_some (value_of frame e t).

(** The roots of a call are saved while it runs, and are then read back. *)
Definition keeping (roots : list positive) (e : locals) (t : machine) (callee : machine -> progress reply) : progress (reply * locals) :=
  match roots with
  | [] => proceed (callee t) (fun r => Goes (r, e))
  | _ => granted (all_some (fun x => PM.find x e) roots) (fun ws =>
         proceed (callee (with_saved (ws :: saved t) t)) (fun r t =>
         granted (hd_error (saved t)) (fun ws => granted (set_all roots ws e) (fun e => Goes (r, e) (with_saved (tl (saved t)) t)))))
  end.

Section Statements.

(** The stack block lies from [frame] up to [sp]. [call] takes the stack pointer, the callee and its arguments. *)
Variables (fuel : nat) (call : Z -> Z -> list Z -> machine -> progress reply) (sp frame : Z).

Fixpoint execute (s : stmt) : action := fun e t =>
  let one {B} a := @granted Z B (value_of frame e t a) in
  let all {B} l := @granted (list Z) B (values_of frame e t l) in
  match s with
  | CAssign x a => one a (fun v => Goes (Falls, PM.add x v e) t)
  | CSetHp a => one a (fun v => Goes (Falls, e) (with_hp v t))
  | CStore ch a b => one a (fun a => one b (fun v => Goes (Falls, e) (with_ram (poke T ch (ram t) a v) t)))
  | CCall results f args roots =>
      one f (fun f => all args (fun vs => proceed (keeping roots e t (call frame f vs)) (fun r t =>
      match fst r with
      | Gives ws => granted (set_all results ws (snd r)) (fun e => Goes (Falls, e) t)
      | Raises _ => Goes (Leaves (fst r), snd r) t
      end)))
  | CTailCall f args => one f (fun f => all args (fun vs => proceed (call sp f vs t) (fun r => Goes (Leaves r, e))))
  | CReturn l => all l (fun vs => Goes (Leaves (Gives vs), e) t)
  | CRaise a => one a (fun v => Goes (Leaves (Raises v), e) t)
  | CTry body x handler =>
      proceed (in_order execute body e t) (fun r t =>
      match fst r with Leaves (Raises v) => in_order execute handler (PM.add x v (snd r)) t | _ => Goes r t end)
  | CIf a yes no => one a (fun v => if v =? 0 then in_order execute no e t else in_order execute yes e t)
  | CSwitch a cases default => one a (fun v => granted (case_of (signed T v) cases default) (fun l => Goes (Exits l, e) t))
  | CBlock l body => proceed (in_order execute body e t) (fun r => Goes (if exits_to l (fst r) then (Falls, snd r) else r))
  | CLoop l body => turn fuel l (in_order execute body) e t
  | CExit l => Goes (Exits l, e) t
  end.

End Statements.

Fixpoint invoke (fuel : nat) (sp f : Z) (args : list Z) (t : machine) {struct fuel} : progress reply :=
  match routine_at X f, fuel with
  | None, _ => runtime X w f args t
  | Some _, O => Halts Unfinished
  | Some r, S n =>
      let frame := sp - stack_bytes r in
      if frame <? stack_low X then Exhausted else
      granted (set_all (span 1 (parameter_count r)) args (PM.empty Z)) (fun e =>
      proceed (in_order (execute n (invoke n) sp frame) (statements r) e t) (fun r t =>
      match fst r with Leaves r => Goes r t | _ => Halts GoesWrong end))
  end.

(** [None] if the heap or the stack runs out. *)
Definition run_process (fuel : nat) : option outcome :=
  match invoke fuel (stack_top X) (unsigned T (symbol_at X main)) [] (initial X) with
  | Goes (Gives _) t => Some (Ends Returned (dialogue t))
  | Goes (Raises _) t => Some (Ends Uncaught (dialogue t))
  | Halts o => Some o
  | Exhausted => None
  end.

End Process.
