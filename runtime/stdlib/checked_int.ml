(* Each function gives the true result or raises. The tests rely on ints that wrap. *)

exception Overflow of string * int * int

type place = string * int * int

external word_bits : unit -> int = "mlc:word_bits"

let overflow (file, line, column) = raise (Overflow (file, line, column))

(* A sum moves away from [a] in the direction of [b], unless it wraps. With a constant [b], one test is left. *)
let add place a b =
  let sum = a + b in
  if if b < 0 then sum > a else sum < a then overflow place else sum

let sub place a b =
  let difference = a - b in
  if if b < 0 then difference < a else difference > a then overflow place else difference

let neg place a = if a = min_int then overflow place else -a
let abs place a = if a < 0 then neg place a else a
let div place a b = if b = -1 then neg place a else a / b

(* Division undoes a product only if it has not wrapped, but for min_int / -1, which wraps too. *)
let large_product place a b = if b = -1 then neg place a else if b = 0 || a * b / b = a then a * b else overflow place

(* Factors from -limit up to limit are too small to need the division. *)
let mul place a b =
  let half = (word_bits () / 2) - 2 in
  let limit = 1 lsl half in
  if ((a + limit) lor (b + limit)) lsr (half + 1) = 0 then a * b else large_product place a b

(* OCaml leaves a shift by a negative count, or by more than an int's bits, unspecified. *)
let shift_left place a count =
  if count >= 0 && count < word_bits () - 1 && (a lsl count) asr count = a then a lsl count
  else if a = 0 && count >= 0 then 0
  else overflow place
