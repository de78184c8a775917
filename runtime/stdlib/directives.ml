(* The "@" directives of Format, read from a format that has its arguments. *)

type step =
  | Print of string
  | Sign of string (* text that a directive stands for, which takes no [Width] *)
  | Width of int (* of the next step, if that prints a text *)
  | Call of (Pieces.any -> Pieces.any)
  | Open_box of step list (* the steps print its description, between angle brackets *)
  | Close_box
  | Open_tag of step list
  | Close_tag
  | Break of int * int
  | Force_newline
  | Flush
  | Flush_newline

(* Directives stand only in the format's own text, never in an argument's. A [Source] is not empty. *)
type part = Source of string | Step of step | Seam of Pieces.seam

let rec parts (pieces : Pieces.t) later =
  match (pieces, later) with
  | Start, _ -> later
  | Literal (before, format, start, count), Source s :: later -> parts before (Source (String.sub format start count ^ s) :: later)
  | Literal (before, format, start, count), _ -> parts before (Source (String.sub format start count) :: later)
  | Text (before, s), _ -> parts before (Step (Print s) :: later)
  | Value (before, conversion, x), _ -> parts before (Step (Print (Conversion.text conversion x)) :: later)
  | Action (before, print), _ -> parts before (Step (Call print) :: later)
  | Flush before, _ -> parts before (Step Flush :: later)
  | Seam (before, seam), _ -> parts before (Seam seam :: later)

let resume s i later = if i < String.length s then Source (String.sub s i (String.length s - i)) :: later else later

(* The parts at the front from "<" to the first ">", with both, and those that follow. *)
let bracketed whole =
  let rec until inside = function
    | [] | Seam Joined :: _ -> ([], whole)
    | Source s :: later when String.contains s '>' ->
        let past = String.index s '>' + 1 in
        (List.rev (Source (String.sub s 0 past) :: inside), resume s past later)
    | part :: later -> until (part :: inside) later
  in
  match whole with Source s :: _ when s.[0] = '<' -> until [] whole | _ -> ([], whole)

(* The decimal numbers that are all of [s] from [i] on, apart from spaces. *)
let rec decimals s i =
  let rec past_digits i = if i < String.length s && s.[i] >= '0' && s.[i] <= '9' then past_digits (i + 1) else i in
  if i = String.length s then Some []
  else if s.[i] = ' ' then decimals s (i + 1)
  else
    let stop = past_digits (if s.[i] = '-' then i + 1 else i) in
    match int_of_string_opt (String.sub s i (stop - i)) with Some n -> Option.map (List.cons n) (decimals s stop) | None -> None

type box = Structural | Horizontal | Vertical | Either | Packed

(* Reads a description such as "hov 2". *)
let box description =
  let refuse () = failwith ("invalid box description \"" ^ String.escaped description ^ "\"") in
  if String.exists (String.contains "\n\r\012") description then refuse ();
  let words = String.trim description in
  let rec name_end i = if i < String.length words && words.[i] >= 'a' && words.[i] <= 'z' then name_end (i + 1) else i in
  let split = name_end 0 in
  let offset =
    match String.trim (String.sub words split (String.length words - split)) with
    | "" -> 0
    | number -> ( match decimals number 0 with Some [ n ] -> n | _ -> refuse ())
  in
  match String.sub words 0 split with
  | "" | "b" -> (Structural, offset)
  | "h" -> (Horizontal, offset)
  | "v" -> (Vertical, offset)
  | "hv" -> (Either, offset)
  | "hov" -> (Packed, offset)
  | _ -> refuse ()

(* Like [bracketed], for a list of numbers, which is empty if there is none. *)
let numbers whole =
  match bracketed whole with
  | [ Source s ], later -> (Option.value (decimals (String.sub s 1 (String.length s - 2)) 0) ~default:[], later)
  | _ -> ([], whole)

(* The length of the text that is printed in one go: a percent sign, or all up to the next of either sign. *)
let chunk s =
  let rec stop i = if i < String.length s && s.[i] <> '@' && s.[i] <> '%' then stop (i + 1) else i in
  if s.[0] = '%' then 1 else stop 1

let rec steps = function
  | [] -> []
  | Step step :: later -> step :: steps later
  | Seam _ :: later -> steps later
  | Source "@" :: later -> Print "@" :: steps later
  | Source s :: later when s.[0] = '@' -> directive s.[1] (resume s 2 later) (resume s 1 later)
  | Source s :: later ->
      let length = chunk s in
      Print (String.sub s 0 length) :: steps (resume s length later)

(* [later] follows the directive's letter, and [here] starts with it. *)
and directive letter later here =
  let described make =
    let inside, later = bracketed later in
    make (steps inside) :: steps later
  in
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
  | '@' | '%' -> Sign (String.make 1 letter) :: steps later
  | ';' -> (
      match numbers later with
      | [ blanks ], later -> Break (blanks, 0) :: steps later
      | [ blanks; offset ], later -> Break (blanks, offset) :: steps later
      | _ -> Break (1, 0) :: steps later)
  | '<' -> ( match numbers here with [ width ], later -> Width width :: steps later | _ -> Sign "@<" :: steps later)
  | _ -> Sign ("@" ^ String.make 1 letter) :: steps later

let of_pieces pieces = steps (parts pieces [])
