(* Between OCaml's numbers and Coq's binary ones. *)
open BinNums

let rec positive n =
  if n = 1 then Coq_xH else if n land 1 = 0 then Coq_xO (positive (n / 2)) else Coq_xI (positive (n / 2))

let of_natural n = if n = 0 then Z0 else Zpos (positive n)

let rec magnitude = function
  | Coq_xH -> 1.
  | Coq_xO p -> 2. *. magnitude p
  | Coq_xI p -> (2. *. magnitude p) +. 1.

(* It is exact up to 2^53. *)
let to_float = function Z0 -> 0. | Zpos p -> magnitude p | Zneg p -> -.magnitude p

(* A name is a letter, which Coq knows by its code. *)
let of_name letter = positive (Char.code letter)
let to_name p = Char.chr (int_of_float (magnitude p))
