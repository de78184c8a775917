(* Before OCaml 4.00 a table was its size and its buckets, of any number. *)

type chain = Nil | Link of int * string * chain

let table : (int, string) Hashtbl.t = Marshal.from_string (Marshal.to_string (2, [| Nil; Link (1, "one", Link (7, "seven", Nil)); Nil |]) []) 0

let () =
  print_endline (try Hashtbl.find table 1 with Invalid_argument why -> why);
  let rebuilt = Hashtbl.rebuild table in
  Printf.printf "%s %s %d\n" (Hashtbl.find rebuilt 1) (Hashtbl.find rebuilt 7) (Hashtbl.length rebuilt)
