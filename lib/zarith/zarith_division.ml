(* Quotients and remainders. *)

open Zarith_core

(* Long division is the quicker while the divisor or the quotient has fewer bits than this. *)
let long_division_bits = 80 * limb_bits
let whole_limbs n = n land -limb_bits

(* Divides positive numbers at the cost of a few products, after Burnikel and Ziegler (1998). A quotient
   that is shorter than the divisor is guessed from the top parts, and any other is found in two halves. *)
let rec divide a b =
  let length = numbits b in
  let quotient_length = numbits a - length in
  if length < long_division_bits || quotient_length < long_division_bits then Big.divide a b
  else
    let low = whole_limbs (length - quotient_length - 2) in
    if low > 0 then
      let q, r = divide (shift_right a low) (shift_right b low) in
      let r = sub (join r low (bits a 0 low)) (mul q (bits b 0 low)) in
      if is_negative r then (pred q, add r b) else (q, r)
    else
      let low = whole_limbs (quotient_length / 2) in
      let upper, r = divide (shift_right a low) b in
      let lower, r = divide (join r low (bits a 0 low)) b in
      (join upper low lower, r)

let divide_signed a b =
  let q, r = divide (abs a) (abs b) in
  ((if sign a = sign b then q else neg q), if is_negative a then neg r else r)

(* Whether the runtime should divide [a] by [b]. *)
let is_short a b =
  if is_small b then b != zero || raise Division_by_zero
  else
    let length = numbits b in
    length < long_division_bits || numbits a - length < long_division_bits

let big_div a b = if is_short a b then Big.quotient a b else fst (divide_signed a b)
let big_rem a b = if is_short a b then Big.remainder a b else snd (divide_signed a b)
let big_div_rem a b = if is_short a b then Big.divide a b else divide_signed a b

(* The quotient of the least int by -1 is no int. *)
let both_small a b = is_small a && is_small b && small a <> min_int
let div a b = if both_small a b then of_int (small a / small b) else big_div a b
let rem a b = if is_small a && is_small b then of_int (small a mod small b) else big_rem a b

let div_rem a b =
  if both_small a b then
    let q = small a / small b in
    (of_int q, of_int (small a - (q * small b)))
  else big_div_rem a b

let fdiv a b =
  let q, r = div_rem a b in
  if r != zero && is_negative r <> is_negative b then pred q else q

let cdiv a b =
  let q, r = div_rem a b in
  if r != zero && is_negative r = is_negative b then succ q else q

let ediv_rem a b =
  let q, r = div_rem a b in
  if not (is_negative r) then (q, r) else if is_negative b then (succ q, sub r b) else (pred q, add r b)

let ediv a b = if is_negative a then fst (ediv_rem a b) else div a b

let erem a b =
  let r = rem a b in
  if is_negative r then add r (abs b) else r

let divexact = div
let divisible a b = if b == zero then a == zero else rem a b == zero
let congruent a b modulus = divisible (sub a b) modulus

let remove a factor =
  (* What is left of [a] has no [factor]² once the square has been removed. *)
  let rec strip a factor =
    let q, r = div_rem a factor in
    if r != zero then (a, 0)
    else
      let rest, squares = strip q (mul factor factor) in
      let q, r = div_rem rest factor in
      if r == zero then (q, (2 * squares) + 2) else (rest, (2 * squares) + 1)
  in
  if factor == one || factor == minus_one || (a == zero && factor != zero) then (a, 0) else strip a factor
