(** IEEE doubles as their 64 bits, signed. The arithmetic is that of Coq's [SpecFloat], which has one nan. *)

From Coq Require Import ZArith Bool.
From Coq Require Export SpecFloat.
Local Open Scope Z_scope.

(** The signed integer that has the low [bits] of [n]. *)
Definition wrap (bits n : Z) : Z :=
  let half := Z.shiftl 1 (bits - 1) in
  if (- half <=? n) && (n <? half) then n else Z.land (n + half) (Z.ones bits) - half.

Definition hidden_bit := Eval compute in 2 ^ 52.
Definition sign_bit := Eval compute in - 2 ^ 63.

Definition decode (bits : Z) : spec_float :=
  let sign := bits <? 0 in
  match Z.land (Z.shiftr bits 52) 2047, Z.land bits (hidden_bit - 1) with
  | 0, Zpos m => S754_finite sign m (-1074)
  | 0, _ => S754_zero sign
  | 2047, 0 => S754_infinity sign
  | 2047, _ => S754_nan
  | e, m => S754_finite sign (Z.to_pos (m + hidden_bit)) (e - 1075)
  end.

(** A significand that has its hidden bit adds one to the exponent. *)
Definition encode (f : spec_float) : Z :=
  let signed (sign : bool) n := if sign then n + sign_bit else n in
  match f with
  | S754_zero sign => signed sign 0
  | S754_infinity sign => signed sign (Z.shiftl 2047 52)
  | S754_nan => Z.shiftl 4095 51
  | S754_finite sign m e => signed sign (Z.shiftl (e + 1074) 52 + Zpos m)
  end.

Definition arithmetic (op : Z -> Z -> spec_float -> spec_float -> spec_float) (a b : Z) : Z :=
  encode (op 53 1024 (decode a) (decode b)).

Definition square_root (a : Z) : Z := encode (SFsqrt 53 1024 (decode a)).
Definition negated (a : Z) : Z := Z.lxor a sign_bit.
Definition absolute (a : Z) : Z := Z.land a (Z.ones 63).
Definition of_int (n : Z) : Z := encode (binary_normalize 53 1024 n 0 false).

Definition truncated (a : Z) : option Z :=
  match decode a with
  | S754_zero _ => Some 0
  | S754_finite sign m e => Some (cond_Zopp sign (Z.shiftl (Zpos m) e))
  | _ => None
  end.

Definition is_nan (a : Z) : bool := match decode a with S754_nan => true | _ => false end.

(** [None] if either is a nan. *)
Definition order (a b : Z) : option comparison := SFcompare (decode a) (decode b).

(** A nan equals itself, and is below all else. *)
Definition total_order (a b : Z) : comparison :=
  match order a b with
  | Some c => c
  | None => if is_nan a then if is_nan b then Eq else Lt else Gt
  end.
