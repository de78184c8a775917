(** The scripts of the primitives on integers of any size.

    Such an integer is an int if it fits one, and else a number of the kind [Value].
    Each script goes wrong outside the domain that [proto/primitive.proto] gives it. *)

From Mlc Require Export Structural.
Local Open Scope Z_scope.

Section Machine.

Variable word_bits : Z.

Definition integer (n : Z) : operand := if wrap (word_bits - 1) n =? n then int n else Lit (LNumber Value n).

Definition integer_in (x : operand) (k : Z -> script) :=
  get s <- Inspect x; match s with SInt n | SNumber Value n => k n | _ => Refuse end.

Definition two_integers (k : Z -> Z -> script) := get a <- integer_in first; get b <- integer_in second; k a b.

Definition give_if (allowed : bool) (n : unit -> Z) := if allowed then Give (integer (n tt)) else Refuse.

Definition on_integers (f : Z -> Z -> Z) := two_integers (fun a b => Give (integer (f a b))).
Definition integer_division (f : Z -> Z -> Z) := two_integers (fun a b => give_if (negb (b =? 0)) (fun _ => f a b)).

Definition integer_divide := two_integers (fun a b =>
  if b =? 0 then Refuse else let (q, r) := Z.quotrem a b in get _ <- Build made 0 [integer q; integer r]; Give (Reg made)).

Definition bit_length (n : Z) : Z := if n =? 0 then 0 else Z.succ (Z.log2 (Z.abs n)).

(** Not zero, and of at most two words. *)
Definition short (n : Z) : bool := negb (n =? 0) && (bit_length n <=? 2 * word_bits).

Definition integer_gcd := two_integers (fun a b => give_if (short a && short b) (fun _ => Z.gcd a b)).
Definition integer_square_root := get a <- integer_in first; give_if ((0 <? a) && short a) (fun _ => Z.sqrt a).

Fixpoint power_mod (base : Z) (exponent : positive) (modulus : Z) : Z :=
  match exponent with
  | xH => base
  | xO e => Z.square (power_mod base e modulus) mod modulus
  | xI e => Z.square (power_mod base e modulus) * base mod modulus
  end.

Definition integer_power_mod := two_integers (fun base exponent =>
  get modulus <- integer_in third;
  give_if (within base modulus && (0 <? exponent) && Z.odd modulus) (fun _ => power_mod base (Z.to_pos exponent) modulus)).

Definition integer_shift_left :=
  get a <- integer_in first; get count <- int_in second; give_if (0 <=? count) (fun _ => if a =? 0 then 0 else Z.shiftl a count).

Definition integer_slice :=
  get a <- integer_in first; get start <- int_in second; get count <- int_in third;
  let most := Z.min (bit_length a) in
  give_if ((0 <=? start) && (0 <=? count)) (fun _ => Z.sgn a * Z.land (Z.shiftr (Z.abs a) (most start)) (Z.ones (most count))).

Definition integer_trailing_zeros := get a <- integer_in first; give_if (negb (a =? 0)) (fun _ => Z.log2 (Z.land a (- a))).

(** Only its representation tells a nativeint, so the world does. *)
Definition boxed_bits :=
  let width bits := get (native, _) <- ask_for Pboxed_bits []; give_int (if native =? 0 then bits else bits + 2) in
  get s <- Inspect first;
  match s with SNumber Int32 _ => width 32 | SNumber Int64 _ => width 64 | SNumber Value _ => give_int 0 | _ => Refuse end.

End Machine.
