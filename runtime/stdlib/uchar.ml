(* Unicode scalar values: the code points that are not surrogates. *)

type t = int

let min = 0
let max = 0x10FFFF
let bom = 0xFEFF
let rep = 0xFFFD
let before_surrogates = 0xD7FF
let after_surrogates = 0xE000
let is_valid n = n >= min && n <= max && (n <= before_surrogates || n >= after_surrogates)

let rec hex least n = if n = 0 && least <= 0 then "" else hex (least - 1) (n lsr 4) ^ Base_prim.(repeat 1 (at "0123456789ABCDEF" (n land 15)))
let succ u = if u = max then invalid_arg "U+10FFFF has no successor" else if u = before_surrogates then after_surrogates else u + 1
let pred u = if u = min then invalid_arg "U+0000 has no predecessor" else if u = after_surrogates then before_surrogates else u - 1
let of_int n = if is_valid n then n else invalid_arg (hex 1 n ^ " is not an Unicode scalar value")
let unsafe_of_int n = n
let to_int u = u
let hash u = u
let is_char u = u <= 255
let of_char c = Char.code c
let unsafe_to_char u = Char.unsafe_chr u
let to_char u = if is_char u then unsafe_to_char u else invalid_arg ("U+" ^ hex 4 u ^ " is not a latin1 character")
let equal = Int.equal
let compare = Int.compare

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x

type utf_decode = int

let utf_decode length u = Utf.valid length u
let utf_decode_invalid length = Utf.invalid length
let utf_decode_is_valid d = Utf.is_valid d
let utf_decode_length d = Utf.length d
let utf_decode_uchar d = Utf.character d
let utf_8_byte_length u = Utf.length_8 u
let utf_16_byte_length u = Utf.length_16 u
