(** Rocq's primitive strings. A character is the number of its code. *)

type t = private string
type char63 = Uint63.t

val max_length_int : int
val max_length : Uint63.t
val to_string : t -> string

(** [None] for a string that is too long. *)
val of_string : string -> t option

val unsafe_of_string : string -> t

(** [make length c] repeats the low byte of [c], at most [max_length] times. *)
val make : Uint63.t -> char63 -> t

val length : t -> Uint63.t

(** Out of bounds, it gives 0. *)
val get : t -> Uint63.t -> char63

(** [sub s start length] is as much of that part as there is. *)
val sub : t -> Uint63.t -> Uint63.t -> t

(** It drops what would lie beyond [max_length]. *)
val cat : t -> t -> t

val compare : t -> t -> int
val equal : t -> t -> bool
val hash : t -> int
