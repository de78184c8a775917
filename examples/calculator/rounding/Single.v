(* What an expression comes to in IEEE single precision, by Flocq's arithmetic. *)
Require Import ZArith.
From Flocq Require Import Core BinarySingleNaN.
From Calculator Require Import Expr Meaning.

Definition single := binary_float 24 128.

#[export] Instance has_digits : Prec_gt_0 24 := eq_refl.
#[export] Instance has_range : Prec_lt_emax 24 128 := eq_refl.

Definition of_Z (n : Z) : single := binary_normalize 24 128 _ _ mode_NE n 0 false.

Definition apply (op : operator) : single -> single -> single :=
  match op with Plus => Bplus mode_NE | Minus => Bminus mode_NE | Times => Bmult mode_NE end.

Fixpoint eval (env : positive -> single) (e : expr) : single :=
  match e with
  | Number n => of_Z n
  | Name x => env x
  | Apply op a b => apply op (eval env a) (eval env b)
  | Bind x value body => eval (update env x (eval env value)) body
  end.

(* A mantissa and a power of two, if the result is finite. A name that is not bound has no value. *)
Definition result (e : expr) : option (Z * Z) :=
  match eval (fun _ => B754_nan) e with
  | B754_zero _ => Some (0, 0)%Z
  | B754_finite negative mantissa exponent _ => Some (SpecFloat.cond_Zopp negative (Zpos mantissa), exponent)
  | _ => None
  end.
