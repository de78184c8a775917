(* Exponentials, logarithms and the hyperbolic functions. A table brings the
   argument near zero, and a few terms of a Taylor series do the rest. *)

open Base_ops
open Base_float
open Base_wide
open Base_tables

let ln2 = 0x1.62e42fefa39efp-1

(* ln 2 again, with a head of 40 bits whose product by an exponent is exact. *)
let ln2_head = 0x1.62e42fefa4p-1
let ln2_tail = -0x1.8432a1b0e2634p-43

(* Exponentials *)

(* 2^(k/64) * e^r as (head + tail) * 2^n, for |r| <= ln 2 / 128. *)
let growth_with k r return =
  let row = k land 63 in
  let head = entry power_heads row in
  let p = 0.041666666666666664 +. (r *. (0.008333333333333333 +. (r *. 0.001388888888888889))) in
  let p = r +. (r *. r *. (0.5 +. (r *. (0.16666666666666666 +. (r *. p))))) in
  return head (entry power_tails row +. (head *. p)) (k asr 6)

(* The k and r for which e^(x + dx) is that, for |x| < 1400 and a small dx. *)
let steps_with x dx return =
  let k = nearest_integer (x *. 0x1.71547652b82fep6) in
  return (int_of_float k) (x -. (k *. 0x1.62e42fefap-7) +. (dx -. (k *. 0x1.cf79abc9e3b3ap-46)))

let exp_with x dx return = steps_with x dx (fun k r -> growth_with k r return)

(* (head + tail) * 2^n, for a positive sum near 1, rounded once even if it is
   subnormal: the sum with [bias] then has the last place of the result. *)
let scaled head tail n =
  if n > -1020 then ldexp (head +. tail) n
  else
    let bias = power_of_two (-1022 - n) and a = ordered_sum head tail in
    ldexp (if a.hi >= bias then a.hi else (plus a bias).hi -. bias) n

let normal head tail n = (head +. tail) *. power_of_two n

let extreme_exp x dx = if x > 710. then infinity else if x < -746. then 0. else if x <> x then x else exp_with x dx scaled

(* e^(x + dx) *)
let exp_sum x dx = if abs_float x < 700. then exp_with x dx normal else extreme_exp x dx

let exp x = exp_sum x 0.

let exp2 x =
  let k = nearest_integer (64. *. x) in
  let r = (x -. (0.015625 *. k)) *. ln2 in
  if abs_float x < 1000. then growth_with (int_of_float k) r normal
  else if abs_float x < 2000. then growth_with (int_of_float k) r scaled
  else exp x

(* As a head and a tail, for |x| < 700. *)
let unscaled_exp_with x return =
  exp_with x 0. (fun head tail n ->
      let scale = power_of_two n in
      return (head *. scale) (tail *. scale))

let expm1 x =
  if abs_float x < 0x1p-54 then x
  else if abs_float x < 0.125 then
    let p = 2.7557319223985893e-6 +. (x *. (2.755731922398589e-7 +. (x *. 2.505210838544172e-8))) in
    let p = 0.001388888888888889 +. (x *. (1.984126984126984e-4 +. (x *. (2.48015873015873e-5 +. (x *. p))))) in
    let p = 0.16666666666666666 +. (x *. (0.041666666666666664 +. (x *. (0.008333333333333333 +. (x *. p))))) in
    let short = upper_half x in
    let square = 0.5 *. short *. short in
    let head = x +. square in
    head +. (x -. head +. square +. ((0.5 *. (x -. short) *. (x +. short)) +. (x *. x *. x *. p)))
  else if abs_float x < 99. then
    unscaled_exp_with x (fun e de ->
        let head = e -. 1. in
        head +. (sum_error e (-1.) head +. de))
  else if x < 0. then -1.
  else exp x

(* Logarithms *)

let[@inline] has_log x = x > 0. && x <= max_float
let[@inline] is_ordinary x = x > min_float && x < infinity

(* 2^52 + 1023, and 1.5 * 2^45 - 1. *)
let exponent_bias = 4503599627371519.
let row_finder = 52776558133247.

(* ln x = whole + r - r^2/2 + rest, for a positive normal x. With x = 2^k * m and
   a v of the table near 1/m, r is m v - 1, which is exact and below 0.006. *)
let log_with x return =
  let open Base_int64 in
  let bits = bits_of_float x in
  let m = float_of_bits (or64 (and64 bits fraction_mask) 0x3FF0_0000_0000_0000L) in
  let k = float_of_bits (or64 (lsr64 bits 52) 0x4330_0000_0000_0000L) -. exponent_bias in
  let rounded = m +. row_finder in
  let row = last_bits rounded land 255 and centre = rounded -. row_finder in
  let v = entry inverses row in
  let r = (centre *. v) -. 1. +. ((m -. centre) *. v) in
  let p = 0.2 -. (r *. (0.16666666666666666 -. (r *. (0.14285714285714285 -. (r *. 0.125))))) in
  let cubic = r *. r *. r *. (0.3333333333333333 -. (r *. (0.25 -. (r *. p)))) in
  let whole = (k *. ln2_head) +. entry log_heads row in
  return whole r ((k *. ln2_tail) +. entry log_tails row +. cubic)

(* ln x with a head of 26 bits. It is within 2^-67, and if it is to be multiplied
   by a large [weight] also has 65 bits right. *)
let short_log_with ~weight x return =
  log_with x (fun whole r rest ->
      let tail = rest -. (0.5 *. (r *. r)) in
      let head = upper_half (whole +. r +. tail) in
      let left = whole -. head +. r in
      return head
        (if weight > 256. then
           let short = upper_half r and cube = r *. r *. r in
           left -. (0.5 *. short *. short)
           +. (rest -. (0.5 *. (r -. short) *. (r +. short)) +. (cube *. cube *. cube *. 0.1111111111111111))
         else left +. tail))

(* For any positive finite x. *)
let log_wide x =
  let k = if x.hi < min_float then 64. else 0. in
  short_log_with ~weight:infinity (if k = 0. then x.hi else x.hi *. 0x1p64) (fun head tail ->
      plus (sum head (-.k *. ln2_head)) (tail -. (k *. ln2_tail) +. (x.lo /. x.hi)))

(* ln x * (c + dc), where x is not ordinary. *)
let unusual_log x c dc =
  if has_log x then (mul (log_wide (exact x)) (ordered_sum c dc)).hi
  else if x = 0. then -.infinity
  else if x > 0. then x
  else invalid x

let rounded_log whole r rest =
  let head = whole +. r in
  head +. (whole -. head +. r +. (rest -. (0.5 *. (r *. r))))

let log x = if is_ordinary x then log_with x rounded_log else unusual_log x 1. 0.

(* ln x + extra, for a positive normal x and a tiny extra. *)
let log_plus x extra = log_with x (fun whole r rest -> rounded_log whole r (rest +. extra))

(* ln (x + dx), for a small dx. *)
let log_sum x dx =
  let u = x +. dx in
  log_plus u ((x -. u +. dx) /. u)

(* ln x * (c + dc), for a c of 26 bits. *)
let log_times x c dc =
  if is_ordinary x then
    short_log_with ~weight:1. x (fun head tail -> (head *. c) +. ((head *. dc) +. (tail *. (c +. dc))))
  else unusual_log x c dc

let log2 x = log_times x 0x1.7154768p0 (-0x1.6a3e80f444178p-27)
let log10 x = log_times x 0x1.bcb7b18p-2 (-0x1.6c8d78e6acaa4p-29)

let log1p x =
  let u = 1. +. x in
  if abs_float x < 0x1p-20 then x -. (x *. x *. (0.5 -. (x *. 0.3333333333333333)))
  else if has_log u then log_plus u (sum_error 1. x u /. u)
  else unusual_log u 1. 0.

(* Powers *)

let is_quiet x = x = x || Base_int64.(and64 (bits_of_float x) 0x8_0000_0000_0000L) <> 0L

let rec pow x y =
  if y = 2. then x *. x
  else if is_ordinary x && abs_float y < 0x1p70 then
    short_log_with ~weight:(abs_float y) x (fun head tail ->
        let short = upper_half y in
        exp_sum (short *. head) (((y -. short) *. head) +. (y *. tail)))
  else if x <> x || y <> y then if (y = 0. && is_quiet x) || (x = 1. && is_quiet y) then 1. else x +. y
  else if y = 0. || x = 1. then 1.
  else if sign_bit x then negative_power x y
  else if has_log x && abs_float y < 0x1p70 then
    let exponent = times (log_wide (exact x)) y in
    exp_sum exponent.hi exponent.lo
  else if x > 1. = (y > 0.) then infinity
  else 0.

and negative_power x y =
  let size = if x = -1. then 1. else pow (-.x) y in
  if trunc y <> y then if has_log (-.x) then invalid x else size else if trunc (0.5 *. y) = 0.5 *. y then size else -.size

let cube_root x =
  short_log_with ~weight:1. x (fun head tail ->
      exp_sum (head *. 0x1.5555558p-2) ((tail *. 0.3333333333333333) -. (head *. 0x1.5555555555555p-29)))

let cbrt x =
  let size = abs_float x in
  if x = 0. || not (is_finite x) then x
  else
    let root = if size >= min_float then cube_root size else cube_root (size *. 0x1p60) *. 0x1p-20 in
    if x < 0. then -.root else root

(* For x >= y >= 0, where x^2 is far from the limits of floats. *)
let hypot_with x y return =
  let r = sqrt ((x *. x) +. (y *. y)) in
  let a = upper_half x and b = upper_half y and c = upper_half r in
  let excess = (a *. a) -. (c *. c) +. (b *. b) +. (((x -. a) *. (x +. a)) +. ((y -. b) *. (y +. b))) in
  return c (excess /. (r +. c))

let ordered_hypot x y =
  if x > 0x1p-400 && x < 0x1p400 then hypot_with x y (fun head tail -> head +. tail)
  else if (x = infinity && is_quiet y) || (y = infinity && is_quiet x) then infinity
  else if x <> x || y <> y || y = 0. then x +. y
  else
    let k = binade x in
    hypot_with (ldexp x (-k)) (ldexp y (-k)) (fun head tail -> scaled head tail k)

let hypot x y =
  let x = abs_float x and y = abs_float y in
  if x >= y then ordered_hypot x y else ordered_hypot y x

(* Hyperbolic functions. Beyond 40, e^-x is lost beside e^x. *)

let half_exp x = if x < 1000. then exp_with x 0. (fun head tail n -> scaled head tail (n - 1)) else x *. infinity

(* (e^x + sign * e^-x) / 2, for 0 <= x < 40. *)
let mean_exp x sign =
  steps_with x 0. (fun k r ->
      growth_with k r (fun a da n ->
          growth_with (-k) (-.r) (fun b db m ->
              let ratio = sign *. power_of_two (m - n) in
              let b = b *. ratio in
              let head = a +. b in
              normal head (a -. head +. b +. (da +. (db *. ratio))) (n - 1))))

let sinh x =
  let size = abs_float x in
  if size < 0x1p-27 then x
  else if size < 0.25 then
    let z = x *. x in
    let p = 2.7557319223985893e-6 +. (z *. (2.505210838544172e-8 +. (z *. 1.6059043836821613e-10))) in
    x +. (x *. z *. (0.16666666666666666 +. (z *. (0.008333333333333333 +. (z *. (1.984126984126984e-4 +. (z *. p)))))))
  else if size < 40. then if x < 0. then -.mean_exp size (-1.) else mean_exp size (-1.)
  else copysign (half_exp size) x

let cosh x = if abs_float x < 40. then mean_exp (abs_float x) 1. else half_exp (abs_float x)

let tanh x =
  let size = abs_float x in
  if size >= 20. then copysign 1. x
  else if size >= 0.125 then
    unscaled_exp_with (size +. size) (fun e de ->
        let below = e -. 1. and above = e +. 1. in
        let y = quotient below (e -. below -. 1. +. de) above (e -. above +. 1. +. de) in
        if x < 0. then -.y else y)
  else if size >= 0x1p-27 then
    let z = x *. x in
    let p = 0.008863235529902197 -. (z *. (0.003592128036572481 -. (z *. 0.0014558343870513183))) in
    let p = 0.13333333333333333 -. (z *. (0.05396825396825397 -. (z *. (0.021869488536155203 -. (z *. p))))) in
    x -. (x *. z *. (0.3333333333333333 -. (z *. p)))
  else x

(* ln (x + sqrt (x^2 + c)), where c is 1 or -1. *)
let log_of_radical x c =
  if x < 0x1p40 then
    let square = x *. x in
    let radicand = square +. c in
    root_with radicand (sum_error square c radicand +. product_error x x square) (fun root more ->
        let u = x +. root in
        log_sum u (sum_error x root u +. more))
  else if x <= max_float then log_with x (fun whole r rest -> rounded_log (whole +. ln2_head) r (rest +. ln2_tail))
  else x

let asinh x =
  if abs_float x < 0x1p-27 then x
  else if abs_float x < 0x1p-12 then x -. (x *. x *. x *. (0.16666666666666666 -. (x *. x *. 0.075)))
  else if x < 0. then -.log_of_radical (-.x) 1.
  else log_of_radical x 1.

let acosh x = if x < 1. then invalid x else if x = 1. then 0. else log_of_radical x (-1.)

let atanh x =
  if abs_float x < 0x1p-12 then x +. (x *. x *. x *. (0.3333333333333333 +. (x *. x *. 0.2)))
  else if abs_float x < 1. then
    let above = 1. +. x and below = 1. -. x in
    0.5 *. quotient_with above (1. -. above +. x) below (1. -. below -. x) log_sum
  else if abs_float x = 1. then x *. infinity
  else invalid x
