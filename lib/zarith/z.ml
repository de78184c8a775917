include Zarith_core
include Zarith_division
include Zarith_gcd
include Zarith_powers
include Zarith_sequences
include Zarith_primes
include Zarith_text

exception Overflow

let version = "1.12"
let jacobi = kronecker
let legendre = kronecker
let min a b = if leq a b then a else b
let max a b = if geq a b then a else b
let hash a = Big.hash a
let size a = Int.max 1 (limbs a)
let log2 a = if sign a > 0 then numbits a - 1 else invalid_arg "Z.log2"
let log2up a = if sign a > 0 then numbits (pred a) else invalid_arg "Z.log2up"

let checked_bits name a start count =
  if start < 0 then invalid_arg (name ^ ": negative bit offset")
  else if count <= 0 then invalid_arg (name ^ ": nonpositive bit length")
  else bits a start count

let extract a start count = checked_bits "Z.extract" a start count

let signed_extract a start count =
  let field = checked_bits "Z.signed_extract" a start count in
  if testbit field (count - 1) then sub field (shift_left one count) else field

(* Machine integers pass in pieces of this many bits, which fit an int on any target. *)
let piece_bits = 30
let piece a i = small (bits a (i * piece_bits) piece_bits)

let ones_in_piece n =
  let pairs = n - ((n lsr 1) land 0x15555555) in
  let nibbles = (pairs land 0x33333333) + ((pairs lsr 2) land 0x33333333) in
  ((nibbles + (nibbles lsr 4)) land 0x0f0f0f0f) mod 255

let popcount a =
  let rec from i ones = if i < 0 then ones else from (i - 1) (ones + ones_in_piece (piece a i)) in
  if is_negative a then raise Overflow else from (numbits a / piece_bits) 0

let hamdist a b = popcount (logxor a b)
let fits_int a = is_small a
let to_int a = if is_small a then small a else raise Overflow

(* Whether [a] fits so many bits, of which one is its sign. *)
let fits width a = (is_small a && width > small_bits) || numbits (if is_negative a then lognot a else a) < width
let fits_int32 a = fits 32 a
let fits_int64 a = fits 64 a
let fits_nativeint a = fits limb_bits a

let rec of_int64 n =
  if Int64.of_int (Int64.to_int n) = n then of_int (Int64.to_int n)
  else join (of_int64 (Int64.shift_right n piece_bits)) piece_bits (of_int (Int64.to_int n land ((1 lsl piece_bits) - 1)))

let rec int64 a =
  if is_small a then Int64.of_int (small a)
  else Int64.add (Int64.shift_left (int64 (shift_right a piece_bits)) piece_bits) (Int64.of_int (piece a 0))

let of_int32 n = of_int64 (Int64.of_int32 n)
let of_nativeint n = of_int64 (Int64.of_nativeint n)
let to_int64 a = if is_small a then Int64.of_int (small a) else if fits_int64 a then int64 a else raise Overflow
let to_int32 a = if fits_int32 a then Int64.to_int32 (to_int64 a) else raise Overflow
let to_nativeint a = if fits_nativeint a then Int64.to_nativeint (to_int64 a) else raise Overflow
let mantissa_bits = 53

let of_float x =
  if abs_float x < -.float min_int then of_int (int_of_float x)
  else if not (Float.is_finite x) then raise Overflow
  else
    let low = Int.max 0 (snd (frexp x) - mantissa_bits) in
    shift_left (of_int64 (Int64.of_float (ldexp x (-low)))) low

let round_to_float a exact = Int64.to_float (if exact then to_int64 a else Int64.logor (to_int64 a) 1L)

(* Two bits beyond the mantissa settle the rounding, if the last also stands for all that lie below it. *)
let to_float a =
  if is_small a then float (small a)
  else
    let low = Int.max 0 (numbits a - mantissa_bits - 2) in
    ldexp (round_to_float (shift_right a low) (trailing_zeros a >= low)) low

let sprint () a = to_string a
let output channel a = output_string channel (to_string a)
let print a = output stdout a
let bprint buffer a = Buffer.add_string buffer (to_string a)
let pp_print formatter a = Format.pp_print_string formatter (to_string a)
let ( ~- ) = neg
let ( ~+ ) (a : t) = a
let ( + ) = add
let ( - ) = sub
let ( * ) = mul
let ( / ) = div
let ( /> ) = cdiv
let ( /< ) = fdiv
let ( /| ) = divexact
let ( mod ) = rem
let ( land ) = logand
let ( lor ) = logor
let ( lxor ) = logxor
let ( ~! ) = lognot
let ( lsl ) = shift_left
let ( asr ) = shift_right
let ( ~$ ) = of_int
let ( ** ) = pow

module Compare = struct
  let ( = ) = equal
  let ( < ) = lt
  let ( > ) = gt
  let ( <= ) = leq
  let ( >= ) = geq
  let ( <> ) a b = not (equal a b)
end
