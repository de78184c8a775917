(* Finite maps as AVL trees, in which the heights of two siblings may differ by
   two. An operation that changes nothing returns the map that it was given. *)

module type OrderedType = Map_types.OrderedType
module type S = Map_types.S

(* What does not compare keys is outside the functor, and so compiled once. *)
module Tree = struct
  type ('k, 'v) tree = Leaf | Node of ('k, 'v) tree * 'k * 'v * ('k, 'v) tree * int

  let empty = Leaf
  let is_empty t = t == Leaf
  let singleton key value = Node (Leaf, key, value, Leaf, 1)
  let[@inline] height = function Node (_, _, _, _, h) -> h | Leaf -> 0
  let[@inline] node left key value right = Node (left, key, value, right, Int.max (height left) (height right) + 1)

  (* Each mends a node whose one side is higher than the other by three. *)
  let turn_right left key value right =
    match left with
    | Node (outer, k, v, Node (a, mk, mv, b, h), _) when h > height outer -> node (node outer k v a) mk mv (node b key value right)
    | Node (outer, k, v, inner, _) -> node outer k v (node inner key value right)
    | Leaf -> assert false

  let turn_left left key value right =
    match right with
    | Node (Node (a, mk, mv, b, h), k, v, outer, _) when h > height outer -> node (node left key value a) mk mv (node b k v outer)
    | Node (inner, k, v, outer, _) -> node (node left key value inner) k v outer
    | Leaf -> assert false

  let balanced left key value right =
    let hl = height left and hr = height right in
    if hl >= hr then if hl - hr > 2 then turn_right left key value right else Node (left, key, value, right, hl + 1)
    else if hr - hl > 2 then turn_left left key value right
    else Node (left, key, value, right, hr + 1)

  (* As [node], for sides of any heights. *)
  let rec link left key value right =
    match (left, right) with
    | Node (a, k, v, b, h), _ when h > height right + 2 || right == Leaf -> balanced a k v (link b key value right)
    | _, Node (a, k, v, b, h) when h > height left + 2 || left == Leaf -> balanced (link left key value a) k v b
    | _ -> node left key value right

  (* Searches give the subtree whose root is the binding, or a leaf. *)
  let binding = function Node (_, key, value, _, _) -> (key, value) | Leaf -> raise Not_found
  let binding_opt t = if t == Leaf then None else Some (binding t)
  let rec leftmost t = match t with Node ((Node _ as left), _, _, _, _) -> leftmost left | _ -> t
  let rec rightmost t = match t with Node (_, _, _, (Node _ as right), _) -> rightmost right | _ -> t

  let rec first_such p best t =
    match t with Node (left, key, _, right, _) -> if p key then first_such p t left else first_such p best right | Leaf -> best

  let rec last_such p best t =
    match t with Node (left, key, _, right, _) -> if p key then last_such p t right else last_such p best left | Leaf -> best

  let min_binding t = binding (leftmost t)
  let min_binding_opt t = binding_opt (leftmost t)
  let max_binding t = binding (rightmost t)
  let max_binding_opt t = binding_opt (rightmost t)
  let choose = min_binding
  let choose_opt = min_binding_opt
  let find_first p t = binding (first_such p Leaf t)
  let find_first_opt p t = binding_opt (first_such p Leaf t)
  let find_last p t = binding (last_such p Leaf t)
  let find_last_opt p t = binding_opt (last_such p Leaf t)

  let rec without_min = function
    | Node (left, key, value, right, _) -> if left == Leaf then right else balanced (without_min left) key value right
    | Leaf -> Leaf

  (* Joins two trees with no binding between them, by [balanced] or [link]. *)
  let glue join left right =
    if left == Leaf then right
    else match leftmost right with Node (_, key, value, _, _) -> join left key value (without_min right) | Leaf -> left

  let link_opt left key value right =
    match value with Some value -> link left key value right | None -> glue link left right

  (* Traversals *)

  let rec fold f t acc = match t with Node (left, key, value, right, _) -> fold f right (f key value (fold f left acc)) | Leaf -> acc
  let rec cardinal = function Node (left, _, _, right, _) -> cardinal left + cardinal right + 1 | Leaf -> 0
  let rec prepend t rest = match t with Node (left, key, value, right, _) -> prepend left ((key, value) :: prepend right rest) | Leaf -> rest
  let bindings t = prepend t []
  let rec exists p = function Node (left, key, value, right, _) -> p key value || exists p left || exists p right | Leaf -> false
  let for_all p t = not (exists (fun key value -> not (p key value)) t)

  let rec iter f = function
    | Node (left, key, value, right, _) ->
        iter f left;
        f key value;
        iter f right
    | Leaf -> ()

  let rec mapi f = function
    | Node (left, key, value, right, h) ->
        let left = mapi f left in
        let value = f key value in
        Node (left, key, value, mapi f right, h)
    | Leaf -> Leaf

  let map f t = mapi (fun _ value -> f value) t

  let rec filter p t =
    match t with
    | Node (left, key, value, right, _) ->
        let a = filter p left in
        let kept = p key value in
        let b = filter p right in
        if not kept then glue link a b else if a == left && b == right then t else link a key value b
    | Leaf -> t

  let rec filter_map f = function
    | Node (left, key, value, right, _) ->
        let left = filter_map f left in
        let value = f key value in
        link_opt left key value (filter_map f right)
    | Leaf -> Leaf

  let rec partition p = function
    | Node (left, key, value, right, _) ->
        let left_in, left_out = partition p left in
        let inside = p key value in
        let right_in, right_out = partition p right in
        let join here a b = if here then link a key value b else glue link a b in
        (join inside left_in right_in, join (not inside) left_out right_out)
    | Leaf -> (Leaf, Leaf)

  (* A walk in order keeps the nodes whose own binding is still to come. *)
  let rec down_left t pending = match t with Node (left, _, _, _, _) -> down_left left (t :: pending) | Leaf -> pending
  let rec down_right t pending = match t with Node (_, _, _, right, _) -> down_right right (t :: pending) | Leaf -> pending

  let rec rising pending () =
    match pending with
    | Node (_, key, value, right, _) :: above -> Seq.Cons ((key, value), rising (down_left right above))
    | _ -> Seq.Nil

  let rec falling pending () =
    match pending with
    | Node (left, key, value, _, _) :: above -> Seq.Cons ((key, value), falling (down_right left above))
    | _ -> Seq.Nil

  let to_seq t = rising (down_left t [])
  let to_rev_seq t = falling (down_right t [])
end

module Make (Ord : OrderedType) = struct
  include Tree

  type key = Ord.t
  type 'a t = (key, 'a) tree

  let rec seek wanted t =
    match t with
    | Node (left, key, _, right, _) ->
        let sign = Ord.compare wanted key in
        if sign = 0 then t else seek wanted (if sign < 0 then left else right)
    | Leaf -> t

  let mem key t = seek key t != Leaf
  let find key t = match seek key t with Node (_, _, value, _, _) -> value | Leaf -> raise Not_found
  let find_opt key t = match seek key t with Node (_, _, value, _, _) -> Some value | Leaf -> None

  let rec add key value t =
    match t with
    | Node (left, k, v, right, h) ->
        let sign = Ord.compare key k in
        if sign < 0 then
          let grown = add key value left in
          if grown == left then t else balanced grown k v right
        else if sign > 0 then
          let grown = add key value right in
          if grown == right then t else balanced left k v grown
        else if value == v then t
        else Node (left, key, value, right, h)
    | Leaf -> singleton key value

  let rec update key f t =
    match t with
    | Node (left, k, v, right, h) -> (
        let sign = Ord.compare key k in
        if sign < 0 then
          let changed = update key f left in
          if changed == left then t else balanced changed k v right
        else if sign > 0 then
          let changed = update key f right in
          if changed == right then t else balanced left k v changed
        else
          match f (Some v) with
          | Some value -> if value == v then t else Node (left, key, value, right, h)
          | None -> glue balanced left right)
    | Leaf -> ( match f None with Some value -> singleton key value | None -> t)

  let remove key t = update key (fun _ -> None) t

  let rec split pivot = function
    | Node (left, key, value, right, _) ->
        let sign = Ord.compare pivot key in
        if sign < 0 then
          let below, found, above = split pivot left in
          (below, found, link above key value right)
        else if sign > 0 then
          let below, found, above = split pivot right in
          (link left key value below, found, above)
        else (left, Some value, right)
    | Leaf -> (Leaf, None, Leaf)

  (* Cuts the lower tree at the root of the higher, and gives [f] the parts below
     that key, its two values and the parts above. *)
  let[@inline] cut a b f =
    match (a, b) with
    | Node (a_left, key, value, a_right, h), _ when h >= height b ->
        let b_left, other, b_right = split key b in
        f a_left b_left key (Some value) other a_right b_right
    | _, Node (b_left, key, value, b_right, _) ->
        let a_left, other, a_right = split key a in
        f a_left b_left key other (Some value) a_right b_right
    | _, Leaf -> Leaf

  (* As in OCaml, [f] meets the keys from the greatest down. *)
  let rec merge f a b =
    cut a b (fun a_left b_left key x y a_right b_right ->
        let right = merge f a_right b_right in
        let value = f key x y in
        link_opt (merge f a_left b_left) key value right)

  let rec union f a b =
    if a == Leaf then b
    else if b == Leaf then a
    else
      cut a b (fun a_left b_left key x y a_right b_right ->
          let left = union f a_left b_left in
          let right = union f a_right b_right in
          link_opt left key (match (x, y) with Some x, Some y -> f key x y | None, one | one, None -> one) right)

  let compare order a b =
    let rec walk a b =
      match (a, b) with
      | Node (_, ka, va, a_right, _) :: a, Node (_, kb, vb, b_right, _) :: b ->
          let sign = match Ord.compare ka kb with 0 -> order va vb | sign -> sign in
          if sign = 0 then walk (down_left a_right a) (down_left b_right b) else sign
      | _ -> List.compare_lengths a b
    in
    walk (down_left a []) (down_left b [])

  let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0

  let to_seq_from least t =
    let rec descend t pending =
      match t with
      | Node (left, key, _, right, _) ->
          let sign = Ord.compare key least in
          if sign = 0 then t :: pending else if sign > 0 then descend left (t :: pending) else descend right pending
      | Leaf -> pending
    in
    rising (descend t [])

  let add_seq pairs t = Seq.fold_left (fun t (key, value) -> add key value t) t pairs
  let of_seq pairs = add_seq pairs Leaf
end
