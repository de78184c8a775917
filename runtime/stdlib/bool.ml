(* Booleans. *)

type t = bool = false | true

external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external to_int : bool -> int = "%identity"

let equal (a : bool) b = a = b
let compare (a : bool) b = compare a b
let to_float b = float (to_int b)
let to_string = string_of_bool

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x
let hash x = seeded_hash 0 x
