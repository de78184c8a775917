(* This is no cycle: Require Sum. (* Nor is this. *) Require Sum. *)
Require Base.a.Util.
Definition n := S a.Util.n.
