(** Runs of the CAM, and the one run that changes a pair: that of a recursive
    group, which first makes a chain of empty pairs and then fills them in turn. *)

From Coq Require Import List ZArith Lia FMapPositive.
From Mlc.cam Require Import MiniML Machine Translate HeapProof.
Import ListNotations.

Section Runs.
  Variable operate : operator -> list Z -> option Z.

  Definition reaches (now later : state) : Prop := exists steps, after operate steps now = Some later.

  Definition lasts (steps : nat) (now : state) : Prop := after operate steps now <> None.

  Lemma after_add m n : forall now,
    after operate (m + n) now = match after operate m now with Some s => after operate n s | None => None end.
  Proof.
    induction m as [| m IH]; intros now; cbn [after plus]; [reflexivity |].
    destruct (step operate now); auto.
  Qed.

  Lemma reaches_refl now : reaches now now.
  Proof. now exists 0. Qed.

  Lemma reaches_step now next later : step operate now = Some next -> reaches next later -> reaches now later.
  Proof. intros Hstep [n Hrest]. exists (S n). cbn [after]. now rewrite Hstep. Qed.

  Lemma reaches_trans s1 s2 s3 : reaches s1 s2 -> reaches s2 s3 -> reaches s1 s3.
  Proof. intros [m Hfirst] [n Hsecond]. exists (m + n). now rewrite after_add, Hfirst. Qed.

  Lemma lasts_earlier n now later : reaches now later -> lasts n later -> lasts n now.
  Proof.
    intros [m Hreaches] Hlasts Hstops. apply Hlasts.
    pose proof (after_add m n now) as Hsum. rewrite Nat.add_comm, after_add, Hstops, Hreaches in Hsum.
    now symmetry.
  Qed.

  Lemma ends_once now last last' :
    reaches now last -> step operate last = None -> reaches now last' -> step operate last' = None -> last = last'.
  Proof.
    intros [m Hm] Hends [n Hn] Hends'. revert now n Hm Hn.
    induction m as [| m IH]; intros now [| n]; cbn [after]; intros Hm Hn.
    - congruence.
    - injection Hm as ->. now rewrite Hends in Hn.
    - injection Hn as ->. now rewrite Hends' in Hm.
    - destruct (step operate now); [eauto | discriminate].
  Qed.

  Section Group.
    Variables (globals : PositiveMap.t term) (before : heap) (outer : term).
    Let base := size before.

    (** [h] is [before] with a chain of [count] new pairs, of which the first hold [filled]. *)
    Record chain (h : heap) (count : nat) (filled : list term) : Prop := {
      chain_included : included before h;
      chain_size : size h = base + count;
      chain_pairs : forall which, which < count -> exists x,
        parts h (Address (base + which)) = Some (level outer base which, x) /\
        forall y, nth_error filled which = Some y -> x = y }.

    Lemma reserve_runs next s more : forall h count, chain h count [] -> exists h',
      reaches (State globals h (level outer base count) (reserve more next) s)
              (State globals h' (level outer base (count + more)) next s) /\ chain h' (count + more) [].
    Proof.
      induction more as [| more IH]; intros h count Hchain.
      - exists h. rewrite Nat.add_0_r. auto using reaches_refl.
      - destruct Hchain as [Hincluded Hsize Hpairs].
        destruct (IH (allocate h (level outer base count, Imm 0)) (S count)) as (h' & Hruns & Hchain').
        + split.
          * eauto using included_trans, included_allocate.
          * cbn. lia.
          * intros which Hwhich. destruct (Nat.eq_dec which count) as [-> | Hother].
            -- exists (Imm 0). rewrite <- Hsize, parts_allocated. now destruct count.
            -- destruct (Hpairs which) as (x & Hx & Hfilled); [lia |].
               exists x. split; [now apply included_allocate | assumption].
        + exists h'. rewrite Nat.add_succ_r. split; [| assumption].
          do 3 (eapply reaches_step; [reflexivity |]). now rewrite Hsize at 3.
    Qed.

    Lemma chain_firsts h count filled : chain h count filled -> forall times which, which + times <= count ->
      firsts h times (level outer base (times + which)) = Some (level outer base which).
    Proof.
      intros Hchain. induction times as [| times IH]; intros which Hbound; [reflexivity |].
      destruct (chain_pairs _ _ _ Hchain (times + which)) as (x & Hx & _); [lia |].
      cbn [firsts level plus]. rewrite Hx. apply IH. lia.
    Qed.

    Lemma rplac_fills h count filled y next s : chain h count filled -> length filled < count -> exists h',
      step operate (State globals h (Address (base + length filled)) (Rplac :: next) (Saved y :: s))
      = Some (State globals h' (Address (base + length filled)) next s) /\ chain h' count (filled ++ [y]).
    Proof.
      intros [Hincluded Hsize Hpairs] Hroom. destruct (Hpairs _ Hroom) as (x & Hx & _).
      eexists. split; [cbn -[parts]; now rewrite Hx |]. split.
      - intros t p Hp. apply parts_kept; auto. intros ->. apply parts_below in Hp. lia.
      - exact Hsize.
      - intros which Hwhich. destruct (Nat.eq_dec which (length filled)) as [-> | Hother].
        + exists y. rewrite parts_written, nth_error_app2, Nat.sub_diag by lia. cbn. split; congruence.
        + destruct (Hpairs _ Hwhich) as (z & Hz & Hfilled). exists z. split.
          * apply parts_kept; auto. injection 1. lia.
          * intros w Hw. apply Hfilled. rewrite <- Hw. symmetry. apply nth_error_app1.
            assert (Hin : which < length (filled ++ [y])) by (apply nth_error_Some; congruence).
            rewrite app_length in Hin. cbn in Hin. lia.
    Qed.

    Lemma tie_runs count next s functions : let env := level outer base count in
      forall h filled, chain h count filled -> length functions + length filled = count -> exists h',
      reaches (State globals h env (tie functions next) s) (State globals h' env next s) /\
      chain h' count (filled ++ map (fun f => Clos f env) functions).
    Proof.
      intros env. induction functions as [| f rest IH]; intros h filled Hchain Hcount; cbn [length] in Hcount.
      - exists h. cbn. rewrite app_nil_r. auto using reaches_refl.
      - destruct rest as [| g rest].
        + destruct (rplac_fills h count filled (Clos f env) next s) as (h' & Hstep & Hchain'); [assumption | lia |].
          exists h'. split; [| assumption]. do 3 (eapply reaches_step; [reflexivity |]).
          subst env count. eapply reaches_step; [exact Hstep | apply reaches_refl].
        + change (tie (f :: g :: rest) next) with
            (Push :: Push :: Cur f :: Swap :: Fst (length (g :: rest)) :: Rplac :: Pop :: tie (g :: rest) next).
          set (others := g :: rest) in *.
          destruct (rplac_fills h count filled (Clos f env) (Pop :: tie others next) (Saved env :: s))
            as (h1 & Hstep & Hchain1); [assumption | lia |].
          destruct (IH h1 _ Hchain1) as (h' & Hruns & Hchain'); [rewrite app_length; cbn [length]; lia |].
          exists h'. rewrite <- app_assoc in Hchain'. split; [| assumption].
          assert (Hpair : firsts h (length others) env = Some (level outer base (S (length filled)))).
          { rewrite <- (chain_firsts _ _ _ Hchain (length others)) by lia. unfold env. do 2 f_equal. lia. }
          do 4 (eapply reaches_step; [reflexivity |]).
          eapply reaches_step; [cbn -[firsts length tie]; now rewrite Hpair |].
          eapply reaches_step; [exact Hstep |]. eapply reaches_step; [reflexivity | exact Hruns].
    Qed.

    Lemma group_runs bodies next s : exists h,
      reaches (State globals before outer
                     (reserve (length bodies) (tie (map (fun f => translate f [Return]) bodies) next)) s)
              (State globals h (level outer base (length bodies)) next s) /\
      included before h /\ tied h outer base bodies.
    Proof.
      set (functions := map _ bodies).
      destruct (reserve_runs (tie functions next) s (length bodies) before 0) as (h1 & Hreserved & Hempty).
      { split; [apply included_refl | subst base; lia | lia]. }
      destruct (tie_runs (length bodies) next s functions h1 [] Hempty) as (h & Htied & [Hincluded _ Hpairs]).
      { subst functions. rewrite map_length. cbn. lia. }
      exists h. split; [exact (reaches_trans _ _ _ Hreserved Htied) |]. split; [assumption |].
      intros which f Hf. destruct (Hpairs which) as (x & -> & Hfilled); [apply nth_error_Some; congruence |].
      do 2 f_equal. apply Hfilled. subst functions. cbn [app]. rewrite map_map.
      exact (map_nth_error _ _ _ Hf).
    Qed.
  End Group.
End Runs.
