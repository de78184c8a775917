(* The part of OCaml 4.13's CamlinternalFormat that programs use to read, show and interpret the trees of formats. *)

open CamlinternalFormatBasics
open struct external magic : 'a -> 'b = "%identity" end

type ('b, 'c) acc_formatting_gen = Acc_open_tag of ('b, 'c) acc | Acc_open_box of ('b, 'c) acc

(* What a format has made of its arguments: the last piece, which holds those before it. *)
and ('b, 'c) acc =
  | Acc_formatting_lit of ('b, 'c) acc * formatting_lit
  | Acc_formatting_gen of ('b, 'c) acc * ('b, 'c) acc_formatting_gen
  | Acc_string_literal of ('b, 'c) acc * string
  | Acc_char_literal of ('b, 'c) acc * char
  | Acc_data_string of ('b, 'c) acc * string
  | Acc_data_char of ('b, 'c) acc * char
  | Acc_delay of ('b, 'c) acc * ('b -> 'c)
  | Acc_flush of ('b, 'c) acc
  | Acc_invalid_arg of ('b, 'c) acc * string
  | End_of_acc

type (_, _) heter_list = Cons : 'v * ('k, 'r) heter_list -> ('v -> 'k, 'r) heter_list | Nil : ('r, 'r) heter_list
type (_, _, _, _) fmt_ebb = Fmt_EBB : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('b, 'c, 'e, 'f) fmt_ebb
type mutable_char_set = bytes

(* Sets of characters *)

let is_in_char_set : char_set -> char -> bool = Format_tree.in_char_set
let rev_char_set set : char_set = Format_tree.char_set (fun c -> not (is_in_char_set set c))
let create_char_set () : mutable_char_set = Bytes.make 32 '\000'
let freeze_char_set : mutable_char_set -> char_set = Bytes.to_string

let add_in_char_set (set : mutable_char_set) c =
  let i = Char.code c / 8 in
  Bytes.set_uint8 set i (Bytes.get_uint8 set i lor (1 lsl (Char.code c land 7)))

(* Trees as text *)

let string_of_formatting_lit = Format_text.of_directive
let string_of_fmtty (arguments : ('a, 'b, 'c, 'd, 'e, 'f) fmtty) = Format_text.of_arguments arguments
let string_of_fmt tree = Format_text.of_tree ~exact:false tree

let char_of_iconv kind =
  let name = List.assq kind Format_tree.int_convs in
  name.[String.length name - 1]

(* Text as trees *)

(* Without the legacy behaviour, a conversion may have nothing that its tree leaves out. *)
let fmt_ebb_of_string ?(legacy_behavior = true) text : ('b, 'c, 'e, 'f) fmt_ebb =
  let inspect written (tree : Format_tree.t) =
    let free = match tree with Float _ -> "#" | Ignored_param (Ignored_float _, _) -> "#+ " | _ -> "" in
    let counts c = String.contains "-+ #.*_0123456789" c && not (String.contains free c) in
    let details s = List.sort compare (List.filter counts (List.of_seq (String.to_seq s))) and kept = Format_text.first ~exact:false tree in
    let head = if String.length kept < 2 then kept else String.sub kept 0 (Conversion.parse kept 1).next in
    if (not legacy_behavior) && details written <> details head then
      Printf.ksprintf failwith "invalid format %S: %S has a flag, a width or a precision that has no effect" text written
  in
  Format_syntax.check text;
  Fmt_EBB (magic (Format_tree.read inspect text 0))

let format_of_string_fmtty text (arguments : ('a, 'b, 'c, 'd, 'e, 'f) fmtty) : ('a, 'b, 'c, 'd, 'e, 'f) format6 =
  Format_syntax.check text;
  if Conversion.signature text 0 (String.length text) = string_of_fmtty arguments then magic text
  else Printf.ksprintf failwith "bad input: format type mismatch between %S and %S" text (string_of_fmtty arguments)

let format_of_string_format text (model : ('a, 'b, 'c, 'd, 'e, 'f) format6) : ('a, 'b, 'c, 'd, 'e, 'f) format6 =
  try Scanf.format_from_string text model with Scanf.Scan_failure why -> failwith why

let open_box_of_string description =
  match Directives.box description with
  | Horizontal, offset -> (offset, Pp_hbox)
  | Vertical, offset -> (offset, Pp_vbox)
  | Either, offset -> (offset, Pp_hvbox)
  | Packed, offset -> (offset, Pp_hovbox)
  | Structural, offset -> (offset, Pp_box)

(* Relations, whose sides all have one shape *)

let symm (relation : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel) : ('p, 'q, 'r, 's, 't, 'u, 'a, 'b, 'c, 'd, 'e, 'f) fmtty_rel = magic relation

let trans (relation : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel) (_ : ('p, 'q, 'r, 's, 't, 'u, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel) :
    ('a, 'b, 'c, 'd, 'e, 'f, 'g, 'h, 'i, 'j, 'k, 'l) fmtty_rel =
  magic relation

let recast (tree : ('a, 'b, 'c, 'd, 'e, 'f) fmt) (_ : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel) : ('p, 'q, 'r, 's, 't, 'u) fmt = magic tree

(* Printing *)

open struct
  type any

  let rec take : type a b c d e f. ((any, any) acc -> any) -> (any, any) acc -> (a, b, c, d, e, f) fmt -> any =
   fun finish before tree ->
    let next last = take finish last (Format_text.rest tree) in
    let inner finish acc format = take finish acc (Format_tree.of_format format) in
    match tree with
    | End_of_format -> finish before
    | String_literal (s, _) -> next (Acc_string_literal (before, s))
    | Char_literal (c, _) -> next (Acc_char_literal (before, c))
    | Formatting_lit (directive, _) -> next (Acc_formatting_lit (before, directive))
    | Formatting_gen (Open_box inside, _) -> inner (fun acc -> next (Acc_formatting_gen (before, Acc_open_box acc))) End_of_acc inside
    | Formatting_gen (Open_tag inside, _) -> inner (fun acc -> next (Acc_formatting_gen (before, Acc_open_tag acc))) End_of_acc inside
    | Flush _ -> next (Acc_flush before)
    | Char _ | Scan_next_char _ -> magic (fun c -> next (Acc_data_char (before, c)))
    | Alpha _ -> magic (fun print x -> next (Acc_delay (before, fun device -> print device x)))
    | Theta _ -> magic (fun print -> next (Acc_delay (before, print)))
    | Format_subst _ -> magic (fun format -> inner next before format)
    | Custom (arity, show, _) -> feed (fun s -> next (Acc_data_string (before, s))) arity (show ())
    | Scan_char_set _ -> magic (fun _ -> next (Acc_invalid_arg (before, "Printf: bad conversion %[")))
    | Reader _ | Ignored_param _ -> invalid_arg "Printf: bad conversion %_"
    | _ -> Printf.ksprintf (fun s -> next (Acc_data_string (before, s))) (magic (Format_text.first ~exact:true tree))

  and feed : type k s t. (string -> any) -> (k, s, t) custom_arity -> s -> any =
   fun finish arity show -> match arity with Custom_zero -> finish show | Custom_succ less -> magic (fun x -> feed finish less (show x))

  let rec play write call flush acc =
    let play = play write call flush in
    match acc with
    | End_of_acc -> ()
    | Acc_string_literal (before, s) | Acc_data_string (before, s) -> play before; write s
    | Acc_char_literal (before, c) | Acc_data_char (before, c) -> play before; write (String.make 1 c)
    | Acc_formatting_lit (before, directive) -> play before; write (string_of_formatting_lit directive)
    | Acc_formatting_gen (before, Acc_open_box inside) -> play before; write "@["; play inside
    | Acc_formatting_gen (before, Acc_open_tag inside) -> play before; write "@{"; play inside
    | Acc_delay (before, print) -> play before; call print
    | Acc_flush before -> play before; flush ()
    | Acc_invalid_arg (before, why) -> play before; invalid_arg why
end

let make_printf (finish : ('b, 'c) acc -> 'r) (before : ('b, 'c) acc) (tree : ('a, 'b, 'c, 'c, 'c, 'r) fmt) : 'a =
  magic (take (magic finish) (magic before) tree)

let make_iprintf (finish : 's -> 'f) (state : 's) (tree : ('a, 'b, 'c, 'd, 'e, 'f) fmt) : 'a = magic (take (fun _ -> magic (finish state)) End_of_acc tree)
let output_acc channel acc = play (output_string channel) (fun print -> print channel) (fun () -> flush channel) acc
let bufput_acc buffer acc = play (Buffer.add_string buffer) (fun print -> print buffer) ignore acc
let strput_acc buffer acc = play (Buffer.add_string buffer) (fun print -> Buffer.add_string buffer (print ())) ignore acc
