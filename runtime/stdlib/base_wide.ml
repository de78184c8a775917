(* Numbers of more than 53 bits, as the sum of two floats (Dekker, "A floating-point
   technique for extending the available precision"). The elementary functions
   carry their leading terms so, and round once at the end.

   A record holds about 106 bits. The common paths need fewer, and build none:
   a function named [..._with] hands a head and a tail to its last argument, and
   the optimiser, which expands such calls, keeps the two in registers. *)

open Base_ops

(* [lo] is at most half a unit in the last place of [hi]. *)
type t = { hi : float; lo : float }

let[@inline] exact x = { hi = x; lo = 0. }

(* x + y exactly, where y is no greater in magnitude. *)
let[@inline] ordered_sum x y =
  let hi = x +. y in
  { hi; lo = y -. (hi -. x) }

(* What the float sum [s] of x and y lost. *)
let[@inline] sum_error x y s =
  let taken = s -. x in
  x -. (s -. taken) +. (y -. taken)

let[@inline] sum x y =
  let hi = x +. y in
  { hi; lo = sum_error x y hi }

let[@inline] upper_half x =
  let spread = x *. 134217729. in
  spread -. (spread -. x)

(* What the float product [p] of x and y lost. Neither may be near overflow. *)
let[@inline] product_error x y p =
  let xh = upper_half x and yh = upper_half y in
  let xl = x -. xh and yl = y -. yh in
  (xh *. yh) -. p +. (xh *. yl) +. (xl *. yh) +. (xl *. yl)

let product x y =
  let hi = x *. y in
  { hi; lo = product_error x y hi }

let plus a x =
  let s = a.hi +. x in
  sum s (sum_error a.hi x s +. a.lo)

let times a x =
  let p = a.hi *. x in
  ordered_sum p (product_error a.hi x p +. (a.lo *. x))

let mul a b =
  let p = a.hi *. b.hi in
  ordered_sum p (product_error a.hi b.hi p +. ((a.hi *. b.lo) +. (a.lo *. b.hi)))

let div a b =
  let q = a.hi /. b.hi in
  let p = q *. b.hi in
  ordered_sum q ((a.hi -. p -. product_error q b.hi p +. a.lo -. (q *. b.lo)) /. b.hi)

(* (a + da) / (b + db), with a head of 26 bits. *)
let quotient_with a da b db return =
  let divisor = b +. db in
  let q = upper_half ((a +. da) /. divisor) and short = upper_half divisor in
  return q ((a -. (q *. short) +. da -. (q *. (b -. short +. db))) /. divisor)

let quotient a da b db = quotient_with a da b db (fun q dq -> q +. dq)

(* The square root of a + da, which is positive, with a head of 26 bits. *)
let root_with a da return =
  let r = sqrt (a +. da) in
  let short = upper_half r in
  return short ((a -. (short *. short) +. da) /. (r +. short))

(* The integer nearest to x, for |x| < 2^51. *)
let[@inline] nearest_integer x = x +. 0x1.8p52 -. 0x1.8p52

(* Adding 1.5 * 2^(52-n) rounds a small float to a multiple of 2^-n, and leaves
   the multiplier in the last bits of the sum. *)
let[@inline] last_bits x = Base_int64.(narrow (bits_of_float x))

external entry : float array -> int -> float = "%array_unsafe_get"

(* The machine's own NaN for an argument out of range, or x if that is one. *)
let invalid x =
  let zero = x -. x in
  zero /. zero
