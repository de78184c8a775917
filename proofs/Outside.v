(** The scripts of what the system and the collector decide: raw system calls, weak cells and calls of C.

    The semantics frees nothing. So the world says whether a cell has lost its key, and which finaliser
    is due. It may say so of a key that is still held: a theorem about all worlds covers every collector. *)

From Mlc Require Export Scripting.
Local Open Scope Z_scope.

(** The register of a list that is being walked, and that of its head. *)
Definition cursor : register := 8%positive.
Definition item : register := 9%positive.

(** Folds [step] over the list in field [i] of [holder], with each element in [item]. *)
Definition fold_list {S} (holder : operand) (i : Z) (step : S -> (S -> script) -> script) (s : S) (k : S -> script) : script :=
  get _ <- Load cursor holder i;
  until_done (fun s again =>
    get rest <- Inspect (Reg cursor);
    match rest with
    | SInt _ => k s
    | _ => get _ <- Load item (Reg cursor) 0; get _ <- Load cursor (Reg cursor) 1; step s again
    end) s.

(** * System calls *)

Definition spell_string (x : operand) (k : list Z -> script) := get bytes <- bytes_in x; k (Z.of_nat (length bytes) :: bytes).

(** The parts of an argument, whose type is [Linux.argument] of the library. *)
Definition content : register := 10%positive.
Definition element : register := 11%positive.
Definition buffer_tag := 3.

(** The constructor of the argument in [item], and the offset if it is a buffer. Its first field goes to [content]. *)
Definition argument_in (k : Z * Z -> script) : script :=
  get (tag, _) <- block_in (Reg item); get _ <- Load content (Reg item) 0;
  if tag =? buffer_tag then get _ <- Load scratch (Reg item) 1; get offset <- int_in (Reg scratch); k (tag, offset) else k (tag, 0).

Definition spell_argument (k : list Z -> script) : script :=
  let x := Reg content in
  get (tag, offset) <- argument_in;
  let k parts := k (tag :: parts) in
  match tag with
  | 0 => get n <- int_in x; k [n]
  | 1 => spell_string x k
  | 2 => get n <- number_in Int64 x; k [n]
  | 3 => get size <- length_in x; get bytes <- bytes_from x offset (size - offset); k (size - offset :: bytes)
  | 4 => get size <- size_if scanned x;
         fold_below size (fun i before k => get _ <- Load element x i; get more <- spell_string (Reg element); k (before ++ more)) [size] k
  | _ => Refuse
  end.

(** The question has the name and all the arguments. After its result, the answer has for each buffer
    in turn a count, and that many bytes to store there. *)
Definition raw_call (give : Z -> script) : script :=
  let arguments {S} := @fold_list S (Reg made) 0 in
  get _ <- Build made 0 [second];
  get name <- spell_string first;
  get all <- arguments (fun before k => get more <- spell_argument; k (before ++ more)) name;
  get (result, written) <- ask_for Psys_call all;
  get _ <- arguments (fun written k =>
    get (tag, offset) <- argument_in;
    if negb (tag =? buffer_tag) then k written else
    let count := Z.to_nat (hd 0 written) in
    get _ <- store_all (Reg content) offset (map byte (firstn count (tl written))); k (skipn count (tl written))) written;
  give result.

(** * Weak cells: abstract blocks of a key, data and a kind *)

Definition ephemeron := 0.
Definition last_finaliser := 2.

(** The second field of this block lists the cells of all finalisers, the latest first. *)
Definition finalisers := Lit (LException exception_counter).

Definition weak_create : script :=
  get kind <- int_in first;
  get _ <- Allocate made abstract_tag 3 first; get _ <- store_all (Reg made) 0 [second; third];
  if kind =? ephemeron then Give (Reg made) else
  get _ <- Load cursor finalisers 1; get _ <- Build cursor 0 [Reg made; Reg cursor]; get _ <- Store finalisers 1 (Reg cursor); Give (Reg made).

Definition weak_get : script :=
  get _ <- size_if (Z.eqb abstract_tag) first; get i <- int_in second; get (lost, _) <- ask_for Pweak_get [];
  if negb (within i 2) then Refuse else if lost =? 0 then get _ <- Load scratch first i; Give (Reg scratch) else Give third.

(** The answer is a place in the list of finalisers, from 1. Any other means that none is due. *)
Definition weak_next_due : script :=
  get (due, _) <- ask_for Pweak_next_due [];
  if due =? 0 then give_unit else
  fold_list finalisers 1 (fun place next =>
    if negb (place =? due) then next (Z.succ place) else
    get _ <- Load scratch (Reg item) 2; get kind <- int_in (Reg scratch);
    get _ <- store_all (Reg item) 0 (if kind =? last_finaliser then [int 0] else []); Give (Reg item)) 1 (fun _ => give_unit).

(** * Calls of C

    Only one that takes and gives numbers and strings, and leaves the program's heap alone. *)

Definition spell_value (x : operand) (k : list Z -> script) : script :=
  get s <- Inspect x;
  match s with
  | SInt n => k [0; n]
  | SNumber Float n => k [1; n]
  | SNumber Int32 n => k [2; n]
  | SNumber Int64 n => k [3; n]
  | _ => get bytes <- spell_string x; k (4 :: bytes)
  end.

(** The answer spells the result as the question does each operand. *)
Definition c_call (count : nat) (give_int : Z -> script) : script :=
  let ask all :=
    get (sort, parts) <- ask_for Pc_call all;
    let n := hd 0 parts in
    match sort with
    | 0 => give_int n
    | 1 => give_number Float (wrap 64 n)
    | 2 => give_number Int32 (wrap 32 n)
    | 3 => give_number Int64 (wrap 64 n)
    | _ => get _ <- Allocate made string_tag (Z.of_nat (length (tl parts))) (int 0);
           get _ <- store_all (Reg made) 0 (map byte (tl parts)); Give (Reg made)
    end in
  get _ <- Build item 0 (map (fun i => Reg (Pos.of_succ_nat i)) (seq 0 count));
  fold_below (Z.of_nat count) (fun i before k => get _ <- Load content (Reg item) i; get more <- spell_value (Reg content); k (before ++ more)) [] ask.
