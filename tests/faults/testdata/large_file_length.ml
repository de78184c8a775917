(* Hazard: on ppc32, LargeFile cannot reach, or measure, the end of a sparse file of 4 GiB + 5 bytes. *)
let () =
  let path = Filename.temp_file "sparse" ".bin" in
  Fun.protect ~finally:(fun () -> Sys.remove path) @@ fun () ->
  let out = open_out_bin path in
  LargeFile.seek_out out 0x1_0000_0000L;
  output_string out "hello";
  Printf.printf "written up to %Ld\n" (LargeFile.pos_out out);
  close_out out;
  let input = open_in_bin path in
  Printf.printf "length %Ld\n" (LargeFile.in_channel_length input);
  close_in input
