(** The checkers and the interpreter as OCaml. Numbers stay Coq's, and no constant is replaced. *)

From Coq Require Import ExtrOcamlBasic.
From Mlc Require Chain Linking Primitives Lower ModelRuntime.

(* Coq's own maps hide the comparison of their keys. *)
Set Warnings "-extraction-opaque-accessed".

Extraction "proved.ml" Chain.checker_of Chain.meaning Primitives.primitive
  Lower.check_cminor Cminor.run_process ModelRuntime.load_units
  Linking.renames Names.well_named Names.distinct
  Table.prim_of_number Syntax.variable Values.floats_tag Semantics.main.
