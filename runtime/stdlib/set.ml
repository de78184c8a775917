(* Finite sets, in the trees of Map without their values. An operation that
   changes nothing returns the set that it was given. *)

module type OrderedType = Set_types.OrderedType
module type S = Set_types.S

(* What does not compare elements is outside the functor, and so compiled once. *)
module Tree = struct
  type 'a tree = Tip | Fork of 'a tree * 'a * 'a tree * int

  let empty = Tip
  let is_empty s = s == Tip
  let singleton x = Fork (Tip, x, Tip, 1)
  let[@inline] depth = function Fork (_, _, _, d) -> d | Tip -> 0
  let[@inline] fork low x high = Fork (low, x, high, Int.max (depth low) (depth high) + 1)

  (* Each mends a fork whose one side is deeper than the other by three. *)
  let lift_low low x high =
    match low with
    | Fork (outer, y, Fork (a, middle, b, d), _) when d > depth outer -> fork (fork outer y a) middle (fork b x high)
    | Fork (outer, y, inner, _) -> fork outer y (fork inner x high)
    | Tip -> assert false

  let lift_high low x high =
    match high with
    | Fork (Fork (a, middle, b, d), y, outer, _) when d > depth outer -> fork (fork low x a) middle (fork b y outer)
    | Fork (inner, y, outer, _) -> fork (fork low x inner) y outer
    | Tip -> assert false

  let balanced low x high =
    let dl = depth low and dh = depth high in
    if dl >= dh then if dl - dh > 2 then lift_low low x high else Fork (low, x, high, dl + 1)
    else if dh - dl > 2 then lift_high low x high
    else Fork (low, x, high, dh + 1)

  (* As [fork], for sides of any depths. *)
  let rec link low x high =
    match (low, high) with
    | Fork (a, y, b, d), _ when d > depth high + 2 || high == Tip -> balanced a y (link b x high)
    | _, Fork (a, y, b, d) when d > depth low + 2 || low == Tip -> balanced (link low x a) y b
    | _ -> fork low x high

  (* Searches give the subtree whose root is the element, or a tip. *)
  let root = function Fork (_, x, _, _) -> x | Tip -> raise Not_found
  let root_opt = function Fork (_, x, _, _) -> Some x | Tip -> None
  let rec lowest s = match s with Fork ((Fork _ as low), _, _, _) -> lowest low | _ -> s
  let rec highest s = match s with Fork (_, _, (Fork _ as high), _) -> highest high | _ -> s
  let rec first_such p best s = match s with Fork (low, x, high, _) -> if p x then first_such p s low else first_such p best high | Tip -> best
  let rec last_such p best s = match s with Fork (low, x, high, _) -> if p x then last_such p s high else last_such p best low | Tip -> best
  let min_elt s = root (lowest s)
  let min_elt_opt s = root_opt (lowest s)
  let max_elt s = root (highest s)
  let max_elt_opt s = root_opt (highest s)
  let choose = min_elt
  let choose_opt = min_elt_opt
  let find_first p s = root (first_such p Tip s)
  let find_first_opt p s = root_opt (first_such p Tip s)
  let find_last p s = root (last_such p Tip s)
  let find_last_opt p s = root_opt (last_such p Tip s)
  let rec without_min = function Fork (low, x, high, _) -> if low == Tip then high else balanced (without_min low) x high | Tip -> Tip

  (* Joins two trees with no element between them, by [balanced] or [link]. *)
  let glue join low high = if low == Tip then high else if high == Tip then low else join low (min_elt high) (without_min high)
  let link_if present low x high = if present then link low x high else glue link low high

  (* Builds the tree of the next [count] elements of a sorted list. *)
  let rec build count input =
    if count = 0 then Tip
    else
      let low = build (count / 2) input in
      let x = List.hd !input in
      input := List.tl !input;
      fork low x (build (count - (count / 2) - 1) input)

  (* Traversals *)

  let rec fold f s acc = match s with Fork (low, x, high, _) -> fold f high (f x (fold f low acc)) | Tip -> acc
  let rec cardinal = function Fork (low, _, high, _) -> cardinal low + cardinal high + 1 | Tip -> 0
  let rec prepend s rest = match s with Fork (low, x, high, _) -> prepend low (x :: prepend high rest) | Tip -> rest
  let elements s = prepend s []
  let rec exists p = function Fork (low, x, high, _) -> p x || exists p low || exists p high | Tip -> false
  let for_all p s = not (exists (fun x -> not (p x)) s)

  let rec iter f = function
    | Fork (low, x, high, _) ->
        iter f low;
        f x;
        iter f high
    | Tip -> ()

  let rec filter p s =
    match s with
    | Fork (low, x, high, _) ->
        let a = filter p low in
        let kept = p x in
        let b = filter p high in
        if kept && a == low && b == high then s else link_if kept a x b
    | Tip -> s

  let rec partition p = function
    | Fork (low, x, high, _) ->
        let low_in, low_out = partition p low in
        let inside = p x in
        let high_in, high_out = partition p high in
        (link_if inside low_in x high_in, link_if (not inside) low_out x high_out)
    | Tip -> (Tip, Tip)

  (* A walk in order keeps the forks whose own element is still to come. *)
  let rec down_low s pending = match s with Fork (low, _, _, _) -> down_low low (s :: pending) | Tip -> pending
  let rec down_high s pending = match s with Fork (_, _, high, _) -> down_high high (s :: pending) | Tip -> pending
  let rising pending = Seq.unfold (function Fork (_, x, high, _) :: above -> Some (x, down_low high above) | _ -> None) pending
  let falling pending = Seq.unfold (function Fork (low, x, _, _) :: above -> Some (x, down_high low above) | _ -> None) pending
  let to_seq s = rising (down_low s [])
  let to_rev_seq s = falling (down_high s [])
end

module Make (Ord : OrderedType) = struct
  include Tree

  type elt = Ord.t
  type t = elt tree

  let rec seek wanted s =
    match s with
    | Fork (low, x, high, _) ->
        let sign = Ord.compare wanted x in
        if sign = 0 then s else seek wanted (if sign < 0 then low else high)
    | Tip -> s

  let mem x s = seek x s != Tip
  let find x s = root (seek x s)
  let find_opt x s = root_opt (seek x s)

  let rec add x s =
    match s with
    | Fork (low, y, high, _) ->
        let sign = Ord.compare x y in
        if sign < 0 then
          let grown = add x low in
          if grown == low then s else balanced grown y high
        else if sign > 0 then
          let grown = add x high in
          if grown == high then s else balanced low y grown
        else s
    | Tip -> singleton x

  let rec remove x s =
    match s with
    | Fork (low, y, high, _) ->
        let sign = Ord.compare x y in
        if sign < 0 then
          let shrunk = remove x low in
          if shrunk == low then s else balanced shrunk y high
        else if sign > 0 then
          let shrunk = remove x high in
          if shrunk == high then s else balanced low y shrunk
        else glue balanced low high
    | Tip -> s

  let rec split pivot = function
    | Fork (low, x, high, _) ->
        let sign = Ord.compare pivot x in
        if sign < 0 then
          let below, present, above = split pivot low in
          (below, present, link above x high)
        else if sign > 0 then
          let below, present, above = split pivot high in
          (link low x below, present, above)
        else (low, true, high)
    | Tip -> (Tip, false, Tip)

  (* Operations on two sets cut one at the root of the other. *)

  let rec union a b =
    match (a, b) with
    | Tip, only | only, Tip -> only
    | _, Fork (_, x, _, 1) -> add x a
    | Fork (_, x, _, 1), _ -> add x b
    | Fork (low, x, high, d), _ when d >= depth b ->
        let below, _, above = split x b in
        link (union low below) x (union high above)
    | _, Fork (low, x, high, _) ->
        let below, _, above = split x a in
        link (union below low) x (union above high)

  let rec inter a b =
    match a with
    | Fork (low, x, high, _) when b != Tip ->
        let below, present, above = split x b in
        link_if present (inter low below) x (inter high above)
    | _ -> Tip

  let rec diff a b =
    match a with
    | Fork (low, x, high, _) when b != Tip ->
        let below, present, above = split x b in
        link_if (not present) (diff low below) x (diff high above)
    | _ -> a

  let rec disjoint a b =
    match a with
    | Fork (low, x, high, _) when b != Tip ->
        let below, present, above = split x b in
        (not present) && disjoint low below && disjoint high above
    | _ -> true

  (* The trees made here are only searched, so their depths do not matter. *)
  let rec subset a b =
    match (a, b) with
    | Fork (a_low, x, a_high, _), Fork (b_low, y, b_high, _) ->
        let sign = Ord.compare x y in
        if sign < 0 then subset (Fork (a_low, x, Tip, 0)) b_low && subset a_high b
        else if sign > 0 then subset (Fork (Tip, x, a_high, 0)) b_high && subset a_low b
        else subset a_low b_low && subset a_high b_high
    | _ -> a == Tip

  let compare a b =
    let rec walk a b =
      match (a, b) with
      | Fork (_, x, a_high, _) :: a, Fork (_, y, b_high, _) :: b -> (
          match Ord.compare x y with 0 -> walk (down_low a_high a) (down_low b_high b) | sign -> sign)
      | _ -> List.compare_lengths a b
    in
    walk (down_low a []) (down_low b [])

  let equal a b = compare a b = 0

  (* As [link], for parts that may be out of order. *)
  let gather low x high =
    let precedes a b = Ord.compare a b < 0 in
    if (low == Tip || precedes (max_elt low) x) && (high == Tip || precedes x (min_elt high)) then link low x high
    else union low (add x high)

  let rec filter_map f s =
    match s with
    | Fork (low, x, high, _) -> (
        let a = filter_map f low in
        let image = f x in
        let b = filter_map f high in
        match image with
        | Some y -> if y == x && a == low && b == high then s else gather a y b
        | None -> glue gather a b)
    | Tip -> s

  let map f s = filter_map (fun x -> Some (f x)) s

  let of_list l =
    if List.compare_length_with l 5 <= 0 then List.fold_left (fun s x -> add x s) Tip l
    else
      let sorted = List.sort_uniq Ord.compare l in
      build (List.length sorted) (ref sorted)

  let to_seq_from least s =
    let rec descend s pending =
      match s with
      | Fork (low, x, high, _) ->
          let sign = Ord.compare x least in
          if sign = 0 then s :: pending else if sign > 0 then descend low (s :: pending) else descend high pending
      | Tip -> pending
    in
    rising (descend s [])

  let add_seq xs s = Seq.fold_left (fun s x -> add x s) s xs
  let of_seq xs = add_seq xs Tip
end
