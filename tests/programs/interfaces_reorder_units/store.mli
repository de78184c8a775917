type t

exception Full of int

module Keys : Set.S with type elt = string
module Make (X : sig val limit : int val name : string end) : sig val push : t -> unit end

val size : t -> int
val create : ?size:int -> unit -> t
val plus : int -> int -> int
external minus : int -> int -> int = "%subint"
val history : string list ref
