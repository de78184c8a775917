(* Uses the finite sets and maps of Coq's library. With some other parts of it, they extract to more than 20,000 lines. *)
Require Import Extraction ExtrOcamlBasic ZArith QArith List.
Require MSetAVL MSetRBT MSetList MSetProperties FSetAVL FMapAVL FMapList FMapFacts FMapFullAVL FSetProperties OrderedTypeEx.

Require ZMicromega QMicromega Field_theory Cyclic31 HexadecimalString FMapPositive MSetPositive FSetPositive SpecFloat.
Require Strings.Byte Strings.String MSetWeakList FMapWeakList DecimalString Mergesort RMicromega OrdersEx.
Require MSetEqProperties FSetBridge Qround Qabs Qminmax Znumtheory.

Module Avl := MSetAVL.Make Z.
Module Rbt := MSetRBT.Make Z.
Module Sorted := MSetList.Make Z.
Module RbtFacts := MSetProperties.OrdProperties Rbt.
Module Old := FSetAVL.Make OrderedTypeEx.Z_as_OT.
Module OldFacts := FSetProperties.OrdProperties Old.
Module Table := FMapAVL.Make OrderedTypeEx.Z_as_OT.
Module TableFacts := FMapFacts.OrdProperties Table.
Module Pairs := FMapList.Make OrderedTypeEx.Z_as_OT.
Module Full := FMapFullAVL.Make OrderedTypeEx.Z_as_OT.

Open Scope Z_scope.

Fixpoint scatter (n : nat) (x : Z) : list Z :=
  match n with
  | O => nil
  | S m => x :: scatter m ((x * 75 + 74) mod 65537)
  end.

Definition total (l : list Z) : Z := fold_left (fun h x => (h * 31 + x) mod 1000003) l 0.

Definition results : list Z :=
  let keys := scatter 300 1 in
  let odd := filter Z.odd keys in
  total (Avl.elements (Avl.diff (fold_right Avl.add Avl.empty keys) (fold_right Avl.add Avl.empty odd)))
  :: total (Rbt.elements (Rbt.inter (RbtFacts.P.of_list keys) (RbtFacts.P.of_list odd)))
  :: total (Sorted.elements (fold_right Sorted.remove (fold_right Sorted.add Sorted.empty keys) odd))
  :: total (Old.elements (Old.union (OldFacts.P.of_list odd) (OldFacts.P.of_list (scatter 100 7))))
  :: total (map snd (Table.elements (Table.map Z.succ (TableFacts.P.of_list (combine keys odd)))))
  :: total (map snd (Pairs.elements (fold_right (fun k => Pairs.add k (k * 2)) (Pairs.empty Z) keys)))
  :: total (map fst (Full.elements (fold_right (fun k => Full.add k tt) (Full.empty unit) keys)))
  :: Qnum (Qred (fold_left (fun q k => Qred (q + (k mod 7 # 12))) keys 0%Q))
  :: nil.

Module Loose := MSetWeakList.Make Z.
Module LooseTable := FMapWeakList.Make OrderedTypeEx.Z_as_OT.
Module LooseFacts := MSetProperties.WProperties Loose.
Module Pair := OrdersEx.PairOrderedType Z N.
Module PairSet := MSetRBT.Make Pair.
Module Equalities := MSetEqProperties.EqProperties Avl.
Module Bridge := FSetBridge.DepOfNodep Old.

Extraction "containers_x.ml" results Z N Pos PeanoNat.Nat Avl Rbt Sorted RbtFacts Old OldFacts Table TableFacts Pairs Full
  Loose LooseFacts PairSet Equalities Bridge LooseTable FMapPositive.PositiveMap MSetPositive.PositiveSet FSetPositive.PositiveSet
  ZMicromega.ZTautoChecker QMicromega.QTautoChecker Field_theory.Fnorm Cyclic31.Int31Cyclic
  HexadecimalString.NilZero DecimalString.NilZero Mergesort.NatSort RMicromega.RTautoChecker
  List.list_power List.nodup List.list_prod List.partition List.count_occ List.nth_error List.find List.remove
  Qround.Qfloor Qround.Qceiling Qabs.Qabs Qminmax.Qmax Qminmax.Qmin Znumtheory.prime_dec Ascii.compare String.substring
  String.prefix String.index Ascii.ascii_of_byte Ascii.byte_of_ascii String.concat Strings.Byte.eqb
  SpecFloat.SFdiv SpecFloat.SFsqrt SpecFloat.SFadd SpecFloat.SFmul
  Strings.Byte.of_N Strings.Byte.to_N Strings.Byte.of_nat Strings.Byte.to_nat String.list_byte_of_string String.string_of_list_byte.
