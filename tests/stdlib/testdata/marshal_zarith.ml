(* Zarith's integers, and what Zarith wrote for one where words have 64 bits. *)

let written = "\x84\x95\xa6\xbe\000\000\000\x25\000\000\000\001\000\000\000\007\000\000\000\005\x18_z\000\000\000\000\x14\000\000\000\000\000\000\000\x18\001\000\000\000\x10"
let limbs = "\002\000\000\000\000\000\000\000\001\000\000\000\000\000\000\000"

let () =
  print_endline (Z.to_string (Marshal.from_string (written ^ limbs) 0));
  let numbers = List.concat_map (fun n -> let z = Z.pow (Z.of_int 3) n in [ z; Z.neg z ]) [ 0; 19; 20; 39; 40; 500 ] in
  print_endline (string_of_bool (List.equal Z.equal numbers (Marshal.from_string (Marshal.to_string numbers []) 0)));
  print_endline (Digest.to_hex (Digest.string (Marshal.to_string (Z.neg (Z.shift_left (Z.of_int 77) 120)) [])))
