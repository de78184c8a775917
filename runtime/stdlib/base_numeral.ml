(* Integers to text and back. Widths other than int's go through int64. *)

open Base_ops
open Base_prim
open Base_int64

(* Digits are taken from the negated number, since min_int has no opposite. *)
let of_int n =
  let negated = if n < 0 then n else -n in
  let rec width m w = if m > -10 then w else width (m / 10) (w + 1) in
  let size = width negated (if n < 0 then 2 else 1) in
  let b = alloc size in
  let rec write m i =
    let rest = m / 10 in
    put b i (chr (code '0' + (rest * 10) - m));
    if rest <> 0 then write rest (i - 1)
  in
  put b 0 '-';
  write negated (size - 1);
  freeze b

(* [text], and then n in nine digits. *)
let with_nine_digits text n =
  let b = alloc (length text + 9) and n = ref n in
  move text 0 b 0 (length text);
  for i = length text + 8 downto length text do
    let rest = !n / 10 in
    put b i (chr (code '0' + !n - (rest * 10)));
    n := rest
  done;
  freeze b

(* upper * 10^9 + lower, where neither is negative. *)
let of_billions upper lower = if upper = 0 then of_int lower else with_nine_digits (of_int upper) lower

let digit d = at "0123456789abcdef" d

(* [n], taken as unsigned, in an even base up to 16. *)
let of_unsigned base n =
  let b = alloc 64 in
  let rec write n i =
    let rest = if base = 16 then lsr64 n 4 else lsr64 n 1 /% widen (base / 2) in
    put b i (digit (narrow (n -% (rest *% widen base))));
    if rest = 0L then slice (freeze b) i (64 - i) else write rest (i - 1)
  in
  write n 63

let rec of_int64 n =
  if widen (narrow n) = n then of_int (narrow n)
  else
    let upper = n /% 1_000_000_000L in
    let lower = narrow (n -% (upper *% 1_000_000_000L)) in
    with_nine_digits (of_int64 upper) (if lower < 0 then -lower else lower)

(* The value of a hexadecimal digit, and 16 for any other character. *)
let digit_value c =
  match c with
  | '0' .. '9' -> code c - code '0'
  | 'a' .. 'f' -> code c - code 'a' + 10
  | 'A' .. 'F' -> code c - code 'A' + 10
  | _ -> 16

(* The base that the prefix at [i] asks for, or 0 if there is none. *)
let prefix_base s i =
  if i + 1 < length s && at s i = '0' then
    match at s (i + 1) with
    | 'x' | 'X' -> 16
    | 'u' | 'U' -> 10
    | 'o' | 'O' -> 8
    | 'b' | 'B' -> 2
    | _ -> 0
  else 0

(* The unsigned number that fills [s] from [first] on. *)
let magnitude who s first base =
  if first >= length s || at s first = '_' then failwith who;
  let n = ref 0L in
  for i = first to length s - 1 do
    if at s i <> '_' then begin
      let d = digit_value (at s i) in
      if d >= base then failwith who;
      if lsr64 !n 59 <> 0L then begin
        let low_half = (and64 !n 0xFFFF_FFFFL *% widen base) +% widen d in
        if lsr64 ((lsr64 !n 32 *% widen base) +% lsr64 low_half 32) 32 <> 0L then failwith who
      end;
      n := (!n *% widen base) +% widen d
    end
  done;
  !n

(* Reads an integer of [bits] bits, or fails with the message [who]. A numeral
   with a prefix may fill the sign bit too. *)
let parse who bits s =
  let negative = length s > 0 && at s 0 = '-' in
  let start = if negative || (length s > 0 && at s 0 = '+') then 1 else 0 in
  let base = prefix_base s start in
  let n = if base = 0 then magnitude who s start 10 else magnitude who s (start + 2) base in
  let half = lsl64 1L (bits - 1) in
  let largest = if base <> 0 then half +% half -% 1L else if negative then half else half -% 1L in
  if below largest n then failwith who;
  if negative then 0L -% n else n

(* Plain decimal numerals that fit any int are by far the commonest input. *)
let to_int s =
  let rec short i n =
    if i = length s then n
    else match at s i with '0' .. '9' as c when n < 107_374_182 -> short (i + 1) ((n * 10) + code c - code '0') | _ -> -1
  in
  let start = if length s > 0 && at s 0 = '-' then 1 else 0 in
  let n = if length s > start then short start 0 else -1 in
  if n < 0 then narrow (parse "int_of_string" (word_bits () - 1) s) else if start = 0 then n else -n
