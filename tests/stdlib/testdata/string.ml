(* String, Bytes and Char, with indices on and past every edge. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

let quoted = Printf.sprintf "%S"
let bytes b = quoted (Bytes.to_string b)
let option = function Some n -> string_of_int n | None -> "none"
let every = String.init 256 Char.chr

let transform s =
  let open String in
  List.iter (fun (name, f) -> show name quoted (fun () -> f s))
    [ "trim", trim; "escaped", escaped; "capitalize", capitalize_ascii; "uncapitalize", uncapitalize_ascii;
      "split", (fun s -> concat "|" (split_on_char ' ' s)); "concat", (fun s -> concat "--" [ s; ""; s ]);
      "mapi", mapi (fun i c -> if i = 1 then '_' else c); "seq", (fun s -> of_seq (to_seq s));
      "folds", (fun s -> fold_left (fun a c -> make 1 c ^ a) "" s ^ fold_right (fun c a -> a ^ make 1 c) s "") ];
  Printf.printf "%b %b %b %b %b %b\n" (trim s == s) (escaped s == s) (starts_with ~prefix:"a " s) (ends_with ~suffix:"c" s)
    (for_all (( <> ) 'b') s) (exists (( = ) ' ') s)

let at_index i =
  let open String in
  let s = "abca" and b () = Bytes.of_string "abca" in
  let changed f () = let b = b () in f b; b in
  List.iter (fun (name, f) -> show name string_of_int (fun () -> f s i 'c')) [ "index_from", index_from; "rindex_from", rindex_from ];
  List.iter (fun (name, f) -> show name option (fun () -> f s i 'a')) [ "index_from_opt", index_from_opt; "rindex_from_opt", rindex_from_opt ];
  List.iter (fun (name, f) -> show name string_of_bool (fun () -> f s i 'b')) [ "contains_from", contains_from; "rcontains_from", rcontains_from ];
  List.iter (fun (name, f) -> show name quoted f)
    [ "sub", (fun () -> sub s i 1); "sub 0", (fun () -> sub s i 0); "make", (fun () -> make i 'x'); "init", (fun () -> init i (fun _ -> 'y')) ];
  List.iter (fun (name, f) -> show name bytes f)
    [ "fill", changed (fun b -> Bytes.fill b i 2 '.'); "blit", changed (fun b -> Bytes.blit b 0 b i 2);
      "blit_string", changed (fun b -> blit "xy" 0 b i 2); "set16", changed (fun b -> Bytes.set_int16_le b i 0x14142);
      "extend", (fun () -> Bytes.extend (b ()) (-abs i) (-1)) ];
  show "get16" string_of_int (fun () -> get_int16_be "\xff\x01\x80\x7f" i)

let () =
  List.iter transform [ ""; " \t\n"; "a b  c"; "\012 Ab\"'\\\200\r" ];
  List.iter at_index [ -2; -1; 0; 2; 3; 4; 5 ];
  List.iter (fun f -> print_endline (Digest.to_hex (Digest.string (f every))))
    String.[ uppercase_ascii; lowercase_ascii; (uppercase [@alert "-deprecated"]); (lowercase [@alert "-deprecated"]); escaped ];
  String.iter (fun c -> print_string (Char.escaped c)) every;
  show "chr" Char.escaped (fun () -> Char.chr 256);
  show "char_of_int" Char.escaped (fun () -> char_of_int (-1));
  show "extend" bytes (fun () -> Bytes.extend (Bytes.create 1) max_int 1);
  Printf.printf "%d %d %d %d\n" (Char.compare 'a' 'z') (String.compare "b" "abc") (Bytes.compare Bytes.empty (Bytes.create 1)) (String.rindex "abab" 'a');
  let b = Bytes.make 24 '\000' in
  Bytes.set_int32_be b 0 0x81020304l; Bytes.set_int32_le b 4 (-2l); Bytes.set_int64_be b 8 0x8102030405060708L; Bytes.set_int64_le b 16 (-3L);
  Printf.printf "%s %ld %ld %Ld %Ld %d %d\n" (bytes b) (Bytes.get_int32_le b 0) (Bytes.get_int32_be b 1) (Bytes.get_int64_le b 8)
    (Bytes.get_int64_be b 9) (Bytes.get_int8 b 0) (Bytes.get_uint16_le b 4);
  Printf.printf "%b %b\n" (Bytes.trim b == b) (Bytes.get_int32_ne b 0 = if Sys.big_endian then 0x81020304l else 0x04030281l)
