let attempt f = print_endline (try f () with Invalid_argument why -> why)

module Wide = Sys.Immediate64.Make (Int) (String)

let () =
  let block = Obj.repr (Sys.opaque_identity (ref 20, ref 5)) in
  let cell = Obj.field block 0 in
  Obj.set_raw_field cell 0 (Nativeint.add (Obj.raw_field cell 0) 2n);
  Printf.printf "%nd %d\n" (Obj.raw_field cell 0) !(Obj.obj cell);
  let constant = Obj.repr "0123456789abcdef" in
  Printf.printf "%c %b\n" (String.unsafe_get (Obj.obj (Obj.add_offset constant 8l)) 1) (Obj.add_offset cell 0l == cell);
  attempt (fun () -> string_of_int (Obj.size (Obj.new_block Obj.custom_tag 2)));
  attempt (fun () -> string_of_int (Obj.size (Obj.new_block Obj.string_tag 0)));
  attempt (fun () -> string_of_bool (String.length (Obj.obj (Obj.new_block Obj.string_tag 2)) = (Sys.word_size / 4) - 1));
  Printf.printf "%b\n" ((match Wide.repr with Wide.Immediate -> 64 | Wide.Non_immediate -> 32) = Sys.word_size);
  let s = Stream.of_list [ 1; 2; 3 ] in
  Stream.junk s;
  Stream.dump print_int s
