(* Floats. *)

type t = float
type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

external neg : float -> float = "%negfloat"
external add : float -> float -> float = "%addfloat"
external sub : float -> float -> float = "%subfloat"
external mul : float -> float -> float = "%mulfloat"
external div : float -> float -> float = "%divfloat"
external abs : float -> float = "%absfloat"
external of_int : int -> float = "%floatofint"
external to_int : float -> int = "%intoffloat"
external sqrt : float -> float = "mlc:float_sqrt"

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 0x1.921fb54442d18p1
let epsilon = epsilon_float
let rem = mod_float
let pow = ( ** )
let copy_sign = copysign
let of_string = float_of_string
let of_string_opt = float_of_string_opt
let to_string = string_of_float
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
let max_float = max_float
let min_float = min_float
let classify_float = classify_float
let exp = exp
let log = log
let log10 = log10
let expm1 = expm1
let log1p = log1p
let cos = cos
let sin = sin
let tan = tan
let acos = acos
let asin = asin
let atan = atan
let atan2 = atan2
let hypot = hypot
let cosh = cosh
let sinh = sinh
let tanh = tanh
let acosh = acosh
let asinh = asinh
let atanh = atanh
let ceil = ceil
let floor = floor
let frexp = frexp
let ldexp = ldexp
let modf = modf
let cbrt = Base_exp.cbrt
let exp2 = Base_exp.exp2
let log2 = Base_exp.log2
let trunc = Base_float.trunc
let sign_bit = Base_float.sign_bit
let is_finite = Base_float.is_finite
let fma = Float_extra.fma
let erf = Float_extra.erf
let erfc = Float_extra.erfc
let is_nan (x : float) = x <> x
let is_infinite x = abs x = infinity
let is_integer x = is_finite x && trunc x = x

(* Halves go away from zero. *)
let round x =
  let whole = trunc x in
  if abs (x -. whole) >= 0.5 then whole +. copysign 1. x else whole

let next_after x toward =
  if is_nan x || is_nan toward then x +. toward
  else if x = toward then toward
  else if x = 0. then copysign 0x1p-1074 toward
  else Int64.(float_of_bits (add (bits_of_float x) (if toward > x = (x > 0.) then 1L else -1L)))

let succ x = next_after x infinity
let pred x = next_after x neg_infinity
let compare (x : float) y = compare x y
let equal x y = compare x y = 0
let hash (x : float) = Hashtbl.hash x

(* Here -0 is less than +0. A NaN wins in min and max, and loses in the _num ones. *)
let min x y = if x < y || is_nan x || (x = y && sign_bit x) then x else y
let max x y = if x > y || is_nan x || (x = y && sign_bit y) then x else y
let min_num x y = if is_nan y then x else if is_nan x then y else min x y
let max_num x y = if is_nan y then x else if is_nan x then y else max x y
let min_max x y = (min x y, max x y)
let min_max_num x y = (min_num x y, max_num x y)

module Array = Float_array
module ArrayLabels = Float_arrayLabels

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x
let quiet_nan = Base_int64.float_of_bits 0x7FF8_0000_0000_0001L
let signaling_nan = Base_int64.float_of_bits 0x7FF0_0000_0000_0001L
