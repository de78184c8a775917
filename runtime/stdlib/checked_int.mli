(* The arithmetic of sources that are compiled with checked ints. This module is not OCaml's. *)

(* An int did not fit at that file, line and column. *)
exception Overflow of string * int * int

(* The compiler calls these in place of the operators, and gives each its place. *)

type place = string * int * int

val add : place -> int -> int -> int
val sub : place -> int -> int -> int
val mul : place -> int -> int -> int
val div : place -> int -> int -> int
val neg : place -> int -> int
val abs : place -> int -> int
val shift_left : place -> int -> int -> int
