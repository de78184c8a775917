(* OCaml 4.13's Map. *)

module type OrderedType = Map_types.OrderedType
module type S = Map_types.S

module Make (Ord : OrderedType) : sig
  include S with type key = Ord.t

  (* Since OCaml 4.14. They are not in S, which programs may implement. *)

  val add_to_list : key -> 'a -> 'a list t -> 'a list t
  val to_list : 'a t -> (key * 'a) list
  val of_list : (key * 'a) list -> 'a t
end
