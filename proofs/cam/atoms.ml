(* The numbers, names and operators that both readers give to the checker. *)

open Boutin

(* The file is sound, but is not Mini-ML. *)
exception Beyond of string

let rec nat (n : int) : nat = if n <= 0 then O else S (nat (n - 1))

let rec z (n : int64) : z =
  match n with
  | 0L -> Z0
  | -1L -> Zneg XH
  | _ -> Z.add (Z.double (z (Int64.shift_right n 1))) (if Int64.logand n 1L = 0L then Z0 else Zpos XH)

(* Equal names get one number, and different names different ones. *)
let name : string -> positive =
  let known = Hashtbl.create 64 and next = ref XH in
  fun text ->
    if not (Hashtbl.mem known text) then (Hashtbl.add known text !next; next := Pos.succ !next);
    Hashtbl.find known text

(* The primitives on ints: each one's name, and how many operands it has, by its number in primitive.proto. *)
let operators : (int * (string * int)) list =
  Stdlib.List.mapi
    (fun i text -> (i + 1, (text, if text = "neg" || text = "not" then 1 else 2)))
    [ "add"; "sub"; "mul"; "div"; "mod"; "neg"; "and"; "or"; "xor"; "lsl"; "lsr"; "asr"; "not";
      "eq"; "ne"; "lt"; "le"; "gt"; "ge"; "int_compare" ]
