(* A name that the library gained after OCaml 4.13 hides none of the program's. *)

let take = 1
let hash x = x + 1
let to_list _ = "mine"

type sign = Plus | Minus
type version = { major : string }

exception Forced_twice of int

module Mutex = struct let name = "own" end
module M = Map.Make (Int)

module Extended = struct
  let drop = 2

  include List

  let both = take + drop
end

module Own : Map.S = struct include (M : Map.S) end

module Own_stack : module type of Stack = struct
  type 'a t = 'a Stack.t

  exception Empty

  let create, push, pop, pop_opt, top, top_opt = Stack.(create, push, pop, pop_opt, top, top_opt)
  let clear, copy, is_empty, length, iter, fold = Stack.(clear, copy, is_empty, length, iter, fold)
  let to_seq, add_seq, of_seq = Stack.(to_seq, add_seq, of_seq)
end

module Floats : module type of Float = Float

let () = assert (Floats.Array.(length (make 2 0.)) = 2 && Own_stack.(is_empty (create ())))

open Stdlib
open Sys
open Seq

let () =
  List.(print_int take);
  Extended.(print_int (take + drop + both));
  String.(print_int (hash 1));
  M.(print_string (to_list empty));
  let sign = Plus and version = { major = Mutex.name } in
  print_string (if sign = Minus then "" else version.major);
  try raise (Forced_twice 3) with Forced_twice n -> print_endline (string_of_int n)

(* A map may have other values under the newer names. *)
module Listless : Map.S with type key = int = struct
  include Map.Make (Int)

  let to_list = "no function"
end

let () = print_int Listless.(cardinal (singleton 1 ()))

module Kinds = struct
  open Bigarray

  type ('a, 'b) kind = ('a, 'b) Bigarray.kind =
    | Float32 : (float, float32_elt) kind | Float64 : (float, float64_elt) kind | Int8_signed : (int, int8_signed_elt) kind
    | Int8_unsigned : (int, int8_unsigned_elt) kind | Int16_signed : (int, int16_signed_elt) kind
    | Int16_unsigned : (int, int16_unsigned_elt) kind | Int32 : (int32, int32_elt) kind | Int64 : (int64, int64_elt) kind
    | Int : (int, int_elt) kind | Nativeint : (nativeint, nativeint_elt) kind | Complex32 : (Complex.t, complex32_elt) kind
    | Complex64 : (Complex.t, complex64_elt) kind | Char : (char, int8_unsigned_elt) kind
end

let () = print_int (Bigarray.kind_size_in_bytes Kinds.Int16_signed)
