(** A program of which all the hypotheses of [Chain.correct] hold, on each platform, and which ends.

    let f x y = x + y
    let main () = let r = ref (20, 1) in let g = f (fst !r) in r := (22, 1); try raise (g (fst !r)) with n -> exit n *)

From Coq Require Import String.
From Mlc Require Import Model CpsLaws.
From Mlc Require Chain.
Import List.
Local Open Scope Z_scope.

Definition example : module :=
  let int n := Op (Const (LInt n)) [] [] in
  let x := 2%positive in let y := 4%positive in let r := 6%positive in let g := 8%positive in let p := 10%positive in
  let first := Op (Prim Pfield 0) [Op (Prim Pmutable_field 0) [Var r] []] [] in
  let f := named "Example.f" in
  {| module_name := named "Example"; exports := []; statics := [];
     functions :=
       [(f, Build_function [x; y] false Value (Op (Prim Padd 0) [Var x; Var y] []));
        (main, Build_function [] false Value
          (Let (Some r) (Let (Some p) (Op (Block 0 false) [int 20; int 1] []) (Op (Block 0 true) [Var p] [p]))
          (Let (Some g) (Let (Some x) (Op (Closure f) [] [r]) (Op Apply [Var x; first] [r]))
          (Let (Some p) (Op (Block 0 false) [int 22; int 1] [r; g])
          (Let None (Op (Prim Pset_field 0) [Var r; Var p] [])
          (Try (Let (Some x) (Op Apply [Var g; first] []) (Op Raise [Var x] [])) y (Op (Prim Psys_exit 0) [Var y] [])))))))] |}.

(** * Its Cminor, which the checker's own translation gives *)

Definition lowered (A : platform) : cunit :=
  let tables := [(table_name (named "Example.f"), table_data (named "Example.f") 2)] in
  let U := lookups_in example (Build_cunit [] tables) in
  Build_cunit (flat_map (fun '(name, f) => match lower_function A U 80 f with Some r => [(name, r)] | None => [] end) (functions example)) tables.

Definition helpers (A : platform) : cunit :=
  let routine name count code := match code with Some body => [(name, Build_routine (S count) 80 body)] | None => [] end in
  let pairs := list_prod (seq 1 6) (seq 1 6) in
  Build_cunit
    (flat_map (fun '(wanted, count) =>
       match (count ?= wanted)%nat with
       | Eq => []
       | Gt => routine (helper_name wanted count) count (too_many A 80 wanted count)
       | Lt => routine (helper_name wanted count) count (too_few A 80 wanted count) ++
               routine (rest_name wanted count) (wanted - count)%nat (the_rest A wanted count)
       end) pairs)
    (map (fun '(wanted, count) => (table_name (rest_name wanted count), table_data (rest_name wanted count) (wanted - count)))
         (filter (fun '(wanted, count) => count <? wanted)%nat pairs)).

Definition example_process (A : platform) := load_units (model_prims (machine_of A)) A [helpers A; lowered A].

(** * A test that a process is loaded *)

Fixpoint items_there (Y : process) (a : Z) (is : list item) : bool :=
  let t := machine_of (platform_of Y) in
  match is with
  | [] => true
  | i :: rest => (peek t (chunk_of_item i) (ram (initial Y)) a =? item_word Y i) && items_there Y (a + size_of_chunk t (chunk_of_item i)) rest
  end.

Definition well_loaded (Y : process) (units : list cunit) : bool :=
  let places := map (fun d => (d, data_start Y d, data_size Y d)) (all_data Y units) in
  forallb (fun r => routine_at Y (addr Y (fst r)) == Some (snd r)) (flat_map routines units) &&
  forallb (fun '(d, a, n) =>
    (data_begins <=? a) && (a + n <=? heap_begins) && (a mod word_size (machine_of (platform_of Y)) =? 0) &&
    items_there Y a (heading (snd d) ++ items (snd d)) &&
    forallb (fun '(d', b, m) => if (a + n <=? b) || (b + m <=? a) then true else d == d') places) places &&
  let t := initial Y in (hp t, limit t, dialogue t, saved t) == (heap_ends, heap_ends + 128, [], []) &&
  (peek (machine_of (platform_of Y)) Word (ram t) 16 =? 0).

Lemma loaded_if_well A0 units : let Y := load_units (model_prims (machine_of A0)) A0 units in well_loaded Y units = true -> loaded Y model_conventions units.
Proof.
  intros Y Hwell. pose (P0 := Build_linked (PM.empty _) (PM.empty _)). pose (F0 (_ _ : Z) (_ : thing) := False).
  assert (Hscratch : forall b, scratch_area Y b -> b < data_begins) by exact (scratch_low A0 units P0 F0).
  assert (Hnewest : addr Y frames_symbol = 16) by (apply (addr_fixed A0 units P0 F0); now vm_compute).
  assert (Hstack : stack_low Y = stack_start /\ stack_top Y = data_begins) by easy. clearbody Y. pose proof (sizes (machine_of (platform_of Y))) as Hsizes.
  apply andb_prop in Hwell as [[Hcode Hdata]%andb_prop [[= Hhp Hlimit ? ?]%equal_eq ?%Z.eqb_eq]%andb_prop]. rewrite forallb_forall in Hcode, Hdata.
  assert (Heach := fun d Hd => Hdata _ (in_map (fun d => (d, data_start Y d, data_size Y d)) _ d Hd)). cbn beta iota in Heach.
  unfold stack_start, data_begins, heap_begins, heap_ends in *. split; cbn [static_end model_conventions]; unfold heap_begins.
  - intros f r ?%Hcode%equal_eq. easy.
  - intros d [[? Hitems]%andb_prop _]%Heach%andb_prop. untest. split; [|split; [easy|]].
    + repeat split; try lia; [apply Z.mod_divide; lia | intros b Hb ?%Hscratch; red in Hb; lia].
    + revert Hitems. generalize (data_start Y d). clear. induction (_ ++ _); cbn [items_there has_items]; intros; untest; auto.
  - intros d d' [_ Hall]%Heach%andb_prop Hd'. rewrite forallb_forall in Hall. specialize (Hall _ (in_map _ _ _ Hd')). cbn beta iota in Hall.
    destruct (_ || _) eqn:Hapart; [right; red; apply orb_prop in Hapart as [|]; untest; auto | left; now apply equal_eq].
  - cbn zeta. rewrite Hhp, Hlimit. split; [|lia]. apply Z.mod_divide; [lia|]. now destruct machine_of.
  - unfold apart. lia.
  - now rewrite Hnewest.
  - intros P1 heap Hlaid a n x Hx. left. now apply (statics_stay _ _ _ _ _ _ _ _ Hlaid) in Hx.
Qed.

Theorem can_all_hold (A0 : platform) :
  let prims := model_prims (machine_of A0) in let Y := example_process A0 in
  (laws prims /\ keeps_lists prims /\ makes_blocks prims) /\
  runtime_correct prims Y model_conventions /\ loaded Y model_conventions [helpers A0; lowered A0] /\
  Chain.linkable [example] /\ check_cminor A0 example (lowered A0) = Accepted /\ check_helpers A0 (helpers A0) = Accepted /\
  forall w, Chain.meaning prims Chain.Fminor [example] w 10 = Ends (Exited 42) [] /\ run_process Y w 10 = Some (Ends (Exited 42) []).
Proof.
  split; [apply model_laws|]. split; [apply model_correct|]. split; [apply loaded_if_well; destruct A0 as [[] []]; vm_compute; reflexivity|].
  repeat split; destruct A0 as [[] []]; vm_compute; reflexivity.
Qed.
