(* Sums, products, order and bits. An integer that fits an int is one, and is worked
   on here; any other is a block that only the runtime looks into. *)

type t

external word_bits : unit -> int = "mlc:word_bits"
external is_small : t -> bool = "%obj_is_int"
external small : t -> int = "%identity"
external of_int : int -> t = "%identity"

(* The runtime's operations, which check nothing: see compiler/internal/ir/prim. *)
module Big = struct
  external add : t -> t -> t = "mlc:integer_add"
  external sub : t -> t -> t = "mlc:integer_sub"
  external mul : t -> t -> t = "mlc:integer_mul"
  external quotient : t -> t -> t = "mlc:integer_quotient"
  external remainder : t -> t -> t = "mlc:integer_remainder"
  external divide : t -> t -> t * t = "mlc:integer_divide"
  external gcd : t -> t -> t = "mlc:integer_gcd"
  external square_root : t -> t = "mlc:integer_square_root"
  external power_mod : t -> t -> t -> t = "mlc:integer_power_mod"
  external logand : t -> t -> t = "mlc:integer_and"
  external logor : t -> t -> t = "mlc:integer_or"
  external logxor : t -> t -> t = "mlc:integer_xor"
  external shift_left : t -> int -> t = "mlc:integer_shift_left"
  external slice : t -> int -> int -> t = "mlc:integer_slice"
  external length : t -> int = "mlc:integer_length"
  external trailing_zeros : t -> int = "mlc:integer_trailing_zeros"
  external compare : t -> t -> int = "mlc:integer_compare"
  external hash : t -> int = "mlc:integer_hash"
end

let limb_bits = word_bits ()

(* The bits of the greatest int. *)
let small_bits = limb_bits - 2
let zero = of_int 0
let one = of_int 1
let minus_one = of_int (-1)

let add a b =
  if is_small a && is_small b then
    let sum = small a + small b in
    if (sum lxor small a) land (sum lxor small b) >= 0 then of_int sum else Big.add a b
  else Big.add a b

let sub a b =
  if is_small a && is_small b then
    let difference = small a - small b in
    if (small a lxor small b) land (small a lxor difference) >= 0 then of_int difference else Big.sub a b
  else Big.sub a b

(* Whether a product surely fits an int. The 32-bit targets convert to floats slowly. *)
let product_fits x y =
  if limb_bits = 64 then
    let product = float x *. float y in
    product *. product < 0x1.fffp123
  else ((x + 0x4000) lor (y + 0x4000)) lsr 15 = 0

let mul a b = if is_small a && is_small b && product_fits (small a) (small b) then of_int (small a * small b) else Big.mul a b
let succ a = if is_small a && small a <> max_int then of_int (small a + 1) else Big.add a one
let pred a = if is_small a && small a <> min_int then of_int (small a - 1) else Big.sub a one
let neg a = if is_small a && small a <> min_int then of_int (-small a) else Big.sub zero a
let compare a b = if is_small a && is_small b then compare (small a) (small b) else Big.compare a b
let equal a b = a == b || ((not (is_small a || is_small b)) && Big.compare a b = 0)
let lt a b = if is_small a && is_small b then small a < small b else Big.compare a b < 0
let leq a b = if is_small a && is_small b then small a <= small b else Big.compare a b <= 0
let gt a b = lt b a
let geq a b = leq b a
let sign a = compare a zero
let is_negative a = lt a zero
let abs a = if is_negative a then neg a else a
let numbits a = Big.length a
let trailing_zeros a = if a == zero then max_int else Big.trailing_zeros a
let is_odd a = if is_small a then small a land 1 <> 0 else Big.trailing_zeros a = 0
let is_even a = not (is_odd a)
let logand a b = if is_small a && is_small b then of_int (small a land small b) else Big.logand a b
let logor a b = if is_small a && is_small b then of_int (small a lor small b) else Big.logor a b
let logxor a b = if is_small a && is_small b then of_int (small a lxor small b) else Big.logxor a b
let lognot a = if is_small a then of_int (lnot (small a)) else Big.sub minus_one a
let refuse_count name = invalid_arg ("Z." ^ name ^ ": count argument must be positive")

let shift_left a n =
  if n < 0 then refuse_count "shift_left"
  else if is_small a && n <= small_bits && (small a lsl n) asr n = small a then of_int (small a lsl n)
  else Big.shift_left a n

let shift_right_trunc a n = if n < 0 then refuse_count "shift_right_trunc" else Big.slice a n max_int

let shift_big_right a n =
  let truncated = Big.slice a n max_int in
  if is_negative a && Big.trailing_zeros a < n then pred truncated else truncated

let shift_right a n =
  if n < 0 then refuse_count "shift_right"
  else if is_small a then of_int (small a asr if n < small_bits then n else small_bits)
  else shift_big_right a n

(* [count] bits of [a] from the bit [start] up, in two's complement. Neither is negative. *)
let bits a start count =
  if is_small a && count <= small_bits then of_int (small (shift_right a start) land ((1 lsl count) - 1))
  else if is_negative a then logand (shift_right a start) (pred (shift_left one count))
  else Big.slice a start count

let testbit a n =
  if n < 0 then invalid_arg "Z.testbit"
  else if is_small a then is_odd (shift_right a n)
  else (Big.slice a n 1 != zero) <> (is_negative a && Big.trailing_zeros a < n)

(* The number whose lowest [n] bits are those of [low], and whose others are [high]. *)
let join high n low = add (shift_left high n) low
