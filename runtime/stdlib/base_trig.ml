(* The circular functions and their inverses. A table brings the argument near
   zero, and a few terms of a Taylor series do the rest. *)

open Base_ops
open Base_float
open Base_wide
open Base_tables

let half_pi = 0x1.921fb54442d18p0
let half_pi_tail = 0x1.1a62633145c07p-54

(* Reduction: x = [quadrant] * pi/2 + [angle], where |angle| <= pi/4. *)
type reduced = { quadrant : int; angle : t }

(* For |x| < 2^20. The pieces of pi/2 have 33 bits, so their multiples are exact. *)
let reduce_moderate x =
  let k = nearest_integer (x *. 0x1.45f306dc9c883p-1) in
  let angle = sum (x -. (k *. 0x1.921fb544p0)) (k *. -0x1.0b4611a6p-34) in
  { quadrant = int_of_float k; angle = plus (plus angle (k *. -0x1.3198a2ep-69)) (k *. -0x1.b839a252049c1p-104) }

(* Payne and Hanek's method: multiplies by 2/pi in base 2^24, with signed digits,
   but only for the units and seven places after the point. *)
let reduce_large x =
  let top = (biased_exponent x - 1023) / 24 in
  let after v digit = (v -. digit) *. 0x1p24 in
  let v = x *. power_of_two (-24 * top) in
  let a = nearest_integer v in
  let v = after v a in
  let b = nearest_integer v in
  let v = after v b in
  let c = nearest_integer v in
  let d = after v c in
  (* [hi] + [lo] is what the digits after [place] come to, and w, y, z are digits of 2/pi. *)
  let rec column place w y z carry hi lo =
    let next = entry two_over_pi (top + place) in
    let total = (a *. w) +. (b *. y) +. (c *. z) +. (d *. next) +. carry in
    if place = 0 then
      { quadrant = last_bits (total +. 0x1.8p52); angle = mul { hi; lo } { hi = half_pi; lo = half_pi_tail } }
    else
      let total = total *. 0x1p-24 and hi = hi *. 0x1p-24 in
      let carry = nearest_integer total in
      let digit = total -. carry in
      let sum = digit +. hi in
      column (place - 1) y z next carry sum (digit -. sum +. hi +. (lo *. 0x1p-24))
  in
  column 7 (entry two_over_pi (top + 10)) (entry two_over_pi (top + 9)) (entry two_over_pi (top + 8)) 0. 0. 0.

let reduce x = if abs_float x < 0x1p20 then reduce_moderate x else reduce_large x

(* x = k * pi/64 + r + dr, for |x| < 2^26, where r is a multiple of 2^-30. Only
   the last bits of k are right. The first pieces of pi/64 have 22 bits. *)
let steps_with x return =
  let shifted = (x *. 0x1.45f306dc9c883p4) +. 0x1.8p52 in
  let k = shifted -. 0x1.8p52 in
  let left = x -. (k *. 0x1.921fb8p-5) +. (k *. 0x1.5dde98p-28) in
  let r = left +. 0x1.8p22 -. 0x1.8p22 in
  return (last_bits shifted) r (left -. r -. (k *. 0x1.8469898cc517p-53))

(* That is too coarse when x is all but a multiple of pi/2. *)
let[@inline] cancels k r = k land 31 = 0 && abs_float r < 0x1p-12

(* Gives [f] such a k, r and dr for any finite x. *)
let carefully f x =
  let { quadrant; angle } = reduce x in
  if abs_float angle.hi < 0x1p-11 then f (32 * quadrant) angle.hi angle.lo
  else steps_with angle.hi (fun k r dr -> f (k + (32 * quadrant)) r (dr +. angle.lo))

(* sin u - u and 1 - cos u, for |u| <= pi/128. *)
let series_with u return =
  let z = u *. u in
  return
    (u *. z *. ((z *. (0.008333333333333333 -. (z *. 1.984126984126984e-4))) -. 0.16666666666666666))
    (z *. (0.5 -. (z *. (0.041666666666666664 -. (z *. (0.001388888888888889 -. (z *. 2.48015873015873e-5)))))))

(* sin (k * pi/64 + r + dr), given those two. The head is exact. *)
let turn_with k r dr odd even return =
  let row = k land 127 in
  let s = entry sine_heads row and ds = entry sine_tails row in
  let c = entry sine_heads (row + 32) and dc = entry sine_tails (row + 32) in
  return (s +. (c *. r)) (ds +. (dc *. r) +. ((c +. dc) *. (dr +. odd)) -. ((s +. ds) *. even))

let sine k r dr = series_with (r +. dr) (fun odd even -> turn_with k r dr odd even (fun head tail -> head +. tail))
let cosine k r dr = sine (k + 32) r dr

let tangent k r dr =
  series_with (r +. dr) (fun odd even ->
      turn_with k r dr odd even (fun s ds -> turn_with (k + 32) r dr odd even (fun c dc -> quotient s ds c dc)))

(* [near_zero] is the result if x is tiny. *)
let circular f x near_zero =
  if abs_float x < 0x1p26 then
    steps_with x (fun k r dr ->
        if not (cancels k r) then f k r dr
        else if abs_float x < 0x1p-27 then near_zero
        else if abs_float x < 0x1p-11 then f 0 x 0.
        else carefully f x)
  else if is_finite x then carefully f x
  else invalid x

let sin x = circular sine x x
let cos x = circular cosine x 1.
let tan x = circular tangent x x

(* Inverses *)

(* quarters * pi/2 + head + tail, where quarters is 0, 1 or 2 but for its sign. *)
let turned quarters head tail =
  let base = quarters *. half_pi in
  let total = base +. head in
  total +. (base -. total +. head +. ((quarters *. half_pi_tail) +. tail))

(* The same of atan (q + dq), for |q| <= 1. With c the nearest point of the
   table, the rest of the angle has the slope (q - c) / (1 + q c). *)
let slope_angle quarters q dq =
  let shifted = q +. 0x1.8p47 in
  let row = (last_bits shifted + 32) land 127 and c = shifted -. 0x1.8p47 in
  let d = q -. c and qc = (q +. dq) *. c in
  let less = (d +. dq) *. qc /. (1. +. qc) in
  let u = d +. dq -. less in
  let z = u *. u in
  let cubic = u *. z *. (0.3333333333333333 -. (z *. (0.2 -. (z *. (0.14285714285714285 -. (z *. 0.1111111111111111)))))) in
  turned quarters (entry atan_heads row +. d) (entry atan_tails row +. dq -. cubic -. less)

(* The same of atan (y / x), for |y| <= |x|. *)
let ratio_angle quarters y x =
  let q = upper_half (y /. x) and short = upper_half x in
  slope_angle quarters q ((y -. (q *. short) -. (q *. (x -. short))) /. x)

let atan x =
  let size = abs_float x in
  if size <= 1. then if size < 0x1p-27 then x else slope_angle 0. x 0.
  else if size < 0x1p60 then ratio_angle (if x < 0. then -1. else 1.) (-1.) x
  else if x = x then copysign half_pi x
  else x

(* Where neither coordinate is near the limits of floats. *)
let point_angle y x =
  let side = if y < 0. then -1. else 1. in
  if abs_float y > abs_float x then ratio_angle side (-.x) y else ratio_angle (if x < 0. then side +. side else 0.) y x

let unusual_angle y x =
  if x <> x || y <> y then x +. y
  else if y = 0. then if sign_bit x then copysign (2. *. half_pi) y else y
  else if x > 0. && abs_float (y /. x) < 0x1p-60 then y /. x
  else
    let larger = if abs_float x > abs_float y then abs_float x else abs_float y in
    let tame v =
      let size = if abs_float v = infinity then 1. else if larger = infinity then 0. else ldexp (abs_float v) (-binade larger) in
      copysign (if size < 0x1p-100 then 0x1p-100 else size) v
    in
    point_angle (tame y) (tame x)

let atan2 y x =
  if abs_float y > 0x1p-400 && abs_float x +. abs_float y < 0x1p400 then point_angle y x else unusual_angle y x

(* asin (s + ds) - s, for 0 <= s <= 1/2. *)
let arcsine_excess s ds =
  let shifted = s +. 0x1.8p47 in
  let row = Base_prim.array_at arcsine_rows (last_bits shifted land 31) and d = s -. (shifted -. 0x1.8p47) +. ds in
  let term n higher = entry row n +. (d *. higher) in
  let p = term 5 (term 6 (term 7 (term 8 (term 9 (entry row 10))))) in
  ds +. term 0 (term 1 (term 2 (term 3 (term 4 p))))

(* quarters * pi/2 + factor * acos x / 2, for 1/2 <= x <= 1. *)
let steep_angle quarters factor x =
  let z = 0.5 *. (1. -. x) in
  if z = 0. then quarters *. half_pi
  else
    let r = sqrt z in
    let s = upper_half r in
    turned quarters (factor *. s) (factor *. arcsine_excess s ((z -. (s *. s)) /. (r +. s)))

let asin x =
  if abs_float x <= 0.5 then if x > 0. then x +. arcsine_excess x 0. else x -. arcsine_excess (abs_float x) 0.
  else if abs_float x <= 1. then if x > 0. then steep_angle 1. (-2.) x else steep_angle (-1.) 2. (-.x)
  else invalid x

let acos x =
  if abs_float x <= 0.5 then turned 1. (-.x) (if x > 0. then -.arcsine_excess x 0. else arcsine_excess (-.x) 0.)
  else if abs_float x <= 1. then if x > 0. then steep_angle 0. 2. x else steep_angle 2. (-2.) (-.x)
  else invalid x
