(* OCaml 5.3's Out_channel. *)

open struct
  let inner : out_channel -> Base_io.out_channel = Base_prim.magic
  let closing channel f = Fun.protect (fun () -> f channel) ~finally:(fun () -> close_out_noerr channel)
end

type t = out_channel

type nonrec open_flag = open_flag =
  | Open_rdonly | Open_wronly | Open_append | Open_creat | Open_trunc | Open_excl | Open_binary | Open_text | Open_nonblock

let open_bin = open_out_bin
let open_text = open_out
let open_gen = open_out_gen
let close = close_out
let close_noerr = close_out_noerr
let with_open_gen flags permissions path f = closing (open_gen flags permissions path) f
let with_open_bin path f = closing (open_bin path) f
let with_open_text = with_open_bin
let seek = LargeFile.seek_out
let pos = LargeFile.pos_out
let length = LargeFile.out_channel_length
let set_binary_mode = set_binary_mode_out
let is_binary_mode (_ : t) = true
let isatty channel = Linux.is_terminal (inner channel).target
let is_buffered channel = not (inner channel).eager
let set_buffered channel buffered = Base_io.set_eager (inner channel) (not buffered)
let stdout = stdout
let stderr = stderr
let output_char = output_char
let output_byte = output_byte
let output_string = output_string
let output_bytes = output_bytes
let output = output
let output_substring = output_substring
let flush = flush
let flush_all = flush_all

let rec output_bigarray channel (a : (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t) start count =
  let put b start count = output channel b start count; count in
  let taken = View.write_by put (View.holding "output_bigarray" a start count) start count in
  if taken < count then output_bigarray channel a (start + taken) (count - taken)
