(* Reads a file of proto/cminor.proto as a unit of Cminor.v. This is trusted.
   The numbers below are those of the schema's fields. What only guides the back end is dropped:
   types, exports, places, and which paths are rare. *)

open Proved
module List = Stdlib.List
module N = Numerals
module W = Wire

let at = W.at
let map = Reader.map
let beyond what = raise (Reader.Beyond what)
let signed m n = N.z64 (W.signed (W.int64 m n))
let variable i = if i < 0 then W.malformed "a variable is negative" else N.ordinal i
let chunk m n = at [| Word; U8; U16; I32; F64 |] (W.int m n)

let unary = function
  | 32 -> Ofneg | 33 -> Ofabs | 34 -> Ofsqrt | 41 -> Ofloat_of_word | 42 -> Oword_of_float
  | _ -> beyond "an operator"

let binary = function
  | 4 -> Oadd | 5 -> Osub | 6 -> Omul | 7 -> Omul_high | 8 -> Odiv | 9 -> Omod
  | 12 -> Oand | 13 -> Oor | 14 -> Oxor | 15 -> Oshl | 16 -> Oshr | 17 -> Osar
  | 18 -> Oeq | 19 -> One | 20 -> Olt | 21 -> Ole | 22 -> Ogt | 23 -> Oge | 24 -> Oltu | 25 -> Oleu | 26 -> Ogtu | 27 -> Ogeu
  | 28 -> Ofadd | 29 -> Ofsub | 30 -> Ofmul | 31 -> Ofdiv
  | 35 -> Ofeq | 36 -> Oflt | 37 -> Ofle | 38 -> Ofgt | 39 -> Ofge | 40 -> Ofne
  | _ -> beyond "an operator"

let read_unit (content : W.slice) : string * cunit =
  let u, long = W.parse_long content [ 5 ] in
  let strings = Array.of_list (map W.text (W.slices u 1)) and nodes = long 5 in
  let symbols = Array.map (fun s -> lazy (N.symbol s)) strings in
  let symbol m n = Lazy.force (at symbols (W.int m n)) in
  let address m = if W.bool m 2 then beyond "an address with an offset" else symbol m 1 in
  (* Nodes are read in the order of the table, which that of the roots relies on. *)
  let next = ref 0 and previous = ref [] in
  let node i =
    if i <> !next then W.malformed "the nodes are out of order";
    incr next;
    match W.row nodes i with
    | [ form ] | [ form; (1, _) ] -> form
    | _ -> W.malformed "a node has no one form"
  in
  let roots call =
    match W.messages call 4 with
    | [] -> []
    | [ change ] -> previous := Reader.changed !previous change; map variable !previous
    | _ -> W.malformed "a node has its roots twice"
  in
  let rec expr (i : int) : expr =
    match node i with
    | 2, Number n -> Local (variable (W.small n))
    | 3, Number n -> Num (N.z64 (W.signed n))
    | 4, Bytes m -> Address (address (W.parse m))
    | 5, Bytes m -> let m = W.parse m in Mem (chunk m 1, N.z (W.int m 2), expr (W.int m 3))
    | 6, Bytes m -> (
        let m = W.parse m in
        match map expr (W.ints m 2) with
        | [ a ] -> Unary (unary (W.int m 1), a)
        | [ a; b ] -> Binary (binary (W.int m 1), a, b)
        | _ -> beyond "an operator")
    | 7, Number n -> Shared (at [| Hp; Limit; YoungStart; YoungSize |] (W.small n))
    | 16, Number bits -> Double (N.z64 bits)
    | 17, Number n -> Stack (N.z64 (W.signed n))
    | _ -> W.malformed "an expression is unknown"
  in
  let labels = Hashtbl.create 16 in
  let label l = try Hashtbl.find labels l with Not_found -> W.malformed "a label is not in scope" in
  let rec stmt (depth : int) (i : int) : stmt =
    let form, m = match node i with n, content -> (n, W.parse (W.slice_of content)) in
    let one n = expr (W.int m n) and all n = map expr (W.ints m n) and body n = map (stmt depth) (W.ints m n) in
    let labelled make =
      let level = N.z (depth + 1) in
      Hashtbl.add labels (W.int m 1) level;
      let inside = map (stmt (depth + 1)) (W.ints m 2) in
      Hashtbl.remove labels (W.int m 1);
      make level inside
    in
    match form with
    | 8 -> CAssign (variable (W.int m 1), one 2)
    | 9 -> let a = one 2 in CStore (chunk m 1, a, one 3)
    | 10 -> let roots = roots m in let f = one 2 in CCall (map variable (W.ints m 1), f, all 3, roots)
    | 11 -> let test = one 1 in let yes = body 2 in CIf (test, yes, body 3)
    | 12 -> CReturn (all 1)
    | 13 -> labelled (fun l inside -> CBlock (l, inside))
    | 14 -> CExit (label (W.int m 1))
    | 15 -> if W.bool m 1 then beyond "a change of a register" else CSetHp (one 2)
    | 18 -> let f = one 1 in CTailCall (f, all 2)
    | 19 -> CRaise (one 1)
    | 20 -> let inside = body 1 in CTry (inside, variable (W.int m 2), body 3)
    | 21 ->
        let case c = if W.int64 c 1 = W.int64 c 2 then (signed c 1, label (W.int c 3)) else beyond "a range of cases" in
        CSwitch (one 1, map case (W.messages m 2), if W.bool m 3 then Some (label (W.int m 3)) else None)
    | 22 -> labelled (fun l inside -> CLoop (l, inside))
    | _ -> W.malformed "a statement is unknown"
  in
  let routine f =
    (symbol f 1, { parameter_count = N.nat (W.int f 3); stack_bytes = N.z (W.int f 6); statements = map (stmt 0) (W.ints f 7) })
  in
  let item m =
    match m with
    | [ (1, _) ] -> [ Item (Word, signed m 1) ]
    | [ (2, W.Bytes a) ] -> [ Pointer (address (W.parse a)) ]
    | [ (3, _) ] -> [ Item (I32, signed m 3) ]
    | [ (4, _) ] -> [ Item (F64, signed m 4) ]
    | [ (5, _) ] -> map (fun b -> Item (U8, b)) (N.bytes (at strings (W.int m 5)))
    | _ -> beyond "an item of data"
  in
  let datum d =
    let items n = List.concat_map item (W.messages d n) in
    (symbol d 1, { section_of = at [| ConstantData; MutableData; RootData |] (W.int d 3); heading = items 4; items = items 5 })
  in
  (at strings (W.int u 2), { routines = map routine (W.messages u 3); static_data = map datum (W.messages u 4) })

type file = Terms of Reader.t | Cminor of (string * cunit)

(* Reads a file of any IR. *)
let load (tool : string) : string -> file = Reader.load (function 12, u -> Cminor (read_unit u) | other -> Terms (Reader.read other)) tool
