(* Where ints have 63 bits, a number is one. Elsewhere it is an int64 that holds
   twice its value. Either way it wraps by itself, and has the same signed order. *)
type t

external word_bits : unit -> int = "mlc:word_bits"
external int : t -> int = "%identity"
external of_native : int -> t = "%identity"
external doubled : t -> int64 = "%identity"
external of_doubled : int64 -> t = "%identity"

let native = word_bits () = 64
let uint_size = 63
let of_int64 n = if native then of_native (Int64.to_int n) else of_doubled (Int64.shift_left n 1)
let of_int n = if native then of_native n else of_int64 (Int64.of_int n)
let signed x = if native then Int64.of_int (int x) else Int64.shift_right (doubled x) 1
let to_int64 x = if native then Int64.logand (signed x) Int64.max_int else Int64.shift_right_logical (doubled x) 1

(* The bits that an int can hold. *)
let low_bits x = if native then int x else Int64.to_int (signed x)
let zero = of_int 0
let one = of_int 1
let maxuint31 = of_int64 0x7fff_ffffL
let l_and x y = if native then of_native (int x land int y) else of_doubled (Int64.logand (doubled x) (doubled y))
let l_or x y = if native then of_native (int x lor int y) else of_doubled (Int64.logor (doubled x) (doubled y))
let l_xor x y = if native then of_native (int x lxor int y) else of_doubled (Int64.logxor (doubled x) (doubled y))
let add x y = if native then of_native (int x + int y) else of_doubled (Int64.add (doubled x) (doubled y))
let sub x y = if native then of_native (int x - int y) else of_doubled (Int64.sub (doubled x) (doubled y))
let mul x y = if native then of_native (int x * int y) else of_doubled (Int64.mul (doubled x) (signed y))
let equal x y = if native then int x = int y else doubled x = doubled y
let lts x y = if native then int x < int y else doubled x < doubled y
let les x y = not (lts y x)
let compares x y = if native then compare (int x) (int y) else compare (doubled x) (doubled y)

(* Adding 2^62 turns the unsigned order into the signed one. *)
let biased x = add x (of_int64 0x4000_0000_0000_0000L)
let lt x y = lts (biased x) (biased y)
let le x y = not (lt y x)
let compare x y = compares (biased x) (biased y)
let below x n = les zero x && lts x (of_int n)
let to_int_min x n = if below x n then low_bits x else n

(* These two take a count from 0 to 63. *)
let left x n = if native then of_native (int x lsl n) else of_doubled (Int64.shift_left (doubled x) n)
let right x n = if native then of_native (int x lsr n) else of_int64 (Int64.shift_right_logical (to_int64 x) n)
let l_sl x n = if below n uint_size then left x (low_bits n) else zero
let l_sr x n = if below n uint_size then right x (low_bits n) else zero
let a_sr x n = if below n uint_size then of_int64 (Int64.shift_right (signed x) (low_bits n)) else zero
let addmuldiv n high low = l_or (l_sl high n) (l_sr low (sub (of_int uint_size) n))

let leading_zeros x =
  let rec search x width zeros =
    if width = 0 then zeros
    else if equal (right x (uint_size - width)) zero then search (left x width) (width / 2) (zeros + width)
    else search x (width / 2) zeros
  in
  search x 32 0

let head0 x = of_int (leading_zeros x)
let tail0 x = of_int (if equal x zero then uint_size else uint_size - 1 - leading_zeros (l_and x (sub zero x)))
let div x y = if equal y zero then zero else of_int64 (Int64.div (to_int64 x) (to_int64 y))
let divs x y = if equal y zero then zero else of_int64 (Int64.div (signed x) (signed y))
let rem x y = sub x (mul (div x y) y)
let rems x y = sub x (mul (divs x y) y)

let diveucl x y =
  let q = div x y in
  (q, sub x (mul q y))

(* Pairs are worked on as int64s, in digits of 32 bits. *)
let upper n = Int64.shift_right_logical n 32
let lower n = Int64.logand n 0xffff_ffffL

let mulc x y =
  let a = to_int64 x and b = to_int64 y in
  let ( + ) = Int64.add and ( * ) = Int64.mul in
  (* The upper digits have 31 bits, so this sum stays below 2^64. *)
  let middle = (upper a * lower b) + (lower a * upper b) + upper (lower a * lower b) in
  (of_int64 ((2L * upper a * upper b) + Int64.shift_right_logical middle 31), mul x y)

(* Divides [rest] * 2^width + [digit] by [d], where rest < d, 2^62 <= d and width <= 32.
   The guess from the top 32 bits of [d] is too great by at most 2 (Knuth, section 4.3.1). *)
let divide_step rest digit width d =
  let ( + ) = Int64.add and ( - ) = Int64.sub and ( * ) = Int64.mul and ( lsl ) = Int64.shift_left in
  let top = Int64.shift_right d 31 and bottom = Int64.logand d 0x7fff_ffffL in
  let dividend = (rest lsl Int.sub width 31) + Int64.shift_right digit 31 in
  let q = Int64.unsigned_div dividend top in
  let have = ((dividend - (q * top)) lsl 31) + Int64.logand digit 0x7fff_ffffL in
  let rec settle q r = if r < 0L then settle (q - 1L) (r + d) else (q, r) in
  if Int64.unsigned_compare have (q * bottom) >= 0 then (q, have - (q * bottom)) else settle (q - 1L) (have - (q * bottom) + d)

let div21 high low d =
  if le d high then (zero, zero)
  else
    let shift = leading_zeros d in
    let high = to_int64 (addmuldiv (of_int shift) high low) and low = to_int64 (left low shift) in
    let d = to_int64 (left d shift) in
    let q1, rest = divide_step high (upper low) 31 d in
    let q0, rest = divide_step rest (lower low) 32 d in
    (of_int64 (Int64.add (Int64.shift_left q1 32) q0), right (of_int64 rest) shift)

type 'a carry = C0 of 'a | C1 of 'a

let carrying wrapped x = if wrapped then C1 x else C0 x

let addc x y =
  let sum = add x y in
  carrying (lt sum x) sum

let addcarryc x y =
  let sum = add (add x y) one in
  carrying (le sum x) sum

let subc x y = carrying (lt x y) (sub x y)
let subcarryc x y = carrying (le x y) (sub (sub x y) one)

let to_int2 x =
  let part x = if le x (of_int max_int) then low_bits x else failwith "Uint63.to_int2" in
  (part (right x 31), part (l_and x maxuint31))

let of_float f = of_int64 (Int64.of_float f)
let to_float x = Int64.to_float (to_int64 x)
let to_string x = Int64.to_string (to_int64 x)
let hash x = Hashtbl.hash (to_int64 x)
