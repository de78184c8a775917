(* Floats to text and back, exactly. Halving is multiplying by five and moving
   the point, so both directions need only multiply a long decimal number.
   They first try with a pair of floats, which decides all but the near ties. *)

open Base_ops
open Base_prim
open Base_int64
open Base_float

(* The number 0.[digits] * 10^[point]. Only zero has no digit, and none starts
   with '0'. *)
type decimal = { digits : string; point : int }

let digit_at d i = if i >= 0 && i < length d.digits then at d.digits i else '0'
let value_at d i = code (digit_at d i) - code '0'

let significant digits =
  let rec last n = if n > 0 && at digits (n - 1) = '0' then last (n - 1) else n in
  last (length digits)

(* Long numbers are arrays of limbs of four digits, the lowest first. *)
let limb = 10_000

(* Multiplies the first [used] limbs by a factor below 10^5, and tells how many
   are then in use. *)
let multiply limbs used factor =
  let rec step i carry =
    if i >= used && carry = 0 then i
    else begin
      let sum = (array_at limbs i * factor) + carry in
      let carry = sum / limb in
      array_put limbs i (sum - (carry * limb));
      step (i + 1) carry
    end
  in
  step 0 0

let limbs_to_digits limbs used =
  let b = alloc (4 * used) in
  for i = 0 to used - 1 do
    let n = ref (array_at limbs i) in
    for j = 1 to 4 do
      put b ((4 * (used - i)) - j) (chr (code '0' + (!n mod 10)));
      n := !n / 10
    done
  done;
  let rec first i = if at (freeze b) i = '0' then first (i + 1) else i in
  let start = first 0 in
  slice (freeze b) start ((4 * used) - start)

(* d * 2^n, for a d that is not zero. *)
let scale d n =
  let count = length d.digits in
  let used = (count + 3) / 4 in
  let limbs = array_make (used + 2 + ((if n < 0 then -n else n) / 5)) 0 in
  for i = 0 to count - 1 do
    let k = (count - 1 - i) / 4 in
    array_put limbs k ((array_at limbs k * 10) + value_at d i)
  done;
  let rec apply used n =
    if n > 16 then apply (multiply limbs used 65536) (n - 16)
    else if n >= 0 then multiply limbs used (1 lsl n)
    else if n <= -7 then apply (multiply limbs used 78125) (n + 7)
    else apply (multiply limbs used 5) (n + 1)
  in
  let digits = limbs_to_digits limbs (apply used n) in
  { digits; point = d.point + length digits - count + if n < 0 then n else 0 }

let powers_of_ten =
  [| 1e0; 1e1; 1e2; 1e3; 1e4; 1e5; 1e6; 1e7; 1e8; 1e9; 1e10; 1e11; 1e12; 1e13; 1e14; 1e15; 1e16; 1e17; 1e18; 1e19;
     1e20; 1e21; 1e22 |]

(* Exact, for n from 0 to 22. *)
let ten_to n = Base_wide.entry powers_of_ten n

(* a * 10^n to 95 bits, if both that and a are between 10^-280 and 10^280. *)
let rec move_point a n =
  if n > 22 then move_point (Base_wide.times a 1e22) (n - 22)
  else if n >= 0 then Base_wide.times a (ten_to n)
  else if n >= -22 then Base_wide.(div a (exact (ten_to (-n))))
  else move_point Base_wide.(div a (exact 1e22)) (n + 22)

(* Printing. Each function takes the magnitude of a finite float. *)

let expand x =
  let rec reduced m e =
    if and64 m 0xFL = 0L then reduced (lsr64 m 4) (e + 4)
    else
      let digits = Base_numeral.of_int64 m in
      scale { digits; point = length digits } e
  in
  if x = 0. then { digits = ""; point = 1 } else reduced (significand x) (unit_exponent x)

(* Keeps [count] digits, ties to even. *)
let round d count =
  let rec increment i =
    if i < 0 then { digits = "1"; point = d.point + 1 }
    else if at d.digits i = '9' then increment (i - 1)
    else { d with digits = slice d.digits 0 i ^ repeat 1 (chr (code (at d.digits i) + 1)) }
  in
  if count >= length d.digits then d
  else
    let next = value_at d count in
    if next > 5 || (next = 5 && (significant d.digits > count + 1 || value_at d (count - 1) land 1 = 1)) then
      increment (count - 1)
    else { d with digits = slice d.digits 0 (if count < 0 then 0 else count) }

(* x to so many places, unless it is near a tie. It must come to at most 18 digits. *)
let estimate x places =
  let open Base_wide in
  let a = move_point (exact x) places in
  let upper = nearest_integer (a.hi *. 1e-9) in
  let rest = a.hi -. (upper *. 1e9) +. a.lo in
  let lower = nearest_integer rest in
  if abs_float (rest -. lower) > 0.49999 then None
  else
    let upper = int_of_float upper and lower = int_of_float lower in
    let digits =
      if lower < 0 then Base_numeral.of_billions (upper - 1) (lower + 1_000_000_000)
      else if upper = 0 && lower = 0 then ""
      else Base_numeral.of_billions upper lower
    in
    Some { digits; point = length digits - places }

let to_places places x =
  match if places <= 22 && x *. ten_to places < 1e18 then estimate x places else None with
  | Some d -> d
  | None ->
      let d = expand x in
      round d (d.point + places)

let to_digits count x =
  let rec attempt places =
    match estimate x places with
    | Some d -> if length d.digits > count then attempt (places - 1) else d
    | None -> round (expand x) count
  in
  (* 78913 / 2^18 is log10 2: x has that many digits before the point, or one more. *)
  if count <= 17 && x > 1e-280 && x < 1e280 then attempt (count - ((((binade x - 1) * 78913) asr 18) + 1))
  else round (expand x) count

(* Writes the digits with the point after [point] of them and [places] more. *)
let positional d point places =
  let whole = if point < 1 then 1 else point in
  let b = alloc (if places > 0 then whole + 1 + places else whole) in
  for i = 0 to whole - 1 do
    put b i (digit_at d (point - whole + i))
  done;
  if places > 0 then put b whole '.';
  for i = 1 to places do
    put b (whole + i) (digit_at d (point + i - 1))
  done;
  freeze b

let with_exponent d places =
  let e = d.point - 1 in
  let size = if e < 0 then -e else e in
  positional d 1 places ^ (if e < 0 then "e-" else "e+") ^ (if size < 10 then "0" else "") ^ Base_numeral.of_int size

(* C's %f, %e and %g. *)
let fixed places x =
  let d = to_places places x in
  positional d d.point places

let scientific places x = with_exponent (to_digits (places + 1) x) places

let general precision x =
  let precision = if precision = 0 then 1 else precision in
  let d = to_digits precision x in
  let count = significant d.digits in
  if d.point < -3 || d.point > precision then with_exponent d (count - 1) else positional d d.point (count - d.point)

(* OCaml's %h. With a negative precision, it writes the digits that matter. *)
let hexadecimal precision x =
  let m = significand x in
  let m =
    if precision < 0 || precision >= 13 then m
    else
      let shift = 52 - (4 * precision) in
      let bias = lsl64 1L (shift - 1) -% 1L +% and64 (lsr64 m shift) 1L in
      lsl64 (lsr64 (m +% bias) shift) shift
  in
  (* A leading 1, dropped at once, makes the digits always fourteen. *)
  let digits = slice (Base_numeral.of_unsigned 16 (or64 m 0x100_0000_0000_0000L)) 1 14 in
  let places = if precision < 0 then significant digits - 1 else precision in
  let e = if x = 0. then 0 else unit_exponent x + 52 in
  "0x" ^ positional { digits; point = 1 } 1 places ^ (if e < 0 then "p" else "p+") ^ Base_numeral.of_int e

(* Adds a point to what would otherwise read as an integer. *)
let as_lexeme s =
  let rec integral i = i = length s || match at s i with '0' .. '9' | '-' -> integral (i + 1) | _ -> false in
  if integral 0 then s ^ "." else s

let to_string x =
  let text = if is_finite x then as_lexeme (general 12 (abs_float x)) else if x = x then "inf" else "nan" in
  if sign_bit x then "-" ^ text else text

(* Parsing *)

let malformed () = failwith "float_of_string"

(* The number that the digits from [first] to before [stop] make, 15 at most. *)
let digits_value d first stop =
  let n = ref 0. in
  for i = first to stop - 1 do
    n := (!n *. 10.) +. float (code (at d.digits i) - code '0')
  done;
  !n

let nearest_exactly d =
  (* 3402 / 1024 is close to log2 10: the integer part gets 56 to 61 bits. *)
  let n = 60 - ((d.point * 3402) asr 10) in
  let d = scale d n and m = ref 0L in
  for i = 0 to d.point - 1 do
    m := (!m *% 10L) +% widen (value_at d i)
  done;
  compose !m (-n) ~inexact:(significant d.digits > d.point)

let nearest d =
  let count = if length d.digits > 30 then 30 else length d.digits in
  let shift = d.point - count and leading = if count > 15 then 15 else count in
  let n = digits_value d 0 leading in
  if count = 0 || d.point < -330 then 0.
  else if d.point > 310 then infinity
  else if count <= 15 && shift >= -22 && shift <= 22 then
    (* Both operands are exact, so the one operation rounds right. *)
    if shift < 0 then n /. ten_to (-shift) else n *. ten_to shift
  else if d.point <= -280 || d.point > 280 then nearest_exactly d
  else
    let a = move_point Base_wide.(plus (product n (ten_to (count - leading))) (digits_value d leading count)) shift in
    if a.hi +. (a.lo *. 1.00001) = a.hi then a.hi else nearest_exactly d

(* As in OCaml, a subnormal result is rounded twice: to 53 bits, and then to those that it has. *)
let nearest_hexadecimal d e =
  let m = ref 0L in
  for i = 0 to 14 do
    m := lsl64 !m 4 +% widen (Base_numeral.digit_value (digit_at d i))
  done;
  ldexp (compose !m 0 ~inexact:(length d.digits > 15)) (e + (4 * (d.point - 15)))

(* Reads digits in [base] with at most one point, and tells where they end. *)
let read_digits s start base =
  let size = length s in
  let rec past_digits i =
    if i < size && match at s i with '0' .. '9' -> true | 'a' .. 'f' -> base = 16 | _ -> false then past_digits (i + 1) else i
  in
  let dot = past_digits start in
  let stop = if dot < size && at s dot = '.' then past_digits (dot + 1) else dot in
  if dot = start && stop <= dot + 1 then malformed ();
  let is_blank i = at s i = '0' || i = dot in
  let rec from i = if i < stop && is_blank i then from (i + 1) else i in
  let first = from start in
  let rec until i = if i > first && is_blank (i - 1) then until (i - 1) else i in
  let last = until stop in
  let digits =
    if first > dot || last <= dot then slice s first (last - first)
    else begin
      let b = alloc (last - first - 1) in
      move s first b 0 (dot - first);
      move s (dot + 1) b (dot - first) (last - dot - 1);
      freeze b
    end
  in
  ({ digits; point = (if first > dot then dot + 1 - first else dot - first) }, stop)

let after_sign s i = if i < length s && (at s i = '-' || at s i = '+') then i + 1 else i

let is_space = function ' ' | '\t' .. '\r' -> true | _ -> false
let rec after_spaces s i = if i < length s && is_space (at s i) then after_spaces s (i + 1) else i

(* Reads the rest of [s]: nothing, or [marker] and an exponent. If [spaced], spaces may come between them. *)
let read_exponent s start marker ~spaced =
  let rec digits i n =
    if i = length s then n
    else
      let d = Base_numeral.digit_value (at s i) in
      if d > 9 then malformed () else digits (i + 1) (if n > 50_000_000 then n else (n * 10) + d)
  in
  if start = length s then 0
  else
    let sign = if spaced then after_spaces s (start + 1) else start + 1 in
    let first = after_sign s sign in
    if at s start <> marker || first = length s then malformed ()
    else if at s sign = '-' then -digits first 0
    else digits first 0

(* Lowers the case, and drops underscores and leading blanks. *)
let normalise s =
  let b = alloc (length s) and count = ref 0 in
  for i = 0 to length s - 1 do
    match at s i with
    | '_' -> ()
    | c when !count = 0 && is_space c -> ()
    | c ->
        put b !count (if c >= 'A' && c <= 'Z' then chr (code c + 32) else c);
        incr count
  done;
  slice (freeze b) 0 !count

(* The fraction of "nan(word)": the word's value if it is a numeral of C, where one that is too large is all ones. *)
let nan_payload word =
  for i = 0 to length word - 1 do
    match at word i with '0' .. '9' | 'a' .. 'z' -> () | _ -> malformed ()
  done;
  let first, base = if Base_numeral.prefix_base word 0 = 16 then (2, 16) else (0, if word <> "" && at word 0 = '0' then 8 else 10) in
  let rec all_digits i = i = length word || (Base_numeral.digit_value (at word i) < base && all_digits (i + 1)) in
  if first = length word || not (all_digits first) then 0L
  else try and64 (Base_numeral.magnitude "" word first base) fraction_mask with Failure _ -> fraction_mask

let quiet_nan payload = float_of_bits (or64 0x7FF8_0000_0000_0000L payload)

let of_string text =
  let rec is_plain i = i < 0 || match at text i with '+' .. '9' | 'e' -> is_plain (i - 1) | _ -> false in
  let s = if is_plain (length text - 1) then text else normalise text in
  let start = after_sign s 0 in
  let size =
    if start < length s && at s start > '9' then
      match slice s start (length s - start) with
      | "inf" | "infinity" -> infinity
      | "nan" -> quiet_nan 0L
      | w when length w > 4 && slice w 0 4 = "nan(" && at w (length w - 1) = ')' -> quiet_nan (nan_payload (slice w 4 (length w - 5)))
      | _ -> malformed ()
    else if Base_numeral.prefix_base s start = 16 then
      let d, stop = read_digits s (start + 2) 16 in
      (* OCaml takes spaces before the number or before its exponent, but not both. *)
      let rec indented i = if at text i = '_' then indented (i + 1) else is_space (at text i) in
      nearest_hexadecimal d (read_exponent s stop 'p' ~spaced:(not (indented 0)))
    else
      let d, stop = read_digits s start 10 in
      nearest { d with point = d.point + read_exponent s stop 'e' ~spaced:false }
  in
  if at s 0 = '-' then -.size else size
