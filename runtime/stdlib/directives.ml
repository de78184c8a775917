(* The "@" directives of Format, read from a format that has its arguments. *)

type step =
  | Print of string
  | Print_as of int * string
  | Call of (Pieces.any -> Pieces.any)
  | Open_box of step list (* the steps print its description *)
  | Close_box
  | Open_tag of step list
  | Close_tag
  | Break of int * int
  | Force_newline
  | Flush
  | Flush_newline

(* Directives stand only in the format's own text, never in an argument's. *)
type part = Source of string | Step of step

let rec parts (pieces : Pieces.t) later =
  match (pieces, later) with
  | Start, _ -> later
  | Literal (before, format, start, count), Source s :: later -> parts before (Source (String.sub format start count ^ s) :: later)
  | Literal (before, format, start, count), _ -> parts before (Source (String.sub format start count) :: later)
  | Text (before, s), _ -> parts before (Step (Print s) :: later)
  | Value (before, conversion, x), _ -> parts before (Step (Print (Conversion.text conversion x)) :: later)
  | Action (before, print), _ -> parts before (Step (Call print) :: later)
  | Flush before, _ -> parts before (Step Flush :: later)

let from s i = String.sub s i (String.length s - i)
let resume s i later = if i < String.length s then Source (from s i) :: later else later

(* The parts between angle brackets at the front, and those that follow. *)
let bracketed whole =
  let rec until inside = function
    | [] -> None
    | Source s :: later when String.contains s '>' ->
        let i = String.index s '>' in
        Some (List.rev (Source (String.sub s 0 i) :: inside), resume s (i + 1) later)
    | part :: later -> until (part :: inside) later
  in
  match whole with Source s :: later when s.[0] = '<' -> until [] (resume s 1 later) | _ -> None

(* The same for a list of numbers, which is empty if there is none. *)
let numbers whole =
  match bracketed whole with
  | Some ([ Source s ], later) ->
      let words = List.filter (fun word -> word <> "") (String.split_on_char ' ' s) in
      let values = List.filter_map int_of_string_opt words in
      if List.compare_lengths words values = 0 then (values, later) else ([], whole)
  | _ -> ([], whole)

let rec steps = function
  | [] -> []
  | Step step :: later -> step :: steps later
  | Source s :: later -> (
      match String.index_opt s '@' with
      | Some 0 when String.length s > 1 -> directive s.[1] (resume s 2 later) (resume s 1 later)
      | Some 0 | None -> Print s :: steps later
      | Some i -> Print (String.sub s 0 i) :: steps (resume s i later))

(* [later] follows the directive's letter, and [here] starts with it. *)
and directive letter later here =
  let described make = match bracketed later with Some (inside, later) -> make (steps inside) :: steps later | None -> make [] :: steps later in
  match letter with
  | '[' -> described (fun description -> Open_box description)
  | '{' -> described (fun name -> Open_tag name)
  | ']' -> Close_box :: steps later
  | '}' -> Close_tag :: steps later
  | ',' -> Break (0, 0) :: steps later
  | ' ' -> Break (1, 0) :: steps later
  | '\n' -> Force_newline :: steps later
  | '?' -> Flush :: steps later
  | '.' -> Flush_newline :: steps later
  | '@' | '%' -> Print (String.make 1 letter) :: steps later
  | ';' -> (
      match numbers later with
      | [ blanks ], later -> Break (blanks, 0) :: steps later
      | [ blanks; offset ], later -> Break (blanks, offset) :: steps later
      | _ -> Break (1, 0) :: steps later)
  | '<' -> (
      match numbers here with
      | [ width ], later -> ( match steps later with Print s :: rest -> Print_as (width, s) :: rest | rest -> rest)
      | _ -> Print "@<" :: steps later)
  | _ -> Print ("@" ^ String.make 1 letter) :: steps later

let of_pieces pieces = steps (parts pieces [])
