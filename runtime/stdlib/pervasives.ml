(* The former name of Stdlib. *)

include Stdlib
