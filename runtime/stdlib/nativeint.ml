(* Integers as wide as a word. *)

type t = nativeint

external neg : nativeint -> nativeint = "%nativeint_neg"
external add : nativeint -> nativeint -> nativeint = "%nativeint_add"
external sub : nativeint -> nativeint -> nativeint = "%nativeint_sub"
external mul : nativeint -> nativeint -> nativeint = "%nativeint_mul"
external div : nativeint -> nativeint -> nativeint = "%nativeint_div"
external rem : nativeint -> nativeint -> nativeint = "%nativeint_mod"
external logand : nativeint -> nativeint -> nativeint = "%nativeint_and"
external logor : nativeint -> nativeint -> nativeint = "%nativeint_or"
external logxor : nativeint -> nativeint -> nativeint = "%nativeint_xor"
external shift_left : nativeint -> int -> nativeint = "%nativeint_lsl"
external shift_right : nativeint -> int -> nativeint = "%nativeint_asr"
external shift_right_logical : nativeint -> int -> nativeint = "%nativeint_lsr"
external of_int : int -> nativeint = "%nativeint_of_int"
external to_int : nativeint -> int = "%nativeint_to_int"
external of_int32 : int32 -> nativeint = "%nativeint_of_int32"
external to_int32 : nativeint -> int32 = "%nativeint_to_int32"

let size = Base_prim.word_bits ()
let zero = 0n
let one = 1n
let minus_one = -1n
let min_int = shift_left 1n (size - 1)
let max_int = sub min_int 1n
let succ n = add n 1n
let pred n = sub n 1n
let abs n = if n < 0n then neg n else n
let lognot n = logxor n (-1n)
let equal (a : t) b = a = b
let compare (a : t) b = compare a b
let min (a : t) b = if b < a then b else a
let max (a : t) b = if b > a then b else a
let unsigned n = Int64.logand (Int64.of_nativeint n) (Int64.shift_right_logical (-1L) (64 - size))
let unsigned_compare a b = compare (logxor a min_int) (logxor b min_int)
let unsigned_to_int n = Int64.unsigned_to_int (unsigned n)
let unsigned_div n d = Int64.to_nativeint (Int64.unsigned_div (unsigned n) (unsigned d))
let unsigned_rem n d = Int64.to_nativeint (Int64.unsigned_rem (unsigned n) (unsigned d))
let to_float n = Int64.to_float (Int64.of_nativeint n)
let of_float x = if size = 32 then of_int32 (Int32.of_float x) else Int64.to_nativeint (Int64.of_float x)
let of_string s = Int64.to_nativeint (Base_numeral.parse "Nativeint.of_string" size s)
let of_string_opt s = match of_string s with n -> Some n | exception Failure _ -> None
let to_string n = Int64.to_string (Int64.of_nativeint n)
let format text n = Conversion.c_integer text size (Int64.of_nativeint n)

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x
let hash x = seeded_hash 0 x
