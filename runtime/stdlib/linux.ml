(* System calls by name, for Sys and the library unix. A failure is -errno. The names, and those of the constants
   that differ between targets, are in each target's names.cm. *)

open Base_prim

(* The runtime knows these by their order. *)
type argument =
  | Int of int
  | Named of string
  | Offset of int64
  | At of bytes * int
  | Strings of string array (* made by [strings] *)

external call : string -> argument list -> int = "mlc:sys_call"
external constant : string -> int = "mlc:sys_constant"

let buffer b = At (b, 0)

(* A zero byte follows every string. *)
let text s = At (thaw s, 0)
let strings array = Strings (Array.append array [| "" |])
let has_zero s = String.contains s '\000'
let zeros count = thaw (repeat count '\000')
let null = Int 0
let interrupted = Base_errno.interrupted
let word () = word_bits () / 8

(* Makes a call that may wait, with the handlers of signals run before it and after an interruption. *)
let waiting name arguments =
  Base_pending.run ();
  let status = call name arguments in
  if status = interrupted then Base_pending.run ();
  status

let rec persist name arguments = match waiting name arguments with status when status = interrupted -> persist name arguments | status -> status
let is_terminal descriptor = call "ioctl" [ Int descriptor; Named "TCGETS"; buffer (alloc 64) ] = 0

(* The record of statx, which is the same on every target. *)

let here = Int (-100)
let status_of folder path flags record = call "statx" [ folder; text path; Int flags; Int 0x7FF; buffer record ]
let status_record () = alloc 256
let mode record = String.get_uint16_ne (freeze record) 28

(* Sets of descriptors and of signals: bits, in words. *)

let byte_of n = if big_endian () then (n / 8) lxor (word () - 1) else n / 8
let has_bit set n = code (at (freeze set) (byte_of n)) land (1 lsl (n mod 8)) <> 0

let bit_set size members =
  let set = zeros size in
  let add n = put set (byte_of n) (chr (code (at (freeze set) (byte_of n)) lor (1 lsl (n mod 8)))) in
  List.iter (fun n -> if n >= 0 && n < 8 * size then add n) members;
  set

let signal_set numbers = bit_set 8 (List.map pred numbers)

type masking = Block | Unblock | Replace

(* Gives the former mask. *)
let mask (how : masking) set =
  let former = zeros 8 in
  ignore (call "rt_sigprocmask" [ Int (magic how); buffer set; buffer former; Int 8 ]);
  former

(* The environment *)

external variable_count : unit -> int = "mlc:sys_envs"
external variable : int -> string = "mlc:sys_env"

(* What Unix.putenv has made of it. *)
let changed_environment : string array option ref = ref None
let environment () = match !changed_environment with Some entries -> Array.copy entries | None -> Array.init (variable_count ()) variable

(* Processes *)

let child_signal = 17
let fork () = call "clone" [ Int child_signal ]
let execute path arguments entries = call "execve" [ text path; strings arguments; strings entries ]
let rec leave code : 'a = ignore (call "exit_group" [ Int code ]); leave code
let shell = "/bin/sh"

(* Runs a command in the shell, and gives the status of wait4. Meanwhile the keyboard's signals are the command's
   alone, and no handler of SIGCHLD can take its status. *)
let run_command command =
  let action () = zeros ((3 * word ()) + 8) in
  let exchange n wanted =
    let former = action () in
    ignore (call "rt_sigaction" [ Int n; buffer wanted; buffer former; Int 8 ]);
    former
  in
  let ignoring = action () and status = zeros 4 in
  put ignoring (if big_endian () then word () - 1 else 0) '\001';
  let keyboard = List.map (fun n -> (n, exchange n ignoring)) [ 2; 3 ] and blocked = mask Block (signal_set [ child_signal ]) in
  let restore () =
    List.iter (fun (n, former) -> ignore (exchange n former)) keyboard;
    ignore (mask Replace blocked)
  in
  let child = fork () in
  if child = 0 then begin
    restore ();
    ignore (execute shell [| "sh"; "-c"; command |] (environment ()));
    leave 127
  end;
  match if child < 0 then child else persist "wait4" [ Int child; buffer status ] with
  | result ->
      restore ();
      if result < 0 then result else String.get_uint16_ne (freeze status) (if big_endian () then 2 else 0)
  | exception failure ->
      restore ();
      raise failure
