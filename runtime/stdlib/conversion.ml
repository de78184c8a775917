(* One conversion of a format, such as "%-8.3f": its syntax, and the text that
   it makes of a value. The type checker or Format_syntax has seen the format, so it is sound. *)

open Base_prim
open Base_int64

type t = {
  flags : int;
  width : int; (* or [absent] or [starred] *)
  precision : int; (* likewise *)
  size : char; (* 'l', 'L' or 'n' before an integer conversion, or a space *)
  letter : char;
  next : int; (* the index after the letter *)
}

let absent = -1
let starred = -2

(* Flags *)
let left = 1
let zeros = 2
let plus = 4
let space = 8
let alternate = 16
let skipped = 32
let has flag c = c.flags land flag <> 0
let is_integer = function 'd' | 'i' | 'u' | 'x' | 'X' | 'o' -> true | _ -> false

let is_padded c = is_integer c.letter || String.contains "sSbBfFeEgGhH" c.letter

let flag = function '-' -> left | '0' -> zeros | '+' -> plus | ' ' -> space | '#' -> alternate | '_' -> skipped | _ -> 0

(* Reads the conversion that starts at [start], just after a percent sign. *)
let parse format start =
  let i = ref start and flags = ref 0 in
  let[@inline] number default =
    if format.[!i] = '*' then begin
      incr i;
      starred
    end
    else begin
      let n = ref default in
      while format.[!i] >= '0' && format.[!i] <= '9' do
        n := (if !n < 0 then 0 else !n * 10) + code format.[!i] - code '0';
        incr i
      done;
      !n
    end
  in
  while flag format.[!i] <> 0 do
    flags := !flags lor flag format.[!i];
    incr i
  done;
  (* With no width after it, a zero is the width, unless there is a minus too. *)
  let width = number (if !flags land (zeros lor left) = zeros then 0 else absent) and dotted = ref false in
  if format.[!i] = '.' then begin
    dotted := true;
    incr i;
    if format.[!i] = '-' && width = absent then flags := !flags lor left;
    if format.[!i] = '-' || format.[!i] = '+' then incr i
  end;
  let precision = if !dotted then number 0 else absent in
  let flags = !flags and letter = format.[!i] and next = !i + 1 in
  if (letter = 'l' || letter = 'L' || letter = 'n') && next < length format && is_integer format.[next] then
    { flags; width; precision; size = letter; letter = format.[next]; next = next + 1 }
  else
    match letter with
    | 's' | 'S' | 'b' | 'B' ->
        (* Text is never cut: "%.5s" means "%5s". *)
        { flags; width = (if width = absent then precision else width); precision = absent; size = ' '; letter; next }
    | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> { flags; width; precision; size = ' '; letter; next }
    | _ ->
        (* Here a star takes no argument. *)
        { flags; width = (if width = starred then absent else width); precision = absent; size = ' '; letter; next }

(* Nested formats *)

(* Where the "%)" or "%}" starts that closes a nested format open at [i]. *)
let rec closing format i =
  let percent = String.index_from format i '%' in
  let c = parse format (percent + 1) in
  if c.letter = ')' || c.letter = '}' then percent else closing format (after format c)

(* The index after a conversion, and the nested format or set that it opens. *)
and after format c =
  match c.letter with
  | '(' | '{' -> closing format c.next + 2
  | '[' -> String.index_from format (if format.[c.next] = '^' then c.next + 2 else c.next + 1) ']' + 1
  | _ -> c.next

(* The set of "%[...]" that starts at [start], as a predicate. *)
let char_set format start stop =
  let negated = format.[start] = '^' in
  let rec ranges i =
    let after i = if format.[i] = '%' && String.contains "%@" format.[i + 1] then i + 2 else i + 1 in
    if i >= stop then []
    else
      let j = after i in
      if j + 1 < stop && format.[j] = '-' then (format.[j - 1], format.[after (j + 1) - 1]) :: ranges (after (j + 1))
      else (format.[j - 1], format.[j - 1]) :: ranges j
  in
  let ranges = ranges (if negated then start + 1 else start) in
  fun (c : char) -> negated <> List.exists (fun (low, high) -> low <= c && c <= high) ranges

(* The plainest format of the same type as the part from [i] to [stop]. *)
let rec signature format i stop =
  match String.index_from_opt format i '%' with
  | Some percent when percent < stop ->
      let c = parse format (percent + 1) in
      let star n = if n = starred then "%i" else "" in
      let nested () = signature format c.next (closing format c.next) in
      let own =
        match c.letter with
        | 'r' when has skipped c -> "%_r"
        | '(' when has skipped c -> nested ()
        | '%' | '@' | '!' | ',' -> ""
        | _ when has skipped c -> ""
        | 'd' | 'i' | 'u' | 'x' | 'X' | 'o' | 'l' | 'L' | 'n' | 'N' -> if c.size = ' ' then "%i" else "%" ^ repeat 1 c.size ^ "i"
        | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> "%f"
        | 's' | 'S' | '[' -> "%s"
        | 'c' | 'C' -> "%c"
        | 'b' | 'B' -> "%B"
        | 'a' | 't' | 'r' -> "%" ^ repeat 1 c.letter
        | '{' -> "%{" ^ nested () ^ "%}"
        | '(' -> "%(" ^ nested () ^ "%)"
        | _ -> invalid_arg "bad conversion"
      in
      (if has skipped c then own else star c.width ^ star c.precision ^ own) ^ signature format (after format c) stop
  | _ -> ""

(* Text *)

let padded c text =
  let missing = c.width - length text in
  if missing <= 0 then text else if has left c then text ^ repeat missing ' ' else repeat missing ' ' ^ text

let with_zeros count digits = if count > length digits then repeat (count - length digits) '0' ^ digits else digits
let sign c negative = if negative then "-" else if has plus c then "+" else if has space c then " " else ""

(* Zeros that fill the width go between the [prefix] and the [digits]. *)
let number c prefix digits =
  let digits = if has zeros c && not (has left c) then with_zeros (c.width - length prefix) digits else digits in
  padded c (if length prefix = 0 then digits else prefix ^ digits)

let rec grouped digits =
  let head = length digits - 3 in
  if head <= 0 then digits else grouped (slice digits 0 head) ^ "_" ^ slice digits head 3

(* [n] is an integer of [bits] bits, widened with its sign. *)
let integer c bits n =
  let signed = c.letter = 'd' || c.letter = 'i' in
  let base = match c.letter with 'x' | 'X' -> 16 | 'o' -> 8 | _ -> 10 in
  let size = if n >= 0L then n else if signed then 0L -% n else and64 n (lsr64 (-1L) (64 - bits)) in
  let digits = if base = 10 && size >= 0L then Base_numeral.of_int64 size else Base_numeral.of_unsigned base size in
  let digits = if c.letter = 'X' then String.uppercase_ascii digits else digits in
  let prefix, digits =
    if not (has alternate c) || n = 0L then ("", digits)
    else if base = 16 then ("0" ^ repeat 1 c.letter, digits)
    else if base = 8 then ("", "0" ^ digits)
    else ("", grouped digits)
  in
  let prefix = if signed then sign c (n < 0L) else prefix in
  if c.precision = absent then number c prefix digits else padded c (prefix ^ with_zeros c.precision digits)

(* Text with one conversion, which [convert] replaces. *)
let embedded format convert =
  let percent = String.index format '%' in
  let c = parse format (percent + 1) in
  slice format 0 percent ^ convert c ^ slice format c.next (length format - c.next)

(* For the [format] functions of Int32 and its like. *)
let c_integer format bits n = embedded format (fun c -> integer c bits n)

let float c x =
  let size = abs_float x and finite = Base_float.is_finite x and prefix = sign c (Base_float.sign_bit x) in
  let precision default = if c.precision = absent then default else c.precision in
  let case text = if c.letter >= 'a' then text else String.uppercase_ascii text in
  let hexadecimal case =
    let text = case (Base_decimal.hexadecimal c.precision size) in
    if prefix = "" then number c (slice text 0 2) (slice text 2 (length text - 2)) else number c prefix text
  in
  match c.letter with
  | 'F' when not finite -> number c "" (if x <> x then "nan" else if x > 0. then "infinity" else "neg_infinity")
  | 'F' when has alternate c -> hexadecimal (fun text -> text)
  | 'F' -> number c prefix (Base_decimal.as_lexeme (Base_decimal.general (precision 12) size))
  | 'h' | 'H' -> if finite then hexadecimal case else number c prefix (case (if x <> x then "nan" else "infinity"))
  | _ when not finite -> number c prefix (case (if x <> x then "nan" else "inf"))
  | 'f' -> number c prefix (Base_decimal.fixed (precision 6) size)
  | 'e' | 'E' -> number c prefix (case (Base_decimal.scientific (precision 6) size))
  | _ -> number c prefix (case (Base_decimal.general (precision 6) size))

external of_int32 : int32 -> int64 = "%int64_of_int32"
external of_nativeint : nativeint -> int64 = "%int64_of_nativeint"

(* [value] has the type that the conversion asks for. *)
let text c value =
  match c.letter with
  | 's' -> padded c (magic value)
  | 'S' -> padded c ("\"" ^ String.escaped (magic value) ^ "\"")
  | 'c' -> repeat 1 (magic value)
  | 'C' -> "'" ^ Char.escaped (magic value) ^ "'"
  | 'b' | 'B' -> padded c (string_of_bool (magic value))
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> float c (magic value)
  | 'l' | 'L' | 'n' | 'N' -> integer { c with flags = 0; width = absent; precision = absent } (word_bits () - 1) (widen (magic value))
  | '{' -> signature (magic value) 0 (length (magic value))
  | _ -> (
      match c.size with
      | 'l' -> integer c 32 (of_int32 (magic value))
      | 'L' -> integer c 64 (magic value)
      | 'n' -> integer c (word_bits ()) (of_nativeint (magic value))
      | _ -> integer c (word_bits () - 1) (widen (magic value)))
