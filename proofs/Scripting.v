(** Pieces from which the scripts of the real primitives are made. *)

From Coq Require Import String.
From Mlc Require Export Semantics Doubles.
Import List.
Local Open Scope Z_scope.

(** Each piece takes the rest of the script last. *)
Notation "'get' x <- p ; k" := (p (fun x => k)) (at level 200, x pattern, p at level 100, k at level 200, only parsing).

Definition first := Reg 1%positive.
Definition second := Reg 2%positive.
Definition third := Reg 3%positive.
Definition fourth := Reg 4%positive.
Definition fifth := Reg 5%positive.

(** Registers that hold no operand of a primitive of fixed arity. *)
Definition scratch : register := 6%positive.
Definition made : register := 7%positive.

Definition int (n : Z) := Lit (LInt n).
Definition byte (n : Z) := int (Z.land n 255).
Definition text (bytes : list Z) := Lit (LString bytes).
Definition give_int (n : Z) := Give (int n).
Definition give_bool (b : bool) := give_int (if b then 1 else 0).
Definition give_unit := give_int 0.
Definition give_order (c : comparison) := give_int (match c with Lt => -1 | Eq => 0 | Gt => 1 end).
Definition give_number (k : kind) (n : Z) := Give (Lit (LNumber k n)).

Definition int_in (x : operand) (k : Z -> script) :=
  get s <- Inspect x; match s with SInt n => k n | _ => Refuse end.

Definition number_in (kd : kind) (x : operand) (k : Z -> script) :=
  get s <- Inspect x; match s with SNumber kd' n => if holds kd (VNumber kd' n) then k n else Refuse | _ => Refuse end.

(** The tag and the size of a block. *)
Definition block_in (x : operand) (k : Z * Z -> script) :=
  get s <- Inspect x; match s with SBlock tag size _ => k (tag, size) | _ => Refuse end.

Definition size_if (test : Z -> bool) (x : operand) (k : Z -> script) :=
  get (tag, size) <- block_in x; if test tag then k size else Refuse.

Definition length_in := size_if (Z.eqb string_tag).

Definition lazy_tag := -246.
Definition view_tag := -249.
Definition forward_tag := -250.
Definition abstract_tag := -251.

(** The fields of such a block are values of ML. *)
Definition scanned (tag : Z) := abstract_tag <? tag.

Definition out_of_memory := Throw (Lit (LException 1)).
Definition division_by_zero := Throw (Lit (LException 6)).
Definition invalid_argument (message : list Z) :=
  get _ <- Build made 0 [Lit (LException 4); text message]; Throw (Reg made).

Notation "'invalid' s" := (invalid_argument ltac:(let b := eval compute in (bytes_of s%string) in exact b))
  (at level 10, only parsing).

(** Runs [p], and then [next] on the register that it gives. *)
Fixpoint followed_by (p : script) (next : register -> script) : script :=
  match p with
  | Give (Reg r) => next r
  | Give (Lit _) => Refuse
  | Throw _ | Exit _ | Refuse => p
  | Inspect x k => Inspect x (fun a => followed_by (k a) next)
  | Load r x i k => Load r x i (fun a => followed_by (k a) next)
  | Store x i y k => Store x i y (fun a => followed_by (k a) next)
  | Build r tag xs k => Build r tag xs (fun a => followed_by (k a) next)
  | Allocate r tag size x k => Allocate r tag size x (fun a => followed_by (k a) next)
  | Retag x tag k => Retag x tag (fun a => followed_by (k a) next)
  | Same x y k => Same x y (fun a => followed_by (k a) next)
  | Ask q k => Ask q (fun a => followed_by (k a) next)
  end.

(** Takes [step] [n] times. *)
Fixpoint repeatedly {S} (n : positive) (step : S -> (S -> script) -> script) (s : S) (k : S -> script) : script :=
  match n with
  | xH => step s k
  | xO m => repeatedly m step s (fun s => repeatedly m step s k)
  | xI m => step s (fun s => repeatedly m step s (fun s => repeatedly m step s k))
  end.

(** Takes [step] until it ends the script. A script is finite, so after 2^64 steps it gives up. *)
Definition until_done {S} (step : S -> (S -> script) -> script) (s : S) : script :=
  repeatedly 18446744073709551616 step s (fun _ => Refuse).

(** Folds [step] over the numbers below [n]. *)
Definition fold_below {S} (n : Z) (step : Z -> S -> (S -> script) -> script) (s : S) (k : S -> script) : script :=
  match n with
  | Z0 => k s
  | Zpos p => repeatedly p (fun '(i, s) k => get s <- step i s; k (Z.succ i, s)) (0, s) (fun r => k (snd r))
  | Zneg _ => Refuse
  end.

Definition for_below (n : Z) (step : Z -> (unit -> script) -> script) := fold_below n (fun i _ => step i) tt.

(** The [n] bytes of a string from [offset]. *)
Definition bytes_from (x : operand) (offset n : Z) : (list Z -> script) -> script :=
  fold_below n (fun i bytes k => get s <- Load scratch x (offset + n - 1 - i);
                                 match s with SInt b => k (b :: bytes) | _ => Refuse end) [].

Definition bytes_in (x : operand) (k : list Z -> script) := get n <- length_in x; bytes_from x 0 n k.

Fixpoint store_all (block : operand) (i : Z) (xs : list operand) (k : unit -> script) : script :=
  match xs with [] => k tt | x :: rest => get _ <- Store block i x; store_all block (Z.succ i) rest k end.

(** Copies [n] fields, which may overlap. *)
Definition copy (source : operand) (from : Z) (target : operand) (to n : Z) : (unit -> script) -> script :=
  for_below n (fun i k => let i := if from <? to then n - 1 - i else i in
                          get _ <- Load scratch source (from + i); Store target (to + i) (Reg scratch) k).

(** Asks the world on behalf of [p]. The answer is a number, and then any bytes. *)
Definition ask_for (p : prim) (arguments : list Z) (k : Z * list Z -> script) : script :=
  get a <- Ask (Zpos (prim_number p) :: arguments); k (hd 0 a, tl a).

(** Physical equality. Whether two immutable values are one is for the world to say. *)
Definition identical (x y : operand) (k : bool -> script) : script :=
  let oracle _ := get (n, _) <- ask_for Peq []; k (n =? 1) in
  get a <- Inspect x; get b <- Inspect y;
  match a, b with
  | SInt m, SInt n => k (m =? n)
  | SBlock _ _ true, SBlock _ _ true => Same x y k
  | SBlock t m false, SBlock u n false => if (t =? u) && (m =? n) then oracle tt else k false
  | SNumber _ m, SNumber _ n => if m =? n then oracle tt else k false
  | SFunction, SFunction => oracle tt
  | _, _ => k false
  end.

(** The tag that a program sees. Constructors from 245 on share one. *)
Definition visible_tag (s : shape) : option Z :=
  match s with
  | SInt _ => None
  | SNumber Float _ => Some 253
  | SNumber _ _ => Some 255
  | SBlock tag _ _ => Some (if tag <? 0 then - tag else Z.min tag 245)
  | SFunction => Some 247
  end.

Definition hidden_tag (visible : Z) := if 245 <? visible then - visible else visible.
