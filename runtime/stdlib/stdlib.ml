(* The unit that every program opens. Most of it lives in the base_* units. *)

include Base_ops

exception Exit
exception Match_failure = Match_failure
exception Assert_failure = Assert_failure
exception Invalid_argument = Invalid_argument
exception Failure = Failure
exception Not_found = Not_found
exception Out_of_memory = Out_of_memory
exception Stack_overflow = Stack_overflow
exception Sys_error = Sys_error
exception End_of_file = End_of_file
exception Division_by_zero = Division_by_zero
exception Sys_blocked_io = Sys_blocked_io
exception Undefined_recursive_module = Undefined_recursive_module

type ('a, 'b) result = Ok of 'a | Error of 'b

let failwith = Base_prim.failwith
let invalid_arg = Base_prim.invalid_arg
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b
let abs n = if n < 0 then -n else n
let lnot n = n lxor -1
let max_int = -1 lsr 1
let min_int = (-1 lsr 1) + 1
let ( ^ ) = Base_prim.( ^ )

let rec ( @ ) front back =
  match front with
  | [] -> back
  | [ a ] -> a :: back
  | a :: b :: rest -> a :: b :: (rest @ back)

(* Floats *)

include Base_float

let ( ** ) = Base_exp.pow
let exp = Base_exp.exp
let expm1 = Base_exp.expm1
let log = Base_exp.log
let log10 = Base_exp.log10
let log1p = Base_exp.log1p
let hypot = Base_exp.hypot
let cosh = Base_exp.cosh
let sinh = Base_exp.sinh
let tanh = Base_exp.tanh
let acosh = Base_exp.acosh
let asinh = Base_exp.asinh
let atanh = Base_exp.atanh
let cos = Base_trig.cos
let sin = Base_trig.sin
let tan = Base_trig.tan
let acos = Base_trig.acos
let asin = Base_trig.asin
let atan = Base_trig.atan
let atan2 = Base_trig.atan2
let neg_infinity = -.infinity
let epsilon_float = 0x1p-52

(* Conversions *)

let char_of_int n = if n land -256 = 0 then Base_prim.chr n else invalid_arg "char_of_int"
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt s = if s = "true" then Some true else if s = "false" then Some false else None
let bool_of_string s = match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"
let string_of_int = Base_numeral.of_int
let int_of_string = Base_numeral.to_int
let int_of_string_opt s = match int_of_string s with n -> Some n | exception Failure _ -> None
let string_of_float = Base_decimal.to_string
let float_of_string = Base_decimal.of_string
let float_of_string_opt s = match float_of_string s with x -> Some x | exception Failure _ -> None
let valid_float_lexem = Base_decimal.as_lexeme

(* Channels *)

include Base_io

let end_line channel =
  output_char channel '\n';
  flush channel

let output_line channel s =
  output_string channel s;
  end_line channel

let print_char c = output_char stdout c
let print_string s = output_string stdout s
let print_bytes b = output_bytes stdout b
let print_int n = print_string (string_of_int n)
let print_float x = print_string (string_of_float x)
let print_endline s = output_line stdout s
let print_newline () = end_line stdout
let prerr_char c = output_char stderr c
let prerr_string s = output_string stderr s
let prerr_bytes b = output_bytes stderr b
let prerr_int n = prerr_string (string_of_int n)
let prerr_float x = prerr_string (string_of_float x)
let prerr_endline s = output_line stderr s
let prerr_newline () = end_line stderr

let read_line () =
  flush stdout;
  input_line stdin

let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())

module LargeFile = struct
  open Base_int64

  let offset n = if widen (narrow n) = n then narrow n else Base_errno.fail Base_errno.too_large
  let seek_out channel n = seek_out channel (offset n)
  let pos_out channel = widen (pos_out channel)
  let out_channel_length channel = widen (out_channel_length channel)
  let seek_in channel n = seek_in channel (offset n)
  let pos_in channel = widen (pos_in channel)
  let in_channel_length channel = widen (in_channel_length channel)
end

(* Formats. At run time a format is its text, and "%," stands for nothing. *)

type nonrec ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

let string_of_format format : string = Base_prim.magic format
let ( ^^ ) first second = Base_prim.magic (string_of_format first ^ "%," ^ string_of_format second)

(* Exit. An action leaves the list before it runs, so it may itself call exit. *)

let exit_actions : (unit -> unit) list ref = ref []
let at_exit action = exit_actions := action :: !exit_actions

let rec do_at_exit () =
  match !exit_actions with
  | [] -> flush_all ()
  | action :: earlier ->
      exit_actions := earlier;
      action ();
      do_at_exit ()

external halt : int -> 'a = "mlc:sys_exit"

let exit code =
  do_at_exit ();
  halt code

module Array = Stdlib__Array
module Bytes = Stdlib__Bytes
module Char = Stdlib__Char
module Either = Stdlib__Either
module List = Stdlib__List
module Obj = Stdlib__Obj
module Seq = Stdlib__Seq
module String = Stdlib__String
module Sys = Stdlib__Sys
