(* Hazard: seek_in to -1 (the pos_cnum of Lexing.dummy_pos) raises Sys_error, where OCaml 4.13 returns; ocamlweb relies on it. *)
let () =
  let name, oc = Filename.open_temp_file "seek" ".txt" in
  output_string oc "abcdef";
  close_out oc;
  let ic = open_in name in
  Sys.remove name;
  (match seek_in ic Lexing.dummy_pos.pos_cnum with
   | () -> print_endline "returns"
   | exception Sys_error m -> print_endline m);
  seek_in ic 2;
  print_endline (really_input_string ic 3)
