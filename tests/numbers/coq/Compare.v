(* Extracts the trials, and beside them what Coq's own machine makes of them. *)

From Coq Require Import String Uint63 PArray ExtrOcamlBasic ExtrOcamlNativeString ExtrOCamlInt63 ExtrOCamlFloats ExtrOCamlPArray.
Require Import Primitives.

(* Inlined, as ExtrOCamlPArray has it, the type comes out of Coq 8.16 as a syntax error. *)
Extraction NoInline PArray.array.

Definition usual := results 1%uint63 11.
Definition far := (("addmuldiv beyond 63"%string, all edges (fun n => all edges (addmuldiv n 5%uint63))) :: nil)%list.
Definition computed := (usual ++ far)%list.

Definition usual_in_coq := Eval vm_compute in usual.
Definition far_in_coq := Eval lazy in far.
Definition expected := (usual_in_coq ++ far_in_coq)%list.

Extraction "primitives.ml" computed expected.
