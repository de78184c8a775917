(* The names that came from OCaml 4.14 to 5.3. The expected output is that of 5.3. *)

let ints l = print_endline (String.concat " " (List.map string_of_int l))
let seq s = ints (List.of_seq (Seq.take 12 s))
let some = Option.value ~default:(-1)
let fails f = print_endline (try ignore (f ()); "passed" with Invalid_argument _ -> "invalid" | e -> Printexc.to_string e)
let l = [ 3; 1; 4; 1; 5 ]
let odd n = n land 1 = 1

let () =
  List.(iter ints [ take 2 l; take 9 l; drop 3 l; take_while odd l; drop_while odd l; [ some (find_index (( = ) 4) l) ] ]);
  let a = Array.of_list l in
  ArrayLabels.mapi_inplace a ~f:( + );
  Array.shuffle ~rand:(fun n -> n / 2) a;
  ints (Array.to_list a @ Array.to_list (Array.init_matrix 2 3 ( - )).(1));
  ints [ some (Float.Array.find_index (( < ) 1.) (Float.Array.init_matrix 2 3 (fun i j -> float (i * j))).(1)) ];
  ints [ String.hash "a"; Int.hash 5; Char.seeded_hash 1 'c'; Bool.hash true; Int64.hash 7L; Float.seeded_hash 2 1.5; Fun.compose succ abs (-4) ];
  let module M = Map.Make (Int) in
  ints (List.concat_map snd M.(to_list (add_to_list 1 9 (of_list [ (2, [ 2 ]); (1, [ 0 ]); (1, [ 1 ]) ]))))

let () =
  let open Seq in
  let s = List.to_seq l and pair (a, b) = (10 * a) + b in
  List.iter seq
    [ init 3 succ; cycle s; cycle empty; iterate (( * ) 2) 1; mapi ( * ) s; scan ( + ) 0 s; drop 2 s; drop_while odd s; interleave s (repeat 0);
      map length (group (fun a b -> odd a = odd b) s); sorted_merge Int.compare (Seq.take 3 (Seq.ints 2)) (Seq.ints 0); map pair (zip s (Seq.ints 0));
      map pair (product (Seq.ints 0) (Seq.ints 0)); map pair (product (Seq.take 2 s) (Seq.take 3 s)); fst (partition odd s);
      concat (transpose (List.to_seq [ s; empty; Seq.take 2 s ])); of_dispenser (to_dispenser s) ];
  let calls = ref 0 in
  let kept = memoize (Seq.take 3 (forever (fun () -> incr calls; !calls))) and single = once s in
  List.iter seq [ kept; kept; single ];
  fails (fun () -> single ());
  fails (fun () -> Seq.take (-1) s);
  Printf.printf "%d %b %b %d %d\n" (Seq.compare Int.compare s (Seq.take 2 s)) (equal ( = ) s s) (for_all2 ( <= ) s (repeat 4)) (some (find_index (( = ) 5) s)) (fold_lefti (fun n i x -> n + (i * x)) 0 s)

(* Every text of up to four of the bytes at which the encodings change. *)
let () =
  let edges = "\x00\x80\x8f\xa0\xc2\xd8\xdc\xe0\xed\xf0\xf4" and log = Buffer.create 99 in
  let rec texts s =
    if s <> "" then
      List.iter
        (fun (get, set, valid) ->
          let d = get s 0 and b = Bytes.make (String.length s) '.' in
          let count = set b 0 (Uchar.utf_decode_uchar d) in
          Printf.bprintf log "%b%d%d%s%b" (Uchar.utf_decode_is_valid d) (Uchar.utf_decode_length d) count (Bytes.to_string b) (valid s))
        [ String.(get_utf_8_uchar, Bytes.set_utf_8_uchar, is_valid_utf_8); String.(get_utf_16be_uchar, Bytes.set_utf_16be_uchar, is_valid_utf_16be);
          String.(get_utf_16le_uchar, Bytes.set_utf_16le_uchar, is_valid_utf_16le) ];
    if String.length s < 4 then String.iter (fun c -> texts (s ^ String.make 1 c)) edges
  in
  texts "";
  print_endline (Digest.to_hex (Digest.string (Buffer.contents log)));
  List.iter (fun n -> print_endline Digest.BLAKE256.(to_hex (string (String.make n 'b')))) [ 0; 128; 300 ]

let () =
  let path = Filename.concat (Filename.temp_dir ~temp_dir:"." "d" "") "f" in
  Out_channel.with_open_bin path (fun o ->
      Out_channel.output_string o "one\n";
      Out_channel.set_buffered o false;
      output_string o "two";
      Printf.printf "%S %Ld %b\n" In_channel.(with_open_bin path input_all) (Out_channel.pos o) (Out_channel.isatty o));
  In_channel.with_open_text path (fun i -> List.iter print_endline (In_channel.input_lines i); Printf.printf "%b\n" (In_channel.input_char i = None));
  Printf.printf "%s %b %b\n" Digest.BLAKE128.(to_hex (file path)) (Sys.is_regular_file path) (Sys.is_regular_file ".");
  let open Dynarray in
  let a = of_list l and floats = make 2 1.5 in
  append_seq a (Seq.init 9 Fun.id);
  blit ~src:a ~src_pos:0 ~dst:a ~dst_pos:12 ~len:4;
  let last = pop_last a in
  ints (last :: to_list (filter odd (mapi ( + ) a)));
  add_last floats 2.;
  Printf.printf "%g %d\n" (Array.fold_left ( +. ) 0. (to_array floats)) (compare Int.compare a (of_list [ 9 ]));
  List.iter fails [ (fun () -> iter (add_last a) a); (fun () -> set a 99 0); (fun () -> reset a; ignore (pop_last a)) ]

let () =
  let key = ref 1 and lock = Mutex.create () and local = Domain.DLS.new_key (fun () -> 7) in
  let e = Ephemeron.K2.make key key 5 and bucket = Ephemeron.K1.Bucket.make () in
  List.iter (Ephemeron.K1.Bucket.add bucket key) [ 1; 2 ];
  Ephemeron.K1.Bucket.remove bucket key;
  ints [ some (Ephemeron.K2.query e key key); some (Ephemeron.K2.query e key (ref 1)); some (Ephemeron.K1.Bucket.find bucket key); Domain.DLS.get local ];
  ignore (Sys.opaque_identity key);
  fails (fun () -> Mutex.protect lock (fun () -> Mutex.lock lock));
  ints (List.sort_uniq compare (List.init 200 (fun _ -> Random.int_in_range ~min:(-2) ~max:2)));
  Format.(printf "@[%a%a@]@." (pp_print_array ~pp_sep:pp_print_space pp_print_int) [| 1; 2 |] (pp_print_substring ~pos:1 ~len:2) "abcd")
