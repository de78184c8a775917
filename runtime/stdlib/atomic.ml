(* Atomic cells. A program has one thread, so they are references. *)

type 'a t = 'a ref

let make initial = ref initial
let get cell = !cell
let set cell value = cell := value
let incr = incr
let decr = decr

let exchange cell value =
  let previous = !cell in
  cell := value;
  previous

let compare_and_set cell expected value = !cell == expected && exchange cell value == expected
let fetch_and_add cell amount = exchange cell (!cell + amount)

(* Since OCaml 4.14 *)

let make_contended = make
