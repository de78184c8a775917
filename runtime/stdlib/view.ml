(* A bigarray is a view: a shape, over a part of a store that lies outside the heap. Nothing here checks its arguments. *)

(* How the scalars of a kind compare. A word is signed, and is hashed and marshalled alike at any width. *)
type form = Unsigned | Signed | Floating | Word

(* The code is the number of Bigarray's constructor. An element is one scalar of [width] bytes, or two. *)
type kind = { code : int; width : int; form : form; size : int }

(* Its bytes are numbered from [first]. *)
type store

let first = 1

(* The runtime knows the first six fields by their order. The store lives as long as the owner does. *)
type ('a, 'b, 'c) t = {
  store : store;
  origin : int;
  bytes : int;
  kind : kind;
  base : int; (* the lowest index: 0 in C's layout, and 1 in Fortran's *)
  dims : int array;
  dim1 : int;
  dim2 : int;
  dim3 : int;
  owner : unit ref;
}

external get8 : _ t -> int -> int = "mlc:view_get8"
external get16 : _ t -> int -> int = "mlc:view_get16"
external get32 : _ t -> int -> int32 = "mlc:view_get_boxed:32"
external get64 : _ t -> int -> int64 = "mlc:view_get_boxed:64"
external get_float : _ t -> int -> float = "mlc:view_get_float"
external set8 : _ t -> int -> int -> unit = "mlc:view_set8"
external set16 : _ t -> int -> int -> unit = "mlc:view_set16"
external set32 : _ t -> int -> int32 -> unit = "mlc:view_set_boxed:32"
external set64 : _ t -> int -> int64 -> unit = "mlc:view_set_boxed:64"
external set_float : _ t -> int -> float -> unit = "mlc:view_set_float"
external duplicate : ('a, 'b, 'c) t -> ('a, 'b, 'c) t = "mlc:duplicate"
external set_tag : _ t -> int -> unit = "mlc:set_tag"
external move : store -> int -> store -> int -> int -> unit = "mlc:bytes_blit"
external as_store : bytes -> store = "%identity"
external opaque : ('a, 'b, 'c) t -> ('a, 'b, 'c) t = "%opaque"

let most_dims = 16

let kind code =
  let of_one width form = { code; width; form; size = width } and of_two width = { code; width; form = Floating; size = 2 * width } in
  match code with
  | 0 -> of_one 4 Floating
  | 1 -> of_one 8 Floating
  | 2 -> of_one 1 Signed
  | 3 | 12 -> of_one 1 Unsigned
  | 4 -> of_one 2 Signed
  | 5 -> of_one 2 Unsigned
  | 6 -> of_one 4 Signed
  | 7 -> of_one 8 Signed
  | 8 | 9 -> of_one (Base_prim.word_bits () / 8) Word
  | 10 -> of_two 4
  | 11 -> of_two 8
  | _ -> of_one 2 Floating

let kinds = 14

(* The bytes of an array of that shape, or -1 if an offset might not fit an int. *)
let measure kind dims =
  let most = max_int - 0x20000 in
  if Array.exists (fun n -> n = 0) dims then 0 else Array.fold_left (fun bytes n -> if bytes < 0 || n > most / bytes then -1 else bytes * n) kind.size dims

(* It keeps [dims]. *)
let make store owner origin kind base dims =
  let dim i = if i < Array.length dims then dims.(i) else 0 in
  let a = duplicate { store; origin; bytes = measure kind dims; kind; base; dims; dim1 = dim 0; dim2 = dim 1; dim3 = dim 2; owner } in
  set_tag a Base_graph.view_tag;
  a

let part a offset base dims = make a.store a.owner (a.origin + offset) a.kind base dims

(* Offsets here count bytes from the origin. Each view is held until the bytes have moved. *)

let blit source from target start count =
  move source.store (source.origin + from) target.store (target.origin + start) count;
  ignore (opaque source);
  ignore (opaque target)

let to_bytes source from b start count =
  move source.store (source.origin + from) (as_store b) start count;
  ignore (opaque source)

let of_bytes b from target start count =
  move (as_store b) from target.store (target.origin + start) count;
  ignore (opaque target)

(* Passes [count] bytes of an array from [start] on through a buffer. [transfer] is like [input] or [output], and the
   result is how many bytes it took. *)

let most_buffered = 65536

let read_by transfer a start count =
  let b = Bytes.create (Int.min count most_buffered) in
  let got = transfer b 0 (Bytes.length b) in
  of_bytes b 0 a start got;
  got

let write_by transfer a start count =
  let b = Bytes.create (Int.min count most_buffered) in
  to_bytes a start b 0 (Bytes.length b);
  transfer b 0 (Bytes.length b)

(* The view of an array of chars, once a range has been found to lie in it. *)
let holding who array start count : _ t =
  let a : _ t = Base_prim.magic array in
  if Base_prim.outside a.bytes start count then invalid_arg who else a
