(* Bignums over the primitive integers, beside what vm_compute makes of the same terms. *)

From Coq Require Import List String DecimalString ZArith ExtrOcamlBasic ExtrOcamlNativeString ExtrOCamlInt63.
From Bignums Require Import BigZ.
Import ListNotations.

Definition show (n : bigZ) : string := NilZero.string_of_int (Z.to_int (BigZ.to_Z n)).

Local Open Scope bigZ_scope.

Definition operands : list bigZ := [1; -7; 4611686018427387904; 9223372036854775807; - (3 ^ 90); 7 ^ 150 + 1].
Definition on_pair (a b : bigZ) : list bigZ := [a + b; a - b; a * b; a / b; a mod b; BigZ.gcd (a * 6) b; BigZ.sqrt (a * b); BigZ.log2 a].

Definition computed : list string := flat_map (fun a => flat_map (fun b => map show (on_pair a b)) operands) operands.
Definition expected := Eval vm_compute in computed.

Extraction "with_bignums.ml" computed expected.
