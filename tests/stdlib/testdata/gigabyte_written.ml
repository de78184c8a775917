(* The position of a channel that has written more bytes than a 31-bit int can count. *)
let () =
  let oc = open_out_bin Filename.null and block = String.make (1 lsl 20) 'x' in
  for _ = 1 to 1025 do output_string oc block; output_char oc '\n' done;
  Printf.printf "%Ld\n" (LargeFile.pos_out oc)
