(** The nodes of a tree, which may be infinite, as a stream. To search is to filter it. *)

let depth_first ~children root =
  let next = function [] -> None | node :: waiting -> Some (node, children node @ waiting) in
  Lazy_stream.unfold next [ root ]

let breadth_first ~children root =
  (* The rest of this level, and the next level so far, backwards. *)
  let rec next = function
    | [], [] -> None
    | [], below -> next (List.rev below, [])
    | node :: level, below -> Some (node, (level, List.rev_append (children node) below))
  in
  Lazy_stream.unfold next ([ root ], [])
