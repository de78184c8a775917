(** Boutin's theorem, with recursion and with programs that never end.

    The code of an expression simulates its evaluation. If that gives a value,
    the machine reaches the code that follows with an equivalent term and the same
    stack. If it runs out of fuel, the machine lasts for as many steps as there was
    fuel, since each call takes a step. The proof is by induction on the fuel, and
    within that on the expression. *)

From Coq Require Import Bool List ZArith Lia FMapPositive.
From Mlc.cam Require Import MiniML Machine Translate HeapProof MachineProof.
Import ListNotations.

Lemma same_lists_sound {A} (same : A -> A -> bool) xs :
  Forall (fun x => forall y, same x y = true -> x = y) xs ->
  forall ys, same_lists same xs ys = true -> xs = ys.
Proof.
  induction 1 as [| x xs Hx _ IH]; intros [| y ys]; cbn; try congruence.
  destruct (same x y) eqn:Hsame; [| discriminate]. intros Hrest. f_equal; auto.
Qed.

Lemma same_instruction_sound : forall i j, same_instruction i j = true -> i = j.
Proof.
  fix sound 1. intros i j. destruct i, j; cbn; try congruence; intros Hsame;
    try (f_equal; now (apply Nat.eqb_eq || apply Z.eqb_eq || apply Pos.eqb_eq)).
  - f_equal. apply same_lists_sound in Hsame; [assumption |]. clear Hsame.
    induction body; constructor; [apply sound | assumption].
  - apply andb_prop in Hsame as [Hyes Hno]. f_equal.
    + apply same_lists_sound in Hyes; [assumption |]. clear Hyes.
      induction yes; constructor; [apply sound | assumption].
    + apply same_lists_sound in Hno; [assumption |]. clear Hno.
      induction no; constructor; [apply sound | assumption].
Qed.

Lemma check_sound p compiled : check p compiled = true -> map translate_definition p = compiled.
Proof.
  apply same_lists_sound, Forall_forall. intros [x e c] _ [y f d]. unfold same_definition. cbn.
  intros [[Hname%Pos.eqb_eq Hearly%eqb_prop]%andb_prop Hcode]%andb_prop. f_equal; try assumption.
  revert Hcode. apply same_lists_sound, Forall_forall. auto using same_instruction_sound.
Qed.

Section Simulation.
  Variable operate : operator -> list Z -> option Z.

  (** From [now] the machine does as [r] says; [ends] is what it reaches for a result. *)
  Definition follows {A} (fuel : nat) (r : outcome A) (now : state) (ends : A -> state -> Prop) : Prop :=
    match r with
    | Done a => exists later, reaches operate now later /\ ends a later
    | Timeout => lasts operate fuel now
    | Wrong => True
    end.

  Lemma follows_later {A} fuel (r : outcome A) now later ends :
    reaches operate now later -> follows fuel r later ends -> follows fuel r now ends.
  Proof.
    intros Hreaches. destruct r; cbn; eauto using lasts_earlier.
    intros (last & Hlast & Hends). eauto using reaches_trans.
  Qed.

  Lemma follows_step {A} fuel (r : outcome A) now next ends :
    step operate now = Some next -> follows fuel r next ends -> follows fuel r now ends.
  Proof. eauto using follows_later, reaches_step, reaches_refl. Qed.

  Lemma follows_call {A} fuel (r : outcome A) now next ends :
    step operate now = Some next -> follows fuel r next ends -> follows (S fuel) r now ends.
  Proof.
    intros Hstep Hnext. destruct r; try exact (follows_step _ _ _ _ _ Hstep Hnext).
    unfold follows, lasts. cbn [after]. now rewrite Hstep.
  Qed.

  Lemma follows_bind {A B} fuel r (f : A -> outcome B) now middle ends :
    follows fuel r now middle -> (forall a later, middle a later -> follows fuel (f a) later ends) ->
    follows fuel (bind r f) now ends.
  Proof.
    destruct r; cbn [bind]; auto. intros (later & Hreaches & Hmiddle) Hrest. eauto using follows_later.
  Qed.

  Lemma follows_done {A} fuel (a : A) now (ends : A -> state -> Prop) : ends a now -> follows fuel (Done a) now ends.
  Proof. exists now. auto using reaches_refl. Qed.

  Section Expression.
    Variables (values : PositiveMap.t value) (terms : PositiveMap.t term).

    Inductive gives (h : heap) (next : code) (s : list entry) (v : value) : state -> Prop :=
    | gives_term h' t : included h h' -> equivalent h' v t -> gives h next s v (State terms h' t next s).

    (** The body of a function or a branch returns to the code that was saved, or is a tail of it. *)
    Lemma body_returns fuel r now h h' next s : included h h' ->
      follows fuel r now (gives h' [Return] (save next s)) -> follows fuel r now (gives h next s).
    Proof.
      intros Hincluded Hbody. replace r with (bind r Done) by now destruct r.
      eapply follows_bind; [exact Hbody |]. intros v later [h2 t Hincluded2 Hv].
      assert (Hsave : next = [Return] \/ save next s = Next next :: s)
        by (destruct next as [| [] [| ? ?]]; auto).
      destruct Hsave as [-> | ->]; [| eapply follows_step; [reflexivity |]];
        apply follows_done; constructor; eauto using included_trans.
    Qed.

    Definition calls_follow (fuel : nat) (call : value -> value -> outcome value) : Prop :=
      forall h0 h f a pair x y next s,
        included h0 h -> equivalent_globals h values terms ->
        parts h pair = Some (x, y) -> equivalent h f x -> equivalent h a y ->
        follows fuel (call f a) (State terms h pair (Call :: next) s) (gives h0 next s).

    Section Body.
      Variables (fuel : nat) (call : value -> value -> outcome value).
      Hypothesis Hcalls : calls_follow fuel call.

      Definition simulated (e : expr) : Prop := forall h0 h env t next s,
        included h0 h -> equivalent_globals h values terms -> holds h env t ->
        follows fuel (eval_with operate values call env e)
                (State terms h t (translate e next) s) (gives h0 next s).

      Local Hint Resolve included_refl included_allocate parts_allocated : heap.
      Local Hint Resolve equivalent_included holds_included globals_included holds_allocated : heap.
      Local Hint Constructors equivalent gives : heap.
      Local Hint Extern 2 (included _ _) => eapply included_trans; [eassumption |] : heap.

      Ltac take_step := eapply follows_step; [reflexivity |].
      Ltac step_by fact := eapply follows_step; [cbn -[parts firsts]; rewrite fact; reflexivity |].
      Ltac evaluate IH h := eapply follows_bind; [apply (IH h); eauto with heap |].

      Lemma operands_follow a b rest h env t next s ends :
        simulated a -> simulated b -> equivalent_globals h values terms -> holds h env t ->
        (forall h' u v pair x y, included h h' -> parts h' pair = Some (x, y) ->
           equivalent h' u x -> equivalent h' v y -> follows fuel (rest u v) (State terms h' pair next s) ends) ->
        follows fuel (A := value)
                (bind (eval_with operate values call env a) (fun u =>
                 bind (eval_with operate values call env b) (rest u)))
                (State terms h t (Push :: translate a (Swap :: translate b (Cons :: next))) s) ends.
      Proof.
        intros IHa IHb Hglobals Henv Hrest. take_step.
        evaluate IHa h. intros u later [h1 x Hincluded1 Hu]. take_step.
        evaluate IHb h1. intros v later' [h2 y Hincluded2 Hv]. take_step.
        apply (Hrest (allocate h2 (x, y)) u v _ x y); eauto with heap.
      Qed.

      Lemma expression_simulated e : simulated e.
      Proof.
        induction e as [n | index | x | body _ | f IHf a IHa | a IHa b IHb | p IHp | p IHp | o a IHa
                        | o a IHa b IHb | test IHtest yes IHyes no IHno | bound IHbound body IHbody
                        | first IHfirst second IHsecond | bodies body IHbody];
          intros h0 h env t next s Hincluded Hglobals Henv; cbn [eval_with translate].
        - take_step. apply follows_done. auto with heap.
        - destruct (nth_error env index) as [v |] eqn:Hfound; [| exact I].
          destruct (holds_nth _ _ _ Henv _ _ Hfound) as (pair & outer & x & Hpair & Hparts & Hv).
          destruct index; [injection Hpair as -> | step_by Hpair];
            step_by Hparts; apply follows_done; auto with heap.
        - destruct (PositiveMap.find x values) as [v |] eqn:Hfound; [| exact I].
          destruct (Hglobals _ _ Hfound) as (y & Hy & Hv). step_by Hy. apply follows_done. auto with heap.
        - take_step. apply follows_done. auto with heap.
        - apply operands_follow; auto. intros h' u v pair x y Hincluded' Hparts Hu Hv.
          eapply Hcalls; eauto with heap.
        - apply (operands_follow a b (fun u v => Done (Couple u v))); auto.
          intros h' u v pair x y Hincluded' Hparts Hu Hv. apply follows_done. eauto with heap.
        - evaluate IHp h0. intros v later [h1 pair Hincluded1 Hv].
          destruct Hv as [| u v pair x y Hparts Hu _ | |]; try exact I.
          eapply follows_step; [cbn -[parts]; now rewrite Hparts |]. apply follows_done. auto with heap.
        - evaluate IHp h0. intros v later [h1 pair Hincluded1 Hv].
          destruct Hv as [| u v pair x y Hparts _ Hv | |]; try exact I.
          step_by Hparts. apply follows_done. auto with heap.
        - evaluate IHa h0. intros v later [h1 x Hincluded1 Hv]. destruct Hv as [n | | |]; try exact I.
          unfold compute. destruct (operate o [n]) eqn:Hresult; [| exact I].
          step_by Hresult. apply follows_done. auto with heap.
        - apply (operands_follow a b (fun u v =>
            match u, v with Number m, Number n => compute operate o [m; n] | _, _ => Wrong end)); auto.
          intros h' u v pair x y Hincluded' Hparts Hu Hv.
          destruct Hu as [m | | |]; try exact I. destruct Hv as [n | | |]; try exact I.
          unfold compute. destruct (operate o [m; n]) eqn:Hresult; [| exact I].
          eapply follows_step; [cbn -[parts]; now rewrite Hparts, Hresult |].
          apply follows_done. eauto with heap.
        - take_step. evaluate IHtest h. intros v later [h1 x Hincluded1 Hv].
          destruct Hv as [[| [] |] | | |]; try exact I; take_step;
            apply (body_returns _ _ _ h0 h1); eauto with heap.
        - take_step. evaluate IHbound h. intros v later [h1 x Hincluded1 Hv]. take_step.
          apply (IHbody h0 (allocate h1 (t, x))); eauto with heap.
        - take_step. evaluate IHfirst h. intros v later [h1 x Hincluded1 _]. take_step.
          apply IHsecond; eauto with heap.
        - destruct (group_runs operate terms h t bodies (translate body next) s)
            as (h1 & Hruns & Hincluded1 & Htied).
          eapply follows_later; [exact Hruns |]. apply IHbody; eauto with heap.
          apply holds_group; eauto with heap.
      Qed.
    End Body.

    Lemma all_calls_follow fuel : calls_follow fuel (call operate values fuel).
    Proof.
      induction fuel as [| fuel IH]; intros h0 h f a pair x y next s Hincluded Hglobals Hparts Hf Ha.
      - discriminate.
      - assert (Henter : forall env body t, x = Clos (translate body [Return]) t -> holds h env t ->
          follows (S fuel) (eval operate values fuel (a :: env) body)
                  (State terms h pair (Call :: next) s) (gives h0 next s)).
        { intros env body t -> Henv. eapply follows_call; [cbn -[parts]; now rewrite Hparts |].
          apply (body_returns _ _ _ h0 h); [assumption |].
          apply (expression_simulated _ _ IH body h (allocate h (t, y)));
            eauto using included_allocate, globals_included, holds_allocated. }
        destruct Hf as [| | env body t Henv | env bodies which f outer base Hfound Henv Htied]; try exact I.
        + now apply (Henter env body t).
        + cbn [call]. rewrite Hfound. eapply Henter; [reflexivity |]. now apply holds_group.
    Qed.
  End Expression.

  Inductive halted (values : PositiveMap.t value) : state -> Prop :=
  | halted_with terms h t : equivalent_globals h values terms -> halted values (State terms h t [] []).

  Lemma translate_app e : forall next more, translate e next ++ more = translate e (next ++ more).
  Proof.
    assert (Hreserve : forall n next more, reserve n next ++ more = reserve n (next ++ more)).
    { induction n as [| n IH]; intros; cbn; now rewrite ?IH. }
    assert (Htie : forall fs next more, tie fs next ++ more = tie fs (next ++ more)).
    { induction fs as [| f [| g rest] IH]; intros; try reflexivity. cbn [tie app] in *. now rewrite IH. }
    induction e; intros; cbn [translate]; try destruct index;
      repeat (cbn [app]; rewrite ?IHe, ?IHe1, ?IHe2, ?Hreserve, ?Htie); reflexivity.
  Qed.

  Lemma definitions_follow fuel defs : forall values terms h t, equivalent_globals h values terms ->
    follows fuel (define operate fuel values defs)
            (State terms h t (flat_map (fun d => code_of d ++ [Define (defined d)]) (map translate_definition defs)) [])
            halted.
  Proof.
    induction defs as [| [x e] rest IH]; intros values terms h t Hglobals; cbn [define map flat_map].
    - apply follows_done. now constructor.
    - cbn [translate_definition code_of defined fst snd]. rewrite !translate_app.
      eapply follows_bind.
      + apply (expression_simulated values terms _ _ (all_calls_follow _ _ fuel) e h);
          auto using included_refl, holds_none.
      + intros v later [h1 y Hincluded Hv]. eapply follows_step; [reflexivity |]. apply IH.
        intros z w. destruct (Pos.eq_dec z x) as [-> | Hother].
        * rewrite !PositiveMap.gss. injection 1 as <-. eauto.
        * rewrite !PositiveMap.gso by assumption. now apply (globals_included h).
  Qed.

  Lemma filter_map {A B} (f : A -> B) keep xs : filter keep (map f xs) = map f (filter (fun x => keep (f x)) xs).
  Proof. induction xs as [| x xs IH]; cbn; [| destruct (keep (f x))]; cbn; congruence. Qed.

  Lemma program_follows p compiled fuel :
    check p compiled = true -> follows fuel (run operate fuel p) (start compiled) halted.
  Proof.
    intros <-%check_sound. unfold start, link, in_order. rewrite !filter_map, <- map_app.
    apply definitions_follow. intros x v. now rewrite PositiveMap.gempty.
  Qed.

  (** If the program has a result, the machine halts with an equivalent one. *)
  Theorem complete p compiled fuel values :
    check p compiled = true -> run operate fuel p = Done values ->
    exists terms h, halts operate compiled terms h /\ equivalent_globals h values terms.
  Proof.
    intros Hchecked Hrun. pose proof (program_follows p compiled fuel Hchecked) as Hfollows.
    rewrite Hrun in Hfollows. destruct Hfollows as (last & [steps Hsteps] & Hhalted).
    destruct Hhalted as [terms h t Hglobals].
    exists terms, h. split; [now exists steps, t | assumption].
  Qed.

  (** If the program never ends, nor does the machine. *)
  Theorem diverges p compiled :
    check p compiled = true -> (forall fuel, run operate fuel p = Timeout) -> runs_for_ever operate compiled.
  Proof.
    intros Hchecked Hrun steps. pose proof (program_follows p compiled steps Hchecked) as Hfollows.
    rewrite Hrun in Hfollows. exact Hfollows.
  Qed.

  (** If the machine halts, a program that does not go wrong has a result, and it is equivalent. *)
  Theorem sound p compiled terms h :
    check p compiled = true -> (forall fuel, run operate fuel p <> Wrong) -> halts operate compiled terms h ->
    exists fuel values, run operate fuel p = Done values /\ equivalent_globals h values terms.
  Proof.
    intros Hchecked Hright (steps & t & Hhalts).
    pose proof (program_follows p compiled (steps + 1) Hchecked) as Hfollows.
    destruct (run operate (steps + 1) p) as [values | |] eqn:Hrun.
    - destruct Hfollows as (last & Hreaches & Hhalted). destruct Hhalted as [terms' h' t' Hglobals].
      assert (Hsame : State terms h t [] [] = State terms' h' t' [] []).
      { apply (ends_once operate (start compiled)); auto. now exists steps. }
      injection Hsame as -> -> _. eauto.
    - destruct Hfollows. now rewrite after_add, Hhalts.
    - now destruct (Hright (steps + 1)).
  Qed.
End Simulation.
