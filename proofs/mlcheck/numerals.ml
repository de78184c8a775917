(* Coq's numbers and symbols, from and to OCaml's. *)

open Proved

(* All numbers share their highest bits with these, each of which is at its own index. *)
let small : positive array =
  let table = Array.make 4096 XH in
  for n = 2 to Array.length table - 1 do
    table.(n) <- (if n land 1 = 0 then XO table.(n / 2) else XI table.(n / 2))
  done;
  table

(* The bits of [n] are taken as unsigned. *)
let rec positive64 (n : int64) : positive =
  if n > 0L && n < Int64.of_int (Array.length small) then small.(Int64.to_int n)
  else
    let rest = positive64 (Int64.shift_right_logical n 1) in
    if Int64.logand n 1L = 0L then XO rest else XI rest

let z64 (n : int64) : z = if n = 0L then Z0 else if n > 0L then Zpos (positive64 n) else Zneg (positive64 (Int64.neg n))
let z (n : int) : z = z64 (Int64.of_int n)

let nat (n : int) : nat =
  let rec up count sum = if count <= 0 then sum else up (count - 1) (S sum) in
  if n < 0 || n > 1_000_000 then Wire.malformed "a position is out of range" else up n O

(* Coq counts from 1. *)
let ordinal (n : int) : positive = positive64 (Int64.succ (Int64.of_int n))

let byte : char -> z =
  let table = Array.init 256 z in
  fun c -> table.(Char.code c)

let bytes (s : string) : z list = List.init (String.length s) (fun i -> byte s.[i])

(* As Semantics.symbol_of. *)
let new_symbol (name : string) : symbol =
  let p = ref XH in
  for i = (8 * String.length name) - 1 downto 0 do
    p := if (Char.code name.[i / 8] lsr (i mod 8)) land 1 = 0 then XO !p else XI !p
  done;
  !p

(* A symbol takes 128 bytes for each of its own, so the IRs of a unit share them. *)
let symbol : string -> symbol =
  let known = Hashtbl.create 256 in
  fun name ->
    if not (Hashtbl.mem known name) then Hashtbl.add known name (new_symbol name);
    Hashtbl.find known name

let name (s : symbol) : string =
  let b = Buffer.create 32 in
  let rec bits code weight = function
    | p when weight = 256 -> Buffer.add_char b (Char.chr code); bits 0 1 p
    | XO p -> bits code (2 * weight) p
    | XI p -> bits (code + weight) (2 * weight) p
    | XH -> Buffer.contents b
  in
  bits 0 1 s
