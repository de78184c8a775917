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

(* A map that was written by hand has no of_list, and a to_list of its own. *)
module Listless : Map.S with type key = int = struct
  module Whole = Map.Make (Int)
  include (Whole : module type of Whole)

  let to_list = "no function"
end

let () = print_int Listless.(cardinal (singleton 1 ()))
