(** The checker as OCaml. Numbers stay Coq's, and no constant is replaced. *)

From Coq Require Import ExtrOcamlBasic ZArith.
From Mlc.cam Require Translate.

Extraction "boutin.ml" Translate.check Z.add Z.double Pos.succ.
