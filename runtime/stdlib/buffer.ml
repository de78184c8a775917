(* Strings that grow at the end, in a store that doubles when it is full. *)

open Base_prim

(* [capacity] is the length of [store], which is slower to read from there. *)
type t = { mutable store : bytes; mutable used : int; mutable capacity : int; first_store : bytes }

let create hint =
  let capacity = if hint < 1 then 1 else if hint > max_bytes () then max_bytes () else hint in
  let store = alloc capacity in
  { store; used = 0; capacity; first_store = store }

let length b = b.used
let contents b = slice (freeze b.store) 0 b.used
let to_bytes b = thaw (contents b)
let sub b start count = if outside b.used start count then invalid_arg "Buffer.sub" else slice (freeze b.store) start count
let nth b i = if i < 0 || i >= b.used then invalid_arg "Buffer.nth" else at (freeze b.store) i
let output_buffer channel b = output channel b.store 0 b.used

let blit b from target start count =
  if outside b.used from count || outside (Bytes.length target) start count then invalid_arg "Buffer.blit"
  else move (freeze b.store) from target start count

let clear b = b.used <- 0
let truncate b count = if count < 0 || count > b.used then invalid_arg "Buffer.truncate" else b.used <- count

let adopt b store =
  b.store <- store;
  b.capacity <- Bytes.length store

let reset b =
  clear b;
  adopt b b.first_store

let[@inline never] grow b extra =
  if extra > max_bytes () - b.used then failwith "Buffer.add: cannot grow buffer";
  let store = alloc (Int.min (max_bytes ()) (Int.max (2 * b.capacity) (b.used + extra))) in
  move (freeze b.store) 0 store 0 b.used;
  adopt b store

(* Lengthens the buffer by [count] bytes, and tells where they start. *)
let[@inline] claim b count =
  let start = b.used in
  if start + count > b.capacity then grow b count;
  b.used <- start + count;
  start

let add_char b c =
  let i = claim b 1 in
  put b.store i c

let append b s from count =
  let start = claim b count in
  move s from b.store start count

let add_string b s = append b s 0 (String.length s)
let add_bytes b bytes = add_string b (freeze bytes)
let add_buffer b other = append b (freeze other.store) 0 other.used

let add_substring b s from count =
  if outside (String.length s) from count then invalid_arg "Buffer.add_substring/add_subbytes" else append b s from count

let add_subbytes b bytes from count = add_substring b (freeze bytes) from count

(* What was read before the end of the file stays in the buffer. *)
let add_channel b channel count =
  if count < 0 || count > max_bytes () then invalid_arg "Buffer.add_channel";
  if b.used + count > b.capacity then grow b count;
  let stop = b.used + count in
  while b.used < stop do
    match input channel b.store b.used (stop - b.used) with 0 -> raise End_of_file | got -> b.used <- b.used + got
  done

(* Variables *)

let in_name = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> true | _ -> false

(* The name that follows a dollar sign at [start], and the index after it. *)
let variable s start =
  let char i = if i < String.length s then s.[i] else raise Not_found in
  let rec bracketed closing i depth =
    if char i = closing && depth = 0 then (slice s (start + 1) (i - start - 1), i + 1)
    else bracketed closing (i + 1) (if s.[i] = closing then depth - 1 else if s.[i] = s.[start] then depth + 1 else depth)
  in
  let rec bare i = if i < String.length s && in_name s.[i] then bare (i + 1) else (slice s start (i - start), i) in
  match char start with '(' -> bracketed ')' (start + 1) 0 | '{' -> bracketed '}' (start + 1) 0 | _ -> bare (start + 1)

let add_substitute b lookup s =
  let rec from i =
    if i < String.length s then
      match s.[i] with
      | '$' ->
          let name, next = variable s (i + 1) in
          add_string b (lookup name);
          from next
      | '\\' when i + 1 < String.length s ->
          if s.[i + 1] <> '$' then add_char b '\\';
          add_char b s.[i + 1];
          from (i + 2)
      | c ->
          add_char b c;
          from (i + 1)
  in
  from 0

(* Sequences *)

let to_seqi b = Seq.unfold (fun i -> if i < b.used then Some ((i, nth b i), i + 1) else None) 0
let to_seq b = Seq.map snd (to_seqi b)
let add_seq b chars = Seq.iter (add_char b) chars

let of_seq chars =
  let b = create 32 in
  add_seq b chars;
  b

(* Binary integers and Unicode *)

let add_with set size b n =
  let start = claim b size in
  set b.store start n

let add_uint8 b n = add_char b (chr (n land 255))
let add_int8 = add_uint8
let add_int16_be b n = add_with Bytes.set_int16_be 2 b n
let add_int16_le b n = add_with Bytes.set_int16_le 2 b n
let add_int16_ne b n = add_with Bytes.set_int16_ne 2 b n
let add_int32_be b n = add_with Bytes.set_int32_be 4 b n
let add_int32_le b n = add_with Bytes.set_int32_le 4 b n
let add_int32_ne b n = add_with Bytes.set_int32_ne 4 b n
let add_int64_be b n = add_with Bytes.set_int64_be 8 b n
let add_int64_le b n = add_with Bytes.set_int64_le 8 b n
let add_int64_ne b n = add_with Bytes.set_int64_ne 8 b n
let add_uint16_be = add_int16_be
let add_uint16_le = add_int16_le
let add_uint16_ne = add_int16_ne

let add_utf_8_uchar b u =
  let n = Uchar.to_int u in
  let trailing = if n < 0x80 then 0 else if n < 0x800 then 1 else if n < 0x10000 then 2 else 3 in
  add_uint8 b (if trailing = 0 then n else (0xFF80 lsr trailing) lor (n lsr (6 * trailing)));
  for i = trailing - 1 downto 0 do
    add_uint8 b (0x80 lor ((n lsr (6 * i)) land 0x3F))
  done

let add_utf_16 add_unit b u =
  let n = Uchar.to_int u in
  if n >= 0x10000 then add_unit b (0xD800 + ((n - 0x10000) lsr 10));
  add_unit b (if n >= 0x10000 then 0xDC00 + (n land 0x3FF) else n)

let add_utf_16be_uchar b u = add_utf_16 add_int16_be b u
let add_utf_16le_uchar b u = add_utf_16 add_int16_le b u
