(* Euclid's algorithm, many steps at a time. The steps are found from the top bits of a pair: from an
   int's worth (Lehmer, 1938), or for long numbers from a part of their length, recursively (Schönhage, 1971).

   Any product of steps keeps the divisors of a pair, so a wrong guess costs time and nothing else. *)

open Zarith_core
open Zarith_division

(* It takes (a, b) to (p a + q b, r a + s b), and its determinant is 1 or -1. *)
type matrix = { p : t; q : t; r : t; s : t }

let identity = { p = one; q = zero; r = zero; s = one }
let first m a b = add (mul m.p a) (mul m.q b)
let second m a b = add (mul m.r a) (mul m.s b)
let after m n = { p = first m n.p n.r; q = first m n.q n.s; r = second m n.p n.r; s = second m n.q n.s }

(* Fewer top bits than this are not worth a recursion. *)
let recursion_bits = 24 * limb_bits

(* The steps that bring [y] below [bound]. *)
let steps_on_ints x y bound =
  let rec go x y p q r s =
    if y < bound then { p = of_int p; q = of_int q; r = of_int r; s = of_int s }
    else
      let k = x / y in
      go y (x - (k * y)) r s (p - (k * r)) (q - (k * s))
  in
  if y < bound then identity else go x y 1 0 0 1

let divide_once a b =
  let q, r = div_rem a b in
  ({ p = zero; q = one; r = one; s = neg q }, b, r)

(* Mends the signs and the order of a pair that [m] gave. *)
let rec tidy m a b =
  if is_negative a then tidy { m with p = neg m.p; q = neg m.q } (neg a) b
  else if is_negative b then tidy { m with r = neg m.r; s = neg m.s } a (neg b)
  else if lt a b then ({ p = m.r; q = m.s; r = m.p; s = m.q }, b, a)
  else (m, a, b)

(* Takes a >= b > 0 to a lesser such pair, whose second may be 0, by a look at no more than [top] bits. *)
let rec advance a b top =
  let low = Int.max 0 (numbits a - if top < recursion_bits then Int.min top small_bits else top) in
  let guess = halve (shift_right a low) (shift_right b low) in
  if guess == identity then divide_once a b
  else
    let ((_, greater, _) as next) = tidy guess (first guess a b) (second guess a b) in
    if lt greater a then next else divide_once a b

(* Steps that leave [b] with about half as many bits as [a] has. *)
and halve a b =
  let half = (numbits a / 2) + 1 in
  let rec go m a b =
    if numbits b <= half then m
    else
      let step, a, b = advance a b (Int.min half (2 * (numbits a - half))) in
      go (after step m) a b
  in
  if is_small a then steps_on_ints (small a) (small b) (1 lsl half) else go identity a b

let advance_far a b = advance a b (Int.max small_bits (numbits a / 3))

let rec gcd a b =
  if a == zero then abs b else if b == zero then abs a else if is_small a && is_small b then Big.gcd a b else big_gcd a b

and big_gcd a b =
  if is_small b then gcd (rem a b) b
  else if is_small a then gcd (rem b a) a
  else if numbits a <= 2 * limb_bits && numbits b <= 2 * limb_bits then Big.gcd a b
  else
    let a = abs a and b = abs b in
    let _, a, b = if lt a b then advance_far b a else advance_far a b in
    gcd a b

let lcm a b = if a == zero || b == zero then zero else abs (mul (div a (gcd a b)) b)

(* The gcd of a >= b >= 0, and its cofactor, if theirs are [u] and [v]. *)
let rec with_cofactor a b u v =
  if b == zero then (a, u)
  else if is_small a then
    let m = steps_on_ints (small a) (small b) 1 in
    (* The products may wrap around, but their sum is an int. *)
    (of_int ((small m.p * small a) + (small m.q * small b)), first m u v)
  else
    let m, a, b = advance_far a b in
    with_cofactor a b (first m u v) (second m u v)

(* The gcd of two naturals, and an s for which it is s a modulo b. *)
let cofactor a b = if lt a b then with_cofactor b a zero one else with_cofactor a b one zero

(* Of all the cofactors it gives the least, as GMP's manual specifies. *)
let gcdext a b =
  if b == zero then (abs a, of_int (sign a), zero)
  else
    let g, s = cofactor (abs a) (abs b) in
    let period = div (abs b) g in
    let s = erem s period in
    let s = if gt s (sub period s) then sub s period else s in
    let s = if is_negative a then neg s else s in
    (g, s, div (sub g (mul a s)) b)

let invert a modulus =
  let g, s = cofactor (abs a) (abs modulus) in
  if g != one then raise Division_by_zero
  else if modulus == zero then a
  else erem (if is_negative a then neg s else s) modulus

let kronecker a b =
  let modulo_8 n = small (bits n 0 3) in
  let flip_if condition symbol = if condition then -symbol else symbol in
  (* The symbol of an odd n and 2^k, either way round. *)
  let with_twos n k symbol = flip_if (k land 1 = 1 && (modulo_8 n = 3 || modulo_8 n = 5)) symbol in
  let rec reciprocate a b symbol =
    if a == zero then if b == one then symbol else 0
    else
      let twos = trailing_zeros a in
      let a = shift_right a twos in
      reciprocate (rem b a) a (flip_if (modulo_8 a land modulo_8 b land 2 <> 0) (with_twos b twos symbol))
  in
  if b == zero then Bool.to_int (a == one || a == minus_one)
  else if is_even a && is_even b then 0
  else
    let twos = trailing_zeros b in
    let odd = shift_right (abs b) twos in
    reciprocate (erem a odd) odd (with_twos a twos (flip_if (is_negative a && is_negative b) 1))
