(* Suspended computations. Thunk says how one is laid out and forced. *)

type 'a t = 'a lazy_t

exception Undefined = Thunk.Undefined

external force : 'a t -> 'a = "%lazy_force"
external tag : 'a t -> int = "mlc:tag"

let is_val cell = tag cell = Thunk.forward_tag
let force_val cell = if is_val cell then force cell else Thunk.force_val cell
external from_fun : (unit -> 'a) -> 'a t = "mlc:make_lazy:246"
external from_val : 'a -> 'a t = "mlc:make_lazy:250"

let map f cell = lazy (f (force cell))
let map_val f cell = if is_val cell then from_val (f (force cell)) else map f cell
let lazy_from_fun = from_fun
let lazy_from_val = from_val
let lazy_is_val = is_val
