(* From a format's tree back to a text. *)

open Base_prim
open CamlinternalFormatBasics

let rec of_arguments : type a b c d e f p q r s t u. (a, b, c, d, e, f, p, q, r, s, t, u) fmtty_rel -> string = function
  | End_of_fmtty -> ""
  | Char_ty rest -> "%c" ^ of_arguments rest
  | String_ty rest -> "%s" ^ of_arguments rest
  | Int_ty rest -> "%i" ^ of_arguments rest
  | Int32_ty rest -> "%li" ^ of_arguments rest
  | Nativeint_ty rest -> "%ni" ^ of_arguments rest
  | Int64_ty rest -> "%Li" ^ of_arguments rest
  | Float_ty rest -> "%f" ^ of_arguments rest
  | Bool_ty rest -> "%B" ^ of_arguments rest
  | Alpha_ty rest -> "%a" ^ of_arguments rest
  | Theta_ty rest -> "%t" ^ of_arguments rest
  | Any_ty rest -> "%?" ^ of_arguments rest
  | Reader_ty rest -> "%r" ^ of_arguments rest
  | Ignored_reader_ty rest -> "%_r" ^ of_arguments rest
  | Format_arg_ty (inner, rest) -> "%{" ^ of_arguments inner ^ "%}" ^ of_arguments rest
  | Format_subst_ty (inner, _, rest) -> "%(" ^ of_arguments inner ^ "%)" ^ of_arguments rest

let of_directive = function
  | Break (text, _, _) | Magic_size (text, _) -> text
  | Close_box -> "@]"
  | Close_tag -> "@}"
  | FFlush -> "@?"
  | Force_newline -> "@\n"
  | Flush_newline -> "@."
  | Escaped_at -> "@@"
  | Escaped_percent -> "@%"
  | Scan_indic c -> "@" ^ repeat 1 c

let padding : type v w. (v, w) padding -> string =
  let side = function Left -> "-" | Right -> "" | Zeros -> "0" in
  function No_padding -> "" | Lit_padding (s, n) -> side s ^ string_of_int n | Arg_padding s -> side s ^ "*"

let precision : type v w. (v, w) precision -> string = function No_precision -> "" | Lit_precision n -> "." ^ string_of_int n | Arg_precision -> ".*"

let width = function Some n -> string_of_int n | None -> ""

(* The [name] of a kind of number is its flags and its letter, and [middle] goes between them. *)
let number name middle = slice name 0 (length name - 1) ^ middle ^ slice name (length name - 1) 1
let integer kind middle = number (List.assq kind Format_tree.int_convs) middle
let counter = function Line_counter -> "l" | Char_counter -> "n" | Token_counter -> "N"
let escaped signs s = String.concat "" (List.map (fun c -> (if String.contains signs c then "%" else "") ^ repeat 1 c) (List.of_seq (String.to_seq s)))

(* A set that has the first character is written as the complement. "]" can stand only at the front and "-" at the end. *)
let char_set set =
  let negated = Format_tree.in_char_set set '\000' && set <> repeat 32 '\255' in
  let listed c = c >= 0 && c < 256 && Format_tree.in_char_set set (chr c) <> negated in
  let ordinary c = listed c && c <> code ']' && c <> code '-' and one c = escaped "%@" (repeat 1 (chr c)) in
  let member c =
    if not (ordinary c) then ""
    else if not (ordinary (c - 1) && ordinary (c + 1)) then one c
    else if ordinary (c - 2) then ""
    else "-"
  in
  let apart c = if listed (code c) then repeat 1 c else "" in
  let members = apart ']' ^ String.concat "" (List.init 256 member) ^ apart '-' in
  if members = "" then "[^\000-\255]" else (if negated then "[^" else "[") ^ members ^ "]"

let ignored : type a b c d e f. (a, b, c, d, e, f) ignored -> string = function
  | Ignored_char -> "c"
  | Ignored_caml_char -> "C"
  | Ignored_scan_next_char -> "0c"
  | Ignored_reader -> "r"
  | Ignored_string w -> width w ^ "s"
  | Ignored_caml_string w -> width w ^ "S"
  | Ignored_bool w -> width w ^ "B"
  | Ignored_int (kind, w) -> integer kind (width w)
  | Ignored_int32 (kind, w) -> integer kind (width w ^ "l")
  | Ignored_nativeint (kind, w) -> integer kind (width w ^ "n")
  | Ignored_int64 (kind, w) -> integer kind (width w ^ "L")
  | Ignored_float (w, p) -> width w ^ (if p = None then "" else ".") ^ width p ^ "f"
  | Ignored_format_arg (w, inner) -> width w ^ "{" ^ of_arguments inner ^ "%}"
  | Ignored_format_subst (w, inner) -> width w ^ "(" ^ of_arguments inner ^ "%)"
  | Ignored_scan_char_set (w, set) -> width w ^ char_set set
  | Ignored_scan_get_counter kind -> counter kind

let rec questions : type k s t. (k, s, t) custom_arity -> string = function Custom_zero -> "" | Custom_succ less -> "%?" ^ questions less

(* The text of a tree's first node. An [exact] one reads back as that node, whatever stands before it. *)
let first : type a b c d e f. exact:bool -> (a, b, c, d, e, f) fmt -> string =
 fun ~exact tree ->
  let literal s = if exact then "%," ^ escaped "%@" s else escaped "%" s in
  match tree with
  | End_of_format -> ""
  | String_literal (s, _) -> literal s
  | Char_literal (c, _) -> literal (repeat 1 c)
  | Formatting_lit (directive, _) -> if exact && directive = Escaped_percent then "@%%" else if exact then of_directive directive else literal (of_directive directive)
  | Formatting_gen (Open_box inside, _) -> "@[" ^ string_of_format inside
  | Formatting_gen (Open_tag inside, _) -> "@{" ^ string_of_format inside
  | Custom (arity, _, _) -> if exact then invalid_arg "Format: a format cannot hold a Custom conversion" else questions arity
  | Char _ -> "%c"
  | Caml_char _ -> "%C"
  | Scan_next_char _ -> "%0c"
  | Flush _ -> "%!"
  | Alpha _ -> "%a"
  | Theta _ -> "%t"
  | Reader _ -> "%r"
  | String (w, _) -> "%" ^ padding w ^ "s"
  | Caml_string (w, _) -> "%" ^ padding w ^ "S"
  | Bool (w, _) -> "%" ^ padding w ^ "B"
  | Int (kind, w, p, _) -> "%" ^ integer kind (padding w ^ precision p)
  | Int32 (kind, w, p, _) -> "%" ^ integer kind (padding w ^ precision p ^ "l")
  | Nativeint (kind, w, p, _) -> "%" ^ integer kind (padding w ^ precision p ^ "n")
  | Int64 (kind, w, p, _) -> "%" ^ integer kind (padding w ^ precision p ^ "L")
  | Float ((sign, kind), w, p, _) ->
      let sign = match sign with Float_flag_ -> "" | Float_flag_p -> "+" | Float_flag_s -> " " in
      "%" ^ sign ^ number (List.assq kind Format_tree.float_kinds) (padding w ^ precision p)
  | Format_arg (w, inner, _) -> "%" ^ width w ^ "{" ^ of_arguments inner ^ "%}"
  | Format_subst (w, inner, _) -> "%" ^ width w ^ "(" ^ of_arguments inner ^ "%)"
  | Scan_char_set (w, set, _) -> "%" ^ width w ^ char_set set
  | Scan_get_counter (kind, _) -> "%" ^ counter kind
  | Ignored_param (conversion, _) -> "%_" ^ ignored conversion

(* What follows the first node. *)
let rest (tree : (_, _, _, _, _, _) fmt) : (_, _, _, _, _, _) fmt = Obj.(obj (field (repr tree) (size (repr tree) - 1)))

let of_tree ~exact tree =
  let rec nodes (tree : Format_tree.t) = if is_int tree then [] else first ~exact tree :: nodes (rest tree) in
  String.concat "" (nodes (Format_tree.node tree))

(* For the expression Format (tree, text). The text stays if it says the same as the tree. *)
let to_format (Format (tree, text) : ('a, 'b, 'c, 'd, 'e, 'f) format_parts) : ('a, 'b, 'c, 'd, 'e, 'f) format6 =
  let own = of_tree ~exact:true tree in
  match Format_syntax.check text; Format_tree.of_format (magic text) = tree with true -> magic text | false | (exception Failure _) -> magic own
