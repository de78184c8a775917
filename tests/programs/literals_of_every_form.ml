(* Numbers, characters and strings, as they may be written. (* "*)" '"' {|*)|} *) *)
let () =
  List.iter (Printf.printf "%d ") [ 0x1F; 0XfF; 0o17; 0b101; 1_000_; -0x10; 007; +5; - 3; 1073741823; -1073741824 ];
  List.iter (Printf.printf "%ld ") [ 0xFFFFFFFFl; -2147483648l; 0b11l ];
  List.iter (Printf.printf "%Ld ") [ 0x8000000000000000L; 9223372036854775807L; -1L; 0o7L ];
  Printf.printf "%nd\n" (-12n);
  List.iter (Printf.printf "%h ") [ 1.; 1e3; 1E-3; 1_0.2_5; 0x1.8p1; 0x10.; 0x1P-1074; -0.; -.2.5; 1e400; 4.9e-324; 0.1 ];
  print_newline ();
  List.iter (fun c -> Printf.printf "%d " (Char.code c)) [ 'a'; '\\'; '\''; '"'; '\"'; '\n'; '\t'; '\b'; '\r'; '\ '; '\065'; '\x41'; '\o101'; '\255' ];
  print_newline ();
  List.iter (Printf.printf "%S\n")
    [ "\065\x41\o101\u{e9}\u{1F600}"; "one \
       line"; "two
lines"; {|\n"|}; {id|a|}b|id}; ""; "\000"; "é"; "%s \" .section # ; /* */" ]
