(** The scripts of bigarrays. A view is a block whose first field is a store, which is a string here. *)

From Mlc Require Export Scripting.
Local Open Scope Z_scope.

Section Machine.

Variable big_endian : bool.

Definition viewed : register := 8%positive.

(** Puts the store of the first operand in [viewed], and gives the offset that the second is. *)
Definition place_in (k : Z -> script) : script :=
  get _ <- size_if scanned first; get _ <- Load viewed first 0; get _ <- length_in (Reg viewed); int_in second k.

Definition lowest_first {A} (bytes : list A) := if big_endian then rev bytes else bytes.

(** Gives the number unsigned. *)
Definition view_get (width : Z) (k : Z -> script) : script :=
  get offset <- place_in; get bytes <- bytes_from (Reg viewed) offset width;
  k (fold_right (fun b rest => b + 256 * rest) 0 (lowest_first bytes)).

Definition view_set (width : Z) (n : Z) : script :=
  get offset <- place_in;
  let bytes := map (fun i => byte (Z.shiftr n (8 * Z.of_nat i))) (seq 0 (Z.to_nat width)) in
  get _ <- store_all (Reg viewed) offset (lowest_first bytes); give_unit.

End Machine.

(** The first byte is not used. *)
Definition store_create : script :=
  get size <- int_in first; if size <? 0 then Refuse else get _ <- Allocate made string_tag (Z.succ size) (int 0); Give (Reg made).
