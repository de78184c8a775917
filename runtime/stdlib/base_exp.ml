(* Exponentials, logarithms and the hyperbolic functions. Every polynomial is a
   Taylor series, cut where its terms fall below 2^-62 of the result. *)

open Base_ops
open Base_float
open Base_wide

let ln2 = { hi = 0x1.62e42fefa39efp-1; lo = 0x1.abc9e3b39803fp-56 }
let log2_e = { hi = 0x1.71547652b82fep0; lo = 0x1.777d0ffda0d24p-56 }
let log10_e = { hi = 0x1.bcb7b1526e50ep-2; lo = 0x1.95355baaafad3p-57 }
let third = { hi = 0x1.5555555555555p-2; lo = 0x1.5555555555555p-56 }
let fifth = { hi = 0x1.999999999999ap-3; lo = -0x1.999999999999ap-57 }

(* ln 2 again, with a head of 40 bits whose product by an exponent is exact. *)
let ln2_head = 0x1.62e42fefa4p-1
let ln2_tail = -0x1.8432a1b0e2634p-43

(* Exponentials *)

(* e^r - 1, for |r| <= ln 2 / 2. *)
let expm1_near_zero r =
  let x = r.hi in
  let square = x *. x in
  let p = (1. /. 87178291200.) +. (x *. (1. /. 1307674368000.)) in
  let p = (1. /. 39916800.) +. (x *. ((1. /. 479001600.) +. (x *. ((1. /. 6227020800.) +. (x *. p))))) in
  let p = (1. /. 40320.) +. (x *. ((1. /. 362880.) +. (x *. ((1. /. 3628800.) +. (x *. p))))) in
  let p = (1. /. 120.) +. (x *. ((1. /. 720.) +. (x *. ((1. /. 5040.) +. (x *. p))))) in
  let cubic = square *. x *. ((1. /. 6.) +. (x *. ((1. /. 24.) +. (x *. p)))) in
  let head = x +. (0.5 *. square) in
  let lost = (0.5 *. square) -. (head -. x) +. (0.5 *. product_error x x square) in
  ordered_sum head (cubic +. (lost +. r.lo +. (r.lo *. head)))

(* e^x is 2^k * (1 + [mantissa_less_one x k]), where k is [doublings x]. *)
let[@inline] doublings x = nearest_integer (x *. 0x1.71547652b82fep0)

let mantissa_less_one x k = expm1_near_zero (sum (x.hi -. (k *. ln2_head)) (x.lo -. (k *. ln2_tail)))

(* a * 2^k, for a positive a near 1, rounded once even if it is subnormal: the
   sum with [bias] then has the last place that the result will have. *)
let scaled a k =
  if k > -1020 then ldexp a.hi k
  else
    let bias = power_of_two (-1022 - k) in
    ldexp (if a.hi >= bias then a.hi else (plus a bias).hi -. bias) k

let exp_wide x =
  if x.hi > 710. then infinity
  else if x.hi < -746. then 0.
  else
    let k = doublings x.hi in
    scaled (plus (mantissa_less_one x k) 1.) (int_of_float k)

let exp x = if x <> x then x else exp_wide (exact x)
let exp2 x = if abs_float x < 2000. then exp_wide (times ln2 x) else exp x

(* For |x| < 100. *)
let expm1_wide x =
  let k = doublings x in
  let u = mantissa_less_one (exact x) k in
  if k = 0. then u else plus (shift (plus u 1.) (power_of_two (int_of_float k))) (-1.)

let expm1 x =
  if abs_float x < 0x1p-54 then x else if abs_float x < 99. then (expm1_wide x).hi else if x < 0. then -1. else exp x

(* Logarithms. With x = 2^k * m and m between the roots of 1/2 and 2,
   ln m = 2 (s + s^3/3 + s^5/5 + ...), where s = (m - 1) / (m + 1). *)

let halvings x =
  let k = binade x in
  if ldexp x (-k) < 0.7071067811865476 then k - 1 else k

(* 1/7 + z/9 + z^2/11 + ... *)
let[@inline] log_series z =
  let p = (1. /. 21.) +. (z *. ((1. /. 23.) +. (z *. ((1. /. 25.) +. (z *. (1. /. 27.)))))) in
  let p = (1. /. 15.) +. (z *. ((1. /. 17.) +. (z *. ((1. /. 19.) +. (z *. p))))) in
  (1. /. 7.) +. (z *. ((1. /. 9.) +. (z *. ((1. /. 11.) +. (z *. ((1. /. 13.) +. (z *. p)))))))

(* ln x for a positive finite x, to about 58 bits, or 70 if [precise]. *)
let log_wide ~precise x =
  let k = halvings x.hi in
  let m = ldexp x.hi (-k) and rest = if x.lo = 0. then 0. else ldexp x.lo (-k) in
  let s = div (sum (m -. 1.) rest) (plus (sum m 1.) rest) in
  let half =
    if precise then
      let z = mul s s in
      add s (mul (mul s z) (add third (mul z (plus fifth (z.hi *. log_series z.hi)))))
    else
      let z = s.hi *. s.hi in
      ordered_sum s.hi (s.lo +. (z *. (s.lo +. (s.hi *. ((1. /. 3.) +. (z *. (0.2 +. (z *. log_series z))))))))
  in
  let whole = float k *. ln2_head in
  let head = whole +. (2. *. half.hi) in
  ordered_sum head (sum_error whole (2. *. half.hi) head +. ((float k *. ln2_tail) +. (2. *. half.lo)))

let ln x = log_wide ~precise:false x
let[@inline] has_log x = x > 0. && x <= max_float
let log_limit x = if x = 0. then -.infinity else if x > 0. then x else invalid x
let log x = if has_log x then (ln (exact x)).hi else log_limit x
let log2 x = if has_log x then (mul (log_wide ~precise:true (exact x)) log2_e).hi else log_limit x
let log10 x = if has_log x then (mul (log_wide ~precise:true (exact x)) log10_e).hi else log_limit x
let log1p x = if abs_float x < 0x1p-54 then x else if has_log (1. +. x) then (ln (sum 1. x)).hi else log_limit (1. +. x)

(* Powers *)

(* x^y, for x >= 0 and y neither 0 nor NaN. *)
let positive_power x y =
  if x = 1. then 1.
  else if has_log x && abs_float y < 0x1p70 then exp_wide (times (log_wide ~precise:true (exact x)) y)
  else if x > 1. = (y > 0.) then infinity
  else 0.

let is_quiet x = x = x || Base_int64.(and64 (bits_of_float x) 0x8_0000_0000_0000L) <> 0L

let pow x y =
  if y = 2. then x *. x
  else if (y = 0. && is_quiet x) || (x = 1. && is_quiet y) then 1.
  else if x <> x || y <> y then x +. y
  else if y = 0.5 && x > 0. then sqrt x
  else if x > 0. then positive_power x y
  else if trunc y <> y then if has_log (-.x) then invalid x else positive_power (abs_float x) y
  else
    let size = positive_power (abs_float x) y in
    if trunc (0.5 *. y) = 0.5 *. y then size else copysign size x

let cbrt x =
  if x = 0. || not (is_finite x) then x
  else copysign (exp_wide (mul (log_wide ~precise:true (exact (abs_float x))) third)) x

let hypot x y =
  let x = abs_float x and y = abs_float y in
  if (x = infinity && is_quiet y) || (y = infinity && is_quiet x) then infinity
  else if x <> x || y <> y || x = 0. || y = 0. then x +. y
  else
    let k = binade (if x > y then x else y) in
    let x = ldexp x (-k) and y = ldexp y (-k) in
    scaled (root (add (product x x) (product y y))) k

(* Hyperbolic functions. Beyond 40, e^-x is lost beside e^x. *)

let half_exp x = if x < 1000. then exp_wide (plus (negate ln2) x) else x *. infinity

let sinh x =
  let size = abs_float x in
  if size < 0x1p-27 then x
  else if size < 40. then
    let u = expm1_wide size in
    copysign (0.5 *. (add u (div u (plus u 1.))).hi) x
  else copysign (half_exp size) x

let cosh x =
  if abs_float x < 40. then
    let e = plus (expm1_wide (abs_float x)) 1. in
    0.5 *. (add e (div (exact 1.) e)).hi
  else half_exp (abs_float x)

let tanh x =
  if abs_float x >= 20. then copysign 1. x
  else if abs_float x >= 0x1p-27 then
    let u = expm1_wide (2. *. abs_float x) in
    copysign (div u (plus u 2.)).hi x
  else x

(* ln (x + sqrt (x^2 + c)), where c is 1 or -1. *)
let log_of_radical x c =
  if x < 0x1p40 then (ln (plus (root (plus (product x x) c)) x)).hi
  else if x <= max_float then (add (ln (exact x)) ln2).hi
  else x

let asinh x = if abs_float x < 0x1p-27 then x else copysign (log_of_radical (abs_float x) 1.) x
let acosh x = if x < 1. then invalid x else log_of_radical x (-1.)

let atanh x =
  if abs_float x < 0x1p-27 then x
  else if abs_float x < 1. then 0.5 *. (ln (div (sum 1. x) (sum 1. (-.x)))).hi
  else if abs_float x = 1. then x *. infinity
  else invalid x
