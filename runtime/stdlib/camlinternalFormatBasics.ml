(* A format as a tree, with the constructors that OCaml 4.13 gives it. Our formats are their texts, so nothing in the
   library needs a tree: Format_tree makes one for the program that asks.

   The six parameters are: the function that takes the arguments, the device, what %a gives, the function that takes
   the readers, its result, and the final result. *)

type nonrec ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) format6

(* The details of a conversion *)

type padty = Left | Right | Zeros

type int_conv =
  | Int_d | Int_pd | Int_sd | Int_i | Int_pi | Int_si | Int_x | Int_Cx | Int_X | Int_CX | Int_o | Int_Co | Int_u | Int_Cd | Int_Ci | Int_Cu

type float_flag_conv = Float_flag_ | Float_flag_p | Float_flag_s
type float_kind_conv = Float_f | Float_e | Float_E | Float_g | Float_G | Float_F | Float_h | Float_H | Float_CF
type float_conv = float_flag_conv * float_kind_conv
type char_set = string
type counter = Line_counter | Char_counter | Token_counter
type pad_option = int option
type prec_option = int option

type (_, _) padding =
  | No_padding : ('k, 'k) padding
  | Lit_padding : padty * int -> ('k, 'k) padding
  | Arg_padding : padty -> (int -> 'k, 'k) padding

type (_, _) precision = No_precision : ('k, 'k) precision | Lit_precision : int -> ('k, 'k) precision | Arg_precision : (int -> 'k, 'k) precision

type (_, _, _) custom_arity =
  | Custom_zero : ('k, string, 'k) custom_arity
  | Custom_succ : ('k, 'show, 'take) custom_arity -> ('k, 'v -> 'show, 'v -> 'take) custom_arity

(* The directives of Format *)

type block_type = Pp_hbox | Pp_vbox | Pp_hvbox | Pp_hovbox | Pp_box | Pp_fits

type formatting_lit =
  | Close_box | Close_tag | Break of string * int * int | FFlush | Force_newline | Flush_newline
  | Magic_size of string * int | Escaped_at | Escaped_percent | Scan_indic of char

type (_, _, _, _, _, _) formatting_gen =
  | Open_tag : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) formatting_gen
  | Open_box : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) formatting_gen

(* The arguments that a format takes, as a relation between two sets of parameters: a to f, and p to u. *)
type (_, _, _, _, _, _, _, _, _, _, _, _) fmtty_rel =
  | Char_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (char -> 'a, 'b, 'c, 'd, 'e, 'f, char -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | String_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (string -> 'a, 'b, 'c, 'd, 'e, 'f, string -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Int_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (int -> 'a, 'b, 'c, 'd, 'e, 'f, int -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Int32_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (int32 -> 'a, 'b, 'c, 'd, 'e, 'f, int32 -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Nativeint_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (nativeint -> 'a, 'b, 'c, 'd, 'e, 'f, nativeint -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Int64_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (int64 -> 'a, 'b, 'c, 'd, 'e, 'f, int64 -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Float_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (float -> 'a, 'b, 'c, 'd, 'e, 'f, float -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Bool_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (bool -> 'a, 'b, 'c, 'd, 'e, 'f, bool -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Format_arg_ty : ('g, 'h, 'i, 'j, 'k, 'l) fmtty * ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'a, 'b, 'c, 'd, 'e, 'f, ('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Format_subst_ty :
      ('g, 'h, 'i, 'j, 'k, 'l, 'v, 'b, 'c, 'w, 'd, 'a) fmtty_rel * ('g, 'h, 'i, 'j, 'k, 'l, 'x, 'q, 'r, 'y, 's, 'p) fmtty_rel
      * ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'v, 'b, 'c, 'w, 'e, 'f, ('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'x, 'q, 'r, 'y, 't, 'u) fmtty_rel
  | Alpha_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (('b -> 'v -> 'c) -> 'v -> 'a, 'b, 'c, 'd, 'e, 'f, ('q -> 'v -> 'r) -> 'v -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Theta_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      (('b -> 'c) -> 'a, 'b, 'c, 'd, 'e, 'f, ('q -> 'r) -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Any_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      ('v -> 'a, 'b, 'c, 'd, 'e, 'f, 'v -> 'p, 'q, 'r, 's, 't, 'u) fmtty_rel
  | Reader_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      ('v -> 'a, 'b, 'c, ('b -> 'v) -> 'd, 'e, 'f, 'v -> 'p, 'q, 'r, ('q -> 'v) -> 's, 't, 'u) fmtty_rel
  | Ignored_reader_ty : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel ->
      ('a, 'b, 'c, ('b -> 'v) -> 'd, 'e, 'f, 'p, 'q, 'r, ('q -> 'v) -> 's, 't, 'u) fmtty_rel
  | End_of_fmtty : ('f, 'b, 'c, 'e, 'e, 'f, 'u, 'q, 'r, 't, 't, 'u) fmtty_rel

and ('a, 'b, 'c, 'd, 'e, 'f) fmtty = ('a, 'b, 'c, 'd, 'e, 'f, 'a, 'b, 'c, 'd, 'e, 'f) fmtty_rel

(* The conversions with the flag _ *)
type (_, _, _, _, _, _) ignored =
  | Ignored_char : ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_caml_char : ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_string : pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_caml_string : pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_int : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_int32 : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_nativeint : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_int64 : int_conv * pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_float : pad_option * prec_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_bool : pad_option -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_format_arg : pad_option * ('g, 'h, 'i, 'j, 'k, 'l) fmtty -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_format_subst : pad_option * ('a, 'b, 'c, 'd, 'e, 'f) fmtty -> ('a, 'b, 'c, 'd, 'e, 'f) ignored
  | Ignored_reader : ('a, 'b, 'c, ('b -> 'v) -> 'd, 'd, 'a) ignored
  | Ignored_scan_char_set : pad_option * char_set -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_scan_get_counter : counter -> ('a, 'b, 'c, 'd, 'd, 'a) ignored
  | Ignored_scan_next_char : ('a, 'b, 'c, 'd, 'd, 'a) ignored

(* The last argument of each constructor is the rest of the format. *)
type (_, _, _, _, _, _) fmt =
  | Char : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Caml_char : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | String : ('w, string -> 'a) padding * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Caml_string : ('w, string -> 'a) padding * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Int : int_conv * ('w, 'p) padding * ('p, int -> 'a) precision * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Int32 : int_conv * ('w, 'p) padding * ('p, int32 -> 'a) precision * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Nativeint : int_conv * ('w, 'p) padding * ('p, nativeint -> 'a) precision * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Int64 : int_conv * ('w, 'p) padding * ('p, int64 -> 'a) precision * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Float : float_conv * ('w, 'p) padding * ('p, float -> 'a) precision * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Bool : ('w, bool -> 'a) padding * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('w, 'b, 'c, 'd, 'e, 'f) fmt
  | Flush : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | String_literal : string * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Char_literal : char * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Format_arg : pad_option * ('g, 'h, 'i, 'j, 'k, 'l) fmtty * ('a, 'b, 'c, 'd, 'e, 'f) fmt ->
      (('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Format_subst : pad_option * ('g, 'h, 'i, 'j, 'k, 'l, 'v, 'b, 'c, 'w, 'd, 'a) fmtty_rel * ('a, 'b, 'c, 'd, 'e, 'f) fmt ->
      (('g, 'h, 'i, 'j, 'k, 'l) format6 -> 'v, 'b, 'c, 'w, 'e, 'f) fmt
  | Alpha : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (('b -> 'v -> 'c) -> 'v -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Theta : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (('b -> 'c) -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Formatting_lit : formatting_lit * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('a, 'b, 'c, 'd, 'e, 'f) fmt
  | Formatting_gen : ('v, 'b, 'c, 'w, 'd, 'a) formatting_gen * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('v, 'b, 'c, 'w, 'e, 'f) fmt
  | Reader : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('v -> 'a, 'b, 'c, ('b -> 'v) -> 'd, 'e, 'f) fmt
  | Scan_char_set : pad_option * char_set * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (string -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Scan_get_counter : counter * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (int -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Scan_next_char : ('a, 'b, 'c, 'd, 'e, 'f) fmt -> (char -> 'a, 'b, 'c, 'd, 'e, 'f) fmt
  | Ignored_param : ('v, 'b, 'c, 'w, 'd, 'a) ignored * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('v, 'b, 'c, 'w, 'e, 'f) fmt
  | Custom : ('a, 'show, 'take) custom_arity * (unit -> 'show) * ('a, 'b, 'c, 'd, 'e, 'f) fmt -> ('take, 'b, 'c, 'd, 'e, 'f) fmt
  | End_of_format : ('f, 'b, 'c, 'e, 'e, 'f) fmt

(* The compiler makes this the constructor of format6. *)
type ('a, 'b, 'c, 'd, 'e, 'f) format_parts = Format of ('a, 'b, 'c, 'd, 'e, 'f) fmt * string

open struct
  let rec append front back =
    if Obj.is_int front then back
    else
      let copy = Obj.dup front and last = Obj.size front - 1 in
      Obj.set_field copy last (append (Obj.field front last) back);
      copy

  let append front back = Obj.(obj (append (repr front) (repr back)))
end

let concat_fmt (front : ('v, 'b, 'c, 'w, 'd, 'a) fmt) (back : ('a, 'b, 'c, 'd, 'e, 'f) fmt) : ('v, 'b, 'c, 'w, 'e, 'f) fmt = append front back

let concat_fmtty (front : ('v, 'b, 'c, 'w, 'd, 'a, 'x, 'q, 'r, 'y, 's, 'p) fmtty_rel) (back : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel) :
    ('v, 'b, 'c, 'w, 'e, 'f, 'x, 'q, 'r, 'y, 't, 'u) fmtty_rel =
  append front back

(* Both sides of a relation have the same shape. *)
let erase_rel (relation : ('a, 'b, 'c, 'd, 'e, 'f, 'p, 'q, 'r, 's, 't, 'u) fmtty_rel) : ('a, 'b, 'c, 'd, 'e, 'f) fmtty = Obj.magic relation
