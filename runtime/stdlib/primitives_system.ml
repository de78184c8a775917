(* More of Primitives: what reaches outside the program, or into its heap. *)

(* The process *)

let caml_sys_argv () = Sys.argv
let caml_sys_get_argv () = (Sys.executable_name, Sys.argv)
let caml_sys_executable_name () = Sys.executable_name
let caml_sys_get_config () = (Sys.os_type, Sys.word_size, Sys.big_endian)
let caml_sys_getenv = Sys.getenv
let caml_sys_unsafe_getenv = Sys.getenv
let caml_sys_system_command = Sys.command
let caml_sys_time = Sys.time
let caml_runtime_variant = Sys.runtime_variant
let caml_runtime_parameters = Sys.runtime_parameters
let caml_ml_enable_runtime_warnings = Sys.enable_runtime_warnings
let caml_ml_runtime_warnings_enabled = Sys.runtime_warnings_enabled
let caml_install_signal_handler = Sys.signal
let caml_set_parser_trace = Parsing.set_trace
let caml_register_named_value = Callback.register

open struct
  external halt : int -> 'a = "mlc:sys_exit"
  external random : unit -> int = "mlc:sys_random"
end

let caml_sys_exit code = halt code
let caml_sys_random_seed () = Array.init 12 (fun _ -> random () land 255)

(* The record of getrusage starts with two times, each a word of seconds and one of microseconds. *)
let caml_sys_time_include_children children =
  let usage = Linux.zeros (18 * Linux.word ()) in
  if children then ignore (Linux.call "getrusage" [ Int (-1); Linux.buffer usage ]);
  let word i = if Sys.word_size = 32 then Int32.to_float (Bytes.get_int32_ne usage (4 * i)) else Int64.to_float (Bytes.get_int64_ne usage (8 * i)) in
  Sys.time () +. word 0 +. word 2 +. ((word 1 +. word 3) /. 1e6)

(* Files *)

let caml_sys_file_exists = Sys.file_exists
let caml_sys_is_directory = Sys.is_directory
let caml_sys_is_regular_file = Sys.is_regular_file
let caml_sys_remove = Sys.remove
let caml_sys_rename = Sys.rename
let caml_sys_chdir = Sys.chdir
let caml_sys_getcwd = Sys.getcwd
let caml_sys_mkdir = Sys.mkdir
let caml_sys_rmdir = Sys.rmdir
let caml_sys_read_directory = Sys.readdir
let caml_sys_open path (flags : open_flag list) permissions = Base_io.open_descriptor (Base_prim.magic flags) permissions path
let caml_sys_close descriptor = ignore (Base_io.sys_close descriptor)

(* Channels. Where OCaml has one function for both directions, only an input starts with an int. *)

open struct
  let either (channel : Obj.t) on_input on_output =
    if Obj.tag (Obj.field channel 0) = Obj.int_tag then on_input (Obj.obj channel) else on_output (Obj.obj channel)

  let descriptor channel = either channel (fun c -> c.Base_io.source) (fun c -> c.Base_io.target)
end

let caml_ml_open_descriptor_in descriptor : in_channel = Base_prim.magic (Base_io.in_channel_of descriptor)
let caml_ml_open_descriptor_out descriptor : out_channel = Base_prim.magic (Base_io.open_out_descriptor descriptor)
let caml_ml_out_channels_list () : out_channel list = stdout :: stderr :: Base_prim.magic Base_io.writing.contents
let caml_channel_descriptor channel = match descriptor channel with -1 -> Base_errno.fail (-9) | n -> n
let caml_ml_close_channel channel = either channel close_in Base_io.release
let caml_ml_channel_size channel = either channel in_channel_length out_channel_length
let caml_ml_channel_size_64 channel = either channel LargeFile.in_channel_length LargeFile.out_channel_length
let caml_ml_set_binary_mode _ (_ : bool) = ()
let caml_ml_set_channel_name _ (_ : string) = ()
let caml_ml_flush = flush
let caml_ml_output = output_substring
let caml_ml_output_bytes = output
let caml_ml_output_char channel c = output_byte channel (Char.code c)
let caml_ml_output_int = output_binary_int
let caml_ml_input = input
let caml_ml_input_char = input_char
let caml_ml_input_int = input_binary_int
let caml_ml_pos_in = pos_in
let caml_ml_pos_out = pos_out
let caml_ml_seek_in = seek_in
let caml_ml_seek_out = seek_out
let caml_ml_pos_in_64 = LargeFile.pos_in
let caml_ml_pos_out_64 = LargeFile.pos_out
let caml_ml_seek_in_64 = LargeFile.seek_in
let caml_ml_seek_out_64 = LargeFile.seek_out
let caml_sys_isatty channel = Linux.is_terminal (descriptor channel)

let caml_terminfo_rows channel =
  let size = Linux.zeros 8 in
  if Linux.call "ioctl" [ Int (descriptor channel); Named "TIOCGWINSZ"; Linux.buffer size ] = 0 then Bytes.get_uint16_ne size 0 else -1

(* Digests and marshalling *)

let caml_md5_string = Digest.substring
let caml_md5_bytes = Digest.subbytes
let caml_md5_chan = Digest.channel
let caml_output_value = Marshal.to_channel
let caml_output_value_to_bytes = Marshal.to_bytes
let caml_output_value_to_string = Marshal.to_string
let caml_output_value_to_buffer = Marshal.to_buffer
let caml_marshal_data_size = Marshal.data_size
let caml_input_value channel : Obj.t = input_value channel
let caml_input_value_from_bytes b start : Obj.t = Marshal.from_bytes b start
let caml_input_value_from_string s start : Obj.t = Marshal.from_string s start

(* The collector *)

let caml_gc_stat = Gc.stat
let caml_gc_quick_stat = Gc.quick_stat
let caml_gc_counters = Gc.counters
let caml_gc_minor_words = Gc.minor_words
let caml_gc_get = Gc.get
let caml_gc_set = Gc.set
let caml_gc_minor = Gc.minor
let caml_gc_major_slice = Gc.major_slice
let caml_gc_major = Gc.major
let caml_gc_full_major = Gc.full_major
let caml_gc_compaction = Gc.compact
let caml_gc_huge_fallback_count = Gc.huge_fallback_count
let caml_get_minor_free = Gc.get_minor_free
let caml_get_major_bucket = Gc.get_bucket
let caml_get_major_credit = Gc.get_credit
let caml_eventlog_pause = Gc.eventlog_pause
let caml_eventlog_resume = Gc.eventlog_resume
let caml_final_register = Gc.finalise
let caml_final_register_called_without_value = Gc.finalise_last
let caml_final_release = Gc.finalise_release
let caml_weak_create = Weak.create
let caml_weak_get = Weak.get
let caml_weak_get_copy = Weak.get_copy
let caml_weak_set = Weak.set
let caml_weak_check = Weak.check
let caml_weak_blit = Weak.blit
let caml_ephe_create = Obj.Ephemeron.create
let caml_ephe_get_key = Obj.Ephemeron.get_key
let caml_ephe_get_key_copy = Obj.Ephemeron.get_key_copy
let caml_ephe_set_key = Obj.Ephemeron.set_key
let caml_ephe_unset_key = Obj.Ephemeron.unset_key
let caml_ephe_check_key = Obj.Ephemeron.check_key
let caml_ephe_blit_key = Obj.Ephemeron.blit_key
let caml_ephe_get_data = Obj.Ephemeron.get_data
let caml_ephe_get_data_copy = Obj.Ephemeron.get_data_copy
let caml_ephe_set_data = Obj.Ephemeron.set_data
let caml_ephe_unset_data = Obj.Ephemeron.unset_data
let caml_ephe_check_data = Obj.Ephemeron.check_data
let caml_ephe_blit_data = Obj.Ephemeron.blit_data

(* An executable is static and native. Like one of OCaml's, it fails when it is asked to load C code or to run bytecode. *)

open struct
  let static () : Obj.t = failwith "dynamic loading not supported on this platform"
  let native name : Obj.t = invalid_arg ("Meta." ^ name)
end

let caml_dynlink_open_lib _ (_ : string) = static ()
let caml_dynlink_close_lib _ = static ()
let caml_dynlink_lookup_symbol _ (_ : string) = static ()
let caml_dynlink_add_primitive _ : Obj.t = invalid_arg "dynlink_add_primitive"
let caml_dynlink_get_current_libs () : Obj.t array = invalid_arg "dynlink_get_current_libs"
let caml_get_global_data () = native "get_global_data"
let caml_get_section_table () = native "get_section_table"
let caml_realloc_global (_ : int) = native "realloc_global"
let caml_reify_bytecode _ _ _ = native "reify_bytecode"
let caml_static_release_bytecode _ = native "static_release_bytecode"
let caml_invoke_traced_function _ _ _ = native "invoke_traced_function"

(* The engines of ocamllex are Lexing's, except that they leave the positions alone. *)

open struct
  let without_positions engine (tables : Lexing.lex_tables) (state : int) (b : Lexing.lexbuf) : int =
    let start = b.lex_start_p and current = b.lex_curr_p in
    let action = engine tables state b in
    b.lex_start_p <- start;
    b.lex_curr_p <- current;
    action
end

let caml_lex_engine tables state b = without_positions Lexing.engine tables state b
let caml_new_lex_engine tables state b = without_positions Lexing.new_engine tables state b
