(* Reads an εML unit as a Mini-ML program. This is trusted.
   The numbers below are those of the fields in proto/term.proto. *)

open Boutin
module List = Stdlib.List
module W = Wire

let field_primitive = 60
let beyond (what : string) : 'a = raise (Atoms.Beyond what)

let read (u : W.message) : program =
  let table n f = W.at (Array.of_list (List.map f (W.slices u n))) in
  let string = table 1 W.text and node = table 10 W.parse and defs = W.messages u 7 in
  let variables = List.length (W.slices u 6) and defined = Hashtbl.create 64 in
  List.iter (fun d -> Hashtbl.replace defined (string (W.int d 1)) ()) defs;
  let last = ref (-1) in
  let rec expr (i : int) : expr =
    if i <= !last then W.malformed "its nodes are out of order";
    last := i;
    match node i with
    | [ (form, content) ] -> of_form form (W.parse (W.slice_of content))
    | _ -> W.malformed "a node has no one form"
  and of_form (form : int) (m : W.message) : expr =
    let parts ids = List.rev (List.rev_map expr ids) and one n = W.int m n and many n = W.ints m n in
    match form with
    | 2 when 0 <= one 1 && one 1 < variables -> Var (Atoms.nat (one 1))
    | 2 -> W.malformed "a variable is out of scope"
    | 3 -> if W.has m 1 then Int (Atoms.z (W.signed (W.int64 m 1))) else beyond "a literal that is no int"
    | 4 when Hashtbl.mem defined (string (one 1)) -> Global (Atoms.name (string (one 1)))
    | 4 -> beyond (string (one 1) ^ ", which another unit defines")
    | 5 when List.length (many 1) = 1 -> Fun (expr (one 2))
    | 6 -> ( match parts (one 1 :: many 2) with [ f; a ] -> App (f, a) | _ -> beyond "several arguments")
    | 7 -> (
        match (many 1, parts [ one 2; one 3 ]) with
        | [], [ first; second ] -> Seq (first, second)
        | [ _ ], [ bound; body ] -> Bind (bound, body)
        | _ -> beyond "several results")
    | 8 when List.compare_lengths (many 1) (many 2) = 0 ->
        let bodies = List.map (function Fun body -> body | _ -> beyond "a recursive value") (parts (many 2)) in
        Rec (bodies, expr (one 3))
    | 9 ->
        let test = expr (one 1) in
        let yes = expr (one 2) in
        If (test, yes, expr (one 3))
    | 10 -> (
        match (List.assoc_opt (one 1) Atoms.operators, parts (many 2)) with
        | Some (text, 1), [ a ] -> Unary (Atoms.name text, a)
        | Some (text, 2), [ a; b ] -> Binary (Atoms.name text, a, b)
        | None, [ p ] when one 1 = field_primitive && one 3 = 0 -> First p
        | None, [ p ] when one 1 = field_primitive && one 3 = 1 -> Second p
        | _ -> beyond "a primitive that is not on ints or pairs")
    | 11 -> ( match (one 1, W.bool m 2, parts (many 3)) with 0, false, [ a; b ] -> Pair (a, b) | _ -> beyond "a block that is no pair")
    | _ -> beyond "a constructor, a match, a loop or a handler"
  in
  List.rev (List.rev_map (fun d -> (Atoms.name (string (W.int d 1)), expr (W.int d 3))) defs)
