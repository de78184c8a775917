(** How mlcheck, which sees one unit at a time, establishes [Chain.checked].

    That asks for [linkable] programs. mlcheck tests that a unit is [well_named] in its first IR and after
    cps, and [mlcheck --link] that the names of a program's units are [distinct]. Those are enough. *)

From Mlc Require Import NamesProof Chain.

Definition all_well_named : program -> Prop := Forall (fun m => well_named m = true).

(** The one step whose checker lets in new names without a look at them. *)
Definition renames (i j : ir) : bool := match i, j with Nml, Nml => true | _, _ => false end.

Inductive judged : ir -> program -> ir -> program -> Prop :=
  | judged_none i p : judged i p i p
  | judged_more i p j q k r check :
      checker_of i j = Some check -> accepts check p q -> (renames i j = true -> all_well_named q) ->
      judged j q k r -> judged i p k r.

Lemma NoDup_distinct_from names : NoDup names -> forall seen, (forall g, In g names -> PM.find g seen = None) ->
  distinct_from seen names = true.
Proof.
  induction 1 as [|g names Hg _ IH]; simpl; intros seen Hunseen; [reflexivity|].
  rewrite PM.mem_find, Hunseen by now left. apply IH. intros h Hh. rewrite PM.gso by congruence. auto.
Qed.

Lemma linkable_by_units p : distinct_units p = true -> all_well_named p -> linkable p.
Proof.
  intros Hunits Hnamed. unfold linkable, all_well_named in *. rewrite Forall_forall in Hnamed. rewrite Hunits.
  apply andb_true_intro. split; (apply NoDup_distinct_from; [|intros; apply PM.gempty]);
    (apply owned_once; [now apply distinct_NoDup | now intros m []%Hnamed%andb_prop]).
Qed.

Lemma name_kept i j check m m' : checker_of i j = Some check -> check m m' = Accepted -> module_name m = module_name m'.
Proof.
  destruct i, j; intros [= <-] H.
  6: apply and_then_accepted in H as [H _].
  all: apply and_then_accepted in H as [H _]; unfold Closure.check_heading in H; cbn [module_name Calls.gather_module] in H.
  all: destruct (module_name m == module_name m') eqn:Hname; [now apply equal_eq | discriminate H].
Qed.

Definition heading (m : module) := (module_name m, map fst (statics m), map fst (functions m)).

Lemma same_heading m m' : heading m = heading m' -> well_named m = well_named m'.
Proof.
  assert (Hall : forall A f (l : list (symbol * A)), forallb (fun d => f (fst d)) l = forallb f (map fst l)).
  { induction l; simpl; congruence. }
  intros [= Hname Hstatics Hfunctions]. unfold well_named, owns.
  now rewrite !(Hall _ (fun g => (owner g =? _)%positive)), Hname, Hstatics, Hfunctions.
Qed.

Lemma same_keys {A B} (f : A -> B -> bool) l l' : judge_pairs f l l' = Accepted -> map fst l = map fst l'.
Proof. intros H%judge_pairs_accepted. induction H as [|a b l l' []]; simpl; congruence. Qed.

Lemma alike_heading m m' : Alike.check m m' = Accepted -> heading m = heading m'.
Proof.
  intros (Hname & [Hstatics%same_keys Hfunctions%same_keys]%and_then_accepted)%and_then_accepted.
  destruct (module_name m == module_name m') eqn:H; [apply equal_eq in H | discriminate]. unfold heading. congruence.
Qed.

Lemma gather_heading m : heading (Calls.gather_module m) = heading m.
Proof. unfold heading. simpl. now rewrite !map_map. Qed.

Lemma naming_kept i j check m m' : checker_of i j = Some check -> renames i j = false -> check m m' = Accepted ->
  well_named m = true -> well_named m' = true.
Proof.
  intros Hcheck Hstep H Hnamed. pose proof (name_kept _ _ _ _ _ Hcheck H) as Hname. revert Hcheck Hstep H.
  destruct i, j; intros [= <-] [=] H.
  - apply alike_heading in H. rewrite !gather_heading in H. now rewrite <- (same_heading _ _ H).
  - apply alike_heading in H. rewrite gather_heading in H. now rewrite <- (same_heading _ _ H).
  - apply and_then_accepted in H as [H _]. unfold Closure.check_heading in H.
    destruct (well_named m'); [reflexivity|]. now rewrite andb_false_r in H.
  - apply and_then_accepted in H as (_ & (Hstatics%same_keys & [Hfunctions%same_keys _]%and_then_accepted)%and_then_accepted).
    rewrite <- (same_heading m m'); [exact Hnamed | unfold heading; congruence].
  - apply and_then_accepted in H as [H%alike_heading _]. now rewrite <- (same_heading _ _ H).
Qed.

Theorem judged_checked i p j q :
  judged i p j q -> all_well_named p -> distinct_units p = true -> checked i p j q /\ linkable q.
Proof.
  induction 1 as [i p | i p j q k r check Hcheck Haccepts Hrenamed _ IH]; intros Hnamed Hunits.
  - split; [constructor | now apply linkable_by_units].
  - assert (Hnames : map module_name p = map module_name q).
    { clear - Hcheck Haccepts. induction Haccepts; simpl; f_equal; eauto using name_kept. }
    assert (Hnamed' : all_well_named q).
    { destruct (renames i j) eqn:Hstep; [auto|]. clear - Hcheck Haccepts Hstep Hnamed.
      induction Haccepts; inversion Hnamed; constructor; eauto using naming_kept. now apply IHHaccepts. }
    destruct IH as [Hchecked Hlinkable]; [exact Hnamed' | unfold distinct_units; now rewrite <- Hnames|].
    split; [econstructor; eauto using linkable_by_units | exact Hlinkable].
Qed.
