let attempt f = print_endline (try f () with Invalid_argument why -> String.sub why 0 28)

let () =
  let file = open_out "file" and table = Hashtbl.create 7 in
  let a = open_in "file" and b = open_in "file" in
  Printf.printf "%b %b %b %b %b\n" (stdout = stdout) (stdout = stderr) (List.mem file [ stderr; file ]) (a = b) (a = a);
  List.iteri (fun i c -> Hashtbl.add table c i) [ stdout; stderr; file ];
  let hash = Hashtbl.hash a in
  output_string file "some text";
  close_out file;
  Printf.printf "%s %d %b\n" (input_line a) (Hashtbl.find table file) (Hashtbl.hash a = hash);
  attempt (fun () -> Marshal.to_string a []);
  attempt (fun () -> Marshal.to_string stdout [])
