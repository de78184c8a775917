(* The parts of an exception. A constant one is its constructor, a block of a
   name and an identifier; any other is a block of constructor and arguments. *)

type value

external repr : 'a -> value = "%identity"
external is_int : value -> bool = "%obj_is_int"
external tag : value -> int = "mlc:tag"
external size : value -> int = "mlc:size"
external field : value -> int -> 'a = "mlc:array_unsafe_get:1"

let constructor_tag = 248
let string_tag = 252
let is_constant failure = tag (repr failure) = constructor_tag
let constructor failure = if is_constant failure then repr failure else field (repr failure) 0
let id failure : int = field (constructor failure) 1

(* Two exceptions come from units of the library's own, and go by OCaml's names. *)
let name failure =
  match field (constructor failure) 0 with
  | "Stdlib.Thunk.Undefined" -> "CamlinternalLazy.Undefined"
  | "Stdlib.Scanner.Scan_failure" -> "Stdlib.Scanf.Scan_failure"
  | name -> name

(* The fields of [block] from [first] on, in parentheses. *)
let arguments show block first =
  let rec from i = show (field block i : value) ^ if i + 1 = size block then ")" else ", " ^ from (i + 1) in
  "(" ^ from first

(* The text of an uncaught exception in a program without Printexc. *)
let plain failure =
  let show v =
    if is_int v then string_of_int (Base_prim.magic v)
    else if tag v = string_tag then "\"" ^ Base_prim.magic v ^ "\""
    else "_"
  in
  match failure with
  | Match_failure place | Assert_failure place | Undefined_recursive_module place ->
      name failure ^ arguments show (repr place) 0
  | _ -> if is_constant failure then name failure else name failure ^ arguments show (repr failure) 1

(* Printexc, where it is linked, puts its own report here. *)
let report = ref (fun failure -> prerr_endline ("Fatal error: exception " ^ plain failure))
