(* Arg: every kind of option, its errors, and the usage text. *)
let say format = Printf.printf (format ^^ " ")

let options =
  Arg.[ ("-u", Unit (fun () -> say "unit"), " Nothing"); ("-b", Bool (say "%b"), "B A boolean"); ("--int", Int (say "%d"), "<n>\tAn integer");
        ("-f", Float (say "%g"), ""); ("-t", Tuple [ String (say "%s"); Int (say "%d") ], "S N"); ("-s", Symbol ([ "a"; "b" ], say "%s"), " A symbol");
        ("--", Rest (say "rest:%s"), " The rest"); ("-all", Rest_all (fun l -> say "%d" (List.length l)), "All");
        ("-x", Expand (fun n -> [| "--int"; n |]), " Expands") ]

let anonymous word = if word = "bad" then raise (Arg.Bad "a bad word") else say "anonymous:%s" word

let () =
  List.iter (fun line ->
      let words = ref (Array.of_list (String.split_on_char ' ' ("program " ^ line))) in
      (try Arg.parse_and_expand_argv_dynamic (ref 0) words (ref options) anonymous "usage" with
      | Arg.Bad message -> print_string (List.hd (String.split_on_char '\n' message))
      | Arg.Help message -> print_string message);
      print_newline ())
    [ "-u a -b true --int=4 -f 1.5 -t x 2 -s b -- -u z"; "-all 1 2"; "-x 7 z"; "-q"; "-q=1"; "--int"; "--int x"; "--int=x"; "-u=1"; "-b 1"; "-s c"; "bad"; "-"; "--help" ];
  print_string (Arg.usage_string (Arg.align options) "aligned");
  print_string (Arg.usage_string (Arg.align ~limit:5 options) "limited")
