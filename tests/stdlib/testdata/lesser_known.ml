(* MoreLabels, Genlex, the constructors of Stream, and the rarer parts of Format. *)

let () =
  let open MoreLabels in
  let module M = Map.Make (Int) in
  let module S = Set.Make (Int) in
  let table = Hashtbl.create 1 in
  Hashtbl.add table ~data:"a" ~key:1;
  Hashtbl.replace table ~key:2 ~data:"b";
  let map = Hashtbl.fold table ~init:M.empty ~f:(fun ~key ~data m -> M.add m ~key ~data) in
  M.iter (M.mapi map ~f:(fun n s -> s ^ string_of_int n)) ~f:(fun ~key ~data -> Printf.printf "%d=%s\n" key data);
  print_int (S.fold (S.filter (S.of_list [ 1; 2; 3 ]) ~f:(( < ) 1)) ~init:0 ~f:( + ));
  print_newline ()

let () =
  let show : Genlex.token -> unit = function
    | Kwd s -> Printf.printf "kwd:%s " s
    | Ident s -> Printf.printf "id:%s " s
    | Int n -> Printf.printf "%d " n
    | Float x -> Printf.printf "%F " x
    | String s -> Printf.printf "%S " s
    | Char c -> Printf.printf "%C " c
  in
  List.iter
    (fun text ->
      (try Stream.iter show (Genlex.make_lexer [ "let"; "="; "("; ")"; "," ] (Stream.of_string text)) with e -> print_string (Printexc.to_string e));
      print_newline ())
    [ "let x' = (f_1 -3, - 4.5e-1) (* a (* b *) **) <=> 1e2 7. x-1"; {|"a\n\065\"" 'c' '\t'|}; "a ; b"; "'ab'"; "\"open"; "(* open" ];
  Stream.(iter print_int (icons 1 (lapp (fun () -> of_list [ 2; 3 ]) (lcons (fun () -> 4) (iapp sempty (slazy (fun () -> lsing (fun () -> 5))))))));
  print_newline ()

let () =
  let open Format in
  let items = make_symbolic_output_buffer () in
  fprintf (formatter_of_symbolic_output_buffer items) "@[<v 2>a@ @[b@ c@]@]@.";
  List.iter
    (function
      | Output_flush -> print_string "flush;"
      | Output_newline -> print_string "newline;"
      | Output_string s -> printf "%S;" s
      | Output_spaces n -> printf "spaces %d;" n
      | Output_indent n -> printf "indent %d;" n)
    (flush_symbolic_output_buffer items);
  printf "%d@." (List.length (get_symbolic_output_buffer items));
  let buffer = Buffer.create 1 in
  bprintf buffer "@[%d@ %s" 1 "b";
  set_tags true;
  set_formatter_tag_functions { (get_formatter_tag_functions ()) with mark_open_tag = (fun t -> "[" ^ t ^ "]") };
  open_tag "t";
  print_string (Buffer.contents buffer);
  close_tag ();
  let out, flush, _, _ = get_all_formatter_output_functions () in
  set_all_formatter_output_functions ~out ~flush ~newline:(fun () -> out "$\n" 0 2) ~spaces:(fun n -> out (String.make n '_') 0 n);
  printf "@[a@ b@]@."
