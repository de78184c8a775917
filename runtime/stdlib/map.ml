(* Maps, as balanced trees whose nodes carry a key and its data. *)

module type OrderedType = Map_types.OrderedType
module type S = Map_types.S

module Node = struct
  (* The order of the fields shows in Hashtbl.hash and in polymorphic comparison. *)
  type ('k, 'v) t = Nil | Node of ('k, 'v) t * 'k * 'v * ('k, 'v) t * int

  let nil = Nil
  let[@inline] is_nil = function Nil -> true | Node _ -> false
  let[@inline] height = function Nil -> 0 | Node (_, _, _, _, height) -> height
  let[@inline] key = function Nil -> raise Not_found | Node (_, key, _, _, _) -> key
  let[@inline] data = function Nil -> raise Not_found | Node (_, _, data, _, _) -> data
  let[@inline] low = function Nil -> Nil | Node (low, _, _, _, _) -> low
  let[@inline] high = function Nil -> Nil | Node (_, _, _, high, _) -> high
  let[@inline] copy low entry high height = match entry with Nil -> Nil | Node (_, key, data, _, _) -> Node (low, key, data, high, height)
end

open Node
module Tree = Balanced.Make (Node)

module Make (Ord : OrderedType) = struct
  open Tree
  open Ordered (Ord)

  type key = Ord.t
  type 'a t = (key, 'a) Node.t

  let empty = Nil
  let is_empty = is_nil
  let singleton k v = Node (Nil, k, v, Nil, 1)
  let cardinal = size
  let binding entry = (key entry, data entry)
  let[@inline] apply f entry = f (key entry) (data entry)

  (* The entry that a callback's answer stands for. *)
  let[@inline] answered k = function Some v -> singleton k v | None -> Nil

  (* One key *)

  (* Binds [k] at the root of the subtree that [edit] has found for it. *)
  let[@inline] bind k v = function
    | Nil -> singleton k v
    | Node (low, _, old, high, height) as here -> if old == v then here else Node (low, k, v, high, height)

  let add k v m = edit bind k v m
  let rebind k f here = match f (optional data here) with Some v -> bind k v here | None -> without_root here
  let update k f m = edit rebind k f m
  let remove = delete
  let mem k m = not (is_nil (search k m))
  let find k m = required data (search k m)
  let find_opt k m = optional data (search k m)
  let find_first holds m = required binding (first_such holds m)
  let find_first_opt holds m = optional binding (first_such holds m)
  let find_last holds m = required binding (last_such holds m)
  let find_last_opt holds m = optional binding (last_such holds m)
  let min_binding m = required binding (first m)
  let min_binding_opt m = optional binding (first m)
  let max_binding m = required binding (last m)
  let max_binding_opt m = optional binding (last m)
  let choose = min_binding
  let choose_opt = min_binding_opt

  let split k m =
    let a, entry, b = cut k m in
    (a, optional data entry, b)

  (* Two maps. The taller tree keeps its root. [merge] asks in decreasing order, and [union] after both subtrees. *)

  let rec merge f a b =
    if is_nil a && is_nil b then Nil
    else
      let by_first = height a >= height b in
      align by_first a b (fun a_low b_low x y a_high b_high ->
          let k = if by_first then key x else key y in
          let above = merge f a_high b_high in
          let entry = answered k (f k (optional data x) (optional data y)) in
          assemble (merge f a_low b_low) entry above)

  let rec union f a b =
    if is_nil a then b
    else if is_nil b then a
    else
      let by_first = height a >= height b in
      align by_first a b (fun a_low b_low x y a_high b_high ->
          let root = if by_first then x else y in
          let below = union f a_low b_low in
          let above = union f a_high b_high in
          assemble below (if is_nil x || is_nil y then root else answered (key root) (f (key root) (data x) (data y))) above)

  let compare order a b = lexicographic (fun x y -> match Ord.compare (key x) (key y) with 0 -> order (data x) (data y) | sign -> sign) a b
  let equal same a b = compare (fun v w -> if same v w then 0 else 1) a b = 0

  (* All bindings *)

  let fold f m init = upward (fun entry state -> f (key entry) (data entry) state) m init
  let iter f m = upward (fun entry () -> apply f entry) m ()
  let exists holds m = any (fun entry -> apply holds entry) m
  let for_all holds m = not (any (fun entry -> not (apply holds entry)) m)
  let filter holds m = keep (fun entry -> apply holds entry) m
  let partition holds m = divide (fun entry -> apply holds entry) m

  (* Visits the bindings in increasing order. [rebuild] gets the old node between its new subtrees, and what [f] made of it. *)
  let rec convert rebuild f m =
    if is_nil m then Nil
    else
      let below = convert rebuild f (low m) in
      let made = apply f m in
      rebuild below m made (convert rebuild f (high m))

  let mapi f m = convert (fun a old v b -> Node (a, key old, v, b, height old)) f m
  let map f m = mapi (fun _ v -> f v) m
  let filter_map f m = convert (fun a old answer b -> assemble a (answered (key old) answer) b) f m

  (* Lists and sequences *)

  let bindings m = to_list binding m
  let to_seq m = ascending binding m
  let to_rev_seq m = descending binding m
  let to_seq_from k m = ascending_from binding k m
  let add_seq items m = Seq.fold_left (fun m (k, v) -> add k v m) m items
  let of_seq items = add_seq items Nil
end
