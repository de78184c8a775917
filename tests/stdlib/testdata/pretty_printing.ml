(* Format: random documents at several margins, and the directives. *)
open Format

let rec document f depth =
  for _ = 0 to Random.int 6 do
    match Random.int (if depth = 0 then 10 else 14) with
    | 0 | 1 | 2 | 3 -> pp_print_string f (String.make (1 + Random.int 7) (Char.chr (97 + depth)))
    | 4 | 5 -> pp_print_space f ()
    | 6 -> let blanks = Random.int 3 in pp_print_break f blanks (Random.int 5 - 1)
    | 7 -> pp_print_custom_break f ~fits:("", 1, "|") ~breaks:(";", 2, ">")
    | 8 -> if Random.int 4 = 0 then pp_force_newline f () else pp_print_cut f ()
    | 9 -> if Random.int 4 = 0 then fprintf f "@{<t>%t?@}" (fun f -> pp_print_if_newline f ())
    | _ ->
        let indent = Random.int 4 in
        (match Random.int 5 with
        | 0 -> pp_open_hbox f ()
        | n -> [| pp_open_box; pp_open_vbox; pp_open_hvbox; pp_open_hovbox |].(n - 1) f indent);
        document f (depth - 1);
        pp_close_box f ()
  done

let () =
  List.iter (fun margin ->
      let b = Buffer.create 99 in
      let f = formatter_of_buffer b in
      pp_set_margin f margin; pp_set_tags f (margin > 20);
      if margin = 30 then pp_set_max_boxes f 4;
      for _ = 1 to 60 do document f 4; pp_print_newline f () done;
      printf "%d %d %s@." (pp_get_margin f ()) (pp_get_max_indent f ()) (Digest.to_hex (Digest.string (Buffer.contents b))))
    [ 8; 15; 30; 50; 100 ];
  set_margin 30;
  let comma f () = fprintf f ",@ " in
  printf "@[<hov %d>[%a]@]@." 2 (pp_print_list ~pp_sep:comma pp_print_int) (List.init 20 (fun i -> i * i));
  printf "@[<v 1>a@;b@;<3 2>c@,@[<hv>%s@ %5.2f@]@]@\n@<30>%s@ x@@y@%%z %@ @q%!" "@ " 1.5 "wide";
  printf "@.@[%a@]@." pp_print_text "some words that will not fit on one line\nand more";
  open_tbox (); print_string "a"; set_tab (); print_string "bbbb "; set_tab (); print_string "c";
  List.iter (fun s -> print_tab (); print_string s) [ "1"; "2"; "3" ];
  close_tbox (); print_newline ();
  print_endline (asprintf "@[<2>%a%t@]" (pp_print_option pp_print_bool) (Some true) (dprintf "@ %c" 'x'));
  print_endline (sprintf "@[<v>%a@,%d@]" (fun () s -> s) "text" 1);
  fprintf str_formatter "@[<v>kept@,%s" "open";
  print_endline (flush_str_formatter ());
  printf "@[flushed@ at exit"
