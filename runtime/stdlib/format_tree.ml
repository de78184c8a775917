(* From a format's text to its tree. The text is sound, so the tree has the format's type, and is built without types. *)

open Base_prim
open CamlinternalFormatBasics

type t = (unit, unit, unit, unit, unit, unit) fmt

let node (tree : (_, _, _, _, _, _) fmt) : t = magic tree

(* Each kind of integer or float, with its flag and letter. *)
let int_convs =
  [ (Int_pd, "+d"); (Int_sd, " d"); (Int_pi, "+i"); (Int_si, " i"); (Int_Cd, "#d"); (Int_Ci, "#i"); (Int_Cu, "#u"); (Int_Cx, "#x"); (Int_CX, "#X");
    (Int_Co, "#o"); (Int_d, "d"); (Int_i, "i"); (Int_u, "u"); (Int_x, "x"); (Int_X, "X"); (Int_o, "o") ]

let float_kinds =
  [ (Float_CF, "#F"); (Float_f, "f"); (Float_e, "e"); (Float_E, "E"); (Float_g, "g"); (Float_G, "G"); (Float_F, "F"); (Float_h, "h"); (Float_H, "H") ]

let first_kind kinds (c : Conversion.t) =
  let fits (_, name) =
    let last = length name - 1 in
    name.[last] = c.letter && Conversion.(last = 0 || (has (flag name.[0]) c && not (name = "#u" && has (plus lor space) c)))
  in
  fst (List.find fits kinds)

let float_conv c = (Conversion.(if has plus c then Float_flag_p else if has space c then Float_flag_s else Float_flag_), first_kind float_kinds c)
let optional n = if n < 0 then None else Some n

let padding ~zeros (c : Conversion.t) : (_, _) padding =
  let side = if Conversion.(has left) c then Left else if zeros && Conversion.(has zeros) c && c.width <> 0 then Zeros else Right in
  if c.width = Conversion.absent then magic No_padding
  else if c.width = Conversion.starred then magic (Arg_padding side)
  else magic (Lit_padding (side, c.width))

let precision (c : Conversion.t) : (_, _) precision =
  if c.precision = Conversion.absent then magic No_precision
  else if c.precision = Conversion.starred then magic Arg_precision
  else magic (Lit_precision c.precision)

(* A set of characters is a bit for each. *)
let char_set member =
  String.init 32 (fun i -> chr (List.fold_left (fun byte bit -> (2 * byte) + Bool.to_int (member (chr ((8 * i) + bit)))) 0 [ 7; 6; 5; 4; 3; 2; 1; 0 ]))

let in_char_set set c = code set.[code c / 8] land (1 lsl (code c land 7)) <> 0

(* Reads what Conversion.signature writes, from [i] up to a closing bracket. *)
let rec arguments text i : (_, _, _, _, _, _) fmtty =
  if i = length text || text.[i + 1] = '}' || text.[i + 1] = ')' then magic End_of_fmtty
  else
    let c = Conversion.parse text (i + 1) in
    let rest () = magic (arguments text (Conversion.after text c)) and inner () = magic (arguments text c.next) in
    match (c.letter, c.size) with
    | 'i', 'l' -> magic (Int32_ty (rest ()))
    | 'i', 'n' -> magic (Nativeint_ty (rest ()))
    | 'i', 'L' -> magic (Int64_ty (rest ()))
    | 'i', _ -> magic (Int_ty (rest ()))
    | 'c', _ -> magic (Char_ty (rest ()))
    | 's', _ -> magic (String_ty (rest ()))
    | 'f', _ -> magic (Float_ty (rest ()))
    | 'B', _ -> magic (Bool_ty (rest ()))
    | 'a', _ -> magic (Alpha_ty (rest ()))
    | 't', _ -> magic (Theta_ty (rest ()))
    | '{', _ -> magic (Format_arg_ty (inner (), rest ()))
    | '(', _ -> magic (Format_subst_ty (inner (), inner (), rest ()))
    | _ -> if Conversion.(has skipped) c then magic (Ignored_reader_ty (rest ())) else magic (Reader_ty (rest ()))

let nested text (c : Conversion.t) = magic (arguments (Conversion.signature text c.next (Conversion.closing text c.next)) 0)
let members text (c : Conversion.t) = char_set (Conversion.char_set text c.next (Conversion.after text c - 1))
let counter = function 'l' -> Line_counter | 'n' -> Char_counter | _ -> Token_counter

let ignored text (c : Conversion.t) : (_, _, _, _, _, _) ignored =
  let width = optional c.width in
  match c.letter with
  | 'c' -> if c.width = 0 then Ignored_scan_next_char else Ignored_char
  | 'C' -> Ignored_caml_char
  | 's' -> Ignored_string width
  | 'S' -> Ignored_caml_string width
  | 'b' | 'B' -> Ignored_bool width
  | '{' -> Ignored_format_arg (width, nested text c)
  | '(' -> Ignored_format_subst (width, nested text c)
  | 'r' -> magic Ignored_reader
  | '[' -> Ignored_scan_char_set (width, members text c)
  | 'l' | 'n' | 'L' | 'N' -> Ignored_scan_get_counter (counter c.letter)
  | letter when Conversion.is_integer letter -> (
      let kind = first_kind int_convs c in
      match c.size with
      | 'l' -> Ignored_int32 (kind, width)
      | 'n' -> Ignored_nativeint (kind, width)
      | 'L' -> Ignored_int64 (kind, width)
      | _ -> Ignored_int (kind, width))
  | _ -> Ignored_float (width, optional c.precision)

let conversion text (c : Conversion.t) (rest : t) =
  let plain () = magic (padding ~zeros:false c) and width = optional c.width in
  match c.letter with
  | ',' -> rest
  | '!' -> Flush rest
  | '%' | '@' -> Char_literal (c.letter, rest)
  | _ when Conversion.(has skipped) c -> Ignored_param (magic (ignored text c), rest)
  | 'c' -> node (if c.width = 0 then Scan_next_char rest else Char rest)
  | 'C' -> node (Caml_char rest)
  | 's' -> String (plain (), rest)
  | 'S' -> Caml_string (plain (), rest)
  | 'b' | 'B' -> Bool (plain (), rest)
  | 'a' -> node (Alpha rest)
  | 't' -> node (Theta rest)
  | 'r' -> node (Reader rest)
  | '{' -> node (Format_arg (width, nested text c, rest))
  | '(' -> node (Format_subst (width, nested text c, rest))
  | '[' -> node (Scan_char_set (width, members text c, rest))
  | 'l' | 'n' | 'L' | 'N' -> node (Scan_get_counter (counter c.letter, rest))
  | letter when Conversion.is_integer letter -> (
      let kind = first_kind int_convs c and padding = padding ~zeros:(c.precision = Conversion.absent) c in
      match c.size with
      | 'l' -> Int32 (kind, padding, precision c, rest)
      | 'n' -> Nativeint (kind, padding, precision c, rest)
      | 'L' -> Int64 (kind, padding, precision c, rest)
      | _ -> Int (kind, padding, precision c, rest))
  | _ -> Float (float_conv c, padding ~zeros:true c, precision c, rest)

(* The directive whose "@" is at [i]: what puts it before a tree, and where the rest starts. *)
let directive text i =
  let has j c = j < length text && text.[j] = c in
  let bracketed j =
    match if has j '<' then String.index_from_opt text j '>' else None with Some last -> slice text j (last + 1 - j) | None -> ""
  in
  let numbers inside = if inside = "" then None else Directives.decimals (slice inside 1 (length inside - 2)) 0 in
  let literal ?(size = 2) directive = ((fun rest -> Formatting_lit (directive, rest)), i + size) in
  let opening make =
    let inside = bracketed (i + 2) in
    Format_syntax.check inside;
    ((fun rest -> Formatting_gen (make (magic inside), rest)), i + 2 + length inside)
  in
  if i + 1 = length text || (has (i + 1) '%' && not (has (i + 2) '%')) then ((fun rest -> Char_literal ('@', rest)), i + 1)
  else
    match text.[i + 1] with
    | '[' -> opening (fun inside -> Open_box inside)
    | '{' -> opening (fun inside -> Open_tag inside)
    | ']' -> literal Close_box
    | '}' -> literal Close_tag
    | ',' -> literal (Break ("@,", 0, 0))
    | ' ' -> literal (Break ("@ ", 1, 0))
    | '?' -> literal FFlush
    | '\n' -> literal Force_newline
    | '.' -> literal Flush_newline
    | '@' -> literal Escaped_at
    | '%' -> literal ~size:3 Escaped_percent
    | ';' -> (
        let inside = bracketed (i + 2) in
        let break blanks offset = literal ~size:(2 + length inside) (Break ("@;" ^ inside, blanks, offset)) in
        match numbers inside with
        | Some [ blanks ] -> break blanks 0
        | Some [ blanks; offset ] -> break blanks offset
        | _ -> literal (Break ("@;", 1, 0)))
    | '<' -> (
        let inside = bracketed (i + 1) in
        match numbers inside with
        | Some [ size ] -> literal ~size:(1 + length inside) (Magic_size ("@" ^ inside, size))
        | _ -> literal (Scan_indic '<'))
    | c -> literal (Scan_indic c)

(* [inspect] is shown each conversion, as its text and as a tree of its own. *)
let rec read inspect text i : t =
  let rec plain_end j = if j < length text && text.[j] <> '%' && text.[j] <> '@' then plain_end (j + 1) else j in
  match plain_end i - i with
  | 0 when i = length text -> End_of_format
  | 0 when text.[i] = '@' ->
      let put, next = directive text i in
      put (read inspect text next)
  | 0 ->
      let c = Conversion.parse text (i + 1) in
      inspect (slice text i (c.next - i)) (conversion text c End_of_format);
      conversion text c (read inspect text (Conversion.after text c))
  | 1 -> Char_literal (text.[i], read inspect text (i + 1))
  | count -> String_literal (slice text i count, read inspect text (i + count))

(* For the pattern Format (tree, _). *)
let of_format (format : ('a, 'b, 'c, 'd, 'e, 'f) format6) : ('a, 'b, 'c, 'd, 'e, 'f) fmt = magic (read (fun _ _ -> ()) (magic format) 0)
