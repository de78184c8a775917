(* Channels. The runtime buffers output; input is buffered here. *)

open Base_ops
open Base_prim

type sink

external sink_create : int -> sink = "mlc:out_create"
external sink_bytes : sink -> string -> int -> int -> int = "mlc:out_bytes"
external sink_char : sink -> char -> int = "mlc:out_char"
external sink_flush : sink -> int = "mlc:out_flush"
external sink_close : sink -> int = "mlc:out_close"
external sys_open : string -> int -> int -> int = "mlc:sys_open"
external sys_read : int -> bytes -> int -> int -> int = "mlc:sys_read"
external sys_seek : int -> int -> int -> int = "mlc:sys_seek"
external sys_close : int -> int = "mlc:sys_close"

(* Descriptors *)

type open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

let rec linux_flags = function
  | [] -> 0
  | flag :: others ->
      linux_flags others
      lor
      (match flag with
      | Open_rdonly | Open_binary | Open_text -> 0
      | Open_wronly -> 0o1
      | Open_creat -> 0o100
      | Open_excl -> 0o200
      | Open_trunc -> 0o1000
      | Open_append -> 0o2001
      | Open_nonblock -> 0o4000)

let open_descriptor flags permissions path =
  Base_errno.on_path path (fun path -> sys_open path (linux_flags flags) permissions)

(* The descriptor of a closed channel. The system refuses it as it should. *)
let closed = -1
let must status = if status < 0 then Base_errno.fail status
let seek descriptor offset = must (sys_seek descriptor offset 0)

let file_size descriptor =
  let here = Base_errno.check (sys_seek descriptor 0 1) in
  let size = Base_errno.check (sys_seek descriptor 0 2) in
  seek descriptor here;
  size

(* Output *)

type out_channel = { sink : sink; mutable target : int; mutable written : int }

let out_channel_of target = { sink = sink_create target; target; written = 0 }
let stdout = out_channel_of 1
let stderr = out_channel_of 2

(* The files that are open for writing, which must be flushed at exit. *)
let writing : out_channel list ref = ref []

let open_out_gen flags permissions path =
  let channel = out_channel_of (open_descriptor flags permissions path) in
  writing := channel :: !writing;
  channel

let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path
let open_out_bin = open_out
let flush channel = if channel.target <> closed then must (sink_flush channel.sink)

let flush_all () =
  let attempt channel = if channel.target <> closed then ignore (sink_flush channel.sink) in
  let rec each = function
    | [] -> ()
    | channel :: others ->
        attempt channel;
        each others
  in
  each !writing;
  attempt stderr;
  attempt stdout

let write channel s start count =
  must (sink_bytes channel.sink s start count);
  channel.written <- channel.written + count

let output_char channel c =
  must (sink_char channel.sink c);
  channel.written <- channel.written + 1

let output_string channel s = write channel s 0 (length s)
let output_bytes channel b = output_string channel (freeze b)

let output_substring channel s start count =
  if outside (length s) start count then invalid_arg "output_substring";
  write channel s start count

let output channel b start count =
  if outside (length (freeze b)) start count then invalid_arg "output";
  write channel (freeze b) start count

let output_byte channel n = output_char channel (chr (n land 255))

let output_binary_int channel n =
  for i = 3 downto 0 do
    output_byte channel (n asr (8 * i))
  done

let seek_out channel offset =
  flush channel;
  seek channel.target offset;
  channel.written <- offset

let pos_out channel = channel.written
let out_channel_length channel = file_size channel.target

let release channel =
  let rec without = function
    | [] -> []
    | first :: others -> if first == channel then others else first :: without others
  in
  if channel.target <> closed then begin
    channel.target <- closed;
    writing := without !writing;
    must (sink_close channel.sink)
  end

let close_out channel =
  flush channel;
  release channel

let close_out_noerr channel =
  (try flush channel with _ -> ());
  try release channel with _ -> ()

let set_binary_mode_out (_ : out_channel) (_ : bool) = ()

(* Input. The bytes of [window] from [next] to [stop] are read but not yet
   consumed, and [stop] stands for the offset [fetched] of the file. *)

type in_channel = {
  mutable source : int;
  mutable window : bytes;
  mutable next : int;
  mutable stop : int;
  mutable fetched : int;
}

let window_size = 65536
let in_channel_of source = { source; window = thaw ""; next = 0; stop = 0; fetched = 0 }
let stdin = in_channel_of 0
let open_in_gen flags permissions path = in_channel_of (open_descriptor flags permissions path)
let open_in path = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin = open_in

(* Reads more after the unconsumed bytes, which move to the front of a window
   with room to spare. The result is false at the end of the file. *)
let refill channel =
  let old = freeze channel.window and kept = channel.stop - channel.next in
  if kept = length old then begin
    let wanted = if kept = 0 then window_size else 2 * kept in
    channel.window <- alloc (if wanted > max_bytes () && kept < max_bytes () then max_bytes () else wanted)
  end;
  if channel.next > 0 || kept = length old then move old channel.next channel.window 0 kept;
  channel.next <- 0;
  channel.stop <- kept;
  let room = length (freeze channel.window) - kept in
  let count = Base_errno.check (sys_read channel.source channel.window kept room) in
  channel.stop <- kept + count;
  channel.fetched <- channel.fetched + count;
  count > 0

let input_char channel =
  if channel.next = channel.stop && not (refill channel) then raise End_of_file;
  let i = channel.next in
  channel.next <- i + 1;
  at (freeze channel.window) i

let input_byte channel = code (input_char channel)

let input_binary_int channel =
  let n = ref ((input_byte channel lxor 128) - 128) in
  for _ = 1 to 3 do
    n := (!n lsl 8) lor input_byte channel
  done;
  !n

let input_line channel =
  let take count skipped =
    let line = slice (freeze channel.window) channel.next count in
    channel.next <- channel.next + count + skipped;
    line
  in
  let rec scan window i stop =
    if i < stop then if at window i = '\n' then take (i - channel.next) 1 else scan window (i + 1) stop
    else
      let seen = i - channel.next in
      if refill channel then scan (freeze channel.window) seen channel.stop
      else if seen > 0 then take seen 0
      else raise End_of_file
  in
  scan (freeze channel.window) channel.next channel.stop

let read channel b start wanted =
  if channel.next = channel.stop && wanted > 0 then ignore (refill channel);
  let ready = channel.stop - channel.next in
  let count = if wanted < ready then wanted else ready in
  move (freeze channel.window) channel.next b start count;
  channel.next <- channel.next + count;
  count

let input channel b start count =
  if outside (length (freeze b)) start count then invalid_arg "input";
  read channel b start count

let rec unsafe_really_input channel b start count =
  if count > 0 then
    match read channel b start count with
    | 0 -> raise End_of_file
    | got -> unsafe_really_input channel b (start + got) (count - got)

let really_input channel b start count =
  if outside (length (freeze b)) start count then invalid_arg "really_input";
  unsafe_really_input channel b start count

let really_input_string channel count =
  let b = alloc count in
  unsafe_really_input channel b 0 count;
  freeze b

let seek_in channel offset =
  let back = channel.fetched - offset in
  if back >= 0 && back <= channel.stop && channel.source <> closed then channel.next <- channel.stop - back
  else begin
    seek channel.source offset;
    channel.fetched <- offset;
    channel.next <- 0;
    channel.stop <- 0
  end

let pos_in channel = channel.fetched - (channel.stop - channel.next)
let in_channel_length channel = file_size channel.source

let close_in channel =
  let source = channel.source in
  channel.source <- closed;
  channel.next <- channel.stop;
  if source <> closed then must (sys_close source)

let close_in_noerr channel = try close_in channel with _ -> ()
let set_binary_mode_in (_ : in_channel) (_ : bool) = ()
