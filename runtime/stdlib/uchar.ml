(* Unicode scalar values: the code points that are not surrogates. *)

type t = int

let min = 0
let max = 0x10FFFF
let bom = 0xFEFF
let rep = 0xFFFD
let before_surrogates = 0xD7FF
let after_surrogates = 0xE000
let is_valid n = n >= min && n <= max && (n <= before_surrogates || n >= after_surrogates)
let refuse format n complaint = invalid_arg (Conversion.c_integer format (Base_prim.word_bits () - 1) (Base_int64.widen n) ^ complaint)
let succ u = if u = max then invalid_arg "U+10FFFF has no successor" else if u = before_surrogates then after_surrogates else u + 1
let pred u = if u = min then invalid_arg "U+0000 has no predecessor" else if u = after_surrogates then before_surrogates else u - 1
let of_int n = if is_valid n then n else refuse "%X" n " is not an Unicode scalar value"
let unsafe_of_int n = n
let to_int u = u
let hash u = u
let is_char u = u <= 255
let of_char c = Char.code c
let unsafe_to_char u = Char.unsafe_chr u
let to_char u = if is_char u then unsafe_to_char u else refuse "U+%04X" u " is not a latin1 character"
let equal = Int.equal
let compare = Int.compare
