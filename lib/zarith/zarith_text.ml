(* Signs, prefixes and formats around the digits. *)

open Zarith_core

let to_string a = Zarith_digits.show 10 a
let refuse reason = invalid_arg ("Z.of_substring_base: " ^ reason)

(* Underscores may stand anywhere after the first digit. *)
let read_digits base text start stop =
  try Zarith_digits.read base text start stop
  with Zarith_digits.Not_a_digit -> (
    let digits = String.concat "" (String.split_on_char '_' (String.sub text start (stop - start))) in
    if text.[start] = '_' then refuse "invalid digit";
    try Zarith_digits.read base digits 0 (String.length digits) with Zarith_digits.Not_a_digit -> refuse "invalid digit")

let base_of_prefix = function 'x' | 'X' -> 16 | 'o' | 'O' -> 8 | 'b' | 'B' -> 2 | _ -> 10

let of_substring_base base text ~pos ~len =
  if pos < 0 || len < 0 || pos > String.length text - len then refuse "invalid offset or length";
  if base <> 0 && (base < 2 || base > 16) then refuse "base must be between 2 and 16";
  let stop = pos + len in
  let after c i = if i < stop && text.[i] = c then i + 1 else i in
  let unsigned = after '-' pos in
  let start = after '+' unsigned in
  let prefixed = if base = 0 && start + 1 < stop && text.[start] = '0' then base_of_prefix text.[start + 1] else 10 in
  let size = read_digits (if base = 0 then prefixed else base) text (if prefixed = 10 then start else start + 2) stop in
  if unsigned > pos then neg size else size

let of_substring text ~pos ~len = of_substring_base 0 text ~pos ~len
let of_string_base base text = of_substring_base base text ~pos:0 ~len:(String.length text)
let of_string text = of_string_base 0 text

(* What the flags of a format ask for. [plus] stands before a number that is not negative. *)
type flags = { plus : string; prefix : bool; zeros : bool; left : bool }

let format spec a =
  let at i = if i < String.length spec then spec.[i] else '\000' in
  let rec read_percents i = if at i = '%' then read_percents (i + 1) else i in
  let rec read_flags i flags =
    match at i with
    | ('+' | ' ') as c -> read_flags (i + 1) { flags with plus = String.make 1 c }
    | '#' -> read_flags (i + 1) { flags with prefix = true }
    | '0' -> read_flags (i + 1) { flags with zeros = true }
    | '-' -> read_flags (i + 1) { flags with left = true }
    | _ -> (i, flags)
  in
  let rec read_width i width =
    match at i with '0' .. '9' as c -> read_width (i + 1) ((10 * width) + Zarith_digits.digit_value c) | kind -> (width, kind)
  in
  let i, flags = read_flags (read_percents 0) { plus = ""; prefix = false; zeros = false; left = false } in
  let width, kind = read_width i 0 in
  if not (String.contains "diubxXo" kind) then invalid_arg "Z.format: invalid format";
  let base = base_of_prefix kind in
  let digits = Zarith_digits.show base (abs a) in
  let digits = if kind = 'X' then String.uppercase_ascii digits else digits in
  let head = (if is_negative a then "-" else flags.plus) ^ if flags.prefix && base <> 10 then "0" ^ String.make 1 kind else "" in
  let padding = String.make (Int.max 0 (width - String.length head - String.length digits)) in
  String.concat ""
    (if flags.left then [ head; digits; padding ' ' ] else if flags.zeros then [ head; padding '0'; digits ] else [ padding ' '; head; digits ])

let limbs a = (numbits a + limb_bits - 1) / limb_bits

let to_bits a =
  let size = abs a in
  String.init (limbs a * (limb_bits / 8)) (fun i -> Char.unsafe_chr (small (bits size (8 * i) 8)))

let of_bits text =
  let rec from start count =
    if count = 1 then of_int (Char.code text.[start])
    else
      let low = count / 2 in
      join (from (start + low) (count - low)) (8 * low) (from start low)
  in
  if text = "" then zero else from 0 (String.length text)
