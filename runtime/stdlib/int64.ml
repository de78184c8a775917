(* Integers of 64 bits. *)

type t = int64

external neg : int64 -> int64 = "%int64_neg"
external add : int64 -> int64 -> int64 = "%int64_add"
external sub : int64 -> int64 -> int64 = "%int64_sub"
external mul : int64 -> int64 -> int64 = "%int64_mul"
external div : int64 -> int64 -> int64 = "%int64_div"
external rem : int64 -> int64 -> int64 = "%int64_mod"
external logand : int64 -> int64 -> int64 = "%int64_and"
external logor : int64 -> int64 -> int64 = "%int64_or"
external logxor : int64 -> int64 -> int64 = "%int64_xor"
external shift_left : int64 -> int -> int64 = "%int64_lsl"
external shift_right : int64 -> int -> int64 = "%int64_asr"
external shift_right_logical : int64 -> int -> int64 = "%int64_lsr"
external of_int : int -> int64 = "%int64_of_int"
external to_int : int64 -> int = "%int64_to_int"
external of_int32 : int32 -> int64 = "%int64_of_int32"
external to_int32 : int64 -> int32 = "%int64_to_int32"
external of_nativeint : nativeint -> int64 = "%int64_of_nativeint"
external to_nativeint : int64 -> nativeint = "%int64_to_nativeint"
external bits_of_float : float -> int64 = "mlc:bits_of_float"
external float_of_bits : int64 -> float = "mlc:float_of_bits"

let zero = 0L
let one = 1L
let minus_one = -1L
let min_int = 0x8000_0000_0000_0000L
let max_int = 0x7FFF_FFFF_FFFF_FFFFL
let succ n = add n 1L
let pred n = sub n 1L
let abs n = if n < 0L then neg n else n
let lognot n = logxor n (-1L)
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let min (a : t) b = if b < a then b else a
let max (a : t) b = if b > a then b else a
let unsigned_compare a b = compare (logxor a min_int) (logxor b min_int)
let unsigned_to_int n = if n >= 0L && n <= of_int Stdlib.max_int then Some (to_int n) else None

(* Dividing half the number leaves the quotient short by at most one. *)
let unsigned_div n d =
  let estimate = if d < 0L then 0L else shift_left (div (shift_right_logical n 1) d) 1 in
  if Base_int64.below (sub n (mul estimate d)) d then estimate else succ estimate

let unsigned_rem n d = sub n (mul d (unsigned_div n d))

(* The upper 40 bits and the lower 24 are exact floats, so only the sum rounds. *)
let to_float n =
  let piece shift = float (to_int (shift_right n shift) land 0xFF_FFFF) in
  (((float (to_int (shift_right n 48)) *. 0x1p24) +. piece 24) *. 0x1p24) +. piece 0

(* Out of range, this saturates as the PowerPC does. *)
let of_float x =
  if abs_float x < 0x1p30 then of_int (int_of_float x)
  else if abs_float x < 0x1p63 then
    let m = Base_float.significand x and e = Base_float.unit_exponent x in
    let size = if e < 0 then shift_right m (-e) else shift_left m e in
    if x < 0. then neg size else size
  else if x > 0. then max_int
  else min_int

let of_string s = Base_numeral.parse "Int64.of_string" 64 s
let of_string_opt s = match of_string s with n -> Some n | exception Failure _ -> None
let to_string = Base_numeral.of_int64
let format text n = Conversion.c_integer text 64 n

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x
let hash x = seeded_hash 0 x
