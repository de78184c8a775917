type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type point = { x : float; y : float }
type counter = { mutable count : int; name : string }

exception Found of int

let rec insert v = function
  | Leaf -> Node (Leaf, v, Leaf)
  | Node (l, w, r) as t ->
    if v < w then Node (insert v l, w, r) else if v > w then Node (l, w, insert v r) else t

let norm p = sqrt ((p.x *. p.x) +. (p.y *. p.y))
let wide n = Int64.add (Int64.of_int n) (-0x7fff_ffff_ffffL)

let search limit =
  let c = { count = 0; name = "caf\233\000" } in
  let rec even n = n = 0 || odd (n - 1) and odd n = n < limit && even (n - 1) in
  try
    for i = 0 to limit do
      match (i, even i) with
      | (3 | 1000), _ | -7, true -> c.count <- c.count + String.length c.name
      | _ -> if c.count > 9 then raise (Found i)
    done;
    c.count
  with Found i -> i

let tree = List.fold_right insert [ 2; search 5; 1 ] Leaf
