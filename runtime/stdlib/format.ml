(* Pretty-printing: OCaml's names for what Pretty does, and the directives of format strings. *)

type formatter = Pretty.t

type formatter_out_functions = Page.device = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

type stag = Pretty.stag = ..
type tag = string
type stag += String_tag = Pretty.String_tag

type formatter_stag_functions = Pretty.stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

type geometry = { max_indent : int; margin : int }

(* Devices *)

let formatter_of_out_functions = Pretty.create
let pp_get_formatter_out_functions (f : formatter) () = f.page.device
let pp_set_formatter_out_functions (f : formatter) device = f.page.device <- device
let pp_get_formatter_output_functions (f : formatter) () = (f.page.device.out_string, f.page.device.out_flush)
let pp_set_formatter_output_functions (f : formatter) out_string out_flush = f.page.device <- { f.page.device with out_string; out_flush }

let blanks = String.make 80 ' '

(* Sends newlines and blanks through whatever [out_string] is at the time. *)
let direct (f : formatter) out_string out_flush =
  let rec out_spaces count =
    if count > 0 then begin
      f.page.device.out_string blanks 0 (Int.min count (String.length blanks));
      out_spaces (count - String.length blanks)
    end
  in
  f.page.device <- { out_string; out_flush; out_newline = (fun () -> Page.write f.page "\n"); out_spaces; out_indent = out_spaces }

let make_formatter out_string out_flush =
  let f = Pretty.create { out_string; out_flush; out_newline = ignore; out_spaces = ignore; out_indent = ignore } in
  direct f out_string out_flush;
  f

let pp_set_formatter_out_channel f channel = direct f (output_substring channel) (fun () -> flush channel)
let formatter_of_out_channel channel = make_formatter (output_substring channel) (fun () -> flush channel)
let formatter_of_buffer buffer = make_formatter (Buffer.add_substring buffer) ignore

let pp_get_all_formatter_output_functions (f : formatter) () =
  let d = f.page.device in
  (d.out_string, d.out_flush, d.out_newline, d.out_spaces)

let pp_set_all_formatter_output_functions (f : formatter) ~out ~flush ~newline ~spaces =
  f.page.device <- { f.page.device with out_string = out; out_flush = flush; out_newline = newline; out_spaces = spaces }

(* A device that only lists what it is asked to do *)

type symbolic_output_item = Output_flush | Output_newline | Output_string of string | Output_spaces of int | Output_indent of int
type symbolic_output_buffer = symbolic_output_item list ref

let make_symbolic_output_buffer () = ref []
let clear_symbolic_output_buffer items = items := []
let get_symbolic_output_buffer items = List.rev !items
let add_symbolic_output_item items item = items := item :: !items

let flush_symbolic_output_buffer items =
  let all = get_symbolic_output_buffer items in
  items := [];
  all

let formatter_of_symbolic_output_buffer items =
  let add = add_symbolic_output_item items in
  Pretty.create
    {
      out_string = (fun s start count -> add (Output_string (String.sub s start count)));
      out_flush = (fun () -> add Output_flush);
      out_newline = (fun () -> add Output_newline);
      out_spaces = (fun n -> add (Output_spaces n));
      out_indent = (fun n -> add (Output_indent n));
    }

(* Text, boxes and hints *)

let pp_print_as = Pretty.text
let pp_print_string f s = Pretty.text f (String.length s) s
let pp_print_bytes f b = pp_print_string f (Bytes.to_string b)
let pp_print_int f n = pp_print_string f (string_of_int n)
let pp_print_float f x = pp_print_string f (string_of_float x)
let pp_print_bool f b = pp_print_string f (string_of_bool b)
let pp_print_char f c = pp_print_string f (String.make 1 c)
let pp_open_hbox f () = Pretty.open_box f Never 0
let pp_open_vbox f offset = Pretty.open_box f Always offset
let pp_open_hvbox f offset = Pretty.open_box f All_or_none offset
let pp_open_hovbox f offset = Pretty.open_box f When_full offset
let pp_open_box f offset = Pretty.open_box f When_full_or_outdenting offset
let pp_close_box f () = Pretty.close_box f
let pp_print_custom_break = Pretty.hint
let pp_print_break f blanks offset = Pretty.hint f ~fits:("", blanks, "") ~breaks:("", offset, "")
let pp_print_space f () = pp_print_break f 1 0
let pp_print_cut f () = pp_print_break f 0 0
let pp_force_newline f () = Pretty.command f Page.return_home
let pp_print_if_newline f () = Pretty.only_on_new_line f
let pp_open_tbox f () = Pretty.open_table f
let pp_close_tbox f () = Pretty.close_table f
let pp_set_tab f () = Pretty.command f Page.set_stop
let pp_print_tbreak = Pretty.tab
let pp_print_tab f () = Pretty.tab f 0 0

let flush_after ending (f : formatter) =
  Pretty.end_document f ending;
  f.page.device.out_flush ()

let pp_print_flush f () = flush_after ignore f
let pp_print_newline f () = flush_after (fun device -> device.out_newline ()) f

(* Tags *)

let pp_open_stag = Pretty.open_tag
let pp_close_stag f () = Pretty.close_tag f
let pp_get_print_tags (f : formatter) () = f.printing.on
let pp_set_print_tags (f : formatter) on = f.printing.on <- on
let pp_get_mark_tags (f : formatter) () = f.marking.on
let pp_set_mark_tags (f : formatter) on = f.marking.on <- on
let pp_set_tags f on = List.iter (fun set -> set f on) [ pp_set_print_tags; pp_set_mark_tags ]
let pp_get_formatter_stag_functions (f : formatter) () = f.stags
let pp_set_formatter_stag_functions (f : formatter) stags = f.stags <- stags

type formatter_tag_functions = {
  mark_open_tag : tag -> string;
  mark_close_tag : tag -> string;
  print_open_tag : tag -> unit;
  print_close_tag : tag -> unit;
}

let pp_open_tag f name = pp_open_stag f (String_tag name)
let pp_close_tag = pp_close_stag

let pp_get_formatter_tag_functions (f : formatter) () =
  let named g name = g (String_tag name) and s = f.stags in
  {
    mark_open_tag = named s.mark_open_stag;
    mark_close_tag = named s.mark_close_stag;
    print_open_tag = named s.print_open_stag;
    print_close_tag = named s.print_close_stag;
  }

let pp_set_formatter_tag_functions (f : formatter) t =
  let on_names g otherwise = function String_tag name -> g name | _ -> otherwise in
  f.stags <-
    {
      mark_open_stag = on_names t.mark_open_tag "";
      mark_close_stag = on_names t.mark_close_tag "";
      print_open_stag = on_names t.print_open_tag ();
      print_close_stag = on_names t.print_close_tag ();
    }

(* Settings *)

let pp_get_max_boxes (f : formatter) () = f.max_boxes
let pp_set_max_boxes (f : formatter) count = if count > 1 then f.max_boxes <- count
let pp_over_max_boxes (f : formatter) () = f.depth = f.max_boxes
let pp_get_ellipsis_text (f : formatter) () = f.ellipsis
let pp_set_ellipsis_text (f : formatter) text = f.ellipsis <- text
let pp_get_margin (f : formatter) () = f.page.margin
let pp_set_margin = Pretty.set_margin
let pp_get_max_indent (f : formatter) () = f.page.max_indent
let pp_set_max_indent = Pretty.set_max_indent
let pp_get_geometry (f : formatter) () = { max_indent = f.page.max_indent; margin = f.page.margin }
let check_geometry g = 1 < g.max_indent && g.max_indent < g.margin

let adopt_geometry f { max_indent; margin } =
  Pretty.set_margin f margin;
  Pretty.set_max_indent f max_indent

let pp_safe_set_geometry f ~max_indent ~margin = if check_geometry { max_indent; margin } then adopt_geometry f { max_indent; margin }

let pp_set_geometry f ~max_indent ~margin =
  if check_geometry { max_indent; margin } then adopt_geometry f { max_indent; margin }
  else invalid_arg ("Format.pp_set_geometry: " ^ if max_indent < 2 then "max_indent < 2" else "margin <= max_indent")

(* OCaml 4.13 checks nothing here, whatever its manual says. *)
let pp_update_geometry f change = adopt_geometry f (change (pp_get_geometry f ()))

(* Printers of containers *)

let pp_print_seq ?(pp_sep = pp_print_cut) print f items =
  let one first item =
    if not first then pp_sep f ();
    print f item;
    false
  in
  ignore (Seq.fold_left one true items)

let pp_print_list ?pp_sep print f items = pp_print_seq ?pp_sep print f (List.to_seq items)
let pp_print_option ?(none = fun _ () -> ()) print f = function Some x -> print f x | None -> none f ()
let pp_print_result ~ok ~error f = function Ok x -> ok f x | Error e -> error f e
let pp_print_either ~left ~right f = function Either.Left x -> left f x | Either.Right x -> right f x

let pp_print_text f text =
  let rec from start i =
    let word () = pp_print_string f (String.sub text start (i - start)) in
    if i = String.length text then (if i > start then word ())
    else if text.[i] <> ' ' && text.[i] <> '\n' then from start (i + 1)
    else begin
      word ();
      if text.[i] = ' ' then pp_print_space f () else pp_force_newline f ();
      from (i + 1) (i + 1)
    end
  in
  from 0 0

(* Format strings *)

let open_described f description =
  match Directives.box description with
  | Structural, offset -> pp_open_box f offset
  | Horizontal, _ -> pp_open_hbox f ()
  | Vertical, offset -> pp_open_vbox f offset
  | Either, offset -> pp_open_hvbox f offset
  | Packed, offset -> pp_open_hovbox f offset

let to_text print =
  let buffer = Buffer.create 64 in
  let f = formatter_of_buffer buffer in
  print f;
  Pretty.end_document f ignore;
  Buffer.contents buffer

(* A %a or a %t either prints by itself or, in sprintf, gives a text. *)
type calls = Print_themselves | Give_text

let rec perform calls f (steps : Directives.step list) =
  let described = function
    | [] -> ""
    | steps ->
        let text = to_text (fun f -> perform calls f steps) in
        if String.length text < 2 then text else String.sub text 1 (String.length text - 2)
  in
  let text width s = pp_print_as f (Option.value width ~default:(String.length s)) s in
  let one width : Directives.step -> unit = function
    | Print s -> text width s
    | Sign s -> pp_print_string f s
    | Width _ -> ()
    | Call print when calls = Give_text -> text width (Base_prim.magic (print (Base_prim.magic ())))
    | Call print -> ignore (print (Base_prim.magic f))
    | Open_box description -> open_described f (described description)
    | Close_box -> pp_close_box f ()
    | Open_tag name -> pp_open_stag f (String_tag (described name))
    | Close_tag -> pp_close_stag f ()
    | Break (blanks, offset) -> pp_print_break f blanks offset
    | Force_newline -> pp_force_newline f ()
    | Flush -> pp_print_flush f ()
    | Flush_newline -> pp_print_newline f ()
  in
  let rec from width = function
    | [] -> ()
    | step :: later ->
        one width step;
        from (match step with Width n -> Some n | _ -> None) later
  in
  from None steps

let delayed calls k format = Pieces.collect (fun pieces -> k (fun f -> perform calls f (Directives.of_pieces pieces))) format
let kdprintf k format = delayed Print_themselves k format
let dprintf format = kdprintf (fun print -> print) format
let kasprintf k format = kdprintf (fun print -> k (to_text print)) format
let asprintf format = kasprintf (fun s -> s) format
let ksprintf k format = delayed Give_text (fun print -> k (to_text print)) format
let sprintf format = ksprintf (fun s -> s) format
let kprintf = ksprintf
let ikfprintf k f format = Printf.ikfprintf k f format
let ifprintf f format = ikfprintf ignore f format

let kfprintf k f format =
  kdprintf
    (fun print ->
      print f;
      k f)
    format

let fprintf f format = kfprintf ignore f format
let bprintf buffer format = kfprintf (fun f -> Pretty.end_document f ignore) (formatter_of_buffer buffer) format

(* The standard formatters *)

let std_formatter = formatter_of_out_channel stdout
let err_formatter = formatter_of_out_channel stderr
let stdbuf = Buffer.create 512
let str_formatter = formatter_of_buffer stdbuf
let printf format = fprintf std_formatter format
let eprintf format = fprintf err_formatter format

let flush_str_formatter () =
  Pretty.end_document str_formatter ignore;
  let text = Buffer.contents stdbuf in
  Buffer.reset stdbuf;
  text

let () = at_exit (fun () -> List.iter (fun f -> pp_print_flush f ()) [ std_formatter; err_formatter ])
let open_box x = pp_open_box std_formatter x
let close_box x = pp_close_box std_formatter x
let open_hbox x = pp_open_hbox std_formatter x
let open_vbox x = pp_open_vbox std_formatter x
let open_hvbox x = pp_open_hvbox std_formatter x
let open_hovbox x = pp_open_hovbox std_formatter x
let print_string x = pp_print_string std_formatter x
let print_bytes x = pp_print_bytes std_formatter x
let print_as x y = pp_print_as std_formatter x y
let print_int x = pp_print_int std_formatter x
let print_float x = pp_print_float std_formatter x
let print_char x = pp_print_char std_formatter x
let print_bool x = pp_print_bool std_formatter x
let print_space x = pp_print_space std_formatter x
let print_cut x = pp_print_cut std_formatter x
let print_break x y = pp_print_break std_formatter x y
let force_newline x = pp_force_newline std_formatter x
let print_if_newline x = pp_print_if_newline std_formatter x
let print_flush x = pp_print_flush std_formatter x
let print_newline x = pp_print_newline std_formatter x
let set_margin x = pp_set_margin std_formatter x
let get_margin x = pp_get_margin std_formatter x
let set_max_indent x = pp_set_max_indent std_formatter x
let get_max_indent x = pp_get_max_indent std_formatter x
let set_geometry ~max_indent ~margin = pp_set_geometry std_formatter ~max_indent ~margin
let safe_set_geometry ~max_indent ~margin = pp_safe_set_geometry std_formatter ~max_indent ~margin
let update_geometry x = pp_update_geometry std_formatter x
let get_geometry x = pp_get_geometry std_formatter x
let set_max_boxes x = pp_set_max_boxes std_formatter x
let get_max_boxes x = pp_get_max_boxes std_formatter x
let over_max_boxes x = pp_over_max_boxes std_formatter x
let open_tbox x = pp_open_tbox std_formatter x
let close_tbox x = pp_close_tbox std_formatter x
let set_tab x = pp_set_tab std_formatter x
let print_tab x = pp_print_tab std_formatter x
let print_tbreak x y = pp_print_tbreak std_formatter x y
let set_ellipsis_text x = pp_set_ellipsis_text std_formatter x
let get_ellipsis_text x = pp_get_ellipsis_text std_formatter x
let open_stag x = pp_open_stag std_formatter x
let close_stag x = pp_close_stag std_formatter x
let set_tags x = pp_set_tags std_formatter x
let set_print_tags x = pp_set_print_tags std_formatter x
let set_mark_tags x = pp_set_mark_tags std_formatter x
let get_print_tags x = pp_get_print_tags std_formatter x
let get_mark_tags x = pp_get_mark_tags std_formatter x
let set_formatter_out_channel x = pp_set_formatter_out_channel std_formatter x
let set_formatter_output_functions x y = pp_set_formatter_output_functions std_formatter x y
let get_formatter_output_functions x = pp_get_formatter_output_functions std_formatter x
let set_formatter_out_functions x = pp_set_formatter_out_functions std_formatter x
let get_formatter_out_functions x = pp_get_formatter_out_functions std_formatter x
let set_formatter_stag_functions x = pp_set_formatter_stag_functions std_formatter x
let get_formatter_stag_functions x = pp_get_formatter_stag_functions std_formatter x
let open_tag x = pp_open_tag std_formatter x
let close_tag x = pp_close_tag std_formatter x
let set_formatter_tag_functions x = pp_set_formatter_tag_functions std_formatter x
let get_formatter_tag_functions x = pp_get_formatter_tag_functions std_formatter x
let set_all_formatter_output_functions ~out = pp_set_all_formatter_output_functions std_formatter ~out
let get_all_formatter_output_functions x = pp_get_all_formatter_output_functions std_formatter x

(* Since OCaml 4.14 *)

let pp_print_substring_as ~pos ~len f width s = pp_print_as f width (String.sub s pos len)
let pp_print_substring ~pos ~len f s = pp_print_substring_as ~pos ~len f len s
let print_substring ~pos ~len s = pp_print_substring ~pos ~len std_formatter s
let print_substring_as ~pos ~len width s = pp_print_substring_as ~pos ~len std_formatter width s
let pp_print_nothing (_ : formatter) () = ()
let pp_infinity = Lookahead.endless
let get_std_formatter () = std_formatter
let get_err_formatter () = err_formatter
let get_str_formatter () = str_formatter
let get_stdbuf () = stdbuf
let make_synchronized_formatter write flush = Domain.DLS.new_key (fun () -> make_formatter write flush)
let synchronized_formatter_of_out_channel channel = Domain.DLS.new_key (fun () -> formatter_of_out_channel channel)

let pp_print_iter ?(pp_sep = pp_print_cut) iter print f items =
  let first = ref true in
  let one item =
    if !first then first := false else pp_sep f ();
    print f item
  in
  iter one items

let pp_print_array ?pp_sep print f items = pp_print_iter ?pp_sep Array.iter print f items
