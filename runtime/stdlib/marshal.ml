(* Values to bytes and back, in OCaml's format. *)

open Base_prim

type extern_flags = No_sharing | Closures | Compat_32

let pieces v flags =
  let code = if List.memq Closures flags then Code_wire.write else Base_encode.no_code in
  Base_encode.pieces ~sharing:(not (List.memq No_sharing flags)) ~portable:(List.memq Compat_32 flags) ~code v

(* Only the program that wrote a closure can read it, so one without this module need not. *)
let () = Base_decode.code_reader.contents <- Code_wire.read

let to_channel (channel : out_channel) v flags = Base_encode.output (magic channel) (snd (pieces v flags))

let store b start pieces =
  let one start (piece, count) =
    move (freeze piece) 0 b start count;
    start + count
  in
  ignore (List.fold_left one start pieces)

let to_bytes v flags =
  let total, pieces = pieces v flags in
  if total > max_bytes () then raise Out_of_memory;
  let b = alloc total in
  store b 0 pieces;
  b

let to_string v flags = freeze (to_bytes v flags)

let to_buffer b start room v flags =
  if outside (length (freeze b)) start room then invalid_arg "Marshal.to_buffer: substring out of bounds";
  let total, pieces = pieces v flags in
  if total > room then failwith "Marshal.to_buffer: buffer overflow";
  store b start pieces;
  total

let from_channel = input_value
let header_size = Base_wire.short_header

let data_size b start =
  let who = "Marshal.data_size" and s = freeze b in
  if outside (length s) start header_size then invalid_arg who;
  let header = Base_decode.header_length who s start in
  header - header_size + Base_decode.data_length who s start header

let total_size b start = header_size + data_size b start

let from_bytes b start =
  let who = "Marshal.from_bytes" and s = freeze b in
  if outside (length s) start header_size || outside (length s) start (total_size b start) then invalid_arg who;
  let header = Base_decode.header_length who s start in
  Base_decode.(value (reader s (start + header) (start + total_size b start) [] 0) (object_count who s start header))

let from_string s start = from_bytes (thaw s) start
