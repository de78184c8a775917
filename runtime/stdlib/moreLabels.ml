(* Hashtbl, Map and Set, with labels. *)

module Hashtbl = struct
  include Hashtbl

  module type SeededS = sig
    include SeededS

    val add : 'a t -> key:key -> data:'a -> unit
    val replace : 'a t -> key:key -> data:'a -> unit
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
  end

  module type S = sig
    include SeededS

    val create : int -> 'a t
  end

  module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t and type 'a t = 'a Hashtbl.MakeSeeded(H).t = struct
    include Hashtbl.MakeSeeded (H)

    let add x ~key ~data = add x key data
    let replace x ~key ~data = replace x key data
    let iter ~f x = iter (fun key data -> f ~key ~data) x
    let filter_map_inplace ~f x = filter_map_inplace (fun key data -> f ~key ~data) x
    let fold ~f x ~init = fold (fun key data -> f ~key ~data) x init
  end

  module Make (H : HashedType) : S with type key = H.t and type 'a t = 'a Hashtbl.Make(H).t = struct
    include Hashtbl.Make (H)

    let add x ~key ~data = add x key data
    let replace x ~key ~data = replace x key data
    let iter ~f x = iter (fun key data -> f ~key ~data) x
    let filter_map_inplace ~f x = filter_map_inplace (fun key data -> f ~key ~data) x
    let fold ~f x ~init = fold (fun key data -> f ~key ~data) x init
  end

  let add x ~key ~data = add x key data
  let replace x ~key ~data = replace x key data
  let iter ~f x = iter (fun key data -> f ~key ~data) x
  let filter_map_inplace ~f x = filter_map_inplace (fun key data -> f ~key ~data) x
  let fold ~f x ~init = fold (fun key data -> f ~key ~data) x init
end

module Map = struct
  module type OrderedType = Map.OrderedType

  module type S = sig
    include Map.S

    val add : key:key -> data:'a -> 'a t -> 'a t
    val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t
    val merge : f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
    val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
    val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int
    val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
    val for_all : f:(key -> 'a -> bool) -> 'a t -> bool
    val exists : f:(key -> 'a -> bool) -> 'a t -> bool
    val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t
    val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t
    val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t
    val find_first : f:(key -> bool) -> 'a t -> key * 'a
    val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    val find_last : f:(key -> bool) -> 'a t -> key * 'a
    val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    val map : f:('a -> 'b) -> 'a t -> 'b t
    val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t
    val add_to_list : key:key -> data:'a -> 'a list t -> 'a list t
  end

  module Make (Ord : OrderedType) : S with type key = Ord.t and type 'a t = 'a Map.Make(Ord).t = struct
    include Map.Make (Ord)

    let add ~key ~data x = add key data x
    let update ~key ~f x = update key f x
    let merge ~f x y = merge f x y
    let union ~f x y = union f x y
    let compare ~cmp x y = compare cmp x y
    let equal ~cmp x y = equal cmp x y
    let iter ~f x = iter (fun key data -> f ~key ~data) x
    let fold ~f x ~init = fold (fun key data -> f ~key ~data) x init
    let for_all ~f x = for_all f x
    let exists ~f x = exists f x
    let filter ~f x = filter f x
    let filter_map ~f x = filter_map f x
    let partition ~f x = partition f x
    let find_first ~f x = find_first f x
    let find_first_opt ~f x = find_first_opt f x
    let find_last ~f x = find_last f x
    let find_last_opt ~f x = find_last_opt f x
    let map ~f x = map f x
    let mapi ~f x = mapi f x
    let add_to_list ~key ~data x = add_to_list key data x
  end
end

module Set = struct
  module type OrderedType = Set.OrderedType

  module type S = sig
    include Set.S

    val iter : f:(elt -> unit) -> t -> unit
    val map : f:(elt -> elt) -> t -> t
    val fold : f:(elt -> 'a -> 'a) -> t -> init:'a -> 'a
    val for_all : f:(elt -> bool) -> t -> bool
    val exists : f:(elt -> bool) -> t -> bool
    val filter : f:(elt -> bool) -> t -> t
    val filter_map : f:(elt -> elt option) -> t -> t
    val partition : f:(elt -> bool) -> t -> t * t
    val find_first : f:(elt -> bool) -> t -> elt
    val find_first_opt : f:(elt -> bool) -> t -> elt option
    val find_last : f:(elt -> bool) -> t -> elt
    val find_last_opt : f:(elt -> bool) -> t -> elt option
  end

  module Make (Ord : OrderedType) : S with type elt = Ord.t and type t = Set.Make(Ord).t = struct
    include Set.Make (Ord)

    let iter ~f x = iter f x
    let map ~f x = map f x
    let fold ~f x ~init = fold f x init
    let for_all ~f x = for_all f x
    let exists ~f x = exists f x
    let filter ~f x = filter f x
    let filter_map ~f x = filter_map f x
    let partition ~f x = partition f x
    let find_first ~f x = find_first f x
    let find_first_opt ~f x = find_first_opt f x
    let find_last ~f x = find_last f x
    let find_last_opt ~f x = find_last_opt f x
  end
end
