(* Operations on any object. *)

val copy : (< .. > as 'a) -> 'a
val id : < .. > -> int
