(* One development, extracted under each of Coq's mappings to OCaml's types. *)
Require Import Extraction ZArith List String Ascii DecimalString Streams Wf_nat FMapAVL OrderedTypeEx.
Import ListNotations.
Open Scope string_scope.

Definition of_nat n := NilZero.string_of_uint (Nat.to_uint n).
Definition of_Z z := NilZero.string_of_int (Z.to_int z).

(* A type computed from a value: Obj.magic, over-applied. *)
Fixpoint sums (n : nat) : Type := match n with O => nat | S m => nat -> sums m end.
Fixpoint sum (n total : nat) : sums n := match n with O => total | S m => fun x => sum m (total + x) end.

(* A class over a type constructor: erased arguments. *)
Class Monad (M : Type -> Type) := { ret : forall A, A -> M A; bind : forall A B, M A -> (A -> M B) -> M B }.
#[export] Instance lists : Monad list := { ret _ a := [a]; bind _ _ l f := flat_map f l }.
#[export] Instance options : Monad option := { ret _ a := Some a; bind _ _ o f := match o with Some a => f a | None => None end }.
Definition add {M} `{Monad M} (a b : M nat) := bind _ _ a (fun x => bind _ _ b (fun y => ret _ (x + y))).

(* Values packed with their types, of which one is a proposition. *)
Record box := { content : Type; value : content; show : content -> string }.
Definition packed := [Build_box nat 7 of_nat; Build_box (nat -> Z) Z.of_nat (fun f => of_Z (f 3)); Build_box Prop True (fun _ => "prop")].

CoFixpoint fibs (a b : Z) : Stream Z := Cons a (fibs b (a + b)%Z).

Definition halvings : nat -> nat.
  refine (Fix lt_wf (fun _ => nat) (fun n again => match lt_dec 1 n with left big => S (again (Nat.div2 n) _) | right _ => O end)).
  apply Nat.lt_div2, Nat.lt_succ_l, big.
Defined.

Module Counts := FMapAVL.Make Z_as_OT.
Definition count (m : Counts.t nat) z := Counts.add z (match Counts.find z m with Some n => S n | None => 1 end) m.

Definition upper c := if andb (Ascii.leb "a" c) (Ascii.leb c "z") then ascii_of_nat (nat_of_ascii c - 32) else c.
Definition spaced := String.concat " ".

Definition report : string := spaced [
  of_nat (sum 3 0 1 2 3);
  spaced (List.map of_nat (add [1; 2] [10; 20]));
  match add (Some 1) None with Some n => of_nat n | None => "none" end;
  spaced (List.map (fun p => show p (value p)) packed);
  of_Z (Str_nth 30 (fibs 0 1));
  of_nat (halvings 100);
  spaced (List.map of_Z [-7 / 2; -7 mod 2; Z.gcd 1071 462; Z.sqrt 1000000; 3 ^ 15; Z.shiftl 5 4; Z.land 12 10; Z.abs (-4)]%Z);
  spaced (List.map (fun '(z, n) => of_Z z ++ ":" ++ of_nat n) (Counts.elements (fold_left count [3; -1; 3; 0; -1; 3]%Z (Counts.empty nat))));
  string_of_list_ascii (List.map upper (list_ascii_of_string (substring 2 6 "a ""quoted"" text")));
  if string_dec "ab" "ab" then of_nat (String.length "four") else "differ" ].

Extraction "bare.ml" report.
Require Import ExtrOcamlBasic.
Extraction "basic.ml" report.
Require Import ExtrOcamlNatInt ExtrOcamlZInt.
Extraction "ints.ml" report.
Require Import ExtrOcamlString.
Extraction "chars.ml" report.
Require Import ExtrOcamlNativeString.
Extraction "native.ml" report.
