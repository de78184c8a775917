(* Arrays that grow past the limit on a block's size, since they lie in chunks. Nothing here checks an index. *)

open Base_ops
open Base_prim

type 'a t = { mutable chunks : 'a array array; mutable room : int }

(* These never take a chunk for a flat array of floats. *)
external read : 'a array -> int -> 'a = "mlc:array_unsafe_get:1"
external write : 'a array -> int -> 'a -> unit = "mlc:array_unsafe_set:1"
external append : 'a array -> 'a array -> 'a array = "mlc:array_append"

let chunk_bits = 16
let chunk_size = 0x10000
let blank count : 'a array = array_make count (magic 0)
let create () = { chunks = array_make 1 (blank 16); room = 16 }
let[@inline] get pile i = read (read pile.chunks (i lsr chunk_bits)) (i land (chunk_size - 1))
let[@inline] set pile i v = write (read pile.chunks (i lsr chunk_bits)) (i land (chunk_size - 1)) v

let[@inline never] grow pile =
  if pile.room < chunk_size then begin
    write pile.chunks 0 (append (read pile.chunks 0) (blank pile.room));
    pile.room <- 2 * pile.room
  end
  else begin
    pile.chunks <- append pile.chunks (array_make 1 (blank chunk_size));
    pile.room <- pile.room + chunk_size
  end

(* As [set], where [i] may be the first index not yet used. *)
let put pile i v =
  if i = pile.room then grow pile;
  set pile i v
