(* Coq's binary and unary numbers as Zarith's, beside what vm_compute makes of the same terms. *)

From Coq Require Import List String DecimalString ZArith QArith.
From Coq Require Import ExtrOcamlBasic ExtrOcamlNativeString ExtrOcamlZBigInt ExtrOcamlNatBigInt.
Import ListNotations.
Local Open Scope Z_scope.

Definition show (n : Z) : string := NilZero.string_of_int (Z.to_int n).
Definition sizes : list Z := [1; 2; 7; 2 ^ 30; 2 ^ 31 - 1; 2 ^ 62; 2 ^ 64 - 1; 3 ^ 90].
Definition operands : list Z := 0 :: sizes ++ map Z.opp sizes.

Definition on_pair (a b : Z) : list Z :=
  [a + b; a - b; a * b; a / b; a mod b; Z.quot a b; Z.rem a b; Z.gcd a b; Z.land a b; Z.lor a b; Z.lxor a b; Z.min a b;
   Z.shiftl a (Z.rem b 70); Z.shiftr a (Z.rem b 70); Z.sqrt a; Z.log2 a; a ^ (b mod 4); Z.b2z (a <? b);
   Z.of_N (Z.abs_N a - Z.abs_N b); Z.of_nat (Z.to_nat (a mod 50) * 3 - Z.to_nat (b mod 50) / 2);
   Qnum (Qred (a # Z.to_pos b))].

Definition computed : list string :=
  map (fun a => show (fold_left (fun h x => (3 * h + x) mod (2 ^ 127 - 1)) (flat_map (on_pair a) operands) 0)) operands.

Definition expected := Eval vm_compute in computed.

Extraction "big_integers.ml" computed expected.
