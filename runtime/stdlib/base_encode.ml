(* Writing a value in the format of Base_wire. *)

open Base_ops
open Base_prim
open Base_int64
open Base_graph
open Base_wire

external boxed_bits : value -> int = "mlc:boxed_bits"
external integer_length : value -> int = "mlc:integer_length"
external integer_slice : value -> int -> int -> int = "mlc:integer_slice"
external integer_compare : value -> value -> int = "mlc:integer_compare"
external int64_of_int32 : int32 -> int64 = "%int64_of_int32"
external int32_of_int64 : int64 -> int32 = "%int64_to_int32"
external float_count : value -> int = "mlc:array_length:3"
external float_at : value -> int -> float = "mlc:array_unsafe_get:3"
external bytes_length : bytes -> int = "%bytes_length"

(* The output lies in pieces, since it may be longer than any string. *)
type writer = {
  mutable full : (bytes * int) list; (* the latest first *)
  mutable piece : bytes;
  mutable used : int;
  mutable words32 : int;
  mutable words64 : int;
  portable : bool;
}

let largest_piece = 0x100000

let[@inline never] next_piece w count =
  let size = if bytes_length w.piece < largest_piece then 2 * bytes_length w.piece else largest_piece in
  w.full <- (w.piece, w.used) :: w.full;
  w.piece <- alloc (if count > size then count else size);
  w.used <- 0

(* Takes the next [count] bytes of the piece, and gives the place of the first. *)
let take w count =
  if count > bytes_length w.piece - w.used then next_piece w count;
  let start = w.used in
  w.used <- start + count;
  start

let byte w n =
  let i = take w 1 in
  put w.piece i (chr (n land 255))

let number w width n =
  let start = take w width and rest = ref n in
  for i = width - 1 downto 0 do
    put w.piece (start + i) (chr (!rest land 255));
    rest := !rest asr 8
  done

let coded w code width n =
  byte w code;
  number w width n

let text w s =
  let start = take w (length s) in
  move s 0 w.piece start (length s)

let[@inline] wide w width big n =
  let start = take w width in
  for i = 0 to width - 1 do
    put w.piece (start + if big then width - 1 - i else i) (chr (narrow (lsr64 n (8 * i)) land 255))
  done

let fits32 n = (n lsr 16) lsr 16 = 0

let occupies w words32 words64 =
  w.words32 <- w.words32 + 1 + words32;
  w.words64 <- w.words64 + 1 + words64

let unportable w what = if w.portable then failwith ("output_value: " ^ what ^ " cannot be read back on 32-bit platform")
let most_words32 = 0x3FFFFF

let integer w n =
  if n >= 0 && n < 64 then byte w (small_int + n)
  else if n >= -128 && n < 128 then coded w int8 1 n
  else if n >= -32768 && n < 32768 then coded w int16 2 n
  else if n >= -0x40000000 && n <= 0x3FFFFFFF then coded w int32 4 n
  else begin
    unportable w "integer";
    coded w int64 8 n
  end

let counted w code8 code32 code64 n =
  if n < 256 then coded w code8 1 n else if fits32 n then coded w code32 4 n else coded w code64 8 n

let string w s =
  let n = length s in
  if n >= 4 * most_words32 then unportable w "string";
  if n < 32 then byte w (small_string + n) else counted w string8 string32 string64 n;
  text w s;
  occupies w ((n / 4) + 1) ((n / 8) + 1)

let floats w v =
  let n = float_count v in
  if 2 * n > most_words32 then unportable w "float array";
  if big_endian () then counted w floats8_big floats32_big floats64_big n
  else counted w floats8_little floats32_little floats64_little n;
  for i = 0 to n - 1 do
    wide w 8 (big_endian ()) (bits_of_float (float_at v i))
  done;
  occupies w (2 * n) n

let block w tag size =
  if tag < 16 && size < 8 then byte w (small_block + tag + (16 * size))
  else if size <= most_words32 then begin
    coded w block32 3 (size lsl 2);
    byte w tag
  end
  else begin
    unportable w "array";
    coded w block64 8 ((size lsl 10) + tag)
  end

(* As Zarith has it: a sign, a length, and the magnitude in whole words, the low byte first. *)
let big_integer w z =
  let word = word_bits () / 8 and negative = integer_compare z (repr 0) < 0 in
  let count = (integer_length z + word_bits () - 1) / word_bits () * word in
  let size32 = 4 + count and size64 = 8 + ((count + 7) land -8) in
  byte w custom_sized;
  text w "_z\000";
  number w 4 size32;
  number w 8 size64;
  coded w (if negative then 1 else 0) 4 count;
  for i = 0 to count - 1 do
    let part = integer_slice z (8 * i) 8 in
    byte w (if negative then -part else part)
  done;
  occupies w (1 + (size32 / 4)) (1 + (size64 / 8))

let boxed w v bits =
  byte w custom_fixed;
  let n = if bits < 64 then int64_of_int32 (magic v) else magic v and native = bits land 2 <> 0 in
  let short = if native then int64_of_int32 (int32_of_int64 n) = n else bits = 32 in
  text w (if native then if short then "_n\000\001" else "_n\000\002" else if short then "_i\000" else "_j\000");
  wide w (if short then 4 else 8) true n;
  occupies w (if bits = 64 then 3 else 2) 2

(* Set where bigarrays are linked. *)
let view : (writer -> value -> unit) ref = ref (fun _ _ -> ())

(* What the serializer of a custom block has written, and the sizes that it gives. The runtime knows these fields by their order. *)
type custom = { name : string; data : string; fixed : bool; size32 : int; size64 : int }

external custom_write : value -> custom = "mlc:custom_write"

let custom w c =
  if is_int (repr c) then invalid_arg "output_value: abstract value (Custom)";
  byte w (if c.fixed then custom_fixed else custom_sized);
  text w c.name;
  byte w 0;
  if not c.fixed then begin
    number w 4 c.size32;
    number w 8 c.size64
  end;
  text w c.data;
  occupies w (1 + ((c.size32 + 3) / 4)) (1 + ((c.size64 + 7) / 8))

let leaf w v tag =
  if tag = string_tag then string w (magic v)
  else if tag = float_tag then begin
    byte w (if big_endian () then float_big else float_little);
    wide w 8 (big_endian ()) (bits_of_float (magic v));
    occupies w 2 1
  end
  else if tag = floats_tag then floats w v
  else if tag = view_tag then !view w v
  else if tag = abstract_tag then invalid_arg "output_value: abstract value (Abstract)"
  else match boxed_bits v with 0 -> big_integer w v | (32 | 34 | 64 | 66) as bits -> boxed w v bits | _ -> custom w (custom_write v)

(* Writes one item, and answers as [walk] wants. *)
let item w sharing code seen v =
  if is_int v then begin
    integer w (magic v);
    none
  end
  else if tag v <> closure_tag && tag v <= floats_tag && words v = 0 then begin
    block w (if tag v = floats_tag then 0 else tag v) 0;
    none
  end
  else
    let tag = tag v and before = if sharing then meet seen v else none in
    if before <> none then begin
      let back = seen.count - before in
      if back >= 256 && back < 65536 then coded w shared16 2 back else counted w shared8 shared32 shared64 back;
      none
    end
    else if tag >= abstract_tag || tag = view_tag then begin
      leaf w v tag;
      none
    end
    else begin
      block w tag (words v);
      occupies w (words v) (words v);
      if tag = closure_tag then (code w v; 1) else 0
    end

let writer portable size = { full = []; piece = alloc size; used = 0; words32 = 0; words64 = 0; portable }

let no_code (_ : writer) (_ : value) : unit = invalid_arg "output_value: functional value"

(* The length of a value's bytes, and their pieces in order: each is the start of a string. [code] writes a closure's. *)
let pieces ~sharing ~portable ~code v =
  let w = writer portable 256 and seen = nothing_seen () and h = writer portable long_header in
  walk (fun v -> item w sharing code seen v) (repr v);
  let rec gather total later = function [] -> (total, later) | ((_, n) as p) :: earlier -> gather (total + n) (p :: later) earlier in
  let total, data = gather 0 [] ((w.piece, w.used) :: w.full) in
  number h 3 magic_start;
  if fits32 (total lor w.words32 lor w.words64) then begin
    coded h short_magic 4 total;
    number h 4 seen.count;
    number h 4 w.words32;
    number h 4 w.words64
  end
  else begin
    unportable w "object";
    coded h long_magic 4 0;
    number h 8 total;
    number h 8 seen.count;
    number h 8 w.words64
  end;
  (h.used + total, (h.piece, h.used) :: data)

let rec output channel = function
  | [] -> ()
  | (piece, count) :: later ->
      Base_io.write channel (freeze piece) 0 count;
      output channel later

let output_value channel v = output channel (snd (pieces ~sharing:true ~portable:false ~code:no_code v))
