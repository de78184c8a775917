(* OCaml 4.13's Set. *)

module type OrderedType = Set_types.OrderedType
module type S = Set_types.S

module Make (Ord : OrderedType) : S with type elt = Ord.t
