(* Exceptions as text. Programs record no backtrace, so every one is empty. *)

open Base_prim

type t = exn = ..

let printers : (exn -> string option) list ref = ref []
let register_printer printer = printers := printer :: !printers
let use_printers failure = List.find_map (fun printer -> try printer failure with _ -> None) !printers
let exn_slot_id (failure : exn) = Exception.id failure
let exn_slot_name (failure : exn) = Exception.name failure

let argument v =
  if Obj.is_int v then string_of_int (magic v)
  else if Obj.tag v = Obj.string_tag then "\"" ^ String.escaped (magic v) ^ "\""
  else if Obj.tag v = Obj.double_tag then string_of_float (magic v)
  else "_"

let located (file, line, column) width what =
  String.concat ""
    [ "File \""; file; "\", line "; string_of_int line; ", characters "; string_of_int column; "-"; string_of_int (column + width); ": "; what ]

let constructed (failure : exn) =
  Exception.name failure ^ if Exception.is_constant failure then "" else Exception.arguments (fun v -> argument (Obj.repr v)) (Exception.repr failure) 1

let to_string_default = function
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> located place 5 "Pattern matching failed"
  | Assert_failure place -> located place 6 "Assertion failed"
  | Undefined_recursive_module place -> located place 6 "Undefined recursive module"
  | failure -> constructed failure

let to_string failure = match use_printers failure with Some text -> text | None -> to_string_default failure
let complain failure = prerr_endline ("Uncaught exception: " ^ to_string failure)

let print f x =
  try f x
  with failure ->
    complain failure;
    raise failure

let catch f x =
  try f x
  with failure ->
    flush stdout;
    complain failure;
    exit 2

(* Backtraces *)

type raw_backtrace = unit

let recording = ref false
let record_backtrace wanted = recording := wanted
let backtrace_status () = !recording
let get_raw_backtrace () = ()
let get_callstack (_ : int) = ()
let raw_backtrace_length () = 0
let raw_backtrace_to_string () = ""
let get_backtrace () = raw_backtrace_to_string (get_raw_backtrace ())
let print_raw_backtrace channel trace = output_string channel (raw_backtrace_to_string trace)
let print_backtrace channel = output_string channel (get_backtrace ())
let raise_with_backtrace failure () = raise failure

(* An empty backtrace has no slot, so these types have no value. *)

type raw_backtrace_entry = int
type raw_backtrace_slot = |
type backtrace_slot = raw_backtrace_slot
type location = { filename : string; line_number : int; start_char : int; end_char : int }

let absurd : backtrace_slot -> 'a = function _ -> .
let raw_backtrace_entries () = [||]
let backtrace_slots () = None
let backtrace_slots_of_raw_entry (_ : raw_backtrace_entry) = None
let get_raw_backtrace_slot () (_ : int) = invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds"
let convert_raw_backtrace_slot = absurd
let get_raw_backtrace_next_slot = absurd

module Slot = struct
  type t = backtrace_slot

  let is_raise = absurd
  let is_inline = absurd
  let location = absurd
  let name = absurd
  let format (_ : int) = absurd
end

(* Uncaught exceptions *)

let default_uncaught_exception_handler failure () = prerr_endline ("Fatal error: exception " ^ to_string failure)

let set_uncaught_exception_handler handler =
  Exception.report :=
    fun failure ->
      try handler failure ()
      with second ->
        default_uncaught_exception_handler failure ();
        prerr_endline ("Fatal error in uncaught exception handler: exception " ^ to_string second)

let () = set_uncaught_exception_handler default_uncaught_exception_handler

(* Since OCaml 4.14 *)

let string_of_extension_constructor (v : Obj.t) = constructed (Obj.obj v)
