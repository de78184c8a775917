(** The scripts of polymorphic comparison and hashing.

    Neither covers a bigarray, and hashing does not cover a constructor whose number is 245 or more. *)

From Coq Require Import String.
From Mlc Require Export Scripting.
Import List.
Local Open Scope Z_scope.

Fixpoint compare_bytes (a b : list Z) : comparison :=
  match a, b with
  | [], [] => Eq
  | [], _ => Lt
  | _, [] => Gt
  | x :: a', y :: b' => match x ?= y with Eq => compare_bytes a' b' | c => c end
  end.

Definition compare_strings (x y : operand) (k : comparison -> script) :=
  get a <- bytes_in x; get b <- bytes_in y; k (compare_bytes a b).

(** Looks through lazy values that have been forced. *)
Definition forced (r : register) (k : shape -> script) : script :=
  get s <- Inspect (Reg r);
  until_done (fun s again => match s with
                             | SBlock tag _ _ => if tag =? forward_tag then Load r (Reg r) 0 again else k s
                             | _ => k s
                             end) s.

(** The blocks in the registers [r] and [r + 1] have fields from [i] below [size] yet to compare. *)
Definition pending : Type := register * Z * Z.

(** Compares the two operands depth first. It gives [None] at a nan, unless it is [total]. *)
Definition compare_values (total : bool) (finish : option comparison -> script) : script :=
  let step (stack : list pending) (again : list pending -> script) :=
    match stack with
    | [] => finish (Some Eq)
    | (parent, i, size) :: below =>
        let r := (parent + 2)%positive in
        let x := Reg r in
        let y := Reg (Pos.succ r) in
        let rest := if Z.succ i <? size then (parent, Z.succ i, size) :: below else below in
        let unless c k := match c with Eq => k tt | _ => finish (Some c) end in
        let leaf c := get _ <- unless c; again rest in
        get _ <- Load r (Reg parent) i; get _ <- Load (Pos.succ r) (Reg (Pos.succ parent)) i;
        get a <- forced r; get b <- forced (Pos.succ r);
        get one <- Same x y;
        if total && one then again rest else
        match a, b, visible_tag a, visible_tag b with
        | (SInt m | SNumber Value m), (SInt n | SNumber Value n), _, _ => leaf (m ?= n)
        | _, _, None, _ => leaf Lt
        | _, _, _, None => leaf Gt
        | _, _, Some t, Some u =>
            get _ <- unless (t ?= u);
            match a, b with
            | SNumber Float m, SNumber _ n =>
                if total then leaf (total_order m n) else match order m n with Some c => leaf c | None => finish None end
            | SNumber Int32 m, SNumber Int32 n | SNumber Int64 m, SNumber Int64 n => leaf (m ?= n)
            | SNumber _ _, _ => Refuse
            | SBlock t m _, SBlock u n _ =>
                if t =? string_tag then compare_strings x y leaf
                else if t =? abstract_tag then invalid "compare: abstract value"
                else if t =? view_tag then Refuse
                else if t =? exception_tag then
                  get _ <- Load r x 1; get _ <- Load (Pos.succ r) y 1; get m <- int_in x; get n <- int_in y; leaf (m ?= n)
                else get _ <- unless (t ?= u); get _ <- unless (m ?= n); again (if 0 <? m then (r, 0, m) :: rest else rest)
            | _, _ => get one <- if total then identical x y else fun k => k false;
                      if one then again rest else invalid "compare: functional value"
            end
        end
    end in
  get _ <- Build 8%positive 0 [first]; get _ <- Build 9%positive 0 [second]; until_done step [(8%positive, 0, 1)].

(** * MurmurHash3, on which OCaml's hash is built *)

Definition low32 (n : Z) := Z.land n 4294967295.
Definition rotate (n places : Z) := Z.lor (low32 (Z.shiftl n places)) (Z.shiftr n (32 - places)).

Definition mix (h word : Z) : Z :=
  let word := low32 (rotate (low32 (low32 word * 0xcc9e2d51)) 15 * 0x1b873593) in
  low32 (rotate (Z.lxor h word) 13 * 5 + 0xe6546b64).

Definition mix_integer (h n : Z) := mix h (Z.lxor (Z.lxor (Z.shiftr n 32) (Z.shiftr n 63)) n).

Definition mix_float (h bits : Z) :=
  let bits := if is_nan bits then 0x7ff0000000000001 else if absolute bits =? 0 then 0 else bits in
  mix (mix h bits) (Z.shiftr bits 32).

Fixpoint mix_bytes (h : Z) (bytes : list Z) : Z :=
  let word := fold_right (fun b rest => b + 256 * rest) 0 in
  match bytes with
  | [] => h
  | a :: b :: c :: d :: rest => mix_bytes (mix h (word [a; b; c; d])) rest
  | _ => mix h (word bytes)
  end.

(** The magnitude of an integer of any size is mixed in pieces of 64 bits. *)
Definition hash_integer (n : Z) : Z :=
  let piece '(h, rest) := (mix (mix h rest) (Z.shiftr rest 32), Z.shiftr rest 64) in
  if n =? 0 then 0 else low32 (fst (Z.iter (Z.log2 (Z.abs n) / 64 + 1) piece (0, Z.abs n)) + Z.b2z (n <? 0)).

Definition finish_hash (h : Z) : Z :=
  let fold h places := Z.lxor h (Z.shiftr h places) in
  Z.land (fold (low32 (fold (low32 (fold h 16 * 0x85ebca6b)) 13 * 0xc2b2ae35)) 16) (Z.ones 30).

(** Visits a value breadth first, with the queue in the registers from 8. A closure counts, but is not mixed. *)
Definition hash : script :=
  get meaningful <- int_in first; get total <- int_in second; get seed <- int_in third;
  let total := if within total 257 then total else 256 in
  let place i := Z.to_pos (8 + i) in
  let step '(h, budget, i, queued) again :=
    if (queued <=? i) || (budget <=? 0) then give_int (finish_hash h) else
    let x := Reg (place i) in
    let leaf h := again (h, budget - 1, Z.succ i, queued) in
    get s <- forced (place i);
    match s with
    | SInt n => leaf (mix_integer h (2 * n + 1))
    | SNumber Float n => leaf (mix_float h n)
    | SNumber Int32 n => leaf (mix h n)
    | SNumber Value n => leaf (mix h (hash_integer n))
    | SNumber _ n => leaf (mix h (Z.lxor (Z.shiftr n 32) n))
    | SFunction => leaf h
    | SBlock tag size _ =>
        if tag =? string_tag then get bytes <- bytes_in x; leaf (Z.lxor (mix_bytes h bytes) size)
        else if tag =? exception_tag then get _ <- Load scratch x 1; get n <- int_in (Reg scratch); leaf (mix_integer h n)
        else if tag =? abstract_tag then again (h, budget, Z.succ i, queued)
        else if (245 <=? tag) || (tag =? view_tag) then Refuse
        else if tag =? floats_tag then
          let n := Z.min budget size in
          get h <- fold_below n (fun j h k => get _ <- Load scratch x j; get f <- number_in Float (Reg scratch); k (mix_float h f)) h;
          again (h, budget - n, Z.succ i, queued)
        else
          let n := Z.min size (Z.max (total - queued) 0) in
          get _ <- for_below n (fun j k => get _ <- Load (place (queued + j)) x j; k tt);
          again (mix h (Z.shiftl size 10 + Z.abs tag), budget, Z.succ i, queued + n)
    end in
  get _ <- Build scratch 0 [fourth]; get _ <- Load (place 0) (Reg scratch) 0; until_done step (low32 seed, meaningful, 0, 1).
