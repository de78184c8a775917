(* Forcing. A lazy value is a block of one field: the thunk while its tag is
   Lazy, the result once it is Forward. Compiled code tests for Forward itself. *)

exception Undefined

external content : 'a lazy_t -> 'b = "mlc:mutable_field:0"
external set_content : 'a lazy_t -> 'b -> unit = "mlc:set_field:0"
external set_tag : 'a lazy_t -> int -> unit = "mlc:set_tag"

let forward_tag = 250
let reentered () = raise Undefined

(* Leaves a thunk that raises Undefined if the computation fails. *)
let force_val (cell : 'a lazy_t) : 'a =
  let compute : unit -> 'a = content cell in
  set_content cell reentered;
  let result = compute () in
  set_content cell result;
  set_tag cell forward_tag;
  result

let force cell =
  try force_val cell
  with failure ->
    set_content cell (fun () -> raise failure);
    raise failure
