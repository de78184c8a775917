(* Channels: arguments at the edges, closed channels, and the state that each leaves. *)
let path = Filename.temp_file "edges" ".txt"
let outcome show f = match f () with x -> show x | exception Sys_error why when String.starts_with ~prefix:path why -> "Sys_error at the path" | exception e -> Printexc.to_string e
let unit f = outcome (fun () -> "()") f
let int f = outcome string_of_int f
let text f = outcome String.escaped f
let say name results = print_endline (name ^ ": " ^ String.concat ", " (List.map (fun f -> f ()) results))

let fill () =
  let oc = open_out path in
  output_string oc "abc\ndef";
  close_out oc

let contents () =
  let ic = open_in path in
  Fun.protect ~finally:(fun () -> close_in ic) (fun () -> really_input_string ic (min 20 (in_channel_length ic)))

let b = Bytes.make 4 '.'

let reads =
  [ ("seek -1", fun ic -> unit (fun () -> seek_in ic (-1))); ("seek -2", fun ic -> unit (fun () -> seek_in ic (-2)));
    ("seek min", fun ic -> unit (fun () -> seek_in ic min_int)); ("seek 0", fun ic -> unit (fun () -> seek_in ic 0));
    ("seek 7", fun ic -> unit (fun () -> seek_in ic 7)); ("seek 99", fun ic -> unit (fun () -> seek_in ic 99));
    ("large seek -1", fun ic -> unit (fun () -> LargeFile.seek_in ic (-1L)));
    ("large seek min", fun ic -> unit (fun () -> LargeFile.seek_in ic Int64.min_int));
    ("length", fun ic -> int (fun () -> in_channel_length ic));
    ("seek -1, length", fun ic -> int (fun () -> seek_in ic (-1); in_channel_length ic));
    ("seek -1 twice", fun ic -> unit (fun () -> seek_in ic (-1); ignore (input_char ic); seek_in ic (-1)));
    ("input 0", fun ic -> int (fun () -> input ic b 4 0)); ("input -1", fun ic -> int (fun () -> input ic b 0 (-1)));
    ("input 4", fun ic -> int (fun () -> input ic b 0 4)); ("input past", fun ic -> int (fun () -> input ic b 1 4));
    ("really 0", fun ic -> unit (fun () -> really_input ic b 0 0)); ("really -1", fun ic -> text (fun () -> really_input_string ic (-1)));
    ("really 9", fun ic -> text (fun () -> really_input_string ic 9)); ("line", fun ic -> text (fun () -> input_line ic));
    ("binary", fun ic -> int (fun () -> input_binary_int ic land 0xFFFF)); ("mode", fun ic -> unit (fun () -> set_binary_mode_in ic true));
    ("buffer", fun ic -> let b = Buffer.create 1 in let r = unit (fun () -> Buffer.add_channel b ic 9) in r ^ String.escaped (Buffer.contents b));
    ("digest", fun ic -> text (fun () -> Digest.to_hex (Digest.channel ic 9))); ("digest 0", fun ic -> text (fun () -> Digest.to_hex (Digest.channel ic 0)));
    ("digest all", fun ic -> text (fun () -> Digest.to_hex (Digest.channel ic (-5)))) ]

let readers =
  let after prepare () = let ic = open_in path in prepare ic; ic in
  [ ("fresh", after ignore); ("begun", after (fun ic -> ignore (input_char ic)));
    ("ended", after (fun ic -> try ignore (really_input_string ic 9) with End_of_file -> ()));
    ("last line", after (fun ic -> ignore (input_line ic); ignore (input_line ic)));
    ("write-only", fun () -> open_in_gen [ Open_wronly ] 0 path) ]

let writes =
  [ ("seek -1", fun oc -> unit (fun () -> seek_out oc (-1))); ("seek -2", fun oc -> unit (fun () -> seek_out oc (-2)));
    ("seek 1", fun oc -> unit (fun () -> seek_out oc 1)); ("seek 9", fun oc -> unit (fun () -> seek_out oc 9));
    ("large seek -1", fun oc -> unit (fun () -> LargeFile.seek_out oc (-1L)));
    ("length", fun oc -> int (fun () -> out_channel_length oc));
    ("seek -1, length", fun oc -> int (fun () -> seek_out oc (-1); out_channel_length oc));
    ("empty", fun oc -> unit (fun () -> output_string oc "")); ("string", fun oc -> unit (fun () -> output_string oc "st"));
    ("output -1", fun oc -> unit (fun () -> output oc b (-1) 1)); ("substring", fun oc -> unit (fun () -> output_substring oc "s" 1 1));
    ("byte", fun oc -> unit (fun () -> output_byte oc (-191))); ("binary", fun oc -> unit (fun () -> output_binary_int oc (-2)));
    ("mode", fun oc -> unit (fun () -> set_binary_mode_out oc true)); ("flush", fun oc -> unit (fun () -> flush oc)) ]

let writers =
  let after flags prepare () = let oc = open_out_gen flags 0 path in prepare oc; oc in
  [ ("fresh", after [ Open_wronly ] ignore); ("begun", after [ Open_wronly ] (fun oc -> output_string oc "12"));
    ("appending", after [ Open_append ] (fun oc -> output_string oc "12"));
    ("read-only", after [ Open_rdonly ] (fun oc -> output_string oc "12")) ]

let () =
  fill ();
  List.iter (fun (state, make) ->
      List.iter (fun (name, act) ->
          let ic = make () in
          let position () = int (fun () -> pos_in ic) and next () = int (fun () -> input_byte ic) in
          say (state ^ ", " ^ name) [ (fun () -> act ic); position; next; position; (fun () -> unit (fun () -> seek_in ic 2)); next ];
          close_in_noerr ic) reads) readers;
  List.iter (fun (state, make) ->
      List.iter (fun (name, act) ->
          fill ();
          let oc = make () in
          let position () = int (fun () -> pos_out oc) in
          say (state ^ ", " ^ name)
            [ (fun () -> act oc); position; (fun () -> unit (fun () -> output_char oc '!')); position;
              (fun () -> unit (fun () -> close_out oc)); (fun () -> text contents) ];
          close_out_noerr oc) writes) writers;
  let ic = open_in path and oc = open_out_gen [ Open_wronly ] 0 path in
  ignore (input_char ic); close_in ic; close_out oc;
  say "closed for reading"
    [ (fun () -> int (fun () -> input_byte ic)); (fun () -> text (fun () -> input_line ic)); (fun () -> int (fun () -> input ic b 0 0));
      (fun () -> int (fun () -> pos_in ic)); (fun () -> int (fun () -> in_channel_length ic)); (fun () -> unit (fun () -> seek_in ic 99));
      (fun () -> unit (fun () -> close_in ic)) ];
  List.iter (fun (name, act) -> say ("closed, " ^ name) [ (fun () -> act oc) ]) writes;
  fill ();
  List.iter (fun s -> output_string (open_out_gen [ Open_append ] 0 path) s) [ "1"; "2"; "3" ];
  flush_all ();
  say "flush_all" [ (fun () -> text contents) ];
  Sys.remove path
