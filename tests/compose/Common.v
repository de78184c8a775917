(* What the other extractions share: one module whole, and what they need of another. *)
Require Extraction.
Separate Extraction Datatypes Nat.add.
