(* Buffer, Queue, Stack, Uchar and Digest. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

let built name f = show name String.escaped (fun () -> let b = Buffer.create 0 in f b; Buffer.contents b)
let ints s = String.concat " " (List.map string_of_int (List.of_seq s))

let buffers () =
  let open Buffer in
  built "grow" (fun b -> for i = 1 to 40 do add_string b (string_of_int i); add_char b ',' done; add_buffer b b);
  built "truncate" (fun b -> add_substring b "hello" 1 3; truncate b 2; add_subbytes b (to_bytes b) 1 1; truncate b 4);
  built "reset" (fun b -> add_string b "gone"; reset b; add_seq b (String.to_seq "ab"); add_string b (sub b 1 1); add_char b (nth b 0));
  List.iter (fun f -> built "range" f)
    [ (fun b -> ignore (sub b 0 1)); (fun b -> ignore (nth b 0)); (fun b -> add_substring b "a" 1 1); (fun b -> blit b 0 Bytes.empty 0 1) ];
  built "binary" (fun b -> add_int8 b (-1); add_uint16_be b 258; add_int16_le b (-2); add_int32_be b 5l; add_int32_le b 6l; add_int64_be b 7L; add_int64_le b 8L);
  List.iter (fun add -> built "unicode" (fun b -> List.iter (fun n -> add b (Uchar.of_int n)) [ 0x7F; 0x80; 0x7FF; 0x800; 0xFFFF; 0x10000; 0x10FFFF ]))
    [ add_utf_8_uchar; add_utf_16be_uchar; add_utf_16le_uchar ];
  List.iter (fun s -> built s (fun b -> add_substitute b (fun name -> "<" ^ name ^ ">") s))
    [ "$a_1-$b"; "${a b}$(c(d)e)"; "\\$a"; "\\\\$a"; "\\a\\"; "$"; "${a"; "$$"; "$ a" ]

let () =
  buffers ();
  List.iter (fun f -> show "uchar" (fun u -> string_of_int (Uchar.to_int u)) f)
    Uchar.[ (fun () -> succ (of_int 0xD7FF)); (fun () -> pred (of_int 0xE000)); (fun () -> succ max); (fun () -> pred min);
            (fun () -> of_int 0xD800); (fun () -> of_char (to_char rep)) ];
  let q = Queue.of_seq (List.to_seq [ 1; 2; 3 ]) and other = Queue.create () in
  let copy = Queue.copy q in
  Queue.push (Queue.pop q) other; Queue.transfer q other; Queue.add 9 other; Queue.add 8 q;
  List.iter (fun q -> Printf.printf "%d: %s\n" (Queue.length q) (ints (Queue.to_seq q))) [ q; other; copy ];
  show "take" string_of_int (fun () -> ignore (Queue.take q); Queue.take q);
  show "peek" string_of_int (fun () -> Queue.clear other; Option.value (Queue.peek_opt other) ~default:(Queue.fold ( - ) 0 copy));
  let s = Stack.of_seq (List.to_seq [ 1; 2; 3 ]) in
  let copy = Stack.copy s in
  Stack.push (Stack.pop s * 10) s;
  Printf.printf "%s / %s / %d\n" (ints (Stack.to_seq s)) (ints (Stack.to_seq copy)) (Stack.length s);
  show "top" string_of_int (fun () -> Stack.clear s; Stack.top s);
  List.iter (fun n -> print_endline (Digest.to_hex (Digest.string (String.init n (fun i -> Char.chr (i * 7 land 255)))))) [ 0; 1; 55; 56; 63; 64; 65; 119; 120; 1000 ];
  List.iter (fun s -> show "from_hex" Digest.to_hex (fun () -> Digest.from_hex s)) [ "00FF" ^ String.make 28 'a'; "0"; String.make 32 'g' ]
