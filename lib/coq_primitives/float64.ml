type t = float
type float_class = PNormal | NNormal | PSubn | NSubn | PZero | NZero | PInf | NInf | NaN
type float_comparison = FEq | FLt | FGt | FNotComparable

let is_nan (x : t) = x <> x
let is_infinity x = x = infinity
let is_neg_infinity x = x = neg_infinity
let sign = Float.sign_bit
let of_float (x : float) = x
let to_float x = if is_nan x then nan else x
let of_uint63 = Uint63.to_float
let of_string = function "neg_infinity" -> neg_infinity | text -> float_of_string text

let show format x =
  if is_nan x then "nan"
  else if is_infinity x then "infinity"
  else if is_neg_infinity x then "neg_infinity"
  else Printf.sprintf format x

let to_string x = show "%.17g" x
let to_hex_string x = show "%h" x

let classify x =
  let by_sign positive negative = if sign x then negative else positive in
  match classify_float x with
  | FP_normal -> by_sign PNormal NNormal
  | FP_subnormal -> by_sign PSubn NSubn
  | FP_zero -> by_sign PZero NZero
  | FP_infinite -> by_sign PInf NInf
  | FP_nan -> NaN

let opp x = -.x
let abs x = abs_float x
let add x y = x +. y
let sub x y = x -. y
let mul x y = x *. y
let div x y = x /. y
let sqrt x = sqrt x
let next_up = Float.succ
let next_down = Float.pred
let eshift = 2101

let frshiftexp x =
  match classify_float x with
  | FP_normal | FP_subnormal ->
      let fraction, exponent = frexp x in
      (fraction, Uint63.of_int (exponent + eshift))
  | FP_zero | FP_infinite | FP_nan -> (x, Uint63.zero)

(* An exponent of [eshift] takes even the least float to infinity. *)
let ldshiftexp x shifted = ldexp x (Uint63.to_int_min shifted (2 * eshift) - eshift)

let normfr_mantissa x =
  let size = abs x in
  if 0.5 <= size && size < 1. then Uint63.of_float (size *. 0x1p53) else Uint63.zero

let eq (x : t) y = x = y
let lt (x : t) y = x < y
let le (x : t) y = x <= y
let total_compare (x : t) y = compare x y
let compare x y = if lt x y then FLt else if lt y x then FGt else if eq x y then FEq else FNotComparable
let equal x y = if is_nan x then is_nan y else eq x y && sign x = sign y
let hash (x : t) = Hashtbl.hash x
