(** The hypotheses of the theorems can hold: a program with mutual recursion has a
    result on both sides, and a loop times out with any fuel. *)

From Coq Require Import List ZArith FMapPositive.
From Mlc.cam Require Import MiniML Machine Translate TranslateProof.
Import ListNotations.

Definition minus : operator := 1%positive.
Definition equal : operator := 2%positive.

Definition operate (o : operator) (operands : list Z) : option Z :=
  match o, operands with
  | 1%positive, [m; n] => Some (m - n)%Z
  | 2%positive, [m; n] => Some (Z.b2z (m =? n)%Z)
  | _, _ => None
  end.

Definition it : name := 1%positive.

(** let it = let rec even n = if n = 0 then 1 else odd (n - 1)
             and odd n = if n = 0 then 0 else even (n - 1) in odd 7 *)
Definition parity : program :=
  let case answer other :=
    If (Binary equal (Var 0) (Int 0)) (Int answer) (App (Var other) (Binary minus (Var 0) (Int 1))) in
  [(it, Rec [case 1%Z 1; case 0%Z 2] (App (Var 0) (Int 7)))].

Example seven_is_odd :
  bind (run operate 8 parity) (fun values => or_wrong (PositiveMap.find it values)) = Done (Number 1).
Proof. reflexivity. Qed.

Example the_machine_agrees : exists terms h,
  halts operate (map translate_definition parity) terms h /\ PositiveMap.find it terms = Some (Imm 1).
Proof.
  edestruct (complete operate parity (map translate_definition parity) 8) as (terms & h & Hhalts & Hsame);
    [reflexivity | vm_compute; reflexivity |].
  exists terms, h. split; [assumption |].
  destruct (Hsame it (Number 1) eq_refl) as (t & -> & Ht). now inversion Ht.
Qed.

(** let it = let rec f x = f x in f 0 *)
Definition loop : program := [(it, Rec [App (Var 1) (Var 0)] (App (Var 0) (Int 0)))].

Example the_machine_loops : runs_for_ever operate (map translate_definition loop).
Proof.
  apply (diverges operate loop); [reflexivity |]. intros fuel.
  assert (Hcall : call operate (PositiveMap.empty _) fuel (Recursive [] [App (Var 1) (Var 0)] 0) (Number 0) = Timeout)
    by now induction fuel.
  cbn. now rewrite Hcall.
Qed.
