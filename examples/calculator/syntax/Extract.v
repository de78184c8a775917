(* The types whose values pass between the other extractions. Each module is extracted whole, and only here. *)
Require Extraction BinNums.
From Calculator Require Expr.

Separate Extraction Datatypes BinNums Expr.
