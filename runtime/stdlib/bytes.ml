(* Byte sequences. What only reads one, or builds a new one, is String's. *)

open Base_prim

type t = bytes

external length : bytes -> int = "%bytes_length"
external get : bytes -> int -> char = "%bytes_safe_get"
external set : bytes -> int -> char -> unit = "%bytes_safe_set"
external unsafe_get : bytes -> int -> char = "%bytes_unsafe_get"
external unsafe_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external create : int -> bytes = "mlc:bytes_create"
external unsafe_blit : bytes -> int -> bytes -> int -> int -> unit = "mlc:bytes_blit"
external unsafe_blit_string : string -> int -> bytes -> int -> int -> unit = "mlc:bytes_blit"
external unsafe_fill : bytes -> int -> int -> char -> unit = "mlc:bytes_fill"
external unsafe_to_string : bytes -> string = "%identity"
external unsafe_of_string : string -> bytes = "%identity"
external freeze_all : bytes list -> string list = "%identity"
external thaw_all : string list -> bytes list = "%identity"

let empty = thaw ""
let make count c = thaw (repeat count c)
let init count f = thaw (String.init count f)
let of_string = String.to_bytes
let to_string = String.of_bytes
let copy b = of_string (freeze b)
let sub_string b start count = String.sub (freeze b) start count
let sub b start count = thaw (sub_string b start count)
let fill = String.fill
let blit_string = String.blit

let blit source from target start count =
  if outside (length source) from count || outside (length target) start count then invalid_arg "Bytes.blit"
  else unsafe_blit source from target start count

let extend b left right =
  let add m n = if (m + n) lxor m land ((m + n) lxor n) < 0 then invalid_arg "Bytes.extend" else m + n in
  let result = create (add (add (length b) left) right) in
  let from = if left < 0 then -left else 0 and start = if left < 0 then 0 else left in
  let count = min (length b - from) (length result - start) in
  if count > 0 then unsafe_blit b from result start count;
  result

let cat a b = thaw (freeze a ^ freeze b)
let concat separator parts = thaw (String.concat (freeze separator) (freeze_all parts))
let split_on_char separator b = thaw_all (String.split_on_char separator (freeze b))
let equal a b = String.equal (freeze a) (freeze b)
let compare a b = String.compare (freeze a) (freeze b)
let starts_with ~prefix b = String.starts_with ~prefix:(freeze prefix) (freeze b)
let ends_with ~suffix b = String.ends_with ~suffix:(freeze suffix) (freeze b)

(* String may return its argument, which mutable bytes must not share. *)
let trim b = of_string (String.trim (freeze b))
let escaped b = of_string (String.escaped (freeze b))
let fold_left f first b = String.fold_left f first (freeze b)
let fold_right f b last = String.fold_right f (freeze b) last
let of_seq chars = thaw (String.of_seq chars)
let to_seq b = String.to_seq (freeze b)
let to_seqi b = String.to_seqi (freeze b)
let iter f b = String.iter f (freeze b)
let iteri f b = String.iteri f (freeze b)
let for_all f b = String.for_all f (freeze b)
let exists f b = String.exists f (freeze b)
let map f b = thaw (String.map f (freeze b))
let mapi f b = thaw (String.mapi f (freeze b))
let index b c = String.index (freeze b) c
let index_opt b c = String.index_opt (freeze b) c
let rindex b c = String.rindex (freeze b) c
let rindex_opt b c = String.rindex_opt (freeze b) c
let contains b c = String.contains (freeze b) c
let index_from b i c = String.index_from (freeze b) i c
let index_from_opt b i c = String.index_from_opt (freeze b) i c
let rindex_from b i c = String.rindex_from (freeze b) i c
let rindex_from_opt b i c = String.rindex_from_opt (freeze b) i c
let contains_from b i c = String.contains_from (freeze b) i c
let rcontains_from b i c = String.rcontains_from (freeze b) i c
let uppercase b = thaw (String.uppercase (freeze b))
let uppercase_ascii b = thaw (String.uppercase_ascii (freeze b))
let lowercase b = thaw (String.lowercase (freeze b))
let lowercase_ascii b = thaw (String.lowercase_ascii (freeze b))
let capitalize b = thaw (String.capitalize (freeze b))
let capitalize_ascii b = thaw (String.capitalize_ascii (freeze b))
let uncapitalize b = thaw (String.uncapitalize (freeze b))
let uncapitalize_ascii b = thaw (String.uncapitalize_ascii (freeze b))

(* Binary integers *)

let get_uint8 b i = String.get_uint8 (freeze b) i
let get_int8 b i = String.get_int8 (freeze b) i
let get_uint16_be b i = String.get_uint16_be (freeze b) i
let get_uint16_le b i = String.get_uint16_le (freeze b) i
let get_uint16_ne b i = String.get_uint16_ne (freeze b) i
let get_int16_be b i = String.get_int16_be (freeze b) i
let get_int16_le b i = String.get_int16_le (freeze b) i
let get_int16_ne b i = String.get_int16_ne (freeze b) i
let get_int32_be b i = String.get_int32_be (freeze b) i
let get_int32_le b i = String.get_int32_le (freeze b) i
let get_int32_ne b i = String.get_int32_ne (freeze b) i
let get_int64_be b i = String.get_int64_be (freeze b) i
let get_int64_le b i = String.get_int64_le (freeze b) i
let get_int64_ne b i = String.get_int64_ne (freeze b) i

external int64_of_int32 : int32 -> int64 = "%int64_of_int32"

let set_uint8 b i n = set b i (chr (n land 255))
let set_int8 = set_uint8

let set_wide ~big size b start n =
  if outside (length b) start size then invalid_arg "index out of bounds";
  for i = 0 to size - 1 do
    let byte = Base_int64.(narrow (lsr64 n (8 * i))) land 255 in
    put b (if big then start + size - 1 - i else start + i) (chr byte)
  done

let set_int16_be b i n = set_wide ~big:true 2 b i (Base_int64.widen n)
let set_int16_le b i n = set_wide ~big:false 2 b i (Base_int64.widen n)
let set_int16_ne b i n = set_wide ~big:(big_endian ()) 2 b i (Base_int64.widen n)
let set_uint16_be = set_int16_be
let set_uint16_le = set_int16_le
let set_uint16_ne = set_int16_ne
let set_int32_be b i n = set_wide ~big:true 4 b i (int64_of_int32 n)
let set_int32_le b i n = set_wide ~big:false 4 b i (int64_of_int32 n)
let set_int32_ne b i n = set_wide ~big:(big_endian ()) 4 b i (int64_of_int32 n)
let set_int64_be b i n = set_wide ~big:true 8 b i n
let set_int64_le b i n = set_wide ~big:false 8 b i n
let set_int64_ne b i n = set_wide ~big:(big_endian ()) 8 b i n

(* Since OCaml 4.14 *)

let get_utf_8_uchar b i = String.get_utf_8_uchar (freeze b) i
let set_utf_8_uchar b i u = Utf.set_8 b i (magic u)
let is_valid_utf_8 b = String.is_valid_utf_8 (freeze b)
let get_utf_16be_uchar b i = String.get_utf_16be_uchar (freeze b) i
let set_utf_16be_uchar b i u = Utf.set_16 0 b i (magic u)
let is_valid_utf_16be b = String.is_valid_utf_16be (freeze b)
let get_utf_16le_uchar b i = String.get_utf_16le_uchar (freeze b) i
let set_utf_16le_uchar b i u = Utf.set_16 1 b i (magic u)
let is_valid_utf_16le b = String.is_valid_utf_16le (freeze b)
let unsafe_escape b = thaw (String.escaped (freeze b))
