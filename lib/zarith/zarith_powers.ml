(* Powers and roots. *)

open Zarith_core
open Zarith_division

(* [n] is positive. *)
let rec raise_to a n =
  if n = 1 then a
  else
    let half = raise_to a (n / 2) in
    let square = mul half half in
    if n land 1 = 0 then square else mul square a

(* Zarith refuses a power that might have more bits than this. *)
let most_bits = 0x1p37

let pow a n =
  if n < 0 then invalid_arg "Z.pow: exponent must be nonnegative"
  else if n = 0 then one
  else if a == zero then zero
  else if float n *. float (numbits a) > most_bits then invalid_arg "Z.pow: risk of overflow in mpz type"
  else
    let twos = trailing_zeros a in
    if twos > 0 && n > max_int / twos then raise Out_of_memory;
    shift_left (raise_to (shift_right a twos) n) (twos * n)

let rec powm base exponent modulus =
  let modulus = abs modulus in
  let base = erem base modulus in
  let rec from bit power =
    if bit < 0 then power
    else
      let square = rem (mul power power) modulus in
      from (bit - 1) (if testbit exponent bit then rem (mul square base) modulus else square)
  in
  if exponent == zero then rem one modulus
  else if is_negative exponent then powm (Zarith_gcd.invert base modulus) (neg exponent) modulus
  else if is_odd modulus then Big.power_mod base exponent modulus
  else from (numbits exponent - 2) base

let powm_sec base exponent modulus =
  if sign exponent <= 0 then invalid_arg "Z.powm_sec: exponent must be positive"
  else if is_even modulus then invalid_arg "Z.powm_sec: modulus must be odd"
  else powm base exponent modulus

let has_short_root a = is_small a || numbits a <= 2 * limb_bits

let short_root a =
  if is_small a then
    let s = int_of_float (sqrt (float (small a))) in
    of_int (if small a - (s * s) < 0 then s - 1 else s)
  else Big.square_root a

(* The root of a natural, and what is left (Zimmermann, 1999). The guess is too great by at most 1. *)
let rec square_root a =
  if has_short_root a then
    let s = short_root a in
    (s, sub a (mul s s))
  else
    let k = (numbits a + 1) / 4 in
    let s, r = square_root (shift_right a (2 * k)) in
    let q, r = div_rem (join r k (bits a k k)) (add s s) in
    let s = join s k q and r = sub (join r k (bits a 0 k)) (mul q q) in
    if is_negative r then (pred s, pred (add r (add s s))) else (s, r)

let sqrt a =
  if is_negative a then invalid_arg "Z.sqrt: square root of a negative number"
  else if has_short_root a then short_root a
  else fst (square_root a)

let sqrt_rem a = if is_negative a then invalid_arg "Z.sqrt_rem: square root of a negative number" else square_root a
let perfect_square a = (not (is_negative a)) && snd (square_root a) == zero

(* Newton's method, which starts just above the root of the upper half. n is at least 2. *)
let rec nth_root a n =
  let rec descend x =
    let next = div (add (mul x (of_int (n - 1))) (div a (raise_to x (n - 1)))) (of_int n) in
    if lt next x then descend next else x
  in
  if numbits a <= n then of_int (sign a)
  else
    let k = Int.max 1 (numbits a / n / 2) in
    descend (shift_left (succ (nth_root (shift_right a (n * k)) n)) k)

let checked_root name a n =
  if n <= 0 then invalid_arg (name ^ ": exponent must be positive")
  else if n = 1 then a
  else if not (is_negative a) then nth_root a n
  else if n land 1 = 0 then invalid_arg (name ^ ": even root of a negative number")
  else neg (nth_root (neg a) n)

let root a n = checked_root "Z.root" a n

let rootrem a n =
  let x = checked_root "Z.rootrem" a n in
  (x, sub a (raise_to x n))

let perfect_power a =
  let size = abs a and twos = trailing_zeros a in
  let is_power n = twos mod n = 0 && equal (raise_to (nth_root size n) n) size in
  leq size one || perfect_square a || List.exists (fun n -> n > 2 && is_power n) (Zarith_sequences.primes (numbits a))
