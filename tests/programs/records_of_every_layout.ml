(* Plain, unboxed, inline and polymorphic fields, read, written and copied. *)
type point = { x : float; mutable y : float }
type 'a box = { item : 'a; mutable other : 'a }
type mixed = { weight : float; count : int }
type real = float
type aliased = { re : real; im : real }
type poly = { map : 'a 'b. ('a -> 'b) -> 'a list -> 'b list }
type tree = Leaf | Node of { mutable left : tree; key : float; mutable right : tree }
type wrapper = Wrapper of float [@@unboxed]
type first = { id : int; tag : string }
type second = { tag : int; id : int }

module Hidden : sig type t val make : float -> t val get : t -> float end = struct
  type t = float
  let make x = x
  let get x = x
end

type opaque = { a : Hidden.t; b : Hidden.t }

let rec insert key = function
  | Leaf -> Node { left = Leaf; key; right = Leaf }
  | Node n as t -> if key < n.key then n.left <- insert key n.left else n.right <- insert key n.right; t

let rec keys = function Leaf -> [] | Node { left; key; right } -> keys left @ (key :: keys right)
let floats l = List.iter (Printf.printf "%g ") l; print_newline ()
let swap b = { item = b.other; other = b.item }
let generic a = a.(0) <- a.(1); [| a.(0); a.(2) |]
let both { map } = (map succ [ 1 ], map string_of_int [ 2 ])

let () =
  let p = { x = 1.; y = 2. } in
  let q = { p with x = 3. } in
  p.y <- 5.;
  floats [ p.x; p.y; q.x; q.y ];
  let b = swap { item = 1.5; other = 2.5 } in
  b.other <- b.other +. 1.;
  floats [ b.item; b.other; { { weight = 1.; count = 2 } with count = 3 }.weight ];
  let o = { a = Hidden.make 1.; b = Hidden.make 2. } and z = { re = 1.; im = 2. } in
  floats [ Hidden.get o.b; z.im; Hidden.get [| o.a; o.b |].(1) ];
  List.iter (fun v -> Printf.printf "%d " (Obj.tag v)) Obj.[ repr p; repr b; repr o; repr z; repr [| o.a |]; repr (generic [| 1.; 2.; 3. |]) ];
  floats (Array.to_list (generic [| 1.; 2.; 3. |]));
  let t = List.fold_right insert [ 3.; 1.; 2. ] Leaf in
  let copy = match t with Node n -> Node { n with key = 9. } | Leaf -> Leaf in
  let same = match t with Node n -> Node n | Leaf -> Leaf in
  ignore (insert 0. t);
  floats (keys copy @ keys same);
  let [ n ], [ s ] = both { map = List.map } [@@warning "-8"] in
  Printf.printf "%d %s %b\n" n s (same == t);
  let (Wrapper w) = [| Wrapper 1.5 |].(0) in
  let older (r : first) = r.tag and newer r = r.tag in
  Printf.printf "%g %s %d\n" w (older { id = 1; tag = "t" }) (newer { id = 1; tag = 2 })
