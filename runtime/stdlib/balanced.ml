(* The search trees behind Set and Map: AVL trees whose siblings may differ in
   height by [slack]. Operations on whole trees are built on [join], after Adams,
   "Efficient sets: a balancing act", and Blelloch, Ferizovic and Sun, "Just join
   for parallel ordered sets".

   Nothing here knows what a node carries besides its key. So a node also stands
   for its own contents, and is then called an entry: [join low entry high] puts
   a copy of those contents between two trees. A search gives an entry, or [nil].

   Unless the whole program is optimised, each look at a node from here is a call
   of a closure. So the loops that most programs live in, which search, edit and
   fold, are in Set and Map, where they match on the nodes themselves.

   A program sees a tree's shape through ( = ) and Hashtbl.hash, and in the order
   of some callbacks. Where the papers leave a choice, it is therefore made so
   that the shape is the one that OCaml gives; tests/stdlib compares them. *)

module type Node = sig
  type ('k, 'v) t

  val nil : ('k, 'v) t
  val is_nil : ('k, 'v) t -> bool
  val height : ('k, 'v) t -> int

  (* These three are never asked of [nil]. *)
  val key : ('k, 'v) t -> 'k
  val low : ('k, 'v) t -> ('k, 'v) t
  val high : ('k, 'v) t -> ('k, 'v) t

  (* [copy low entry high height] *)
  val copy : ('k, 'v) t -> ('k, 'v) t -> ('k, 'v) t -> int -> ('k, 'v) t

  (* [weigh low entry high low_taller high_taller] links siblings that are in balance, and leaves the others to one of the functions. *)
  val weigh : (('k, 'v) t as 't) -> 't -> 't -> ('t -> 't -> 't -> 't) -> ('t -> 't -> 't -> 't) -> 't
end

let slack = 2

module Make (Node : Node) = struct
  open Node

  (* Building. In all of these, the keys of [a] are below the entry's, and those of [b] above. *)

  (* For siblings that are in balance. *)
  let link a entry b =
    let x = height a and y = height b in
    copy a entry b (1 + if x > y then x else y)

  (* For siblings of which one is a level too tall. Its root moves up, or its inner child if that is the taller one. *)
  let rotate a entry b =
    if height a > height b then
      let inner = high a in
      if height inner > height (low a) then link (link (low a) a (low inner)) inner (link (high inner) entry b)
      else link (low a) a (link inner entry b)
    else
      let inner = low b in
      if height inner > height (high b) then link (link a entry (low inner)) inner (link (high inner) b (high b))
      else link (link a entry inner) b (high b)

  (* For siblings that were in balance before one grew or shrank by a level. *)
  let[@inline] mend a entry b = weigh a entry b rotate rotate

  (* For any heights: the entry and the shorter tree sink along the taller one's near edge,
     until they meet a subtree of about their height. An entry on its own sinks to the bottom. *)
  let rec join a entry b =
    if is_nil a then if is_nil b then copy nil entry nil 1 else into_second nil entry b
    else if is_nil b then into_first a entry nil
    else weigh a entry b into_first into_second

  and[@inline] into_first a entry b = mend (low a) a (join (high a) entry b)
  and[@inline] into_second a entry b = mend (join a entry (low b)) b (high b)

  (* The ends *)

  let rec first t = if is_nil t || is_nil (low t) then t else first (low t)
  let rec last t = if is_nil t || is_nil (high t) then t else last (high t)

  (* Puts two trees together with no entry between them: the first of [b] moves there, and [glue] does the rest. *)
  let splice glue a b =
    let rec behead t = if is_nil (low t) then high t else mend (behead (low t)) t (high t) in
    if is_nil a then b else if is_nil b then a else glue a (first b) (behead b)

  let without_root t = if is_nil t then t else splice mend (low t) (high t)

  (* The entry may be [nil]. *)
  let assemble a entry b = if is_nil entry then splice join a b else join a entry b

  (* [boundary near far holds t] is the entry furthest to the [near] side whose key [holds]. *)
  let[@inline] boundary near far holds t =
    let rec descend best t = if is_nil t then best else if holds (key t) then descend t (near t) else descend best (far t) in
    descend nil t

  let first_such holds t = boundary low high holds t
  let last_such holds t = boundary high low holds t

  (* Turn the answer of a search into that of [find] or [find_opt]. *)
  let[@inline] required read entry = if is_nil entry then raise Not_found else read entry
  let[@inline] optional read entry = if is_nil entry then None else Some (read entry)

  (* Visiting entries *)

  (* Asks a parent before its children. *)
  let rec any holds t = (not (is_nil t)) && (holds t || any holds (low t) || any holds (high t))

  (* Replaces each entry, in increasing order, by what [change] gives, which may be [nil].
     A subtree in which nothing changes is shared. *)
  let rec revise rebuild change t =
    if is_nil t then t
    else
      let a = revise rebuild change (low t) in
      let entry = change t in
      let b = revise rebuild change (high t) in
      if a == low t && entry == t && b == high t then t else rebuild a entry b

  let keep holds t = revise assemble (fun entry -> if holds entry then entry else nil) t

  let rec divide holds t =
    if is_nil t then (nil, nil)
    else
      let yes_low, no_low = divide holds (low t) in
      let yes, no = if holds t then (t, nil) else (nil, t) in
      let yes_high, no_high = divide holds (high t) in
      (assemble yes_low yes yes_high, assemble no_low no no_high)

  (* Walking step by step. A path lists the entries that are yet to come with their far subtrees, the next one first. *)

  let rec path near t later = if is_nil t then later else path near (near t) (t :: later)

  let rec along near far read entries () =
    match entries with [] -> Seq.Nil | entry :: later -> Seq.Cons (read entry, along near far read (path near (far entry) later))

  let ascending read t = along low high read (path low t [])
  let descending read t = along high low read (path high t [])

  (* The lexicographic order of two trees, given that of entries. *)
  let lexicographic order a b =
    let rec from these those =
      match (these, those) with
      | x :: these, y :: those -> ( match order x y with 0 -> from (path low (high x) these) (path low (high y) those) | sign -> sign)
      | _ -> List.compare_lengths these those
    in
    from (path low a []) (path low b [])

  (* What needs the order of keys *)

  module Ordered (Key : Set_types.OrderedType) = struct
    (* The tree of the keys below [k], the entry of [k], and the tree of those above. *)
    let rec cut k t =
      if is_nil t then (nil, nil, nil)
      else
        let sign = Key.compare k (key t) in
        if sign = 0 then (low t, t, high t)
        else if sign < 0 then
          let a, entry, b = cut k (low t) in
          (a, entry, join b t (high t))
        else
          let a, entry, b = cut k (high t) in
          (join (low t) t a, entry, b)

    (* Cuts two trees at the root of one: of [a] if [by_first], else of [b]. [halves] gets their low parts, their entries
       at that key, and their high parts. *)
    let[@inline] align by_first a b halves =
      if by_first then
        let b_low, y, b_high = cut (key a) b in
        halves (low a) b_low a y (high a) b_high
      else
        let a_low, x, a_high = cut (key b) a in
        halves a_low (low b) x b a_high (high b)

    let ascending_from read k t =
      let rec seek t later = if is_nil t then later else if Key.compare (key t) k < 0 then seek (high t) later else seek (low t) (t :: later) in
      along low high read (seek t [])
  end
end
