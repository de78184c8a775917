(* What the parts of Unix share: system calls that raise, and the kernel's records. *)

module Linux = Stdlib__Linux

external magic : 'a -> 'b = "%identity"

let fail error who subject = raise (Unix__error.Unix_error (error, who, subject))
let check ?(subject = "") who status = if status < 0 then fail (Unix__error.of_linux (-status)) who subject else status
let ask ?subject who name arguments = check ?subject who (Linux.call name arguments)
let tell ?subject who name arguments = ignore (ask ?subject who name arguments)

(* For a call that may wait. A signal that has a handler ends it with EINTR. *)
let await ?subject who name arguments = check ?subject who (Linux.waiting name arguments)

(* The system would cut a path at a zero byte, so no such file exists. *)
let path who text = if Linux.has_zero text then fail ENOENT who text else Linux.text text
let tell_path who name text arguments = tell ~subject:text who name (Linux.here :: path who text :: arguments)
let bits bit flags = List.fold_left (fun all flag -> all lor bit flag) 0 flags
let close_on_exec cloexec = if cloexec = Some true then 0o2000000 else 0

(* As in OCaml, one call moves at most 64 KB. *)
let span who b start count : Linux.argument list =
  if start < 0 || count < 0 || start > Bytes.length b - count then invalid_arg ("Unix." ^ who);
  [ At (b, start); Int (min count 65536) ]

let until_zero b start = Bytes.sub_string b start (Option.value (Bytes.index_from_opt b start '\000') ~default:(Bytes.length b) - start)

(* Records of C's ints, by their offsets *)

let int_at b offset = Int32.to_int (Bytes.get_int32_ne b offset)

let ints numbers =
  let b = Bytes.create (4 * List.length numbers) in
  List.iteri (fun i n -> Bytes.set_int32_ne b (4 * i) (Int32.of_int n)) numbers;
  b

(* Records of times. Each has two words: seconds, and so many parts of one. *)

let micro = 1e6
let nano = 1e9
let word = Sys.word_size / 8
let word_at b i = if word = 4 then Int32.to_float (Bytes.get_int32_ne b (4 * i)) else Int64.to_float (Bytes.get_int64_ne b (8 * i))
let time_at parts b i = word_at b (2 * i) +. (word_at b ((2 * i) + 1) /. parts)

let times ?(round = floor) parts values =
  let b = Bytes.create (2 * word * List.length values) in
  let set i x =
    if word = 4 then Bytes.set_int32_ne b (4 * i) (Int32.of_float (Float.min x 2147483647.))
    else Bytes.set_int64_ne b (8 * i) (Int64.of_float (Float.min x 9e18))
  in
  let one i t =
    set (2 * i) (floor t);
    set ((2 * i) + 1) (if Float.is_finite t then Float.min (round ((t -. floor t) *. parts)) (parts -. 1.) else 0.)
  in
  List.iteri one values;
  b

(* The whole of a file, or "" if it cannot be read. *)
let contents file =
  match open_in_bin file with
  | exception Sys_error _ -> ""
  | channel ->
      let text = Buffer.create 4096 in
      (try while true do Buffer.add_channel text channel 4096 done with End_of_file | Sys_error _ -> ());
      close_in_noerr channel;
      Buffer.contents text
