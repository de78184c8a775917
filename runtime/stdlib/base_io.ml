(* Channels. The runtime buffers output; input is buffered here. *)

open Base_ops
open Base_prim
open Base_int64

type sink

external sink_create : int -> sink = "mlc:out_create"
external sink_bytes : sink -> string -> int -> int -> int = "mlc:out_bytes"
external sink_char : sink -> char -> int = "mlc:out_char"
external sink_flush : sink -> int = "mlc:out_flush"
external sink_close : sink -> int = "mlc:out_close"
external sys_open : string -> int -> int -> int = "mlc:sys_open"
external sys_read : int -> bytes -> int -> int -> int = "mlc:sys_read"
external sys_seek : int -> bytes -> int -> int = "mlc:sys_seek64"
external sys_close : int -> int = "mlc:sys_close"

(* A channel has the tag of objects, so it is compared and hashed by its second field alone.
   Its first is a sink, for which Marshal refuses it. *)

external set_tag : 'a -> int -> unit = "mlc:set_tag"

let channels = ref 0

let next_id () =
  incr channels;
  !channels

let identified channel =
  set_tag channel 248;
  channel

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

(* No command inherits a channel's file. *)
let close_on_exec = 0o2000000

let open_descriptor flags permissions path =
  Base_errno.on_path path (fun path -> sys_open path (linux_flags flags lor close_on_exec) permissions)

(* The descriptor of a closed channel. The system refuses it as it should. *)
let closed = -1
let must status = if status < 0 then Base_errno.fail status

(* Offsets have 64 bits on every target. *)

let from_start = 0
let from_here = 1
let from_end = 2

(* Gives the new offset, or -errno. *)
let try_seek descriptor offset whence =
  let place = alloc 8 and index i = if big_endian () then 7 - i else i in
  for i = 0 to 7 do
    put place (index i) (chr (narrow (lsr64 offset (8 * i)) land 255))
  done;
  let status = sys_seek descriptor place whence and reached = ref 0L in
  for i = 7 downto 0 do
    reached := or64 (lsl64 !reached 8) (widen (code (at (freeze place) (index i))))
  done;
  if status < 0 then widen status else !reached

let seek descriptor offset whence =
  let reached = try_seek descriptor offset whence in
  if reached < 0L then Base_errno.fail (narrow reached) else reached

(* In OCaml the offset -1 stands for "unknown". A channel on a pipe or a terminal counts from there,
   and a seek to it succeeds without moving in the file. *)
let unknown = -1L

let current_offset descriptor =
  let here = try_seek descriptor 0L from_here in
  if here < 0L then unknown else here

let move_to descriptor offset = if offset <> unknown || descriptor = closed then ignore (seek descriptor offset from_start)

let file_size descriptor =
  let here = seek descriptor 0L from_here in
  let size = seek descriptor 0L from_end in
  move_to descriptor here;
  size

(* For the functions outside LargeFile. *)
let small offset = if widen (narrow offset) = offset then narrow offset else Base_errno.fail Base_errno.too_large

(* Output. The position is [origin] + [written], so that counting a byte needs no boxed number. *)

type out_channel = { sink : sink; id : int; mutable target : int; mutable origin : int64; mutable written : int; mutable eager : bool }

let out_channel_of target = identified { sink = sink_create target; id = next_id (); target; origin = current_offset target; written = 0; eager = false }
let stdout = out_channel_of 1
let stderr = out_channel_of 2

(* The files that are open for writing, which must be flushed at exit. *)
let writing : out_channel list ref = ref []

let open_out_descriptor descriptor =
  let channel = out_channel_of descriptor in
  writing := channel :: !writing;
  channel

let open_out_gen flags permissions path = open_out_descriptor (open_descriptor flags permissions path)
let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path
let open_out_bin = open_out
let flush channel = if channel.target <> closed then must (sink_flush channel.sink)

(* The oldest first, which shows where two channels share a file. *)
let flush_all () =
  let attempt channel = if channel.target <> closed then ignore (sink_flush channel.sink) in
  let rec each = function
    | [] -> ()
    | channel :: others ->
        each others;
        attempt channel
  in
  attempt stdout;
  attempt stderr;
  each !writing

let large_pos_out channel = channel.origin +% widen channel.written

(* Far enough below max_int that no string's length makes it overflow. *)
let most_written = 0x1000_0000

(* An eager channel counts from that limit, so that each write comes here to be flushed, and no other pays for a test. *)
let[@inline never] count_from channel position =
  channel.written <- (if channel.eager then most_written else 0);
  channel.origin <- position -% widen channel.written;
  if channel.eager then flush channel

let set_eager channel eager =
  channel.eager <- eager;
  count_from channel (large_pos_out channel)

let[@inline] count_written channel count =
  channel.written <- channel.written + count;
  if channel.written > most_written then count_from channel (large_pos_out channel)

let write channel s start count =
  must (sink_bytes channel.sink s start count);
  count_written channel count

let output_char channel c =
  must (sink_char channel.sink c);
  count_written channel 1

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

let large_seek_out channel offset =
  flush channel;
  move_to channel.target offset;
  count_from channel offset

let large_out_channel_length channel = file_size channel.target
let seek_out channel offset = large_seek_out channel (widen offset)
let pos_out channel = small (large_pos_out channel)
let out_channel_length channel = small (large_out_channel_length channel)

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
  any_sink : sink;
  in_id : int;
  mutable source : int;
  mutable window : bytes;
  mutable next : int;
  mutable stop : int;
  mutable fetched : int64;
}

let window_size = 65536
let in_channel_of source = identified { any_sink = stdout.sink; in_id = next_id (); source; window = thaw ""; next = 0; stop = 0; fetched = current_offset source }
let stdin = in_channel_of 0
let open_in_gen flags permissions path = in_channel_of (open_descriptor flags permissions path)
let open_in path = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin = open_in

(* Lets the handlers of signals run, whatever they do to the channel. *)
let attend () = !Base_pending.signals ()

(* Reads more after the unconsumed bytes, which move to the front of a window
   with room to spare. The result is false at the end of the file. *)
let rec refill channel =
  if channel.source = closed then Base_errno.fail Base_errno.bad_descriptor;
  let old = freeze channel.window and kept = channel.stop - channel.next in
  if kept = length old then begin
    let wanted = if kept = 0 then window_size else 2 * kept in
    channel.window <- alloc (if wanted > max_bytes () && kept < max_bytes () then max_bytes () else wanted)
  end;
  if channel.next > 0 || kept = length old then move old channel.next channel.window 0 kept;
  channel.next <- 0;
  channel.stop <- kept;
  let room = length (freeze channel.window) - kept in
  let count = sys_read channel.source channel.window kept room in
  if count = Base_errno.interrupted then begin
    attend ();
    channel.stop - channel.next > kept || refill channel
  end
  else begin
    channel.stop <- kept + Base_errno.check count;
    channel.fetched <- channel.fetched +% widen count;
    count > 0
  end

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
      if refill channel then scan (freeze channel.window) (channel.next + seen) channel.stop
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

let large_seek_in channel offset =
  let back = channel.fetched -% offset in
  if back >= 0L && back <= widen channel.stop && channel.source <> closed then channel.next <- channel.stop - narrow back
  else begin
    move_to channel.source offset;
    channel.fetched <- offset;
    channel.next <- 0;
    channel.stop <- 0
  end

let large_pos_in channel = channel.fetched -% widen (channel.stop - channel.next)
let large_in_channel_length channel = file_size channel.source
let seek_in channel offset = large_seek_in channel (widen offset)
let pos_in channel = small (large_pos_in channel)
let in_channel_length channel = small (large_in_channel_length channel)

let close_in channel =
  let source = channel.source in
  channel.source <- closed;
  channel.window <- thaw "";
  channel.next <- 0;
  channel.stop <- 0;
  if source <> closed then must (sys_close source)

let close_in_noerr channel = try close_in channel with _ -> ()
let set_binary_mode_in (_ : in_channel) (_ : bool) = ()
