(* Characters. *)

type t = char

external code : char -> int = "%identity"
external unsafe_chr : int -> char = "%identity"

let chr n = if n land -256 = 0 then unsafe_chr n else invalid_arg "Char.chr"
let compare (a : t) (b : t) = code a - code b
let equal (a : t) (b : t) = a = b
let lowercase_ascii c = if c >= 'A' && c <= 'Z' then unsafe_chr (code c lor 32) else c
let uppercase_ascii c = if c >= 'a' && c <= 'z' then unsafe_chr (code c lxor 32) else c

(* In Latin-1, where the signs of product and quotient lie among the letters. *)
let lowercase c = if c >= '\192' && c <= '\222' && c <> '\215' then unsafe_chr (code c lor 32) else lowercase_ascii c
let uppercase c = if c >= '\224' && c <= '\254' && c <> '\247' then unsafe_chr (code c lxor 32) else uppercase_ascii c
let escaped c = Escape.text ~quote:'\'' (Base_prim.repeat 1 c)

(* Since OCaml 4.14 *)

let seeded_hash seed (x : t) = Base_prim.seeded_hash seed x
let hash x = seeded_hash 0 x
