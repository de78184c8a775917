(* The process, its environment and the file system. *)

open Base_prim

external opaque_identity : 'a -> 'a = "%opaque"
external argument_count : unit -> int = "mlc:sys_args"
external argument : int -> string = "mlc:sys_arg"
external clock : int -> float = "mlc:sys_clock"
external sys_kind : string -> int = "mlc:sys_kind"
external sys_remove : string -> int = "mlc:sys_remove"
external sys_rename : string -> string -> int = "mlc:sys_rename"
external sys_mkdir : string -> int -> int = "mlc:sys_mkdir"
external sys_rmdir : string -> int = "mlc:sys_rmdir"
external sys_chdir : string -> int = "mlc:sys_chdir"
external sys_getcwd : bytes -> int = "mlc:sys_getcwd"
external sys_readdir : int -> bytes -> int = "mlc:sys_readdir"

(* The machine *)

type backend_type = Native | Bytecode | Other of string

let backend_type = Native
let ocaml_version = "4.13.1"
let os_type = "Unix"
let unix = true
let win32 = false
let cygwin = false
let interactive = ref false
let word_size = word_bits ()
let int_size = word_bits () - 1
let big_endian = big_endian ()
let max_string_length = max_bytes ()
let max_array_length = max_words ()
let max_floatarray_length = max_words () / (64 / word_bits ())
let runtime_variant () = ""
let runtime_parameters () = ""
let warnings = ref false
let enable_runtime_warnings enabled = warnings := enabled
let runtime_warnings_enabled () = !warnings

(* The process *)

exception Break

let argv = Array.init (argument_count ()) argument
let executable_name = if argument_count () > 0 then argument 0 else ""
let process_cpu_clock = 2
let time () = clock process_cpu_clock

let getenv_opt name =
  let prefix = name ^ "=" in
  let value entry = if String.starts_with ~prefix entry then Some (slice entry (length prefix) (length entry - length prefix)) else None in
  if name = "" then None else Array.find_map value (Linux.environment ())

let getenv name = match getenv_opt name with Some value -> value | None -> raise Not_found

let command text =
  let status = if Linux.has_zero text then -22 else Linux.run_command text in
  if status < 0 then raise (Sys_error (text ^ ": " ^ Base_errno.describe (-status)));
  if status land 127 = 0 then status lsr 8 else 255

(* Signals *)

type signal_behavior = Signal.behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

let sigabrt = -1
let sigalrm = -2
let sigfpe = -3
let sighup = -4
let sigill = -5
let sigint = -6
let sigkill = -7
let sigpipe = -8
let sigquit = -9
let sigsegv = -10
let sigterm = -11
let sigusr1 = -12
let sigusr2 = -13
let sigchld = -14
let sigcont = -15
let sigstop = -16
let sigtstp = -17
let sigttin = -18
let sigttou = -19
let sigvtalrm = -20
let sigprof = -21
let sigbus = -22
let sigpoll = -23
let sigsys = -24
let sigtrap = -25
let sigurg = -26
let sigxcpu = -27
let sigxfsz = -28
let signal n behavior = Signal.set n behavior
let set_signal n behavior = ignore (signal n behavior)
let catch_break on = set_signal sigint (if on then Signal_handle (fun _ -> raise Break) else Signal_default)

(* Files *)

let perform path call = ignore (Base_errno.on_path path call)
let is_directory path = Base_errno.on_path path sys_kind = 1
let file_exists path = (not (String.contains path '\000')) && sys_kind path >= 0
let remove path = perform path sys_remove
let mkdir path permissions = perform path (fun path -> sys_mkdir path permissions)
let rmdir path = perform path sys_rmdir
let chdir path = perform path sys_chdir

let rename source target =
  List.iter (fun path -> perform path (fun _ -> 0)) [ source; target ];
  ignore (Base_errno.check (sys_rename source target))

let getcwd () =
  let b = alloc 4096 in
  slice (freeze b) 0 (Base_errno.check (sys_getcwd b))

(* A record of getdents64 has its size at offset 16 and its name from 19 on. *)
let rec entry_names records start stop names =
  if start >= stop then names
  else
    let first = start + 19 in
    let name = slice records first (String.index_from records first '\000' - first) in
    let names = if name = "." || name = ".." then names else name :: names in
    entry_names records (start + String.get_uint16_ne records (start + 16)) stop names

let readdir path =
  let names = ref [] and b = alloc 4096 in
  let rec drain descriptor =
    let count = sys_readdir descriptor b in
    if count > 0 then begin
      names := entry_names (freeze b) 0 count !names;
      drain descriptor
    end
    else begin
      ignore (Base_io.sys_close descriptor);
      count
    end
  in
  perform path (fun _ -> drain (Base_io.open_descriptor [ Open_rdonly; Open_nonblock ] 0 path));
  Array.of_list (List.rev !names)

module Immediate64 = struct
  module type Non_immediate = sig type t end
  module type Immediate = sig type t [@@immediate] end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) : sig
    type t [@@immediate64]
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr
    val repr : t repr
  end = struct
    type t [@@immediate64]
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    let repr = if word_bits () = 64 then magic Immediate else magic Non_immediate
  end
end

(* Since OCaml 4.14 *)

type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

let ocaml_release = { major = 4; minor = 13; patchlevel = 1; extra = None }
let development_version = false
let poll_actions () = Base_pending.run ()

let is_regular_file path =
  let record = Linux.status_record () in
  perform path (fun path -> Linux.(status_of here) path 0 record);
  Linux.mode record lsr 12 = 0o10
