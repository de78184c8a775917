(* The two hard functions that only Float exports. *)

open Base_wide

(* Fused multiply-add, after Boldo and Melquiond: the small terms are summed
   with rounding to odd, so that the last addition rounds as if all were exact. *)

let odd_sum x y =
  let s = sum x y in
  let bits = Int64.bits_of_float s.hi in
  if s.lo = 0. || Int64.logand bits 1L = 1L then s.hi
  else Int64.float_of_bits (if s.lo > 0. = (s.hi > 0.) then Int64.succ bits else Int64.pred bits)

(* (x + y) * 2^k rounded once, even if it is subnormal. *)
let scale_sum x y k =
  let s = sum x y in
  let bits = Int64.shift_left (Base_float.significand s.hi) 2 in
  let bits = if s.lo <> 0. && s.lo > 0. <> (s.hi > 0.) then Int64.pred bits else bits in
  copysign (Base_float.compose bits (Base_float.unit_exponent s.hi - 2 + k) ~inexact:(s.lo <> 0.)) s.hi

let fma x y z =
  let open Base_float in
  if x = 0. || y = 0. || not (is_finite x && is_finite y) then (x *. y) +. z
  else if not (is_finite z) then z
  else if z = 0. then x *. y
  else
    let k = binade x + binade y in
    if binade z - k > 60 then z
    else
      (* Far below the product, only the sign of z matters. *)
      let z = if binade z - k < -200 then copysign 0x1p-200 z else ldexp z (-k) in
      let p = product (fst (frexp x)) (fst (frexp y)) in
      let s = sum z p.hi in
      scale_sum s.hi (odd_sum s.lo p.lo) k

(* The error function *)

let two_over_root_pi = { hi = 0x1.20dd750429b6dp0; lo = 0x1.1ae3a914fed8p-56 }

(* base + sign * erfc x, for 0 <= x < 6. Around the nearest point c of the table,
   the slope of erf is a multiple of e^(-2cd - d^2), whose Taylor terms are each
   made from the two before. *)
let from_table base sign x =
  let open Base_tables in
  let shifted = x +. 0x1.8p49 in
  let from column = sign *. entry column (last_bits shifted land 63) in
  let c = shifted -. 0x1.8p49 in
  let d = x -. c in
  let linear = -2. *. c *. d and quadratic = -2. *. d *. d in
  let rec integral n before term total =
    let odd = ((linear *. term) +. (quadratic *. before)) /. n and middle = n +. 1. in
    let even = ((linear *. odd) +. (quadratic *. term)) /. middle and n = n +. 2. in
    let total = total +. ((odd /. middle) +. (even /. n)) in
    if n < 13. then integral n odd even total else total
  in
  let short = upper_half d and start = base +. from erfc_heads and slope = from slope_heads +. from slope_tails in
  let step = from slope_heads *. short in
  let head = start -. step in
  let rest = (from slope_tails *. short) +. (slope *. (d -. short +. (d *. integral 1. 0. 1. 0.))) in
  head +. (start -. head -. step +. (from erfc_tails -. rest))

(* By Laplace's continued fraction, for x >= 3. Only its first term needs more than a float. *)
let erfc_fraction x =
  let rec fraction n tail = if n < 0.25 then tail else fraction (n -. 0.5) (n /. (x +. tail)) in
  if x > 28. then 0.
  else
    let tail = fraction (nearest_integer (4. +. (130. /. (x *. x)))) 0. and square = x *. x in
    (* The factor, 64 / sqrt pi, keeps the product above 1. *)
    quotient_with (32. *. two_over_root_pi.hi) (32. *. two_over_root_pi.lo) x tail (fun q dq ->
        Base_exp.exp_with (-.square) (-.product_error x x square) (fun e de n ->
            let short = upper_half e in
            Base_exp.scaled (q *. short) ((q *. (e -. short +. de)) +. (dq *. (e +. de))) (n - 6)))

let erf x =
  if abs_float x < 0x1p-900 then copysign (ldexp (times two_over_root_pi (ldexp x 200)).hi (-200)) x
  else if abs_float x < 6. then if x > 0. then from_table 1. (-1.) x else from_table (-1.) 1. (-.x)
  else if x <> x then x
  else copysign 1. x

let erfc x =
  if x >= 3. then erfc_fraction x
  else if x >= 0. then from_table 0. 1. x
  else if x > -6. then from_table 2. (-1.) (-.x)
  else if x < 0. then 2.
  else x
