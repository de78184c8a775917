(* Channels, Sys and Filename, in a temporary folder. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

let act name f = show name (fun () -> "done") f
let write path text = let c = open_out path in output_string c text; close_out c

let channels () =
  let c = open_out_bin "a" in
  output_string c "one\r\n\nthree\n"; output_binary_int c (-2); output_byte c 321; output c (Bytes.of_string "xyz") 1 2;
  Printf.printf "%d %d\n" (pos_out c) (out_channel_length c);
  seek_out c 1; output_char c 'N';
  act "range" (fun () -> output_substring c "a" 1 1);
  close_out c; close_out c; flush c;
  act "closed" (fun () -> output_string c "late"; flush c);
  let c = open_in "a" in
  for _ = 1 to 3 do show "line" String.escaped (fun () -> input_line c) done;
  show "int" string_of_int (fun () -> input_binary_int c);
  Printf.printf "%d of %d\n" (pos_in c) (in_channel_length c);
  for _ = 1 to 2 do show "last" String.escaped (fun () -> input_line c) done;
  seek_in c 2;
  show "again" Fun.id (fun () -> really_input_string c 1);
  show "short" Fun.id (fun () -> really_input_string c 100);
  act "range" (fun () -> ignore (input c Bytes.empty 0 1));
  close_in c; close_in c;
  show "closed" Char.escaped (fun () -> input_char c);
  write "long" (String.make 200_000 'x' ^ "\n" ^ String.make 65_536 'y');
  let c = open_out_gen [ Open_append ] 0 "long" in
  output_string c "z\nrest"; close_out c;
  let c = open_in "long" and b = Buffer.create 1 in
  for _ = 1 to 2 do show "long" string_of_int (fun () -> String.length (input_line c)) done;
  act "add_channel" (fun () -> Buffer.add_channel b c 5);
  seek_in c 5;
  Printf.printf "%s %s %s\n" (Buffer.contents b) (Digest.to_hex (Digest.channel c 100)) (Digest.to_hex (Digest.file "long"));
  close_in c

let folders () =
  Sys.mkdir "d" 0o700; Sys.rename "long" "d/b";
  List.iter (fun (name, f) -> act name f)
    [ "absent", (fun () -> ignore (open_in "nothing")); "null", (fun () -> ignore (open_in "a\000")); "folder", (fun () -> ignore (input_line (open_in "d")));
      "write folder", (fun () -> ignore (open_out "d")); "exclusive", (fun () -> ignore (open_out_gen [ Open_creat; Open_excl ] 0o600 "a"));
      "rmdir", (fun () -> Sys.rmdir "d"); "remove", (fun () -> Sys.remove "nothing"); "rename", (fun () -> Sys.rename "nothing" "x");
      "readdir", (fun () -> ignore (Sys.readdir "a")); "is_directory", (fun () -> ignore (Sys.is_directory "a/b")); "getenv", (fun () -> ignore (Sys.getenv "NO SUCH NAME")) ];
  Printf.printf "%b %b %b %s\n" (Sys.is_directory "d") (Sys.is_directory "a") (Sys.file_exists "long")
    (String.concat "," (List.sort compare (Array.to_list (Sys.readdir "."))));
  List.iter Sys.remove [ "a"; "d/b" ]; Sys.rmdir "d"

let () =
  let home = Sys.getcwd () and folder = Filename.temp_file "files" ".d" in
  Sys.remove folder; Sys.mkdir folder 0o700; Sys.chdir folder;
  channels (); folders ();
  Sys.chdir home; Sys.rmdir folder;
  List.iter (fun p ->
      let open Filename in
      Printf.printf "%S: %S %S %S %S %S %b %b\n" p (dirname p) (basename p) (extension p) (remove_extension p) (concat p "x") (is_relative p) (is_implicit p))
    [ ""; "/"; "//"; "a"; "a/"; "/a"; "//a//b//"; "./a.b"; "../a.b/c"; ".a"; "a/..b"; "a..b"; "a.b."; ".."; "."; "a.b/" ];
  show "chop" Fun.id (fun () -> Filename.chop_extension "a");
  print_endline (Filename.quote_command "a b" ~stdin:"i" ~stdout:"o" ~stderr:"o" [ "x'y" ])
