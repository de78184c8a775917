(* Optional values. *)

type 'a t = 'a option = None | Some of 'a

let none = None
let some x = Some x
let fold ~none ~some = function Some x -> some x | None -> none
let value o ~default = match o with Some x -> x | None -> default
let get = function Some x -> x | None -> invalid_arg "option is None"
let bind o f = fold ~none ~some:f o
let join o = value o ~default:None
let map f o = bind o (fun x -> Some (f x))
let iter f o = fold ~none:() ~some:f o
let is_some = function Some _ -> true | None -> false
let is_none o = not (is_some o)

let equal same (a : 'a option) (b : 'a option) =
  match (a, b) with Some x, Some y -> same x y | _ -> is_some a = is_some b

let compare order (a : 'a option) (b : 'a option) =
  match (a, b) with Some x, Some y -> order x y | _ -> compare (is_some a) (is_some b)

let to_result ~none = function Some x -> Ok x | None -> Error none
let to_list o = fold ~none:[] ~some:(fun x -> [ x ]) o
let to_seq o = fold ~none:Seq.empty ~some:Seq.return o
