(* OCaml 5.3's In_channel. *)

open struct
  let inner : in_channel -> Base_io.in_channel = Base_prim.magic
  let closing channel f = Fun.protect (fun () -> f channel) ~finally:(fun () -> close_in_noerr channel)
  let or_none read channel = match read channel with x -> Some x | exception End_of_file -> None
end

type t = in_channel

type nonrec open_flag = open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock

let open_bin = open_in_bin
let open_text = open_in
let open_gen = open_in_gen
let close = close_in
let close_noerr = close_in_noerr
let with_open_gen flags permissions path f = closing (open_gen flags permissions path) f
let with_open_bin path f = closing (open_bin path) f
let with_open_text = with_open_bin
let seek = LargeFile.seek_in
let pos = LargeFile.pos_in
let length = LargeFile.in_channel_length
let set_binary_mode = set_binary_mode_in
let is_binary_mode (_ : t) = true
let isatty channel = Linux.is_terminal (inner channel).source
let stdin = stdin
let input = input
let input_char channel = or_none input_char channel
let input_byte channel = or_none input_byte channel
let input_line channel = or_none input_line channel
let really_input channel b start count = or_none (fun c -> really_input c b start count) channel
let really_input_string channel count = or_none (fun c -> really_input_string c count) channel
let rec fold_lines f acc channel = match input_line channel with Some line -> fold_lines f (f acc line) channel | None -> acc
let input_lines channel = List.rev (fold_lines (fun lines line -> line :: lines) [] channel)

let input_all channel =
  let text = Buffer.create 4096 and b = Bytes.create 4096 in
  let rec drain () =
    match input channel b 0 (Bytes.length b) with
    | 0 -> Buffer.contents text
    | count ->
        Buffer.add_subbytes text b 0 count;
        drain ()
  in
  drain ()

let input_bigarray channel (a : (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t) start count =
  View.read_by (input channel) (View.holding "input_bigarray" a start count) start count

let rec really_input_bigarray channel a start count =
  ignore (View.holding "really_input_bigarray" a start count);
  if count = 0 then Some ()
  else match input_bigarray channel a start count with 0 -> None | got -> really_input_bigarray channel a (start + got) (count - got)
