(* The primitives that several units of the library share, and the limits that
   follow from the word size. Nothing here checks its arguments. *)

open Base_ops

external magic : 'a -> 'b = "%identity"
external word_bits : unit -> int = "mlc:word_bits"
external big_endian : unit -> bool = "mlc:big_endian"
external code : char -> int = "%identity"
external chr : int -> char = "%identity"

(* Strings, and the bytes from which they are built. *)
external length : string -> int = "%string_length"
external at : string -> int -> char = "%string_unsafe_get"
external put : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external alloc : int -> bytes = "mlc:bytes_create"
external move : string -> int -> bytes -> int -> int -> unit = "mlc:bytes_blit"
external smear : bytes -> int -> int -> char -> unit = "mlc:bytes_fill"
external freeze : bytes -> string = "%identity"
external thaw : string -> bytes = "%identity"

external array_make : int -> 'a -> 'a array = "mlc:array_make"
external array_at : 'a array -> int -> 'a = "%array_unsafe_get"
external array_put : 'a array -> int -> 'a -> unit = "%array_unsafe_set"

let failwith message = raise (Failure message)
let invalid_arg message = raise (Invalid_argument message)

(* A header keeps ten bits for the tag and the collector. *)
let max_words () = (1 lsl (word_bits () - 10)) - 1
let max_bytes () = (max_words () * (word_bits () / 8)) - 1

(* Whether [count] items from [start] on overstep a sequence of [size] items. *)
let outside size start count = start lor count < 0 || start > size - count

let slice s start count =
  let b = alloc count in
  move s start b 0 count;
  freeze b

let repeat count c =
  let b = alloc count in
  smear b 0 count c;
  freeze b

let ( ^ ) left right =
  let m = length left and n = length right in
  let b = alloc (m + n) in
  move left 0 b 0 m;
  move right 0 b m n;
  freeze b

let absent name _ = invalid_arg ("this module was written without " ^ name ^ ", which came after OCaml 4.13")

external hash_with : int -> int -> int -> 'a -> int = "mlc:hash"

let seeded_hash seed x = hash_with 10 100 seed x

external is_int : 'a -> bool = "%obj_is_int"

(* Equality as [compare] has it, with no call if either side is immediate. *)
let alike a b = a == b || ((not (is_int a || is_int b)) && compare a b = 0)
