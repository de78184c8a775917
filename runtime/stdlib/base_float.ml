(* The exact operations on floats: those that only take a double apart or put
   one together. *)

open Base_ops
open Base_int64

type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

let infinity = 0x1p1024
let nan = float_of_bits 0x7FF0_0000_0000_0001L
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let fraction_mask = 0xF_FFFF_FFFF_FFFFL
let sign_bit x = bits_of_float x < 0L
let is_finite x = abs_float x <= max_float
let biased_exponent x = narrow (lsr64 (bits_of_float x) 52) land 0x7FF

(* 2^n, for n from -1022 to 1023. *)
let power_of_two n = float_of_bits (lsl64 (widen (n + 1023)) 52)

(* A finite x is, but for its sign, [significand x] * 2^[unit_exponent x]. *)
let significand x =
  let fraction = and64 (bits_of_float x) fraction_mask in
  if biased_exponent x = 0 then fraction else or64 fraction 0x10_0000_0000_0000L

let unit_exponent x = match biased_exponent x with 0 -> -1074 | e -> e - 1075

let classify_float x =
  let size = abs_float x in
  if size >= min_float then if size <= max_float then FP_normal else FP_infinite
  else if size > 0. then FP_subnormal
  else if size = 0. then FP_zero
  else FP_nan

let copysign x y = if sign_bit y then -.abs_float x else abs_float x

(* The float nearest to m * 2^e, ties to even, for 0 <= m < 2^62. [inexact]
   says that the true m is a little greater; m then has more than 53 bits. *)
let compose m e ~inexact =
  let rec width m w = if m = 0L then w else if m > 0xFFL then width (lsr64 m 8) (w + 8) else width (lsr64 m 1) (w + 1) in
  let top = e + width m 0 in
  if m = 0L || top < -1074 then 0.
  else if top > 1024 then infinity
  else
    let last = if top - 53 < -1074 then -1074 else top - 53 in
    let excess = last - e in
    let kept =
      if excess <= 0 then lsl64 m (-excess)
      else
        let kept = lsr64 m excess in
        let rest = m -% lsl64 kept excess and half = lsl64 1L (excess - 1) in
        if rest > half || (rest = half && (inexact || and64 kept 1L = 1L)) then kept +% 1L else kept
    in
    (* The leading bit, and a carry out of it, add themselves to the exponent. *)
    float_of_bits (lsl64 (widen (last + 1074)) 52 +% kept)

let ldexp x n =
  if n >= -1022 && n <= 1023 then x *. power_of_two n
  else if not (is_finite x) then x
  else
    let n = if n > 4096 then 4096 else if n < -4096 then -4096 else n in
    copysign (compose (significand x) (unit_exponent x + n) ~inexact:false) x

(* The e for which 2^(e-1) <= |x| < 2^e, if x is finite and not zero. *)
let binade x = match biased_exponent x with 0 -> biased_exponent (x *. 0x1p60) - 1082 | e -> e - 1022

let frexp x = if x = 0. || not (is_finite x) then (x, 0) else (ldexp x (-binade x), binade x)

(* Sums from 2^52 on have no fraction, so adding it rounds to an integer. *)
let trunc x =
  let size = abs_float x in
  if size > 0. && size < 0x1p52 then
    let near = size +. 0x1p52 -. 0x1p52 in
    let whole = if near > size then near -. 1. else near in
    if x < 0. then -.whole else whole
  else x

let floor x =
  let whole = trunc x in
  if whole > x then whole -. 1. else whole

let ceil x =
  let whole = trunc x in
  if whole < x then whole +. 1. else whole

let modf x =
  let whole = trunc x in
  (copysign (if abs_float x = infinity then 0. else x -. whole) x, whole)

(* Long division in base two. Each subtraction is of floats within a factor of
   two of each other, and so exact. *)
let mod_float x y =
  if y = 0. || y <> y || not (is_finite x) then x *. y /. (x *. y)
  else if abs_float x < abs_float y then x
  else begin
    let rest = ref (abs_float x) and steps = binade x - binade y in
    let divisor = ref (ldexp (abs_float y) steps) in
    for _ = 0 to steps do
      if !rest >= !divisor then rest := !rest -. !divisor;
      divisor := !divisor *. 0.5
    done;
    copysign !rest x
  end
