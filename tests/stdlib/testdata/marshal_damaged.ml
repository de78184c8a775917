(* Each cut and many changes of a message are refused or give a sound value. OCaml itself may crash on these. *)

exception Mine of int

let good =
  let s = String.make 40 's' in
  let numbers = Bigarray.(Array2.init int fortran_layout 2 1 ( + )) in
  Marshal.to_string ((s, s, "t"), [ 1.5 ], [| 2.5; 3.5 |], Array.init 9 (fun i -> i * 9000), 5l, 6L, Mine 3, Some [||], numbers) []

let refused = ref 0

(* Writing a value visits all of it. *)
let read s =
  match Marshal.from_string s 0 with
  | v -> ignore (Marshal.to_string (v : Obj.t) [])
  | exception (Failure _ | Invalid_argument _) -> incr refused

let () =
  String.iteri (fun n _ -> read (String.sub good 0 n)) good;
  Printf.printf "cuts refused: %b\n" (!refused = String.length good);
  for i = 0 to String.length good - 1 do
    List.iter
      (fun byte -> read (String.mapi (fun j c -> if i = j then Char.chr byte else c) good))
      [ 0x00; 0x03; 0x04; 0x07; 0x08; 0x0A; 0x13; 0x19; 0x3F; 0x7F; 0xBF; 0xF6; 0xF7; 0xFC; 0xFF ]
  done;
  Gc.full_major ();
  Printf.printf "changes refused: %b\n" (!refused > 3 * String.length good);
  let wide = "\x84\x95\xa6\xbe\000\000\000\009" ^ String.make 12 '\000' ^ "\003\000\000\000\000\x40\000\000\000" in
  print_endline (try string_of_int (Marshal.from_string wide 0) with Failure why -> why)
