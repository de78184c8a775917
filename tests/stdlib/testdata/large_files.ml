(* Offsets about 2^30, 2^31 and 2^32 in a sparse file. Those of the plain functions must fit an int. *)
let path = Filename.temp_file "sparse" ".bin"
let outcome f = match f () with text -> text | exception Sys_error why -> why | exception End_of_file -> "end"
let small f = outcome (fun () -> string_of_int (f ()))

let around offset =
  let oc = open_out_bin path in
  LargeFile.seek_out oc (Int64.sub offset 2L);
  output_char oc 'a';
  let before = small (fun () -> pos_out oc) in
  output_string oc "b\nc";
  flush oc;
  Printf.printf "%Lx: written %s, %Lx, %s; length %Lx, %s\n" offset before (LargeFile.pos_out oc) (small (fun () -> pos_out oc))
    (LargeFile.out_channel_length oc) (small (fun () -> out_channel_length oc));
  output_char oc 'd';
  close_out oc;
  let ic = open_in_bin path in
  LargeFile.seek_in ic (Int64.sub offset 2L);
  let before = small (fun () -> pos_in ic) in
  let line = input_line ic in
  Printf.printf "  read %s, %S, %Lx, %s; length %Lx, %s\n" before line (LargeFile.pos_in ic) (small (fun () -> pos_in ic))
    (LargeFile.in_channel_length ic) (small (fun () -> in_channel_length ic));
  let rest = input_line ic in
  LargeFile.seek_in ic (Int64.pred offset);
  let again = input_char ic in
  seek_in ic 1;
  Printf.printf "  then %S, %C, %C\n" rest again (input_char ic);
  close_in ic

let () =
  Fun.protect ~finally:(fun () -> Sys.remove path) (fun () -> List.iter around [ 0x4000_0000L; 0x8000_0000L; 0x1_0000_0000L ])
