(** The code into which pass/lower expands the inline primitives.

    This file is the output of [mltable expansions]. It is kept in the sources so that the checker
    rejects a changed expansion until someone has looked at the change here. *)

From Coq Require Import String.
From Mlc Require Export Cminor.
Local Open Scope Z_scope.

(** The operands are in the variables from 1, and the [temporaries] follow. The result is what
    [yields] gives after the [steps], which may use [stack_need] bytes of the stack block. *)
Record template := { takes : list kind; steps : list stmt; yields : list expr; temporaries : nat; stack_need : Z }.

Definition ppc32_expansion (p : prim) (n : Z) : option template :=
  match p with
  | Padd =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oadd (Local 1) (Local 2)) (Num (-1))] 0 0) else None
  | Psub =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Osub (Local 1) (Local 2)) (Num 1)] 0 0) else None
  | Pmul =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Omul (Binary Oadd (Local 1) (Num (-1))) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Pdiv =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Oadd (Local 2) (Num (-1)));
        CIf (Binary Oeq (Local 3) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] []]
        [Binary Oadd (Binary Oshl (Binary Odiv (Binary Oadd (Local 1) (Num (-1))) (Local 3)) (Num 1)) (Num 1)] 1 0) else None
  | Pmod =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Oadd (Local 2) (Num (-1)));
        CIf (Binary Oeq (Local 3) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] []]
        [Binary Oadd (Binary Omod (Binary Oadd (Local 1) (Num (-1))) (Local 3)) (Num 1)] 1 0) else None
  | Pneg =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Osub (Num 2) (Local 1)] 0 0) else None
  | Pand =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oand (Local 1) (Local 2)] 0 0) else None
  | Por =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oor (Local 1) (Local 2)] 0 0) else None
  | Pxor =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oxor (Local 1) (Binary Oadd (Local 2) (Num (-1)))] 0 0) else None
  | Plsl =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Oadd (Local 1) (Num (-1))) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Plsr =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oor (Binary Oshr (Local 1) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Pasr =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oor (Binary Osar (Local 1) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Pnot =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Osub (Num 4) (Local 1)] 0 0) else None
  | Plt =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Olt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Ple =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Ole (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pgt =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Ogt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pge =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Oge (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pint_compare =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Osub (Binary Ogt (Local 1) (Local 2)) (Binary Olt (Local 1) (Local 2))) (Num 1)) (Num 1)] 0 0) else None
  | Pis_int =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oadd (Binary Oshl (Binary Oand (Local 1) (Num 1)) (Num 1)) (Num 1)] 0 0) else None
  | Popaque =>
      if n =? 0 then Some (Build_template [Value] [
        CStore Word (Address (named "gc_kept")) (Local 1)]
        [Local 1] 0 0) else None
  | Pword_bits =>
      if n =? 0 then Some (Build_template [Value] []
        [Num 65] 0 0) else None
  | Pbig_endian =>
      if n =? 0 then Some (Build_template [Value] []
        [Num 3] 0 0) else None
  | Pfloat_add =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofadd (Local 1) (Local 2)] 0 0) else None
  | Pfloat_sub =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofsub (Local 1) (Local 2)] 0 0) else None
  | Pfloat_mul =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofmul (Local 1) (Local 2)] 0 0) else None
  | Pfloat_div =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofdiv (Local 1) (Local 2)] 0 0) else None
  | Pfloat_neg =>
      if n =? 0 then Some (Build_template [Float] []
        [Unary Ofneg (Local 1)] 0 0) else None
  | Pfloat_abs =>
      if n =? 0 then Some (Build_template [Float] []
        [Unary Ofabs (Local 1)] 0 0) else None
  | Pfloat_sqrt =>
      if n =? 0 then Some (Build_template [Float] []
        [Unary Ofsqrt (Local 1)] 0 0) else None
  | Pfloat_eq =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofeq (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_ne =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofne (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_lt =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Oflt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_le =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofle (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_gt =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofgt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_ge =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofge (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_compare =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Oadd (Binary Osub (Binary Ofgt (Local 1) (Local 2)) (Binary Oflt (Local 1) (Local 2))) (Binary Osub (Binary Ofeq (Local 1) (Local 1)) (Binary Ofeq (Local 2) (Local 2)))) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_of_int =>
      if n =? 0 then Some (Build_template [Value] []
        [Unary Ofloat_of_word (Binary Osar (Local 1) (Num 1))] 0 0) else None
  | Pint_of_float =>
      if n =? 0 then Some (Build_template [Float] []
        [Binary Oadd (Binary Oshl (Unary Oword_of_float (Local 1)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_of_bits =>
      if n =? 0 then Some (Build_template [Int64] [
        CStore Word (Stack 0) (Local 1);
        CStore Word (Binary Oadd (Stack 0) (Num 4)) (Local 2);
        CAssign 3 (Mem F64 0 (Stack 0))]
        [Local 3] 1 8) else None
  | Pbits_of_float =>
      if n =? 0 then Some (Build_template [Float] [
        CStore F64 (Stack 0) (Local 1);
        CAssign 2 (Mem Word 0 (Stack 0));
        CAssign 3 (Mem Word 0 (Binary Oadd (Stack 0) (Num 4)))]
        [Local 2; Local 3] 2 8) else None
  | Pboxed_add =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Oadd (Local 1) (Local 2)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] [
        CAssign 5 (Binary Oadd (Local 2) (Local 4))]
        [Binary Oadd (Binary Oadd (Local 1) (Local 3)) (Binary Oltu (Local 5) (Local 2)); Local 5] 1 0) else None
  | Pboxed_sub =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Osub (Local 1) (Local 2)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Osub (Binary Osub (Local 1) (Local 3)) (Binary Oltu (Local 2) (Local 4)); Binary Osub (Local 2) (Local 4)] 0 0) else None
  | Pboxed_mul =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Omul (Local 1) (Local 2)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oadd (Binary Omul_high (Local 2) (Local 4)) (Binary Oadd (Binary Omul (Local 1) (Local 4)) (Binary Omul (Local 2) (Local 3))); Binary Omul (Local 2) (Local 4)] 0 0) else None
  | Pboxed_div =>
      if n =? 32 then Some (Build_template [Int32; Int32] [
        CIf (Binary Oeq (Local 2) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CIf (Binary Oeq (Local 2) (Num (-1))) [CAssign 3 (Binary Osub (Num 0) (Local 1))] [CAssign 3 (Binary Odiv (Local 1) (Local 2))]]
        [Local 3] 1 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] [
        CIf (Binary Oeq (Binary Oor (Local 3) (Local 4)) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CCall [5%positive; 6%positive; 7%positive; 8%positive] (Address (named "int64_divmod")) [Local 1; Local 2; Local 3; Local 4] []]
        [Local 5; Local 6] 4 0) else None
  | Pboxed_mod =>
      if n =? 32 then Some (Build_template [Int32; Int32] [
        CIf (Binary Oeq (Local 2) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CIf (Binary Oeq (Local 2) (Num (-1))) [CAssign 3 (Num 0)] [CAssign 3 (Binary Omod (Local 1) (Local 2))]]
        [Local 3] 1 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] [
        CIf (Binary Oeq (Binary Oor (Local 3) (Local 4)) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CCall [5%positive; 6%positive; 7%positive; 8%positive] (Address (named "int64_divmod")) [Local 1; Local 2; Local 3; Local 4] []]
        [Local 7; Local 8] 4 0) else None
  | Pboxed_and =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Oand (Local 1) (Local 2)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oand (Local 1) (Local 3); Binary Oand (Local 2) (Local 4)] 0 0) else None
  | Pboxed_or =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Oor (Local 1) (Local 2)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oor (Local 1) (Local 3); Binary Oor (Local 2) (Local 4)] 0 0) else None
  | Pboxed_xor =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Oxor (Local 1) (Local 2)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oxor (Local 1) (Local 3); Binary Oxor (Local 2) (Local 4)] 0 0) else None
  | Pboxed_lsl =>
      if n =? 32 then Some (Build_template [Int32; Value] []
        [Binary Oshl (Local 1) (Binary Osar (Local 2) (Num 1))] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Value] [
        CAssign 4 (Binary Osar (Local 3) (Num 1));
        CIf (Binary Oltu (Local 4) (Num 32)) [CAssign 5 (Binary Oor (Binary Oshl (Local 1) (Local 4)) (Binary Oshr (Binary Oshr (Local 2) (Num 1)) (Binary Osub (Num 31) (Local 4)))); CAssign 6 (Binary Oshl (Local 2) (Local 4))] [CAssign 5 (Binary Oshl (Local 2) (Binary Oadd (Local 4) (Num (-32)))); CAssign 6 (Num 0)]]
        [Local 5; Local 6] 3 0) else None
  | Pboxed_lsr =>
      if n =? 32 then Some (Build_template [Int32; Value] []
        [Binary Oshr (Local 1) (Binary Osar (Local 2) (Num 1))] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Value] [
        CAssign 4 (Binary Osar (Local 3) (Num 1));
        CIf (Binary Oltu (Local 4) (Num 32)) [CAssign 5 (Binary Oshr (Local 1) (Local 4)); CAssign 6 (Binary Oor (Binary Oshr (Local 2) (Local 4)) (Binary Oshl (Binary Oshl (Local 1) (Num 1)) (Binary Osub (Num 31) (Local 4))))] [CAssign 5 (Num 0); CAssign 6 (Binary Oshr (Local 1) (Binary Oadd (Local 4) (Num (-32))))]]
        [Local 5; Local 6] 3 0) else None
  | Pboxed_asr =>
      if n =? 32 then Some (Build_template [Int32; Value] []
        [Binary Osar (Local 1) (Binary Osar (Local 2) (Num 1))] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Value] [
        CAssign 4 (Binary Osar (Local 3) (Num 1));
        CIf (Binary Oltu (Local 4) (Num 32)) [CAssign 5 (Binary Osar (Local 1) (Local 4)); CAssign 6 (Binary Oor (Binary Oshr (Local 2) (Local 4)) (Binary Oshl (Binary Oshl (Local 1) (Num 1)) (Binary Osub (Num 31) (Local 4))))] [CAssign 5 (Binary Osar (Local 1) (Num 31)); CAssign 6 (Binary Osar (Local 1) (Binary Oadd (Local 4) (Num (-32))))]]
        [Local 5; Local 6] 3 0) else None
  | Pboxed_compare =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Oadd (Binary Oshl (Binary Osub (Binary Ogt (Local 1) (Local 2)) (Binary Olt (Local 1) (Local 2))) (Num 1)) (Num 1)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] [
        CIf (Binary Oeq (Local 1) (Local 3)) [CAssign 5 (Binary Oxor (Local 2) (Num (-2147483648))); CAssign 6 (Binary Oxor (Local 4) (Num (-2147483648)))] [CAssign 5 (Local 1); CAssign 6 (Local 3)]]
        [Binary Oadd (Binary Oshl (Binary Osub (Binary Ogt (Local 5) (Local 6)) (Binary Olt (Local 5) (Local 6))) (Num 1)) (Num 1)] 2 0) else None
  | Pboxed_of_int =>
      if n =? 32 then Some (Build_template [Value] []
        [Binary Osar (Local 1) (Num 1)] 0 0) else
      if n =? 64 then Some (Build_template [Value] [
        CAssign 2 (Binary Osar (Local 1) (Num 1))]
        [Binary Osar (Local 2) (Num 31); Local 2] 1 0) else None
  | Pint_of_boxed =>
      if n =? 32 then Some (Build_template [Int32] []
        [Binary Oadd (Binary Oshl (Local 1) (Num 1)) (Num 1)] 0 0) else
      if n =? 64 then Some (Build_template [Int64] []
        [Binary Oadd (Binary Oshl (Local 2) (Num 1)) (Num 1)] 0 0) else None
  | Pint64_of_int32 =>
      if n =? 0 then Some (Build_template [Int32] []
        [Binary Osar (Local 1) (Num 31); Local 1] 0 0) else None
  | Pint32_of_int64 =>
      if n =? 0 then Some (Build_template [Int64] []
        [Local 2] 0 0) else None
  | Ptag =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Local 1) (Num (-1)))) (Num 1)) (Num 1)] 0 0) else None
  | Pset_tag =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CStore U8 (Binary Oadd (Local 1) (Num (-1))) (Binary Osar (Local 2) (Num 1))]
        [Num 1] 0 0) else None
  | Psize =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 9)) (Num 1)] 0 0) else None
  | Parray_length =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Binary Oadd (Binary Oeq (Mem U8 0 (Binary Oadd (Local 1) (Num (-1)))) (Num 254)) (Num 9))) (Num 1)] 0 0) else
      if n =? 1 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 9)) (Num 1)] 0 0) else
      if n =? 2 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 9)) (Num 1)] 0 0) else
      if n =? 3 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 10)) (Num 1)] 0 0) else None
  | Parray_get =>
      if n =? 1 then Some (Build_template [Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] []]
        [Mem Word 0 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4))))] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] []]
        [Mem Word 0 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4))))] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 10))) [CRaise (Address (named "ml_bound_error"))] []]
        [Mem F64 0 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 2)) (Num (-8))))] 0 0) else None
  | Parray_set =>
      if n =? 1 then Some (Build_template [Value; Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] [];
        CCall [] (Address (named "gc_set_field")) [Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4))); Local 3] []]
        [Num 1] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] [];
        CStore Word (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4)))) (Local 3)]
        [Num 1] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value; Float] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 10))) [CRaise (Address (named "ml_bound_error"))] [];
        CStore F64 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 2)) (Num (-8)))) (Local 3)]
        [Num 1] 0 0) else None
  | Parray_unsafe_get =>
      if n =? 1 then Some (Build_template [Value; Value] []
        [Mem Word 0 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4))))] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value] []
        [Mem Word 0 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4))))] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value] []
        [Mem F64 0 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 2)) (Num (-8))))] 0 0) else None
  | Parray_unsafe_set =>
      if n =? 1 then Some (Build_template [Value; Value; Value] [
        CCall [] (Address (named "gc_set_field")) [Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4))); Local 3] []]
        [Num 1] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value; Value] [
        CStore Word (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 1)) (Num (-4)))) (Local 3)]
        [Num 1] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value; Float] [
        CStore F64 (Binary Oadd (Local 1) (Binary Oand (Binary Oshl (Local 2) (Num 2)) (Num (-8)))) (Local 3)]
        [Num 1] 0 0) else None
  | Pstring_length =>
      if n =? 0 then Some (Build_template [Value] [
        CAssign 2 (Binary Oadd (Binary Oshl (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 10)) (Num 2)) (Num (-1)))]
        [Binary Oadd (Binary Oshl (Binary Osub (Local 2) (Mem U8 2 (Binary Oadd (Local 1) (Local 2)))) (Num 1)) (Num 1)] 1 0) else None
  | Pstring_get =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Osar (Local 2) (Num 1));
        CAssign 4 (Binary Oadd (Binary Oshl (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 10)) (Num 2)) (Num (-1)));
        CIf (Binary Ogeu (Local 3) (Binary Osub (Local 4) (Mem U8 2 (Binary Oadd (Local 1) (Local 4))))) [CRaise (Address (named "ml_bound_error"))] []]
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Local 1) (Local 3))) (Num 1)) (Num 1)] 2 0) else None
  | Pstring_set =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CAssign 4 (Binary Osar (Local 2) (Num 1));
        CAssign 5 (Binary Oadd (Binary Oshl (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-4)))) (Num 10)) (Num 2)) (Num (-1)));
        CIf (Binary Ogeu (Local 4) (Binary Osub (Local 5) (Mem U8 2 (Binary Oadd (Local 1) (Local 5))))) [CRaise (Address (named "ml_bound_error"))] [];
        CStore U8 (Binary Oadd (Local 1) (Local 4)) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 2 0) else None
  | Pstring_unsafe_get =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Local 1) (Binary Osar (Local 2) (Num 1)))) (Num 1)) (Num 1)] 0 0) else None
  | Pstring_unsafe_set =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CStore U8 (Binary Oadd (Local 1) (Binary Osar (Local 2) (Num 1))) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 0 0) else None
  | Pview_get8 =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))) (Num 1)) (Num 1)] 0 0) else None
  | Pview_get16 =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Mem U16 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))) (Num 1)) (Num 1)] 0 0) else None
  | Pview_get_boxed =>
      if n =? 32 then Some (Build_template [Value; Value] []
        [Mem I32 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))] 0 0) else
      if n =? 64 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)));
        CAssign 4 (Mem Word 0 (Local 3));
        CAssign 5 (Mem Word 0 (Binary Oadd (Local 3) (Num 4)))]
        [Local 4; Local 5] 3 0) else None
  | Pview_get_float =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Mem F64 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))] 0 0) else None
  | Pview_set8 =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CStore U8 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 0 0) else None
  | Pview_set16 =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CStore U16 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 0 0) else None
  | Pview_set_boxed =>
      if n =? 32 then Some (Build_template [Value; Value; Int32] [
        CStore I32 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Local 3)]
        [Num 1] 0 0) else
      if n =? 64 then Some (Build_template [Value; Value; Int64] [
        CAssign 5 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)));
        CStore Word (Local 5) (Local 3);
        CStore Word (Binary Oadd (Local 5) (Num 4)) (Local 4)]
        [Num 1] 1 0) else None
  | Pview_set_float =>
      if n =? 0 then Some (Build_template [Value; Value; Float] [
        CStore F64 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Local 3)]
        [Num 1] 0 0) else None
  | _ => None
  end.

Definition amd64_expansion (p : prim) (n : Z) : option template :=
  match p with
  | Padd =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oadd (Local 1) (Local 2)) (Num (-1))] 0 0) else None
  | Psub =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Osub (Local 1) (Local 2)) (Num 1)] 0 0) else None
  | Pmul =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Omul (Binary Oadd (Local 1) (Num (-1))) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Pdiv =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Oadd (Local 2) (Num (-1)));
        CIf (Binary Oeq (Local 3) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] []]
        [Binary Oadd (Binary Oshl (Binary Odiv (Binary Oadd (Local 1) (Num (-1))) (Local 3)) (Num 1)) (Num 1)] 1 0) else None
  | Pmod =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Oadd (Local 2) (Num (-1)));
        CIf (Binary Oeq (Local 3) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] []]
        [Binary Oadd (Binary Omod (Binary Oadd (Local 1) (Num (-1))) (Local 3)) (Num 1)] 1 0) else None
  | Pneg =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Osub (Num 2) (Local 1)] 0 0) else None
  | Pand =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oand (Local 1) (Local 2)] 0 0) else None
  | Por =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oor (Local 1) (Local 2)] 0 0) else None
  | Pxor =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oxor (Local 1) (Binary Oadd (Local 2) (Num (-1)))] 0 0) else None
  | Plsl =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Oadd (Local 1) (Num (-1))) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Plsr =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oor (Binary Oshr (Local 1) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Pasr =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oor (Binary Osar (Local 1) (Binary Osar (Local 2) (Num 1))) (Num 1)] 0 0) else None
  | Pnot =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Osub (Num 4) (Local 1)] 0 0) else None
  | Plt =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Olt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Ple =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Ole (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pgt =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Ogt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pge =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Oge (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pint_compare =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Binary Osub (Binary Ogt (Local 1) (Local 2)) (Binary Olt (Local 1) (Local 2))) (Num 1)) (Num 1)] 0 0) else None
  | Pis_int =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oadd (Binary Oshl (Binary Oand (Local 1) (Num 1)) (Num 1)) (Num 1)] 0 0) else None
  | Popaque =>
      if n =? 0 then Some (Build_template [Value] [
        CStore Word (Address (named "gc_kept")) (Local 1)]
        [Local 1] 0 0) else None
  | Pword_bits =>
      if n =? 0 then Some (Build_template [Value] []
        [Num 129] 0 0) else None
  | Pbig_endian =>
      if n =? 0 then Some (Build_template [Value] []
        [Num 1] 0 0) else None
  | Pfloat_add =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofadd (Local 1) (Local 2)] 0 0) else None
  | Pfloat_sub =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofsub (Local 1) (Local 2)] 0 0) else None
  | Pfloat_mul =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofmul (Local 1) (Local 2)] 0 0) else None
  | Pfloat_div =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Ofdiv (Local 1) (Local 2)] 0 0) else None
  | Pfloat_neg =>
      if n =? 0 then Some (Build_template [Float] []
        [Unary Ofneg (Local 1)] 0 0) else None
  | Pfloat_abs =>
      if n =? 0 then Some (Build_template [Float] []
        [Unary Ofabs (Local 1)] 0 0) else None
  | Pfloat_sqrt =>
      if n =? 0 then Some (Build_template [Float] []
        [Unary Ofsqrt (Local 1)] 0 0) else None
  | Pfloat_eq =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofeq (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_ne =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofne (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_lt =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Oflt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_le =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofle (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_gt =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofgt (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_ge =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Ofge (Local 1) (Local 2)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_compare =>
      if n =? 0 then Some (Build_template [Float; Float] []
        [Binary Oadd (Binary Oshl (Binary Oadd (Binary Osub (Binary Ofgt (Local 1) (Local 2)) (Binary Oflt (Local 1) (Local 2))) (Binary Osub (Binary Ofeq (Local 1) (Local 1)) (Binary Ofeq (Local 2) (Local 2)))) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_of_int =>
      if n =? 0 then Some (Build_template [Value] []
        [Unary Ofloat_of_word (Binary Osar (Local 1) (Num 1))] 0 0) else None
  | Pint_of_float =>
      if n =? 0 then Some (Build_template [Float] []
        [Binary Oadd (Binary Oshl (Unary Oword_of_float (Local 1)) (Num 1)) (Num 1)] 0 0) else None
  | Pfloat_of_bits =>
      if n =? 0 then Some (Build_template [Int64] [
        CStore Word (Stack 0) (Local 1);
        CAssign 2 (Mem F64 0 (Stack 0))]
        [Local 2] 1 8) else None
  | Pbits_of_float =>
      if n =? 0 then Some (Build_template [Float] [
        CStore F64 (Stack 0) (Local 1);
        CAssign 2 (Mem Word 0 (Stack 0))]
        [Local 2] 1 8) else None
  | Pboxed_add =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Osar (Binary Oshl (Binary Oadd (Local 1) (Local 2)) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oadd (Local 1) (Local 2)] 0 0) else None
  | Pboxed_sub =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Osar (Binary Oshl (Binary Osub (Local 1) (Local 2)) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Osub (Local 1) (Local 2)] 0 0) else None
  | Pboxed_mul =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Osar (Binary Oshl (Binary Omul (Local 1) (Local 2)) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Omul (Local 1) (Local 2)] 0 0) else None
  | Pboxed_div =>
      if n =? 32 then Some (Build_template [Int32; Int32] [
        CIf (Binary Oeq (Local 2) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CIf (Binary Oeq (Local 2) (Num (-1))) [CAssign 3 (Binary Osub (Num 0) (Local 1))] [CAssign 3 (Binary Odiv (Local 1) (Local 2))]]
        [Binary Osar (Binary Oshl (Local 3) (Num 32)) (Num 32)] 1 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] [
        CIf (Binary Oeq (Local 2) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CIf (Binary Oeq (Local 2) (Num (-1))) [CAssign 3 (Binary Osub (Num 0) (Local 1))] [CAssign 3 (Binary Odiv (Local 1) (Local 2))]]
        [Local 3] 1 0) else None
  | Pboxed_mod =>
      if n =? 32 then Some (Build_template [Int32; Int32] [
        CIf (Binary Oeq (Local 2) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CIf (Binary Oeq (Local 2) (Num (-1))) [CAssign 3 (Num 0)] [CAssign 3 (Binary Omod (Local 1) (Local 2))]]
        [Binary Osar (Binary Oshl (Local 3) (Num 32)) (Num 32)] 1 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] [
        CIf (Binary Oeq (Local 2) (Num 0)) [CRaise (Address (named "ml_exn_Division_by_zero"))] [];
        CIf (Binary Oeq (Local 2) (Num (-1))) [CAssign 3 (Num 0)] [CAssign 3 (Binary Omod (Local 1) (Local 2))]]
        [Local 3] 1 0) else None
  | Pboxed_and =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Osar (Binary Oshl (Binary Oand (Local 1) (Local 2)) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oand (Local 1) (Local 2)] 0 0) else None
  | Pboxed_or =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Osar (Binary Oshl (Binary Oor (Local 1) (Local 2)) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oor (Local 1) (Local 2)] 0 0) else None
  | Pboxed_xor =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Osar (Binary Oshl (Binary Oxor (Local 1) (Local 2)) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oxor (Local 1) (Local 2)] 0 0) else None
  | Pboxed_lsl =>
      if n =? 32 then Some (Build_template [Int32; Value] []
        [Binary Osar (Binary Oshl (Binary Oshl (Local 1) (Binary Osar (Local 2) (Num 1))) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Value] []
        [Binary Oshl (Local 1) (Binary Osar (Local 2) (Num 1))] 0 0) else None
  | Pboxed_lsr =>
      if n =? 32 then Some (Build_template [Int32; Value] []
        [Binary Osar (Binary Oshl (Binary Oshr (Binary Oand (Local 1) (Num 4294967295)) (Binary Osar (Local 2) (Num 1))) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Value] []
        [Binary Oshr (Local 1) (Binary Osar (Local 2) (Num 1))] 0 0) else None
  | Pboxed_asr =>
      if n =? 32 then Some (Build_template [Int32; Value] []
        [Binary Osar (Binary Oshl (Binary Osar (Local 1) (Binary Osar (Local 2) (Num 1))) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Value] []
        [Binary Osar (Local 1) (Binary Osar (Local 2) (Num 1))] 0 0) else None
  | Pboxed_compare =>
      if n =? 32 then Some (Build_template [Int32; Int32] []
        [Binary Oadd (Binary Oshl (Binary Osub (Binary Ogt (Local 1) (Local 2)) (Binary Olt (Local 1) (Local 2))) (Num 1)) (Num 1)] 0 0) else
      if n =? 64 then Some (Build_template [Int64; Int64] []
        [Binary Oadd (Binary Oshl (Binary Osub (Binary Ogt (Local 1) (Local 2)) (Binary Olt (Local 1) (Local 2))) (Num 1)) (Num 1)] 0 0) else None
  | Pboxed_of_int =>
      if n =? 32 then Some (Build_template [Value] []
        [Binary Osar (Binary Oshl (Binary Osar (Local 1) (Num 1)) (Num 32)) (Num 32)] 0 0) else
      if n =? 64 then Some (Build_template [Value] []
        [Binary Osar (Local 1) (Num 1)] 0 0) else None
  | Pint_of_boxed =>
      if n =? 32 then Some (Build_template [Int32] []
        [Binary Oadd (Binary Oshl (Local 1) (Num 1)) (Num 1)] 0 0) else
      if n =? 64 then Some (Build_template [Int64] []
        [Binary Oadd (Binary Oshl (Local 1) (Num 1)) (Num 1)] 0 0) else None
  | Pint64_of_int32 =>
      if n =? 0 then Some (Build_template [Int32] []
        [Local 1] 0 0) else None
  | Pint32_of_int64 =>
      if n =? 0 then Some (Build_template [Int64] []
        [Binary Osar (Binary Oshl (Local 1) (Num 32)) (Num 32)] 0 0) else None
  | Ptag =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Local 1) (Num (-8)))) (Num 1)) (Num 1)] 0 0) else None
  | Pset_tag =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CStore U8 (Binary Oadd (Local 1) (Num (-8))) (Binary Osar (Local 2) (Num 1))]
        [Num 1] 0 0) else None
  | Psize =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9)) (Num 1)] 0 0) else None
  | Parray_length =>
      if n =? 0 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9)) (Num 1)] 0 0) else
      if n =? 1 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9)) (Num 1)] 0 0) else
      if n =? 2 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9)) (Num 1)] 0 0) else
      if n =? 3 then Some (Build_template [Value] []
        [Binary Oor (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9)) (Num 1)] 0 0) else None
  | Parray_get =>
      if n =? 1 then Some (Build_template [Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] []]
        [Mem Word 0 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)))] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] []]
        [Mem Word 0 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)))] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] []]
        [Mem F64 0 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)))] 0 0) else None
  | Parray_set =>
      if n =? 1 then Some (Build_template [Value; Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] [];
        CCall [] (Address (named "gc_set_field")) [Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)); Local 3] []]
        [Num 1] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value; Value] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] [];
        CStore Word (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4))) (Local 3)]
        [Num 1] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value; Float] [
        CIf (Binary Ogeu (Local 2) (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 9))) [CRaise (Address (named "ml_bound_error"))] [];
        CStore F64 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4))) (Local 3)]
        [Num 1] 0 0) else None
  | Parray_unsafe_get =>
      if n =? 1 then Some (Build_template [Value; Value] []
        [Mem Word 0 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)))] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value] []
        [Mem Word 0 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)))] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value] []
        [Mem F64 0 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)))] 0 0) else None
  | Parray_unsafe_set =>
      if n =? 1 then Some (Build_template [Value; Value; Value] [
        CCall [] (Address (named "gc_set_field")) [Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4)); Local 3] []]
        [Num 1] 0 0) else
      if n =? 2 then Some (Build_template [Value; Value; Value] [
        CStore Word (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4))) (Local 3)]
        [Num 1] 0 0) else
      if n =? 3 then Some (Build_template [Value; Value; Float] [
        CStore F64 (Binary Oadd (Binary Oadd (Local 1) (Binary Oshl (Local 2) (Num 2))) (Num (-4))) (Local 3)]
        [Num 1] 0 0) else None
  | Pstring_length =>
      if n =? 0 then Some (Build_template [Value] [
        CAssign 2 (Binary Oadd (Binary Oshl (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 10)) (Num 3)) (Num (-1)))]
        [Binary Oadd (Binary Oshl (Binary Osub (Local 2) (Mem U8 2 (Binary Oadd (Local 1) (Local 2)))) (Num 1)) (Num 1)] 1 0) else None
  | Pstring_get =>
      if n =? 0 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Osar (Local 2) (Num 1));
        CAssign 4 (Binary Oadd (Binary Oshl (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 10)) (Num 3)) (Num (-1)));
        CIf (Binary Ogeu (Local 3) (Binary Osub (Local 4) (Mem U8 2 (Binary Oadd (Local 1) (Local 4))))) [CRaise (Address (named "ml_bound_error"))] []]
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Local 1) (Local 3))) (Num 1)) (Num 1)] 2 0) else None
  | Pstring_set =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CAssign 4 (Binary Osar (Local 2) (Num 1));
        CAssign 5 (Binary Oadd (Binary Oshl (Binary Oshr (Mem Word 2 (Binary Oadd (Local 1) (Num (-8)))) (Num 10)) (Num 3)) (Num (-1)));
        CIf (Binary Ogeu (Local 4) (Binary Osub (Local 5) (Mem U8 2 (Binary Oadd (Local 1) (Local 5))))) [CRaise (Address (named "ml_bound_error"))] [];
        CStore U8 (Binary Oadd (Local 1) (Local 4)) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 2 0) else None
  | Pstring_unsafe_get =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Local 1) (Binary Osar (Local 2) (Num 1)))) (Num 1)) (Num 1)] 0 0) else None
  | Pstring_unsafe_set =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CStore U8 (Binary Oadd (Local 1) (Binary Osar (Local 2) (Num 1))) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 0 0) else None
  | Pview_get8 =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Mem U8 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))) (Num 1)) (Num 1)] 0 0) else None
  | Pview_get16 =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Binary Oadd (Binary Oshl (Mem U16 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))) (Num 1)) (Num 1)] 0 0) else None
  | Pview_get_boxed =>
      if n =? 32 then Some (Build_template [Value; Value] []
        [Mem I32 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))] 0 0) else
      if n =? 64 then Some (Build_template [Value; Value] [
        CAssign 3 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)));
        CAssign 4 (Mem Word 0 (Local 3))]
        [Local 4] 2 0) else None
  | Pview_get_float =>
      if n =? 0 then Some (Build_template [Value; Value] []
        [Mem F64 0 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)))] 0 0) else None
  | Pview_set8 =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CStore U8 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 0 0) else None
  | Pview_set16 =>
      if n =? 0 then Some (Build_template [Value; Value; Value] [
        CStore U16 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Binary Osar (Local 3) (Num 1))]
        [Num 1] 0 0) else None
  | Pview_set_boxed =>
      if n =? 32 then Some (Build_template [Value; Value; Int32] [
        CStore I32 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Local 3)]
        [Num 1] 0 0) else
      if n =? 64 then Some (Build_template [Value; Value; Int64] [
        CAssign 4 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1)));
        CStore Word (Local 4) (Local 3)]
        [Num 1] 1 0) else None
  | Pview_set_float =>
      if n =? 0 then Some (Build_template [Value; Value; Float] [
        CStore F64 (Binary Oadd (Mem Word 0 (Local 1)) (Binary Osar (Local 2) (Num 1))) (Local 3)]
        [Num 1] 0 0) else None
  | _ => None
  end.
