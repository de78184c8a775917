(* Naturals to digits and back, in bases from 2 to 16. A long number is split
   in halves, again and again, so that a conversion costs a few products. *)

open Zarith_core
open Zarith_division

(* A chunk is as many digits as an int can hold, and [weight] is the base to that power.
   [digit_bits] is 0 unless the base is a power of two. *)
type radix = { base : int; digits : int; weight : int; digit_bits : int }

let radix base =
  let rec grow digits weight = if weight > max_int / base then (digits, weight) else grow (digits + 1) (weight * base) in
  let digits, weight = grow 1 base in
  { base; digits; weight; digit_bits = (if base land (base - 1) = 0 then trailing_zeros (of_int base) else 0) }

let decimal = radix 10
let hexadecimal = radix 16
let radix = function 10 -> decimal | 16 -> hexadecimal | base -> radix base

(* Fewer chunks than this are taken one at a time. *)
let split_chunks = 24

(* Where to split a number of so many chunks, then its halves, and so on: a count of digits, and their weight. *)
let rec splits radix chunks =
  if chunks < split_chunks then []
  else
    let half = chunks / 2 and weight = of_int radix.weight in
    let smaller = splits radix half in
    let power =
      match smaller with
      | [] -> Zarith_powers.raise_to weight half
      | (_, p) :: _ -> if half land 1 = 0 then mul p p else mul (mul p p) weight
    in
    (half * radix.digits, power) :: smaller

(* n is below 100, where this product and shift divide by 10. *)
let put_two text at n =
  let tens = (n * 103) lsr 10 in
  Bytes.unsafe_set text at (Char.unsafe_chr (Char.code '0' + tens));
  Bytes.unsafe_set text (at + 1) (Char.unsafe_chr (Char.code '0' + n - (10 * tens)))

(* Each of these writes digits before [stop], over zeros, and gives the place of the first.
   Up to three more zeros may be written before that, so the lower digits must be put first. *)

let rec put_decimal text stop n =
  let rest = n / 10_000 in
  let four = n - (10_000 * rest) in
  let hundreds = (four * 5243) lsr 19 in
  put_two text (stop - 4) hundreds;
  put_two text (stop - 2) (four - (100 * hundreds));
  if rest > 0 then put_decimal text (stop - 4) rest else stop - 1 - Bool.to_int (n > 9) - Bool.to_int (n > 99) - Bool.to_int (n > 999)

let rec put_binary width text stop n =
  Bytes.unsafe_set text (stop - 1) (String.unsafe_get "0123456789abcdef" (n land ((1 lsl width) - 1)));
  if n lsr width = 0 then stop - 1 else put_binary width text (stop - 1) (n lsr width)

let rec put_natural text stop splits a =
  if is_small a then put_decimal text stop (small a)
  else
    match splits with
    | [] ->
        let q, r = Big.divide a (of_int decimal.weight) in
        ignore (put_decimal text stop (small r));
        put_natural text (stop - decimal.digits) [] q
    | (_, power) :: smaller when lt a power -> put_natural text stop smaller a
    | (digits, power) :: smaller ->
        let q, r = div_rem a power in
        ignore (put_natural text stop smaller r);
        put_natural text (stop - digits) smaller q

let rec put_bits radix text stop a start length =
  let width = radix.digits * radix.digit_bits in
  let first = put_binary radix.digit_bits text stop (small (bits a start width)) in
  if start + width >= length then first else put_bits radix text (stop - radix.digits) a (start + width) length

(* The text of a short number is made here, and then copied. *)
let short_text = Bytes.create 64

(* The digits of [a] in base 10 or a power of two, after a minus sign if it is negative. *)
let show base a =
  let radix = radix base and size = abs a and length = numbits a in
  (* A decimal digit holds more than 3.3 bits. *)
  let room = 4 + if base = 10 then (length / 33 * 10) + 10 else length / radix.digit_bits in
  let text = if room <= Bytes.length short_text then short_text else Bytes.create room in
  Bytes.unsafe_fill text 0 room '0';
  let first =
    if base = 10 then put_natural text room (splits radix (room / decimal.digits)) size else put_bits radix text room size 0 length
  in
  Bytes.set text (first - 1) '-';
  let first = if is_negative a then first - 1 else first in
  Bytes.sub_string text first (room - first)

(* It is 16 for what is no digit. *)
let digit_value = function
  | '0' .. '9' as c -> Char.code c - Char.code '0'
  | 'a' .. 'f' as c -> Char.code c - Char.code 'a' + 10
  | 'A' .. 'F' as c -> Char.code c - Char.code 'A' + 10
  | _ -> 16

exception Not_a_digit

let chunk base text start stop =
  let n = ref 0 in
  for i = start to stop - 1 do
    let digit = digit_value (String.unsafe_get text i) in
    if digit >= base then raise Not_a_digit;
    n := (!n * base) + digit
  done;
  of_int !n

let rec read_by_products radix text start stop splits =
  if stop - start <= radix.digits then chunk radix.base text start stop
  else
    match splits with
    | [] ->
        let cut = stop - radix.digits in
        add (mul (read_by_products radix text start cut []) (of_int radix.weight)) (chunk radix.base text cut stop)
    | (digits, _) :: smaller when stop - start <= digits -> read_by_products radix text start stop smaller
    | (digits, power) :: smaller ->
        let cut = stop - digits in
        add (mul (read_by_products radix text start cut smaller) power) (read_by_products radix text cut stop smaller)

let rec read_by_shifts radix text start stop =
  if stop - start <= radix.digits then chunk radix.base text start stop
  else
    let low = (stop - start) / 2 in
    join (read_by_shifts radix text start (stop - low)) (low * radix.digit_bits) (read_by_shifts radix text (stop - low) stop)

(* The natural whose digits lie from [start] to before [stop], within [text]. *)
let read base text start stop =
  let radix = radix base in
  if stop - start <= radix.digits then chunk base text start stop
  else if radix.digit_bits > 0 then read_by_shifts radix text start stop
  else read_by_products radix text start stop (splits radix ((stop - start) / radix.digits))
