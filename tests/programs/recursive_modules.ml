module rec Tree : sig
  type t = Leaf of int | Node of Forest.t

  val compare : t -> t -> int
  val sum : t -> int
end = struct
  type t = Leaf of int | Node of Forest.t

  let compare a b =
    match (a, b) with Leaf a, Leaf b -> compare a b | Node a, Node b -> Forest.compare a b | Leaf _, _ -> -1 | _ -> 1

  let sum = function Leaf n -> n | Node f -> Forest.fold (fun t n -> n + Tree.sum t) f 0
end

and Forest : (Set.S with type elt = Tree.t) = Set.Make (Tree)

let () =
  let pair = Tree.Node (Forest.of_list [ Leaf 1; Leaf 2; Leaf 1 ]) in
  Printf.printf "%d\n" (Tree.sum (Node (Forest.of_list [ pair; pair; Leaf 10 ])))

(* Modules that are not safe come first, each after those that it uses. *)
module rec A : sig val f : int -> int val late : string Lazy.t end = struct
  let () = print_endline "A"
  let f n = if n = 0 then B.base else A.f (n - 1)
  let late = lazy "late"
end

and B : sig val base : int val kept : int -> int val later : string Lazy.t end = struct
  let () = print_endline "B"
  let base = C.seed + 1
  let kept = A.f
  let later = A.late
end

and C : sig val seed : int end = struct
  let () = print_endline "C"
  let seed = try A.f 0 with Undefined_recursive_module _ -> 41
end

let () = Printf.printf "%d %s\n" (B.kept 1_000_000) (Lazy.force B.later)

module rec Types : sig type t = { next : Types.t option; name : string } end = Types
module rec Stuck : sig val f : unit -> unit end = Stuck

let () = try Stuck.f () with Undefined_recursive_module _ -> print_endline { Types.next = None; name = "undefined" }.name

module Parity (N : sig val step : int end) = struct
  module rec Even : sig module Test : sig val is : int -> bool end end = struct
    module Test = struct let is n = n = 0 || Odd.is (n - N.step) end
  end

  and Odd : sig val is : int -> bool end = struct
    let hidden = 0
    let is n = n <> hidden && Even.Test.is (n - N.step)
  end
end

module P = Parity (struct let step = 2 end)

let () = Printf.printf "%b %b\n" (P.Even.Test.is 8) (P.Odd.is 8)
