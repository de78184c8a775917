(* Strings. Bytes has the same representation, and borrows most of this. *)

open Base_prim

type t = string

external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_safe_get"
external set : bytes -> int -> char -> unit = "%bytes_safe_set"
external unsafe_get : string -> int -> char = "%string_unsafe_get"
external unsafe_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external create : int -> bytes = "mlc:bytes_create"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "mlc:bytes_blit"
external unsafe_fill : bytes -> int -> int -> char -> unit = "mlc:bytes_fill"

let empty = ""
let make = repeat
let cat = ( ^ )
let equal (a : t) (b : t) = a = b
let compare (a : t) (b : t) = compare a b
let copy s = slice s 0 (length s)
let of_bytes b = copy (freeze b)
let to_bytes s = thaw (copy s)

let init count f =
  let b = alloc count in
  for i = 0 to count - 1 do
    put b i (f i)
  done;
  freeze b

let sub s start count =
  if outside (length s) start count then invalid_arg "String.sub / Bytes.sub" else slice s start count

let fill b start count c =
  if outside (length (freeze b)) start count then invalid_arg "String.fill / Bytes.fill" else smear b start count c

let blit s from b start count =
  if outside (length s) from count || outside (length (freeze b)) start count then
    invalid_arg "String.blit / Bytes.blit_string"
  else move s from b start count

let concat separator = function
  | [] -> ""
  | first :: others ->
      let gap = length separator in
      let grow total s = if total + gap + length s < 0 then invalid_arg "String.concat" else total + gap + length s in
      let b = alloc (List.fold_left grow (length first) others) in
      let place start s =
        if gap = 1 then put b start (at separator 0) else if gap > 0 then move separator 0 b start gap;
        move s 0 b (start + gap) (length s);
        start + gap + length s
      in
      move first 0 b 0 (length first);
      ignore (List.fold_left place (length first) others);
      freeze b

(* Traversals *)

let iteri (f : int -> char -> unit) s =
  for i = 0 to length s - 1 do
    f i (at s i)
  done

let iter f s = iteri (fun _ c -> f c) s
let mapi f s = init (length s) (fun i -> f i (at s i))
let map f s = init (length s) (fun i -> f (at s i))

let fold_left f first s =
  let stop = length s in
  let rec from i acc = if i = stop then acc else from (i + 1) (f acc (at s i)) in
  from 0 first

let fold_right f s last =
  let rec from i acc = if i < 0 then acc else from (i - 1) (f (at s i) acc) in
  from (length s - 1) last

(* The first index from [i] on whose character fails [p], or the length. *)
let span p s i =
  let stop = length s in
  let rec from i = if i < stop && p (at s i) then from (i + 1) else i in
  from i

let for_all p s = span p s 0 = length s
let exists p s = not (for_all (fun c -> not (p c)) s)

(* Searches. [forward] and [backward] give -1 for a character that is absent. *)

let rec forward s stop i c = if i = stop then -1 else if at s i = c then i else forward s stop (i + 1) c
let rec backward s i c = if i < 0 || at s i = c then i else backward s (i - 1) c
let search who s i c = if i < 0 || i > length s then invalid_arg who else forward s (length s) i c
let search_back who s i c = if i < -1 || i >= length s then invalid_arg who else backward s i c
let found i = if i < 0 then raise Not_found else i
let optional i = if i < 0 then None else Some i
let index s c = found (forward s (length s) 0 c)
let index_opt s c = optional (forward s (length s) 0 c)
let index_from s i c = found (search "String.index_from / Bytes.index_from" s i c)
let index_from_opt s i c = optional (search "String.index_from_opt / Bytes.index_from_opt" s i c)
let rindex s c = found (backward s (length s - 1) c)
let rindex_opt s c = optional (backward s (length s - 1) c)
let rindex_from s i c = found (search_back "String.rindex_from / Bytes.rindex_from" s i c)
let rindex_from_opt s i c = optional (search_back "String.rindex_from_opt / Bytes.rindex_from_opt" s i c)
let contains s c = forward s (length s) 0 c >= 0
let contains_from s i c = search "String.contains_from / Bytes.contains_from" s i c >= 0

let rcontains_from s i c =
  if outside (length s) i 1 then invalid_arg "String.rcontains_from / Bytes.rcontains_from" else backward s i c >= 0

let occurs_at s start part =
  let rec upto i = i < 0 || (at s (start + i) = at part i && upto (i - 1)) in
  length part <= length s && upto (length part - 1)

let starts_with ~prefix s = occurs_at s 0 prefix
let ends_with ~suffix s = occurs_at s (length s - length suffix) suffix

let split_on_char separator s =
  let rec before stop pieces =
    let i = backward s (stop - 1) separator in
    let pieces = slice s (i + 1) (stop - i - 1) :: pieces in
    if i < 0 then pieces else before i pieces
  in
  before (length s) []

(* Transformations *)

let is_blank = function ' ' | '\t' | '\n' | '\012' | '\r' -> true | _ -> false

let trim s =
  let start = span is_blank s 0 in
  let rec back stop = if stop > start && is_blank (at s (stop - 1)) then back (stop - 1) else stop in
  let count = back (length s) - start in
  if count = length s then s else slice s start count

let escaped s = Escape.text ~quote:'"' s

let map_first f s =
  let b = to_bytes s in
  if length s > 0 then put b 0 (f (at s 0));
  freeze b

let uppercase_ascii s = map Char.uppercase_ascii s
let lowercase_ascii s = map Char.lowercase_ascii s
let capitalize_ascii s = map_first Char.uppercase_ascii s
let uncapitalize_ascii s = map_first Char.lowercase_ascii s
let uppercase s = map Char.uppercase s
let lowercase s = map Char.lowercase s
let capitalize s = map_first Char.uppercase s
let uncapitalize s = map_first Char.lowercase s

(* Sequences *)

let rec elements f s i () = if i < length s then Seq.Cons (f i (at s i), elements f s (i + 1)) else Seq.Nil
let to_seq s = elements (fun _ c -> c) s 0
let to_seqi s = elements (fun i c -> (i, c)) s 0

let of_seq chars =
  let store = ref (alloc 64) in
  let add count c =
    if count = length (freeze !store) then begin
      if count = max_bytes () then failwith "Bytes.of_seq: cannot grow bytes";
      let larger = alloc (min (2 * count) (max_bytes ())) in
      move (freeze !store) 0 larger 0 count;
      store := larger
    end;
    put !store count c;
    count + 1
  in
  let count = Seq.fold_left add 0 chars in
  slice (freeze !store) 0 count

(* Binary integers *)

external int32_of_int : int -> int32 = "%int32_of_int"
external int64_of_int32 : int32 -> int64 = "%int64_of_int32"
external or32 : int32 -> int32 -> int32 = "%int32_or"
external lsl32 : int32 -> int -> int32 = "%int32_lsl"

let signed half n = (n lxor half) - half
let get_uint8 s i = code (get s i)
let get_int8 s i = signed 0x80 (get_uint8 s i)
let get_uint16_be s i = (get_uint8 s i lsl 8) lor get_uint8 s (i + 1)
let get_uint16_le s i = (get_uint8 s (i + 1) lsl 8) lor get_uint8 s i
let get_uint16_ne s i = if big_endian () then get_uint16_be s i else get_uint16_le s i
let get_int16_be s i = signed 0x8000 (get_uint16_be s i)
let get_int16_le s i = signed 0x8000 (get_uint16_le s i)
let get_int16_ne s i = signed 0x8000 (get_uint16_ne s i)

let check_span s i size = if outside (length s) i size then invalid_arg "index out of bounds"

(* The four bytes from [top], which is the most significant, by [step]. *)
let quartet s top step =
  let byte k = code (at s (top + (k * step))) in
  or32 (lsl32 (int32_of_int ((byte 0 lsl 8) lor byte 1)) 16) (int32_of_int ((byte 2 lsl 8) lor byte 3))

let octet s top step =
  let half top = int64_of_int32 (quartet s top step) in
  Base_int64.(or64 (lsl64 (half top) 32) (and64 (half (top + (4 * step))) 0xffff_ffffL))

let get_int32_be s i = check_span s i 4; quartet s i 1
let get_int32_le s i = check_span s i 4; quartet s (i + 3) (-1)
let get_int32_ne s i = if big_endian () then get_int32_be s i else get_int32_le s i
let get_int64_be s i = check_span s i 8; octet s i 1
let get_int64_le s i = check_span s i 8; octet s (i + 7) (-1)
let get_int64_ne s i = if big_endian () then get_int64_be s i else get_int64_le s i

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x
let hash x = seeded_hash 0 x
let get_utf_8_uchar s i = Base_prim.magic (Utf.get_8 s i)
let is_valid_utf_8 s = Utf.all_valid Utf.get_8 s
let get_utf_16be_uchar s i = Base_prim.magic (Utf.get_16 0 s i)
let is_valid_utf_16be s = Utf.all_valid (Utf.get_16 0) s
let get_utf_16le_uchar s i = Base_prim.magic (Utf.get_16 1 s i)
let is_valid_utf_16le s = Utf.all_valid (Utf.get_16 1) s
