(* OCaml 4.13's Set. *)

module type OrderedType = Set_types.OrderedType
module type S = Set_types.S

module Make (Ord : OrderedType) : sig
  include S with type elt = Ord.t

  (* Since OCaml 4.14. They are not in S, which programs may implement. *)

  val to_list : t -> elt list
end
