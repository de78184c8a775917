(* The names under which OCaml 4.13 has Lazy's workings. *)

exception Undefined = Thunk.Undefined

type 'a t = 'a lazy_t

let force (cell : 'a t) : 'a = Lazy.force cell
let force_val : 'a t -> 'a = Lazy.force_val
let force_lazy_block = force
let force_val_lazy_block = force_val
