(* Int, Int32, Int64 and Nativeint: parsing, limits and conversions. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

let numerals =
  [ ""; "-"; "+5"; "-0"; "1_0_"; "_1"; " 1"; "1 "; "0x"; "0x_1"; "0X1f"; "-0b101"; "0o17"; "0o8"; "0u12"; "12a"; "007"; "1073741823"; "-1073741824";
    "99999999999999999999" ]

let wide =
  [ "2147483647"; "2147483648"; "-2147483648"; "-2147483649"; "0xFFFFFFFF"; "-0xFFFFFFFF"; "0x100000000"; "0u4294967295"; "9223372036854775807";
    "9223372036854775808"; "-9223372036854775808"; "0xFFFFFFFFFFFFFFFF"; "0x10000000000000000"; "0u18446744073709551615"; "0u18446744073709551616" ]

let () =
  List.iter (fun s -> show s string_of_int (fun () -> int_of_string s)) numerals;
  List.iter (fun s -> show s Int32.to_string (fun () -> Int32.of_string s); show s Int64.to_string (fun () -> Int64.of_string s)) wide;
  show "nativeint" Nativeint.to_string (fun () -> Nativeint.of_string "x");
  show "bool" string_of_bool (fun () -> bool_of_string "True");
  List.iter (fun b -> Printf.printf "%b " b)
    [ int_of_string (string_of_int min_int) = min_int; int_of_string (string_of_int max_int) = max_int; int_of_string (Printf.sprintf "0x%x" (-1)) = -1;
      int_of_string_opt (Printf.sprintf "%u" min_int) = None; max_int + 1 = min_int; abs min_int = min_int; Nativeint.(succ max_int = min_int);
      Nativeint.(unsigned_div minus_one 2n = max_int); Sys.int_size + 1 = Nativeint.size ];
  print_newline ();
  let samples = [ 1L; 7L; -1L; -7L; Int64.min_int; Int64.max_int; 0x1234_5678_9ABC_DEF1L; 0x20_0000_0000_0001L ] in
  List.iter (fun a ->
      let x = Int64.to_int32 a in
      List.iter (fun b -> Printf.printf "%Lx,%Lx,%d " (Int64.unsigned_div a b) (Int64.unsigned_rem a b) (Int64.unsigned_compare a b)) samples;
      Printf.printf "%h %h %lx %lx\n" (Int64.to_float a) (Int32.to_float x) (Int32.unsigned_div x 3l) (Int32.unsigned_rem x (-5l)))
    samples;
  show "unsigned_div" Int64.to_string (fun () -> Int64.unsigned_div 1L 0L);
  List.iter (fun x -> Printf.printf "%Ld " (Int64.of_float x)) [ 0.9; -1.9; 2147483648.5; -4503599627370497.; 9.2e18; -0x1p63 ];
  List.iter (fun x -> Printf.printf "%ld " (Int32.of_float x)) [ -0.9; 2147483647.5; -2147483648.5 ];
  List.iter (fun x -> let n = Int32.bits_of_float x in Printf.printf "%lx=%h\n" n (Int32.float_of_bits n))
    [ 0.; -0.; 0.1; 0x1.000001p0; 0x1.000003p0; 0x1.ffffffp0; 0x1p-149; 0x1p-150; 0x1.8p-149; 0x1.fffffffp-127; 0x1.fffffefp127; 0x1.ffffffp127; -1e300 ]
