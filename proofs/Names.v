(** Which unit a name belongs to.

    A checker sees one unit at a time. If each unit defines only names that it owns, and no two
    units have one name, then no unit's definitions hide another's. The proofs need only that
    [owner] and [private] are functions, so nothing here is trusted. *)

From Coq Require Import String.
From Mlc Require Export Checker.
Import List.
Local Open Scope positive_scope.

(** What follows the first byte of a name, if that is a dot. *)
Definition after_dot (s : symbol) : option symbol :=
  match s with rest~0~0~1~0~1~1~1~0 => Some rest | _ => None end.

Definition next_skip (skip : nat) : nat := match skip with O => 7%nat | S n => n end.

(** The part of [s] before its first dot. Its next byte starts [skip] bits on. *)
Fixpoint first_part (skip : nat) (s : symbol) : symbol :=
  match (match skip with O => after_dot s | _ => None end), s with
  | Some _, _ | None, xH => xH
  | None, s'~0 => (first_part (next_skip skip) s')~0
  | None, s'~1 => (first_part (next_skip skip) s')~1
  end.

(** The part after that dot. *)
Fixpoint other_parts (skip : nat) (s : symbol) : symbol :=
  match (match skip with O => after_dot s | _ => None end), s with
  | Some rest, _ => rest
  | None, xH => xH
  | None, (s'~0 | s'~1) => other_parts (next_skip skip) s'
  end.

Definition starter : symbol := Eval compute in symbol_of (bytes_of "#Program").

Definition owner (g : symbol) : symbol := if g =? main then starter else first_part 0 g.

(** After the dot of a private name come [#] and a digit. No other unit may use it. *)
Definition private (g : symbol) : bool :=
  match other_parts 0 g with
  | rest~0~0~1~0~0~0~1~1 => let byte := N.land (Npos rest) 255 in (48 <=? byte)%N && (byte <=? 57)%N
  | _ => false
  end.

Fixpoint distinct_from (seen : PM.t unit) (names : list symbol) : bool :=
  match names with
  | [] => true
  | g :: rest => negb (PM.mem g seen) && distinct_from (PM.add g tt seen) rest
  end.

Definition distinct := distinct_from (PM.empty unit).

Definition owns {A} (m : module) (defs : list (symbol * A)) : bool :=
  forallb (fun d => owner (fst d) =? module_name m) defs && distinct (map fst defs).

Definition well_named (m : module) : bool := owns m (statics m) && owns m (functions m).

Definition distinct_units (p : program) : bool := distinct (map module_name p).
