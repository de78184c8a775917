(* OCaml 5.3's Domain, without the means to start another. *)

type id = private int
val self : unit -> id
val self_index : unit -> int
val is_main_domain : unit -> bool
val recommended_domain_count : unit -> int
val cpu_relax : unit -> unit
val before_first_spawn : (unit -> unit) -> unit
val at_exit : (unit -> unit) -> unit

module DLS : sig
  type 'a key
  val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key
  val get : 'a key -> 'a
  val set : 'a key -> 'a -> unit
end
