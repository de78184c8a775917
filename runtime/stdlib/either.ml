(* A value of one of two types. *)

type ('a, 'b) t = Left of 'a | Right of 'b

let left a = Left a
let right b = Right b
let fold ~left ~right = function Left a -> left a | Right b -> right b
let iter ~(left : _ -> unit) ~right e = fold ~left ~right e
let for_all ~(left : _ -> bool) ~right e = fold ~left ~right e
let is_left = function Left _ -> true | Right _ -> false
let is_right e = not (is_left e)
let find_left = function Left a -> Some a | Right _ -> None
let find_right = function Right b -> Some b | Left _ -> None
let map ~left ~right = function Left a -> Left (left a) | Right b -> Right (right b)
let map_left f e = map ~left:f ~right:(fun b -> b) e
let map_right f e = map ~left:(fun a -> a) ~right:f e

let equal ~left ~right (x : ('a, 'b) t) (y : ('a, 'b) t) =
  match (x, y) with Left a, Left b -> left a b | Right a, Right b -> right a b | _ -> false

let compare ~left ~right (x : ('a, 'b) t) (y : ('a, 'b) t) =
  match (x, y) with Left a, Left b -> left a b | Right a, Right b -> right a b | _ -> if is_left x then -1 else 1
