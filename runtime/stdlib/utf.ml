(* UTF-8 and UTF-16, as the Unicode standard defines them. A character is an int here. An ill-formed
   sequence is as long as its longest start that some well-formed one has, and at least a byte. *)

(* The outcome of decoding: a character, how many bytes it took, and whether they were well formed. *)
let valid length u = (u lsl 4) lor (length lsl 1) lor 1
let invalid length = (0xFFFD lsl 4) lor (length lsl 1)
let is_valid d = d land 1 = 1
let length d = (d lsr 1) land 7
let character d = d lsr 4
let length_8 u = if u < 0x80 then 1 else if u < 0x800 then 2 else if u < 0x10000 then 3 else 4
let length_16 u = if u < 0x10000 then 2 else 4

external size : string -> int = "%string_length"
external byte : string -> int -> int = "%string_safe_get"
external set_byte : bytes -> int -> int -> unit = "%bytes_safe_set"

let get_8 s i =
  let first = byte s i in
  let count = if first < 0xE0 then 2 else if first < 0xF0 then 3 else 4 in
  let rec follow u n low high =
    if n = count then valid n u
    else if i + n < size s && byte s (i + n) >= low && byte s (i + n) <= high then follow ((u lsl 6) lor (byte s (i + n) land 63)) (n + 1) 0x80 0xBF
    else invalid n
  in
  if first < 0x80 then valid 1 first
  else if first < 0xC2 || first > 0xF4 then invalid 1
  else follow (first land (0x7F lsr count)) 1 (match first with 0xE0 -> 0xA0 | 0xF0 -> 0x90 | _ -> 0x80) (match first with 0xED -> 0x9F | 0xF4 -> 0x8F | _ -> 0xBF)

(* [high] is the place of a unit's high byte: 0 or 1. *)
let get_16 high s i =
  let unit i = (byte s (i + high) lsl 8) lor byte s (i + 1 - high) in
  ignore (byte s i);
  if i + 1 = size s then invalid 1
  else if unit i land 0xF800 <> 0xD800 then valid 2 (unit i)
  else if unit i >= 0xDC00 then invalid 2
  else if i + 4 > size s then invalid (size s - i)
  else if unit (i + 2) land 0xFC00 <> 0xDC00 then invalid 2
  else valid 4 (0x10000 + ((unit i land 0x3FF) lsl 10) + (unit (i + 2) land 0x3FF))

let all_valid get s =
  let rec from i = i = size s || (let d = get s i in is_valid d && from (i + length d)) in
  from 0

(* Gives how many bytes it has written: none, if there is no room for all. *)
let store b i count nth =
  let s = Base_prim.freeze b in
  if count > size s - i then 0
  else begin
    for n = 0 to count - 1 do
      set_byte b (i + n) (nth n land 255)
    done;
    count
  end

(* As in OCaml, a place past the end is out of bounds for one byte, and has no room for more. *)
let set_8 b i u =
  let count = length_8 u in
  if count = 1 || i < 0 then ignore (byte (Base_prim.freeze b) i);
  store b i count (fun n ->
      let bits = u lsr (6 * (count - 1 - n)) in
      if count = 1 then u else if n = 0 then (0xF00 lsr count) lor bits else 0x80 lor (bits land 63))

let set_16 high b i u =
  let unit n = if u < 0x10000 then u else if n < 2 then 0xD800 + ((u - 0x10000) lsr 10) else 0xDC00 + (u land 0x3FF) in
  ignore (byte (Base_prim.freeze b) i);
  store b i (length_16 u) (fun n -> if n land 1 = high then unit n lsr 8 else unit n)
