(* Bigarrays in the format of Base_wire. After the name and the two sizes come the number of dimensions, the kind and
   the layout, each dimension in 16 bits or as 0xFFFF and 64 more, and the scalars. Words take 32 bits if all fit, and
   a byte before them says whether they do not. *)

open View

let name = "_bigarr02"
let long_dim = 0xFFFF

let[@inline] scalar a width place =
  match width with 1 -> Int64.of_int (get8 a place) | 2 -> Int64.of_int (get16 a place) | 4 -> Int64.of_int32 (get32 a place) | _ -> get64 a place

let[@inline] set_scalar a width place n =
  match width with 1 -> set8 a place (Int64.to_int n) | 2 -> set16 a place (Int64.to_int n) | 4 -> set32 a place (Int64.to_int32 n) | _ -> set64 a place n

(* OCaml takes every nativeint of 64 bits for a long one. *)
let has_long_words a =
  let is_long n = a.kind.code = 9 || n >= 0x4000_0000L || n < -0x4000_0000L in
  let rec from place = place < a.origin + a.bytes && (is_long (get64 a place) || from (place + 8)) in
  a.kind.width = 8 && from a.origin

let write w a =
  let open Base_encode in
  let words = 4 + Array.length a.dims and width = a.kind.width in
  byte w Base_wire.custom_sized;
  text w (name ^ "\000");
  number w 4 (4 * words);
  number w 8 (8 * words);
  number w 4 (Array.length a.dims);
  number w 4 (a.kind.code + (256 * a.base));
  Array.iter (fun n -> if n < long_dim then number w 2 n else (number w 2 long_dim; number w 8 n)) a.dims;
  let written = if a.kind.form <> Word then width else if has_long_words a then (byte w 1; 8) else (byte w 0; 4) in
  for i = 0 to (a.bytes / width) - 1 do
    wide w written true (scalar a width (a.origin + (i * width)))
  done;
  occupies w (1 + words) (1 + words)

let read r =
  let open Base_decode in
  let count = unsigned r 4 in
  if count > most_dims then refuse "wrong number of bigarray dimensions";
  let flags = unsigned r 4 in
  if flags land 255 >= kinds || flags lsr 8 > 1 then damaged ();
  let kind = View.kind (flags land 255) in
  let dims = Array.init count (fun _ -> match unsigned r 2 with n when n = long_dim -> unsigned r 8 | n -> n) in
  let stored = if kind.form <> Word then kind.width else if byte r = 0 then 4 else 8 and bytes = measure kind dims in
  if stored > kind.width then refuse "cannot read bigarray with 64-bit OCaml ints";
  if bytes < 0 then refuse "size overflow for bigarray";
  expect r (bytes / kind.width) stored max_int;
  let a = Store.create kind (flags lsr 8) dims in
  for i = 0 to (bytes / kind.width) - 1 do
    let n = wide r stored true in
    set_scalar a kind.width (a.origin + (i * kind.width)) (if stored = 4 then Int64.of_int32 (Int64.to_int32 n) else n)
  done;
  a

let enlist () =
  Base_encode.view.contents <- (fun w v -> write w (Base_prim.magic v));
  Base_decode.other_custom.contents <- fun r found -> if found = name then Base_graph.repr (read r) else Base_decode.unknown_custom ()
