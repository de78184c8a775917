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

  let[@inline] weigh low entry high low_taller high_taller =
    let x = match low with Nil -> 0 | Node (_, _, _, _, x) -> x and y = match high with Nil -> 0 | Node (_, _, _, _, y) -> y in
    if x > y then if x - y > Balanced.slack then low_taller low entry high else copy low entry high (x + 1)
    else if y - x > Balanced.slack then high_taller low entry high
    else copy low entry high (y + 1)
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
  let binding entry = (key entry, data entry)
  let[@inline] apply f entry = f (key entry) (data entry)

  (* The entry that a callback's answer stands for. *)
  let[@inline] answered k = function Some v -> singleton k v | None -> Nil

  (* One key *)

  let rec search k = function
    | Nil -> Nil
    | Node (low, key, _, high, _) as here ->
        let sign = Ord.compare k key in
        if sign = 0 then here else search k (if sign < 0 then low else high)

  (* Goes to the subtree whose root has the key [k], or to the [Nil] where it would be, and puts in its place what
     [change k v] makes of it. That must keep the order, and alter the height by one at most. [change] is given all
     that it needs, so that an edit which changes nothing allocates nothing. *)
  let rec edit change k v = function
    | Nil -> change k v Nil
    | Node (_, key, _, _, _) as here ->
        let sign = Ord.compare k key in
        if sign < 0 then
          let side = low here in
          let edited = edit change k v side in
          if edited == side then here else weigh edited here (high here) rotate rotate
        else if sign > 0 then
          let side = high here in
          let edited = edit change k v side in
          if edited == side then here else weigh (low here) here edited rotate rotate
        else change k v here

  (* Binds [k] at the root of the subtree that [edit] has found for it. *)
  let[@inline] bind k v = function
    | Nil -> singleton k v
    | Node (low, _, old, high, height) as here -> if old == v then here else Node (low, k, v, high, height)

  let add k v m = edit bind k v m
  let rebind k f here = match f (optional data here) with Some v -> bind k v here | None -> without_root here
  let update k f m = edit rebind k f m
  let unbind _ () here = without_root here
  let remove k m = edit unbind k () m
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

  let rec fold f m state = match m with Nil -> state | Node (low, k, v, high, _) -> fold f high (f k v (fold f low state))
  let rec fold_down f m state = match m with Nil -> state | Node (low, k, v, high, _) -> fold_down f low (f k v (fold_down f high state))
  let iter f m = fold (fun k v () -> f k v) m ()
  let cardinal m = fold (fun _ _ n -> n + 1) m 0
  let exists holds m = any (fun entry -> apply holds entry) m
  let for_all holds m = not (any (fun entry -> not (apply holds entry)) m)
  let filter holds m = keep (fun entry -> apply holds entry) m
  let partition holds m = divide (fun entry -> apply holds entry) m

  (* Visits the bindings in increasing order. [rebuild] gets the old node between its new subtrees, and what [f] made of it. *)
  let rec convert rebuild f = function
    | Nil -> Nil
    | Node (low, k, v, high, _) as here ->
        let below = convert rebuild f low in
        let made = f k v in
        rebuild below here made (convert rebuild f high)

  let mapi f m = convert (fun a old v b -> Node (a, key old, v, b, height old)) f m
  let map f m = mapi (fun _ v -> f v) m
  let filter_map f m = convert (fun a old answer b -> assemble a (answered (key old) answer) b) f m

  (* Lists and sequences *)

  let bindings m = fold_down (fun k v rest -> (k, v) :: rest) m []
  let to_seq m = ascending binding m
  let to_rev_seq m = descending binding m
  let to_seq_from k m = ascending_from binding k m
  let add_seq items m = Seq.fold_left (fun m (k, v) -> add k v m) m items
  let of_seq items = add_seq items Nil

  (* Since OCaml 4.14 *)

  let to_list = bindings
  let of_list pairs = List.fold_left (fun m (key, value) -> add key value m) empty pairs
  let add_to_list key x m = update key (function Some l -> Some (x :: l) | None -> Some [ x ]) m
end
