(* The unit that every program opens. Most of it lives in the base_* units. A
   function is wrapped, not aliased, so that it is linked only if it is used. *)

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

let mod_float x y = Base_float.mod_float x y
let ldexp x n = Base_float.ldexp x n
let frexp x = Base_float.frexp x
let modf x = Base_float.modf x
let ( ** ) x y = Base_exp.pow x y
let exp x = Base_exp.exp x
let expm1 x = Base_exp.expm1 x
let log x = Base_exp.log x
let log10 x = Base_exp.log10 x
let log1p x = Base_exp.log1p x
let hypot x y = Base_exp.hypot x y
let cosh x = Base_exp.cosh x
let sinh x = Base_exp.sinh x
let tanh x = Base_exp.tanh x
let acosh x = Base_exp.acosh x
let asinh x = Base_exp.asinh x
let atanh x = Base_exp.atanh x
let cos x = Base_trig.cos x
let sin x = Base_trig.sin x
let tan x = Base_trig.tan x
let acos x = Base_trig.acos x
let asin x = Base_trig.asin x
let atan x = Base_trig.atan x
let atan2 x y = Base_trig.atan2 x y
let neg_infinity = -0x1p1024
let epsilon_float = 0x1p-52

(* Conversions *)

let char_of_int n = if n land -256 = 0 then Base_prim.chr n else invalid_arg "char_of_int"
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt s = if s = "true" then Some true else if s = "false" then Some false else None
let bool_of_string s = match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"
let string_of_int x = Base_numeral.of_int x
let int_of_string x = Base_numeral.to_int x
let int_of_string_opt s = match int_of_string s with n -> Some n | exception Failure _ -> None
let string_of_float x = Base_decimal.to_string x
let float_of_string x = Base_decimal.of_string x
let float_of_string_opt s = match float_of_string s with x -> Some x | exception Failure _ -> None
let valid_float_lexem x = Base_decimal.as_lexeme x

(* Channels *)

include Base_io

let output_value channel v = Base_encode.output_value channel v
let input_value channel = Base_decode.input_value channel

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
  let seek_out channel offset = large_seek_out channel offset
  let pos_out channel = large_pos_out channel
  let out_channel_length channel = large_out_channel_length channel
  let seek_in channel offset = large_seek_in channel offset
  let pos_in channel = large_pos_in channel
  let in_channel_length channel = large_in_channel_length channel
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

module Arg = Stdlib__Arg
module Array = Stdlib__Array
module ArrayLabels = Stdlib__ArrayLabels
module Atomic = Stdlib__Atomic
module Bigarray = Stdlib__Bigarray
module Bool = Stdlib__Bool
module Buffer = Stdlib__Buffer
module Bytes = Stdlib__Bytes
module BytesLabels = Stdlib__BytesLabels
module Callback = Stdlib__Callback
module CamlinternalAtomic = Stdlib__Atomic
module CamlinternalFormat = Stdlib__CamlinternalFormat
module CamlinternalFormatBasics = Stdlib__CamlinternalFormatBasics
module CamlinternalLazy = Stdlib__CamlinternalLazy
module CamlinternalOO = Stdlib__CamlinternalOO
module Char = Stdlib__Char
module Checked_int = Stdlib__Checked_int
module Complex = Stdlib__Complex
module Digest = Stdlib__Digest
module Domain = Stdlib__Domain
module Dynarray = Stdlib__Dynarray
module Either = Stdlib__Either
module Ephemeron = Stdlib__Ephemeron
module Filename = Stdlib__Filename
module Float = Stdlib__Float
module Format = Stdlib__Format
module Fun = Stdlib__Fun
module Gc = Stdlib__Gc
module Genlex = Stdlib__Genlex
module Hashtbl = Stdlib__Hashtbl
module In_channel = Stdlib__In_channel
module Int = Stdlib__Int
module Int32 = Stdlib__Int32
module Int64 = Stdlib__Int64
module Lazy = Stdlib__Lazy
module Lexing = Stdlib__Lexing
module List = Stdlib__List
module ListLabels = Stdlib__ListLabels
module Map = Stdlib__Map
module Marshal = Stdlib__Marshal
module MoreLabels = Stdlib__MoreLabels
module Mutex = Stdlib__Mutex
module Nativeint = Stdlib__Nativeint
module Obj = Stdlib__Obj
module Oo = Stdlib__Oo
module Option = Stdlib__Option
module Out_channel = Stdlib__Out_channel
module Parsing = Stdlib__Parsing
module Pervasives = Stdlib__Pervasives
module Printexc = Stdlib__Printexc
module Printf = Stdlib__Printf
module Queue = Stdlib__Queue
module Random = Stdlib__Random
module Result = Stdlib__Result
module Scanf = Stdlib__Scanf
module Seq = Stdlib__Seq
module Set = Stdlib__Set
module Stack = Stdlib__Stack
module StdLabels = Stdlib__StdLabels
module Stream = Stdlib__Stream
module String = Stdlib__String
module StringLabels = Stdlib__StringLabels
module Sys = Stdlib__Sys
module Type = Stdlib__Type
module Uchar = Stdlib__Uchar
module Unit = Stdlib__Unit
module Weak = Stdlib__Weak
