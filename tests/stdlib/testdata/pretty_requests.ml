(* Format: random requests, balanced or not, and every call that they make of the device.
   Each line of output adds kinds of requests to those of the line before. *)
open Format

let trace = Buffer.create 999
let note format = Printf.bprintf trace format
let geometry f = note "(%d %d)" (pp_get_margin f ()) (pp_get_max_indent f ())
let openers = [| (fun f _ -> pp_open_hbox f ()); pp_open_vbox; pp_open_hvbox; pp_open_hovbox; pp_open_box |]

let request f kinds =
  let x = Random.int 4 in
  let y = Random.int 5 - 1 in
  match Random.int kinds with
  | 0 | 1 | 2 | 3 -> pp_print_string f (String.make (x + y + 1) 'a')
  | 4 | 5 | 6 -> pp_print_break f x y
  | 7 | 8 | 9 -> openers.(Random.int 5) f y
  | 10 | 11 -> pp_close_box f ()
  | 12 -> if x = 0 then pp_force_newline f () else if x = y then pp_print_flush f ()
  | 13 -> pp_print_custom_break f ~fits:("<", x, ">") ~breaks:(";;", y, "|")
  | 14 -> pp_open_tbox f ()
  | 15 -> pp_close_tbox f ()
  | 16 -> pp_set_tab f ()
  | 17 | 18 -> pp_print_tbreak f x y
  | 19 -> pp_set_print_tags f (x land 1 = 0); pp_set_mark_tags f (x < 3)
  | 20 -> pp_open_stag f (String_tag (string_of_int x))
  | 21 -> pp_close_stag f ()
  | 22 -> pp_set_max_boxes f (x + 1)
  | 23 -> note "%b" (pp_over_max_boxes f ())
  | 24 | 25 -> pp_print_if_newline f ()
  | 26 | 27 -> pp_set_margin f (Random.int 14); geometry f
  | 28 -> pp_set_max_indent f (Random.int 14); geometry f
  | 29 | 30 -> pp_print_as f (2 * y) "w"
  | _ -> pp_print_break f (-x) y

let document kinds =
  let f =
    formatter_of_out_functions
      { out_string = Buffer.add_substring trace; out_flush = (fun () -> note "!"); out_newline = (fun () -> note "/");
        out_spaces = note "_%d"; out_indent = note ">%d" }
  in
  let print s _ = pp_print_string f s in
  pp_set_formatter_stag_functions f { (pp_get_formatter_stag_functions f ()) with print_open_stag = print "{"; print_close_stag = print "}" };
  let margin = 4 + Random.int 14 in
  pp_set_geometry f ~margin ~max_indent:(2 + Random.int (margin - 2));
  for _ = 0 to Random.int 40 do request f kinds; note "." done;
  pp_print_newline f ()

let () =
  List.iter (fun (name, kinds) ->
      Buffer.clear trace;
      for _ = 1 to 60 do document kinds done;
      print_endline (Digest.to_hex (Digest.string (Buffer.contents trace)) ^ " " ^ name))
    [ ("boxes", 14); ("tabulation", 19); ("tags", 22); ("depth", 24); ("if_newline", 26); ("geometry", 29); ("negative widths", 32) ];
  let f = formatter_of_buffer trace in
  List.iter (fun change ->
      Buffer.clear trace;
      (try change () with Invalid_argument why -> note "%s" why);
      geometry f;
      print_endline (Buffer.contents trace))
    [ (fun () -> pp_set_margin f max_int); (fun () -> pp_set_max_indent f 1_000_000_000); (fun () -> pp_set_margin f 20);
      (fun () -> pp_set_geometry f ~max_indent:1 ~margin:1); (fun () -> pp_set_geometry f ~max_indent:5 ~margin:5);
      (fun () -> pp_update_geometry f (fun g -> { g with margin = 3 })); (fun () -> pp_safe_set_geometry f ~max_indent:9 ~margin:2) ]
