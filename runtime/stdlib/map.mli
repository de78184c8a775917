(* OCaml 4.13's Map. *)

module type OrderedType = Map_types.OrderedType
module type S = Map_types.S

module Make (Ord : OrderedType) : S with type key = Ord.t
