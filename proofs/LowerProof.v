(** The theorem of cminor. Its proof is in these files, in order: [WordFacts], [LayoutFacts], [LowerFacts], [LowerAtoms],
    [LowerRoots], [LowerSteps], [LowerTerms], [LowerCalls] and [LowerStatics].

    The simulation is run twice: with far more fuel for the target than for the source, and then with less. *)

From Mlc Require Import NamesProof Implements LowerStatics.
Local Open Scope Z_scope.

Section Program.

Variables (prims0 : primitives) (X0 : process) (C0 : conventions) (p : program) (helpers : cunit) (q : list cunit).
Hypotheses (Hlaws : laws prims0) (Hmakes : makes_blocks prims0) (Hruntime : runtime_correct prims0 X0 C0) (Hloaded : loaded X0 C0 (helpers :: q))
           (Hfunctions : NoDup (map fst (flat_map functions p))) (Hstatics : NoDup (map fst (flat_map statics p)))
           (Haccepted : Forall2 (fun m u => check_cminor (platform_of X0) m u = Accepted) p q)
           (Hhelpers : check_helpers (platform_of X0) helpers = Accepted).

Lemma unit_checked m : In m p -> exists u, In u (helpers :: q) /\ check_unit (platform_of X0) m u = Accepted.
Proof.
  pose proof Haccepted as Hall. clear - Hall. induction Hall as [|m' u ? ? [Hu _]%and_then_accepted _ IH]; [easy|].
  intros [<- | (u' & [|] & ?)%IH]; cbn; eauto 6.
Qed.

Section Images.

Variable images : list image.
Hypothesis Himages : all_some image_of p = Some images.

#[local] Instance here : situation := starting X0 C0 p images (helpers :: q).

Lemma helper_loaded name count code : has_routine helpers name count code = true -> routine_is name count code.
Proof.
  intros ([f r] & Hin & Hr)%existsb_exists. cbn [fst snd] in Hr. untest. subst. exists r. split; [|easy].
  apply (routines_loaded _ _ _ Hloaded), in_or_app. now left.
Qed.

Lemma helpers_checked wanted count : (1 <= wanted <= 6)%nat -> (1 <= count <= 6)%nat -> has_helper A helpers wanted count = true.
Proof.
  intros. unfold check_helpers in Hhelpers. destruct forallb eqn:Hall in Hhelpers; [|easy].
  rewrite forallb_forall in Hall. specialize (Hall wanted). rewrite forallb_forall in Hall. apply Hall; apply in_seq; lia.
Qed.

Lemma program_checked : program_ok.
Proof.
  split.
  - intros f g (m & Hm & Hin)%find_table_in%in_flat_map. destruct (unit_checked _ Hm) as (u & Hu & [_ Hpairs%judge_pairs_accepted]%and_then_accepted).
    assert (exists r, In (f, r) (routines u) /\ lower_function A (lookups_in m u) (stack_bytes r) g = Some r) as (r & Hr & ?).
    { clear - Hpairs Hin. induction Hpairs as [|? ? ? ? [f' g' r Hr%equal_eq] _ IH]; [easy|]. cbn [In]. destruct Hin as [[= -> ->] | (? & ? & ?)%IH]; eauto. }
    exists (lookups_in m u), r. split; [now apply lookups_ok|]. split; [|easy]. apply (routines_loaded _ _ _ Hloaded), in_flat_map. eauto.
  - intros wanted count Hcount Hwanted rest. assert (Hhas := helpers_checked wanted count ltac:(lia) ltac:(lia)). unfold has_helper in Hhas.
    rewrite (proj2 (Nat.compare_lt_iff _ _)) in Hhas by lia. apply andb_prop in Hhas as [[? ?]%andb_prop (d & Hd & <-%equal_eq)%existsb_exists].
    do 2 (split; [now apply helper_loaded|]). apply table_laid; [easy|]. apply in_or_app. right. apply in_or_app. now left.
  - intros wanted count Hcount Hwanted. assert (Hhas := helpers_checked wanted count ltac:(lia) ltac:(lia)). unfold has_helper in Hhas.
    rewrite (proj2 (Nat.compare_gt_iff _ _)) in Hhas by lia. now apply helper_loaded.
Qed.

Lemma starts_ready : ready X C P F (Build_layout F (hp (initial X))) [] (stack_top X) (start images) (initial X).
Proof.
  assert (Hlaid := starts_laid_out X0 C0 p images _ Hloaded Hfunctions Hstatics Himages unit_checked).
  destruct (nothing_yet _ _ _ Hloaded) as (? & Hsaved & ?), (stack_opened _ _ _ Hloaded). split; [|split; [easy | cbn; lia]].
  split; [exact Hlaid|]. split; [exact (starts_healthy _ _ _ Hloaded _ _ Hlaid)|]. split; [|split; [easy | now apply (starts_fresh p)]].
  unfold roots_stand. cbn. rewrite Hsaved. now destruct root_frames.
Qed.

End Images.

Lemma runs_follow pace w n fuel : match pace with SourceShort => 16 * n <= fuel | TargetShort => fuel < n | Exact => False end%nat ->
  let before := run prims0 Rooted p w n in let after := run_process X0 w fuel in
  before = GoesWrong \/ after = None \/ after = Some before \/
  pace = SourceShort /\ before = Unfinished \/ pace = TargetShort /\ after = Some Unfinished.
Proof.
  intro Hfuel. unfold run, run_process. destruct (all_some image_of p) as [images|] eqn:Himages; [|now left].
  pose (given_ := Build_assumptions (here images) prims0 w pace Hlaws Hmakes Hruntime (stack_opened _ _ _ Hloaded)).
  assert (Hcalls := calls_agree (Given := given_) (program_checked images) n fuel Hfuel).
  assert (Hmain := entries_ok (Given := given_) _ _ Hcalls _ _ _ _ _ main [] [] Value (starts_ready images Himages) ltac:(now right)).
  cbn [X P prims the_world the_pace here starting given_] in Hmain. unfold addr in Hmain. cbn zeta.
  destruct Hmain as [ | | | | | x s r t (L & (_ & _ & _ & Hpast & _) & _ & Hreply & _)]; cbn; auto 6.
  do 2 right. left. destruct x as [|[]], r; try easy; cbn; now rewrite Hpast.
Qed.

Theorem correct : implements (run prims0 Rooted p) (run_process X0).
Proof.
  intros w Hsafe.
  assert (Hback := fun fuel => runs_follow TargetShort w (S fuel) fuel (le_n _)).
  assert (Hforth := fun n => runs_follow SourceShort w n (16 * n)%nat (le_n _)). cbn zeta in Hback, Hforth. split.
  - intros fuel. specialize (Hback fuel). specialize (Hsafe (S fuel)). intuition congruence.
  - intros [e h|]; cbn [exhibits behaves]; split.
    + intros [fuel ?]. exists (S fuel). specialize (Hback fuel). specialize (Hsafe (S fuel)). intuition congruence.
    + intros Hmemory [n ?]. exists (16 * n)%nat. specialize (Hforth n). specialize (Hmemory (16 * n)%nat). intuition congruence.
    + intros Hnever n. specialize (Hforth n). specialize (Hsafe n). specialize (Hnever (16 * n)%nat). intuition congruence.
    + intros Hmemory Hnever fuel. specialize (Hback fuel). specialize (Hmemory fuel). specialize (Hnever (S fuel)). intuition congruence.
Qed.

End Program.
