(* The circular functions and their inverses, by Taylor series. *)

open Base_ops
open Base_float
open Base_wide

let half_pi = { hi = 0x1.921fb54442d18p0; lo = 0x1.1a62633145c07p-54 }

(* Reduction: x = [quadrant] * pi/2 + [angle], where |angle| <= pi/4. *)
type reduced = { quadrant : int; angle : t }

(* For |x| < 2^20. The pieces of pi/2 have 33 bits, so their multiples are exact. *)
let reduce_moderate x =
  let k = nearest_integer (x *. 0x1.45f306dc9c883p-1) in
  let angle = sum (x -. (k *. 0x1.921fb544p0)) (k *. -0x1.0b4611a6p-34) in
  { quadrant = int_of_float k; angle = plus (plus angle (k *. -0x1.3198a2ep-69)) (k *. -0x1.b839a252049c1p-104) }

let two_over_pi =
  "a2f9836e4e441529fc2757d1f534ddc0db6295993c439041fe5163abdebbc561b7246e3a424dd2e006492eea09d1921c\
   fe1deb1cb129a73ee88235f52ebb4484e99c7026b45f7e413991d639835339f49c845f8bbdf9283b1ff897ffde05980f\
   ef2f118b5a0a6d1f6d367ecf27cb09b74f463f669e5fea2d7527bac7ebe5f17b3d0739f78a5292ea6bfb5fb11f8d5d08\
   56033046fc7b6babf0"

(* The digit of 2/pi in base 4096 that is [i] places after the point. *)
let digit_of_two_over_pi i =
  let nibble j = Base_numeral.digit_value (Base_prim.at two_over_pi ((3 * i) - j)) in
  if i < 1 || 3 * i > Base_prim.length two_over_pi then 0 else (nibble 3 lsl 8) + (nibble 2 lsl 4) + nibble 1

(* Payne and Hanek's method, for a positive x: multiplies by 2/pi in base 4096,
   but only for the units and sixteen places after the point. *)
let reduce_large x =
  let open Base_int64 in
  let places = 16 and exponent = unit_exponent x + 48 in
  let m = lsl64 (significand x) (exponent mod 12) and offset = (exponent / 12) - 4 in
  let digits = Base_prim.array_make (places + 1) 0 and column = ref 0 in
  for place = places downto 0 do
    column := !column lsr 12;
    for i = 0 to 5 do
      column := !column + (narrow (lsr64 m (12 * i)) land 4095 * digit_of_two_over_pi (place + offset + i))
    done;
    Base_prim.array_put digits place (!column land 4095)
  done;
  let upward = Base_prim.array_at digits 1 >= 2048 and fraction = ref (exact 0.) in
  for place = places downto 1 do
    let digit = Base_prim.array_at digits place in
    fraction := shift (plus !fraction (float (if upward then digit - 4095 else digit))) 0x1p-12
  done;
  { quadrant = (if upward then !column + 1 else !column); angle = mul !fraction half_pi }

let reduce size =
  if size < 0.785 then { quadrant = 0; angle = exact size }
  else if size < 0x1p20 then reduce_moderate size
  else reduce_large size

let sine r =
  let x = r.hi in
  let z = x *. x in
  let p = (1. /. 1307674368000.) -. (z *. (1. /. 355687428096000.)) in
  let p = (1. /. 362880.) -. (z *. ((1. /. 39916800.) -. (z *. ((1. /. 6227020800.) -. (z *. p))))) in
  let cube = z *. x in
  let quintic = cube *. z *. ((1. /. 120.) -. (z *. ((1. /. 5040.) -. (z *. p)))) in
  (* x^3 / 6 is [sixth], and a sixth of [rest]. *)
  let sixth = cube *. (1. /. 6.) in
  let rest = cube -. (4. *. sixth) -. (2. *. sixth) +. product_error z x cube +. (x *. product_error x x z) in
  let head = x -. sixth in
  ordered_sum head (quintic +. (x -. head -. sixth -. (rest *. (1. /. 6.)) +. (r.lo *. (1. -. (0.5 *. z)))))

let cosine r =
  let x = r.hi in
  let z = x *. x in
  let p = (1. /. 87178291200.) -. (z *. ((1. /. 20922789888000.) -. (z *. (1. /. 6402373705728000.)))) in
  let p = (1. /. 40320.) -. (z *. ((1. /. 3628800.) -. (z *. ((1. /. 479001600.) -. (z *. p))))) in
  let quartic = z *. z *. ((1. /. 24.) -. (z *. ((1. /. 720.) -. (z *. p)))) in
  let head = 1. -. (0.5 *. z) in
  let slip = (0.5 *. product_error x x z) +. (r.lo *. x) in
  ordered_sum head (quartic +. (1. -. head -. (0.5 *. z) -. (slip *. (1. -. (z *. (1. /. 6.))))))

(* The sine of |x| and so many quarter turns. *)
let turned_sine quarters x =
  let { quadrant; angle } = reduce (abs_float x) in
  let quadrant = quadrant + quarters in
  let y = (if quadrant land 1 = 0 then sine angle else cosine angle).hi in
  if quadrant land 2 = 0 then y else -.y

let sin x =
  if abs_float x < 0x1p-27 then x
  else if not (is_finite x) then invalid x
  else if x < 0. then turned_sine 2 x
  else turned_sine 0 x

let cos x = if is_finite x then turned_sine 1 x else invalid x

let tan x =
  if abs_float x < 0x1p-27 then x
  else if not (is_finite x) then invalid x
  else
    let { quadrant; angle } = reduce (abs_float x) in
    let s = sine angle and c = cosine angle in
    let y = if quadrant land 1 = 0 then (div s c).hi else -.(div c s).hi in
    if x < 0. then -.y else y

(* Inverses *)

let atan_of_eighths = function
  | 0 -> exact 0.
  | 1 -> { hi = 0x1.fd5ba9aac2f6ep-4; lo = -0x1.cd37686760c17p-59 }
  | 2 -> { hi = 0x1.f5b75f92c80ddp-3; lo = 0x1.8ab6e3cf7afbdp-57 }
  | 3 -> { hi = 0x1.6f61941e4def1p-2; lo = -0x1.c63aae6f6e918p-56 }
  | 4 -> { hi = 0x1.dac670561bb4fp-2; lo = 0x1.a2b7f222f65e2p-56 }
  | 5 -> { hi = 0x1.1e00babdefeb4p-1; lo = -0x1.928df287a668fp-58 }
  | 6 -> { hi = 0x1.4978fa3269ee1p-1; lo = 0x1.2419a87f2a458p-56 }
  | 7 -> { hi = 0x1.700a7c5784634p-1; lo = -0x1.8c34d25aadef6p-56 }
  | _ -> shift half_pi 0.5

(* The angle of (x, y), for 0 <= y <= x. Turning the point back by the nearest
   angle of the table leaves a slope of at most 1/16. *)
let octant_angle y x =
  let eighths = nearest_integer (8. *. y.hi /. x.hi) in
  let c = 0.125 *. eighths in
  let u = if c = 0. then div y x else div (sub y (times x c)) (add x (times y c)) in
  let z = u.hi *. u.hi in
  let p = (1. /. 9.) -. (z *. ((1. /. 11.) -. (z *. ((1. /. 13.) -. (z *. (1. /. 15.)))))) in
  let series = u.hi *. z *. ((1. /. 3.) -. (z *. (0.2 -. (z *. ((1. /. 7.) -. (z *. p)))))) in
  add (atan_of_eighths (int_of_float eighths)) (ordered_sum u.hi (u.lo -. series))

(* The angle of (x, y), or of (-x, y) if [left], where neither is negative. *)
let angle_of y x ~left =
  let a = if y.hi > x.hi then sub half_pi (octant_angle x y) else octant_angle y x in
  (if left then sub (shift half_pi 2.) a else a).hi

let atan2 y x =
  let left = sign_bit x and width = abs_float x and height = abs_float y in
  let toward height width = copysign (angle_of (exact height) (exact width) ~left) y in
  let infinite size = if size = infinity then 1. else 0. in
  if x <> x || y <> y then x +. y
  else if height = 0. then toward 0. 1.
  else if width = infinity || height = infinity then toward (infinite height) (infinite width)
  else if (not left) && height /. width < 0x1p-60 then y /. x
  else
    let k = binade (if width > height then width else height) in
    toward (ldexp height (-k)) (ldexp width (-k))

let atan x = atan2 x 1.
let other_side x = root (mul (sum 1. x) (sum 1. (-.x)))

let asin x =
  if abs_float x < 0x1p-27 then x
  else if abs_float x <= 1. then copysign (angle_of (exact (abs_float x)) (other_side x) ~left:false) x
  else invalid x

let acos x = if abs_float x <= 1. then angle_of (other_side x) (exact (abs_float x)) ~left:(x < 0.) else invalid x
