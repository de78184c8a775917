(* Integers of 32 bits. *)

type t = int32

external neg : int32 -> int32 = "%int32_neg"
external add : int32 -> int32 -> int32 = "%int32_add"
external sub : int32 -> int32 -> int32 = "%int32_sub"
external mul : int32 -> int32 -> int32 = "%int32_mul"
external div : int32 -> int32 -> int32 = "%int32_div"
external rem : int32 -> int32 -> int32 = "%int32_mod"
external logand : int32 -> int32 -> int32 = "%int32_and"
external logor : int32 -> int32 -> int32 = "%int32_or"
external logxor : int32 -> int32 -> int32 = "%int32_xor"
external shift_left : int32 -> int -> int32 = "%int32_lsl"
external shift_right : int32 -> int -> int32 = "%int32_asr"
external shift_right_logical : int32 -> int -> int32 = "%int32_lsr"
external of_int : int -> int32 = "%int32_of_int"
external to_int : int32 -> int = "%int32_to_int"

let zero = 0l
let one = 1l
let minus_one = -1l
let min_int = 0x8000_0000l
let max_int = 0x7FFF_FFFFl
let succ n = add n 1l
let pred n = sub n 1l
let abs n = if n < 0l then neg n else n
let lognot n = logxor n (-1l)
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let min (a : t) b = if b < a then b else a
let max (a : t) b = if b > a then b else a
let unsigned n = Int64.logand (Int64.of_int32 n) 0xFFFF_FFFFL
let unsigned_compare a b = compare (logxor a min_int) (logxor b min_int)
let unsigned_to_int n = Int64.unsigned_to_int (unsigned n)
let unsigned_div n d = Int64.to_int32 (Int64.div (unsigned n) (unsigned d))
let unsigned_rem n d = Int64.to_int32 (Int64.rem (unsigned n) (unsigned d))
let to_float n = (float (to_int (shift_right n 16)) *. 65536.) +. float (to_int n land 0xFFFF)
let of_float x = if abs_float x < 0x1p31 then Int64.to_int32 (Int64.of_float x) else if x > 0. then max_int else min_int

(* Single precision: a sign, an exponent of 8 bits and a fraction of 23. *)

(* Moved to their places in a double, the bits are those of the number over 2^896. *)
let float_of_bits n =
  let open Base_int64 in
  let size = logand n max_int and moved = and64 (lsl64 (Int64.of_int32 n) 29) 0x8FFF_FFFF_FFFF_FFFFL in
  if size < 0x7F80_0000l then float_of_bits moved *. 0x1p896
  else float_of_bits (or64 moved (if size = 0x7F80_0000l then 0x7FF0_0000_0000_0000L else 0x7FF8_0000_0000_0000L))

(* Adding 2^-97 rounds a small number to a multiple of 2^-149, which its low bits then count. *)
let bits_of_float x =
  let open Base_int64 in
  let size = abs_float x and bits = bits_of_float x in
  let magnitude =
    if size < 0x1p-126 then Int64.to_int32 (bits_of_float (size +. 0x1p-97))
    else if size < 0x1p128 then sub (Int64.to_int32 (lsr64 (bits +% 0x0FFF_FFFFL +% and64 (lsr64 bits 29) 1L) 29)) 0xC000_0000l
    else if x = x then 0x7F80_0000l
    else logor 0x7FC0_0000l (logand (Int64.to_int32 (lsr64 bits 29)) 0x7F_FFFFl)
  in
  logor magnitude (logand (Int64.to_int32 (lsr64 bits 32)) min_int)

let of_string s = Int64.to_int32 (Base_numeral.parse "Int32.of_string" 32 s)
let of_string_opt s = match of_string s with n -> Some n | exception Failure _ -> None
let to_string n = Int64.to_string (Int64.of_int32 n)
let format text n = Conversion.c_integer text 32 (Int64.of_int32 n)

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x
let hash x = seeded_hash 0 x
