let () = print_endline "store"
let history = ref []

external plus : int -> int -> int = "%addint"
external minus : int -> int -> int = "%subint"

type t = { mutable size : int }

let create ?(size = 0) () = { size }
let size t = t.size

exception Full of int

module Make (X : sig val name : string val limit : int end) = struct
  let note () = history := X.name :: !history
  let push t = note (); if t.size = X.limit then raise (Full t.size) else t.size <- t.size + 1
end

module Keys = Set.Make (String)
