(* Sets, as balanced trees whose nodes carry a key alone. *)

module type OrderedType = Set_types.OrderedType
module type S = Set_types.S

module Node = struct
  (* The order of the fields shows in Hashtbl.hash and in polymorphic comparison. *)
  type ('k, 'v) t = Nil | Node of ('k, 'v) t * 'k * ('k, 'v) t * int

  let nil = Nil
  let[@inline] is_nil = function Nil -> true | Node _ -> false
  let[@inline] height = function Nil -> 0 | Node (_, _, _, height) -> height
  let[@inline] key = function Nil -> raise Not_found | Node (_, key, _, _) -> key
  let[@inline] low = function Nil -> Nil | Node (low, _, _, _) -> low
  let[@inline] high = function Nil -> Nil | Node (_, _, high, _) -> high
  let[@inline] copy low entry high height = Node (low, key entry, high, height)

  let[@inline] weigh low entry high low_taller high_taller =
    let x = match low with Nil -> 0 | Node (_, _, _, x) -> x and y = match high with Nil -> 0 | Node (_, _, _, y) -> y in
    if x > y then if x - y > Balanced.slack then low_taller low entry high else copy low entry high (x + 1)
    else if y - x > Balanced.slack then high_taller low entry high
    else copy low entry high (y + 1)
end

open Node
module Tree = Balanced.Make (Node)

module Make (Ord : OrderedType) = struct
  open Tree
  open Ordered (Ord)

  type elt = Ord.t
  type t = (elt, unit) Node.t

  let empty = Nil
  let is_empty = is_nil
  let singleton x = Node (Nil, x, Nil, 1)

  (* One element *)

  let rec search x = function
    | Nil -> Nil
    | Node (low, key, high, _) as here ->
        let sign = Ord.compare x key in
        if sign = 0 then here else search x (if sign < 0 then low else high)

  (* Like Map's [edit]. *)
  let rec edit change x = function
    | Nil -> change x Nil
    | Node (_, key, _, _) as here ->
        let sign = Ord.compare x key in
        if sign < 0 then
          let side = low here in
          let edited = edit change x side in
          if edited == side then here else weigh edited here (high here) rotate rotate
        else if sign > 0 then
          let side = high here in
          let edited = edit change x side in
          if edited == side then here else weigh (low here) here edited rotate rotate
        else change x here

  let plant x = function Nil -> singleton x | here -> here
  let uproot _ here = without_root here
  let add x s = edit plant x s
  let remove x s = edit uproot x s
  let mem x s = not (is_nil (search x s))
  let find x s = required key (search x s)
  let find_opt x s = optional key (search x s)
  let find_first holds s = required key (first_such holds s)
  let find_first_opt holds s = optional key (first_such holds s)
  let find_last holds s = required key (last_such holds s)
  let find_last_opt holds s = optional key (last_such holds s)
  let min_elt s = required key (first s)
  let min_elt_opt s = optional key (first s)
  let max_elt s = required key (last s)
  let max_elt_opt s = optional key (last s)
  let choose = min_elt
  let choose_opt = min_elt_opt

  let split x s =
    let a, entry, b = cut x s in
    (a, not (is_nil entry), b)

  (* Two sets *)

  (* The taller tree keeps its root, and so has its way where the two hold equal elements. *)
  let rec union a b =
    let by_first = height a >= height b in
    let taller = if by_first then a else b and shorter = if by_first then b else a in
    match height shorter with
    | 0 -> taller
    | 1 -> add (key shorter) taller
    | _ -> align by_first a b (fun a_low b_low _ _ a_high b_high -> join (union a_low b_low) taller (union a_high b_high))

  (* The elements of [a] for which membership of [b] is [wanted]. *)
  let rec select wanted a b =
    if is_nil a then Nil
    else if is_nil b then if wanted then Nil else a
    else
      align true a b (fun a_low b_low x y a_high b_high ->
          assemble (select wanted a_low b_low) (if is_nil y = wanted then Nil else x) (select wanted a_high b_high))

  let inter a b = select true a b
  let diff a b = select false a b

  (* Whether membership of [b] is [wanted] for all the elements of [a]. *)
  let rec all wanted a b =
    if is_nil a || is_nil b then is_nil a || not wanted
    else align true a b (fun a_low b_low _ y a_high b_high -> is_nil y <> wanted && all wanted a_low b_low && all wanted a_high b_high)

  let subset a b = all true a b
  let disjoint a b = all false a b
  let compare a b = lexicographic (fun x y -> Ord.compare (key x) (key y)) a b
  let equal a b = compare a b = 0

  (* All elements *)

  let rec fold f s state = match s with Nil -> state | Node (low, x, high, _) -> fold f high (f x (fold f low state))
  let rec fold_down f s state = match s with Nil -> state | Node (low, x, high, _) -> fold_down f low (f x (fold_down f high state))
  let iter f s = fold (fun x () -> f x) s ()
  let cardinal s = fold (fun _ n -> n + 1) s 0
  let exists holds s = any (fun entry -> holds (key entry)) s
  let for_all holds s = not (any (fun entry -> not (holds (key entry))) s)
  let filter holds s = keep (fun entry -> holds (key entry)) s
  let partition holds s = divide (fun entry -> holds (key entry)) s

  (* Like [assemble], for parts that may be in any order. *)
  let rec gather a entry b =
    let precedes x y = is_nil x || is_nil y || Ord.compare (key x) (key y) < 0 in
    if is_nil entry then splice gather a b
    else if precedes (last a) entry && precedes entry (first b) then join a entry b
    else union a (add (key entry) b)

  let[@inline] renamed entry x = if x == key entry then entry else singleton x
  let map f s = revise gather (fun entry -> renamed entry (f (key entry))) s
  let filter_map f s = revise gather (fun entry -> match f (key entry) with Some x -> renamed entry x | None -> Nil) s

  (* Lists and sequences *)

  let elements s = fold_down List.cons s []
  let to_seq s = ascending key s
  let to_rev_seq s = descending key s
  let to_seq_from x s = ascending_from key x s
  let add_seq items s = Seq.fold_left (fun s x -> add x s) s items
  let of_seq items = add_seq items Nil

  let of_sorted items =
    let rec slice start count =
      if count = 0 then Nil
      else
        let before = count / 2 in
        link (slice start before) (singleton items.(start + before)) (slice (start + before + 1) (count - before - 1))
    in
    slice 0 (Array.length items)

  (* A handful of items is not worth sorting. *)
  let of_list items =
    if List.compare_length_with items 5 <= 0 then List.fold_left (fun s x -> add x s) Nil items
    else of_sorted (Array.of_list (List.sort_uniq Ord.compare items))

  (* Since OCaml 4.14 *)

  let to_list = elements
end
