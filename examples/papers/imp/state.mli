(** The values of a program's variables. A variable is 0 until it is set. *)

type t

val of_list : (string * int) list -> t
val get : t -> string -> int
val set : t -> string -> int -> t

val to_list : t -> (string * int) list
(** The variables that are not 0, sorted by name. *)
