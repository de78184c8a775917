(* Writes one OCaml module for each Coq module that these definitions reach. *)
Require Extraction.
Require Expr Machine.

Separate Extraction Expr.eval Machine.compile Machine.run.
