(** What is proved of mlc's passes. To read this, read [Syntax], [Values], [Script], [Semantics] and [Calls];
    and for the last step [Cminor], [Implements], [Representation] and [Runtime]. *)

From Mlc Require Import Simulation Checker Calls Names NamesProof.
From Mlc Require Alike AlikeProof Closure ClosureProof Cps CpsLaws CpsProof Laws Monadic MonadicProof Roots RootsProof.
From Mlc Require Cminor Implements Lower LowerProof Runtime.

Inductive ir := Eml | Numbered | Nml | Fml | Mon | Fminor.

(** The runs of a program in an IR, in each world and with each amount of fuel. *)
Definition meaning (prims : primitives) (i : ir) (p : program) : world -> nat -> outcome :=
  match i with
  | Eml | Numbered => run prims Plain (map gather_module p)
  | Nml | Fml => run prims Plain p
  | Mon => run prims Kinded p
  | Fminor => run prims Rooted p
  end.

(** The checker that mlcheck runs on a step. Where there is none, it refuses the step. *)
Definition checker_of (from to : ir) : option checker :=
  match from, to with
  | Eml, Numbered => Some (fun m m' => Alike.check (gather_module m) (gather_module m'))
  | Numbered, Nml => Some (fun m m' => Alike.check (gather_module m) m')
  | Nml, Nml => Some Cps.check
  | Nml, Fml => Some Closure.check
  | Fml, Mon => Some Monadic.check
  | Mon, Fminor => Some Roots.check
  | _, _ => None
  end.

(** No two modules of a program have one name, nor do two functions or two static globals. Each name starts with that of its module. *)
Definition linkable (p : program) : Prop :=
  distinct_units p && distinct (map fst (flat_map functions p)) && distinct (map fst (flat_map statics p)) = true.

(** Each module of [p] went through the same steps to become that of [q], and mlcheck accepted them all. *)
Inductive checked : ir -> program -> ir -> program -> Prop :=
  | no_step i p : checked i p i p
  | one_more i p j q k r check :
      checker_of i j = Some check -> linkable p -> accepts check p q -> checked j q k r -> checked i p k r.

Lemma step_correct prims i j check p q :
  Laws.laws prims -> CpsLaws.keeps_lists prims -> checker_of i j = Some check -> linkable p -> accepts check p q ->
  preserves (meaning prims i p) (meaning prims j q).
Proof.
  destruct i, j; intros Hlaws Hlists [= <-] [[Hunits Hfunctions%distinct_NoDup]%andb_prop Hstatics%distinct_NoDup]%andb_prop H; simpl.
  - apply AlikeProof.correct; [discriminate | now apply Forall2_map].
  - apply AlikeProof.correct; [discriminate|]. rewrite <- (map_id q). now apply Forall2_map.
  - now apply CpsProof.correct.
  - now apply ClosureProof.correct.
  - now apply MonadicProof.correct.
  - now apply RootsProof.correct.
Qed.

(** The real primitives obey the laws: see [LawsProof.real_laws] and [CpsLawsProof.real_keeps_lists]. *)
Theorem steps_correct prims i p j q :
  Laws.laws prims -> CpsLaws.keeps_lists prims -> checked i p j q -> preserves (meaning prims i p) (meaning prims j q).
Proof. intros Hlaws Hlists. induction 1; [apply preserves_refl | eapply preserves_trans; eauto using step_correct]. Qed.

(** From any IR, and so from εML, to Cminor. [units] are what cminor made of the modules, and [helpers] is the unit #Apply.
    [X] is those units, linked and loaded with a runtime. [ModelExample.can_all_hold] shows that the hypotheses can hold together. *)
Theorem correct prims i p q helpers units X conventions :
  Laws.laws prims -> CpsLaws.keeps_lists prims -> Runtime.makes_blocks prims ->
  Runtime.runtime_correct prims X conventions -> Runtime.loaded X conventions (helpers :: units) ->
  checked i p Fminor q -> linkable q ->
  Forall2 (fun m u => Lower.check_cminor (Cminor.platform_of X) m u = Accepted) q units ->
  Lower.check_helpers (Cminor.platform_of X) helpers = Accepted ->
  Implements.implements (meaning prims i p) (Cminor.run_process X).
Proof.
  intros Hlaws Hlists Hblocks Hruntime Hloaded Hsteps [[_ Hfunctions%distinct_NoDup]%andb_prop Hstatics%distinct_NoDup]%andb_prop Hunits Hhelpers w Hsafe.
  destruct (steps_correct _ _ _ _ _ Hlaws Hlists Hsteps w Hsafe) as [Hsafe' Hsame].
  destruct (LowerProof.correct _ _ _ _ _ _ Hlaws Hblocks Hruntime Hloaded Hfunctions Hstatics Hunits Hhelpers w Hsafe') as [Hright Hlike].
  split; [exact Hright|]. intro b. rewrite <- Hsame. apply Hlike.
Qed.
