(** The safety of the two-stack machine.

    A step changes the heights of the stacks in a way that does not depend on what
    they hold. So [heights] says exactly whether code gets stuck ([safety]).
    Compiled code pushes its expression's value and leaves all else as it was
    ([compile_correct]), and therefore meets the condition ([compile_safe]). *)

From Coq Require Import List ZArith Lia.
From Mlc.cam Require Import TwoStack.
Import ListNotations.

Section Proofs.
  Variable operate : operator -> Z -> Z -> Z.

  Lemma step_follows_heights i s :
    step_heights i (heights_of s) = option_map heights_of (step operate i s).
  Proof.
    destruct s as [vs rs], i as [n | o | k | |]; unfold heights_of, step; cbn -[Nat.ltb].
    - reflexivity.
    - now destruct rs as [| n [| m rs]].
    - destruct (nth_error vs k) eqn:Hfound, (Nat.ltb_spec k (length vs)) as [Hk | Hk]; try reflexivity.
      + apply nth_error_None in Hk. congruence.
      + apply nth_error_None in Hfound. lia.
    - now destruct rs.
    - now destruct vs.
  Qed.

  Lemma run_follows_heights code :
    forall s, heights code (heights_of s) = option_map heights_of (run operate code s).
  Proof.
    induction code as [| i rest IH]; intros s; cbn [heights run].
    - reflexivity.
    - rewrite step_follows_heights. destruct (step operate i s); cbn; auto.
  Qed.

  Theorem safety code s : heights code (heights_of s) <> None <-> run operate code s <> None.
  Proof.
    rewrite run_follows_heights. destruct (run operate code s); cbn; split; congruence.
  Qed.

  Lemma run_app first second :
    forall s, run operate (first ++ second) s = and_then (run operate first s) (run operate second).
  Proof.
    induction first as [| i rest IH]; intros s; cbn [run app].
    - reflexivity.
    - destruct (step operate i s); cbn; auto.
  Qed.

  Lemma position_finds x bindings :
    forall k, position x (map fst bindings) = Some k ->
    exists n, find x bindings = Some n /\ nth_error (map snd bindings) k = Some n.
  Proof.
    induction bindings as [| [y n] rest IH]; cbn; intros k Hk.
    - discriminate.
    - destruct (Pos.eqb x y).
      + injection Hk as <-. now exists n.
      + destruct (position x (map fst rest)) as [j |]; [| discriminate].
        injection Hk as <-. now apply IH.
  Qed.

  Theorem compile_correct e :
    forall bindings code, compile (map fst bindings) e = Some code ->
    exists n, value operate bindings e = Some n /\
      forall rs, run operate code {| variables := map snd bindings; results := rs |}
                 = Some {| variables := map snd bindings; results := n :: rs |}.
  Proof.
    induction e as [n | x | a IHa o b IHb | x a IHa b IHb]; intros bindings code Hcode;
      cbn [compile value] in *.
    - injection Hcode as <-. now exists n.
    - destruct (position x _) as [k |] eqn:Hk; [| discriminate]. injection Hcode as <-.
      destruct (position_finds _ _ _ Hk) as (n & Hvalue & Hstack).
      exists n. split; [assumption |]. intros rs. cbn. now rewrite Hstack.
    - destruct (compile _ a) as [first |] eqn:Hfirst; [| discriminate].
      destruct (compile _ b) as [second |] eqn:Hsecond; [| discriminate]. injection Hcode as <-.
      destruct (IHa _ _ Hfirst) as (m & -> & Hruns_a), (IHb _ _ Hsecond) as (n & -> & Hruns_b).
      exists (operate o m n). split; [reflexivity |]. intros rs.
      rewrite run_app, Hruns_a. cbn [and_then]. now rewrite run_app, Hruns_b.
    - destruct (compile _ a) as [first |] eqn:Hfirst; [| discriminate].
      destruct (compile _ b) as [second |] eqn:Hsecond; [| discriminate]. injection Hcode as <-.
      destruct (IHa _ _ Hfirst) as (m & -> & Hruns_a).
      destruct (IHb ((x, m) :: bindings) _ Hsecond) as (n & Hvalue & Hruns_b).
      exists n. split; [exact Hvalue |]. intros rs.
      rewrite run_app, Hruns_a. cbn in *. now rewrite run_app, Hruns_b.
  Qed.
End Proofs.

Theorem compile_safe e code : compile [] e = Some code -> heights code (0, 0) = Some (0, 1).
Proof.
  intros Hcode. set (operate := fun (_ : operator) (m _ : Z) => m).
  destruct (compile_correct operate e [] code Hcode) as (n & _ & Hruns).
  change (0, 0) with (heights_of {| variables := []; results := [] |}).
  rewrite (run_follows_heights operate). cbn in Hruns. now rewrite Hruns.
Qed.

(** The lecture's code for [let x := 42 in let y := x + 1 in y]. *)
Example the_lecture's_translation :
  compile [] (Define_in 1 (Int 42) (Define_in 2 (Op (Var 1) Add (Int 1)) (Var 2)))
  = Some [Remember 42; Define; Getvar 0; Remember 1; Operate Add; Define; Getvar 0; Undefine; Undefine].
Proof. reflexivity. Qed.
