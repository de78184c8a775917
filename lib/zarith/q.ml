type t = { num : Z.t; den : Z.t }
type kind = ZERO | INF | MINF | UNDEF | NZERO

let num x = x.num
let den x = x.den
let of_bigint num = { num; den = Z.one }
let zero = of_bigint Z.zero
let one = of_bigint Z.one
let minus_one = of_bigint Z.minus_one
let inf = { num = Z.one; den = Z.zero }
let minus_inf = { num = Z.minus_one; den = Z.zero }
let undef = { num = Z.zero; den = Z.zero }

(* A small integer is immediate, so == tells whether another equals it. *)
let is_real x = x.den != Z.zero
let is_undef x = x.den == Z.zero && x.num == Z.zero
let cancel a factor = if factor == Z.one then a else Z.div a factor
let common a b = if b == Z.one then b else Z.gcd a b

let make num den =
  if den == Z.zero then { num = Z.of_int (Z.sign num); den }
  else
    let factor = common num den in
    let factor = if Z.lt den Z.zero then Z.neg factor else factor in
    { num = cancel num factor; den = cancel den factor }

let sign x = Z.sign x.num

let classify x =
  if is_real x then if x.num == Z.zero then ZERO else NZERO else match sign x with 0 -> UNDEF | 1 -> INF | _ -> MINF

let neg x = { x with num = Z.neg x.num }
let abs x = { x with num = Z.abs x.num }
let inv x = if sign x < 0 then { num = Z.neg x.den; den = Z.neg x.num } else { num = x.den; den = x.num }

(* Sums and products cancel before they multiply, which keeps each gcd short (Knuth, section 4.5.1). *)
let add x y =
  if is_real x && is_real y then
    let factor = if x.den == Z.one then Z.one else common x.den y.den in
    let x_den = cancel x.den factor in
    let num = Z.add (Z.mul x.num (cancel y.den factor)) (Z.mul y.num x_den) in
    let rest = common num factor in
    { num = cancel num rest; den = Z.mul x_den (cancel y.den rest) }
  else if is_real x then y
  else if is_real y || x.num == y.num then x
  else undef

let mul x y =
  if is_real x && is_real y then
    let f = common x.num y.den and g = common y.num x.den in
    { num = Z.mul (cancel x.num f) (cancel y.num g); den = Z.mul (cancel x.den g) (cancel y.den f) }
  else { num = Z.of_int (sign x * sign y); den = Z.zero }

let sub x y = add x (neg y)
let div x y = mul x (inv y)
let mul_2exp x n = if is_real x then make (Z.shift_left x.num n) x.den else x
let div_2exp x n = if is_real x then make x.num (Z.shift_left x.den n) else x
let rank x = match classify x with UNDEF -> 0 | MINF -> 1 | ZERO | NZERO -> 2 | INF -> 3

let compare x y =
  if not (is_real x && is_real y) then compare (rank x) (rank y)
  else if x.den == y.den then Z.compare x.num y.num
  else Z.compare (Z.mul x.num y.den) (Z.mul y.num x.den)

let min x y = if compare x y <= 0 then x else y
let max x y = if compare x y >= 0 then x else y
let equal x y = Z.equal x.num y.num && Z.equal x.den y.den && not (is_undef x)
let lt x y = (not (is_undef x)) && compare x y < 0
let leq x y = (not (is_undef x)) && compare x y <= 0
let gt x y = lt y x
let geq x y = leq y x
let of_int n = of_bigint (Z.of_int n)
let of_int32 n = of_bigint (Z.of_int32 n)
let of_int64 n = of_bigint (Z.of_int64 n)
let of_nativeint n = of_bigint (Z.of_nativeint n)
let of_ints num den = make (Z.of_int num) (Z.of_int den)
let to_bigint x = Z.div x.num x.den
let to_int x = Z.to_int (to_bigint x)
let to_int32 x = Z.to_int32 (to_bigint x)
let to_int64 x = Z.to_int64 (to_bigint x)
let to_nativeint x = Z.to_nativeint (to_bigint x)

(* [n] times [base] to a power of either sign. *)
let scaled n base exponent =
  let weight = Z.pow (Z.of_int base) (Stdlib.abs exponent) in
  if exponent >= 0 then of_bigint (Z.mul n weight) else make n weight

let mantissa_bits = 53
let least_exponent = -1074

let of_float x =
  match classify_float x with
  | FP_nan -> undef
  | FP_infinite -> if x > 0. then inf else minus_inf
  | FP_zero | FP_normal | FP_subnormal ->
      let fraction, exponent = frexp x in
      scaled (Z.of_float (ldexp fraction mantissa_bits)) 2 (exponent - mantissa_bits)

(* Divides in units of the last place, so that there is one rounding, for subnormals too. *)
let positive_to_float num den =
  let rec in_units exponent =
    let den = if exponent > 0 then Z.shift_left den exponent else den in
    let q, r = Z.div_rem (if exponent < 0 then Z.shift_left num (-exponent) else num) den in
    if Z.numbits q > mantissa_bits then in_units (exponent + 1)
    else
      let excess = Z.compare r (Z.sub den r) in
      ldexp (Z.to_float (if excess > 0 || (excess = 0 && Z.is_odd q) then Z.succ q else q)) exponent
  in
  in_units (Int.max least_exponent (Z.numbits num - Z.numbits den - mantissa_bits))

let to_float x =
  if is_undef x then nan
  else if Z.numbits x.num <= mantissa_bits && Z.numbits x.den <= mantissa_bits then Z.to_float x.num /. Z.to_float x.den
  else if sign x < 0 then -.positive_to_float (Z.neg x.num) x.den
  else positive_to_float x.num x.den

let to_string x =
  match classify x with
  | UNDEF -> "undef"
  | INF -> "+inf"
  | MINF -> "-inf"
  | ZERO | NZERO -> if x.den == Z.one then Z.to_string x.num else Z.to_string x.num ^ "/" ^ Z.to_string x.den

let from i text = String.sub text i (String.length text - i)

(* What stands before the first [mark], and what after it, if there is one. *)
let cut mark text =
  match String.index_opt text mark with Some i -> (String.sub text 0 i, Some (from (i + 1) text)) | None -> (text, None)

(* Digits with a point, and an exponent after [mark]. A digit is worth [places] powers of [radix]. *)
let read_scientific text ~base ~mark ~radix ~places =
  let mantissa, exponent = cut mark text in
  let exponent = Z.to_int (Z.of_string_base 10 (Option.value exponent ~default:"")) in
  let whole, fraction = cut '.' mantissa in
  let fraction = String.concat "" (String.split_on_char '_' (Option.value fraction ~default:"")) in
  if String.exists (fun c -> Zarith_digits.digit_value c > 15) fraction then invalid_arg "Q.of_string: invalid digit";
  let exponent = Z.sub (Z.of_int exponent) (Z.of_int (places * String.length fraction)) in
  scaled (Z.of_string_base base (whole ^ fraction)) radix (Z.to_int exponent)

let read_unsigned text =
  let text = String.lowercase_ascii text in
  match if String.length text < 2 then "" else String.sub text 0 2 with
  | "0b" -> of_bigint (Z.of_string_base 2 (from 2 text))
  | "0o" -> of_bigint (Z.of_string_base 8 (from 2 text))
  | "0x" -> read_scientific (from 2 text) ~base:16 ~mark:'p' ~radix:2 ~places:4
  | _ -> read_scientific text ~base:10 ~mark:'e' ~radix:10 ~places:1

let of_string = function
  | "" -> zero
  | "inf" | "+inf" -> inf
  | "-inf" -> minus_inf
  | "undef" -> undef
  | text -> (
      match (cut '/' text, text.[0]) with
      | (num, Some den), _ -> make (Z.of_string num) (Z.of_string den)
      | _, '-' -> neg (read_unsigned (from 1 text))
      | _, '+' -> read_unsigned (from 1 text)
      | _ -> read_unsigned text)

let sprint () x = to_string x
let output channel x = output_string channel (to_string x)
let print x = output stdout x
let bprint buffer x = Buffer.add_string buffer (to_string x)
let pp_print formatter x = Format.pp_print_string formatter (to_string x)
let ( ~$ ) = of_int
let ( ~$$ ) = of_bigint
let ( // ) = of_ints
let ( /// ) = make
let ( ~- ) = neg
let ( ~+ ) (x : t) = x
let ( + ) = add
let ( - ) = sub
let ( * ) = mul
let ( / ) = div
let ( lsl ) = mul_2exp
let ( asr ) = div_2exp
let ( = ) = equal
let ( <> ) x y = not (equal x y)
let ( < ) = lt
let ( <= ) = leq
let ( > ) = gt
let ( >= ) = geq
