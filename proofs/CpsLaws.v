(** What the proof of cps needs of four primitives, for its list of handlers. *)

From Mlc Require Import Semantics.

Record keeps_lists (prims : primitives) : Prop := {
  gets : forall w a o s,
    PM.find a (heap s) = Some o -> tag_of o = 0%Z -> size_of o = 1%Z -> address_of (field o 0) = None ->
    perform w (prims Pmutable_field 0%Z 1) (registers xH [VAddress a]) s = Done (field o 0) s;
  sets : forall w a o v s,
    PM.find a (heap s) = Some o -> tag_of o = 0%Z -> size_of o = 1%Z -> address_of v = None ->
    perform w (prims Pset_field 0%Z 2) (registers xH [VAddress a; v]) s = Done unit_value (put a (with_field o 0 v) s);
  heads : forall w v v' s, address_of v = None -> perform w (prims Pfield 0%Z 1) (registers xH [VBlock 0 [v; v']]) s = Done v s;
  tails : forall w v v' s, address_of v' = None -> perform w (prims Pfield 1%Z 1) (registers xH [VBlock 0 [v; v']]) s = Done v' s;
  sees_nil : forall w s, perform w (prims Pis_int 0%Z 1) (registers xH [VInt 0]) s = Done (VInt 1) s;
  sees_cons : forall w vs s, perform w (prims Pis_int 0%Z 1) (registers xH [VBlock 0 vs]) s = Done (VInt 0) s
}.
