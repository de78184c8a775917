open Bigarray

let attempt f = try f () with Invalid_argument why -> "invalid: " ^ why | Failure why -> "failure: " ^ why | Out_of_memory -> "no memory"
let show name f = Printf.printf "%s: %s\n" name (attempt f)
let hex s = String.concat "" (List.map (fun c -> Printf.sprintf "%02x" (Char.code c)) (List.of_seq (String.to_seq s)))
let ints a = String.concat " " (List.map string_of_int (Array.to_list a))
let flat a = reshape_1 a (Array.fold_left ( * ) 1 (Genarray.dims a))

let contents (type c) (a : (int, _, c) Genarray.t) =
  let base = match Genarray.layout a with C_layout -> 0 | Fortran_layout -> 1 and v = flat a in
  ints (Genarray.dims a) ^ " | " ^ ints (Array.init (Array1.dim v) (fun i -> v.{i + base}))

(* Each kind, through the general access, and through the one that its type selects. *)
let each name kind text values copy =
  let a = Array1.of_array kind c_layout values in
  let n = Array1.dim a in
  let b = Array1.create kind c_layout n and long = Array1.init kind c_layout 301 (fun i -> values.(i * i mod n)) in
  copy a b;
  let bytes = Marshal.to_string a [] in
  Printf.printf "%s: %s\n  %s\n" name (String.concat " " (List.init n (fun i -> text b.{i}))) (hex bytes);
  Printf.printf "  %b %d %d %b\n" (a = b) (compare a b) (compare (Marshal.from_string bytes 0) a) (Array1.size_in_bytes a = n * kind_size_in_bytes kind);
  Printf.printf "  %s\n" (ints (Array.append (Array.init (n + 1) (fun i -> Hashtbl.hash (Array1.sub a 0 i))) [| Hashtbl.hash (1, long, 2) |]));
  for i = 0 to n - 1 do
    for j = 0 to n - 1 do
      let x = Array1.sub a i 1 and y = Array1.sub b j 1 in
      print_string (match compare x y with 0 when x = y -> "=" | 0 -> "0" | -1 when x < y -> "<" | 1 when x > y -> ">" | _ -> "?")
    done;
    print_char ' '
  done;
  Array1.fill long values.(1);
  Printf.printf "\n  %s %s\n" (text long.{0}) (text long.{300})

let small = [| 0; 1; -1; 127; 128; 255; 256; 32767; 32768; -32769; 0x3FFFFFFF |]
let floats = [| 0.; 0.1; -0.; -1.5; 1e-40; 1e-46; 0x1.000001p0; 0x1.000003p0; 0x1.ffffffp127; 1e300; neg_infinity; Int64.float_of_bits 0x7FF8000000000000L |]
let complexes = Complex.[| zero; { re = 0.1; im = -2. }; i; one; { re = 1.; im = 1e-3 } |]
let complex (z : Complex.t) = Printf.sprintf "%h,%h" z.re z.im
let upto a f = for i = 0 to Array1.dim a - 1 do f i done

let () =
  each "int8_signed" int8_signed string_of_int small (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "int8_unsigned" int8_unsigned string_of_int small (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "int16_signed" int16_signed string_of_int small (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "int16_unsigned" int16_unsigned string_of_int small (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "int" int string_of_int small (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "char" char Char.escaped [| 'a'; '\255'; '\000'; 'z'; 'b' |] (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "int32" int32 Int32.to_string [| 0l; -1l; Int32.max_int; Int32.min_int |] (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "int64" int64 Int64.to_string [| 0L; -1L; 0xFFFFFFFFL; 1L; Int64.max_int; Int64.min_int |] (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "nativeint" nativeint Nativeint.to_string [| 0n; -1n; 0x3FFFFFFFn; 5n |] (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "float32" float32 (Printf.sprintf "%h") floats (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "float64" float64 (Printf.sprintf "%h") floats (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "complex32" complex32 complex complexes (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  each "complex64" complex64 complex complexes (fun a b -> upto a (fun i -> b.{i} <- a.{i}));
  List.iter
    (fun n -> show "long word" (fun () -> hex (Marshal.to_string (Array1.of_array nativeint c_layout [| n |], Array1.of_array int c_layout [| Nativeint.to_int n |]) [])))
    [ 0x40000000n; -0x40000000n; -0x40000001n; 0x7FFFFFFFn; Nativeint.min_int ]

let digits at = Array.fold_left (fun n i -> (10 * n) + i) 0 at
let c = Genarray.init int c_layout [| 2; 3; 2 |] digits
let f = Genarray.init int fortran_layout [| 2; 3; 2 |] digits

let () =
  List.iter
    (fun (name, a) -> show name (fun () -> contents (a ())))
    [ ("c", fun () -> c); ("sub", fun () -> Genarray.sub_left c 1 1); ("empty sub", fun () -> Genarray.sub_left c 2 0);
      ("long sub", fun () -> Genarray.sub_left c 1 2); ("negative sub", fun () -> Genarray.sub_left c 1 (-1));
      ("slice", fun () -> Genarray.slice_left c [| 1; 2 |]); ("whole slice", fun () -> Genarray.slice_left c [| 1; 2; 1 |]);
      ("deep slice", fun () -> Genarray.slice_left c [| 0; 0; 0; 0 |]); ("outer slice", fun () -> Genarray.slice_left c [| 2 |]);
      ("changed", fun () -> Genarray.change_layout f c_layout); ("reshaped", fun () -> reshape c [| 4; 3 |]);
      ("misshaped", fun () -> reshape c [| 5 |]); ("negative shape", fun () -> reshape c [| -3; -4 |]);
      ("deep shape", fun () -> reshape c (Array.make 17 1)); ("negative", fun () -> Genarray.create int c_layout [| -1 |]);
      ("deep", fun () -> Genarray.create int c_layout (Array.make 17 1)); ("huge", fun () -> Genarray.create int c_layout [| max_int; max_int; 4 |]);
      ("hollow", fun () -> Genarray.init int c_layout [| 3; 0; 2 |] digits); ("point", fun () -> genarray_of_array0 (Array0.of_value int c_layout 7));
      ("rows", fun () -> genarray_of_array2 (Array2.of_array int c_layout [| [| 1; 2 |]; [| 3; 4 |] |]));
      ("ragged", fun () -> genarray_of_array2 (Array2.of_array int c_layout [| [| 1 |]; [||] |]));
      ("ragged cube", fun () -> genarray_of_array3 (Array3.of_array int c_layout [| [| [| 1 |] |]; [| [||] |] |]));
      ("wrong rank", fun () -> genarray_of_array1 (array1_of_genarray c)) ];
  List.iter
    (fun (name, a) -> show name (fun () -> contents (a ())))
    [ ("f", fun () -> f); ("sub", fun () -> Genarray.sub_right f 2 1); ("low sub", fun () -> Genarray.sub_right f 0 1);
      ("slice", fun () -> Genarray.slice_right f [| 3; 2 |]); ("low slice", fun () -> Genarray.slice_right f [| 0 |]);
      ("line", fun () -> genarray_of_array1 (Array3.slice_right_1 (array3_of_genarray f) 2 1));
      ("changed", fun () -> Genarray.change_layout c fortran_layout);
      ("rows", fun () -> genarray_of_array2 (Array2.of_array int fortran_layout [| [| 1; 2; 3 |]; [| 4; 5; 6 |] |]));
      ("read back", fun () -> Marshal.from_string (Marshal.to_string (Genarray.slice_right f [| 2 |]) []) 0) ];
  let c3 = array3_of_genarray c and f3 = array3_of_genarray f and c2 = reshape_2 c 3 4 and f2 = reshape_2 f 3 4 and c4 = reshape c [| 1; 2; 3; 2 |] in
  let general2 a i j = a.{i, j} and general3 a i j k = a.{i, j, k} in
  List.iter
    (fun read -> print_endline (String.concat "," (List.map (fun i -> attempt (fun () -> string_of_int (read i))) [ min_int; -1; 0; 1; 2; 3; 4; max_int ])))
    [ (fun i -> c3.{i, 1, 1}); (fun i -> c3.{1, i, 1}); (fun i -> c3.{1, 1, i}); (fun i -> f3.{i, 2, 1}); (fun i -> f3.{2, i, 1}); (fun i -> f3.{1, 2, i});
      (fun i -> c2.{i, 2}); (fun i -> c2.{2, i}); (fun i -> f2.{i, 2}); (fun i -> f2.{2, i}); (fun i -> c4.{0, 1, i, 1}); general2 c2 1; general2 f2 1;
      general3 c3 1 2; general3 f3 1 2; Array1.get (Array2.slice_right f2 2); Genarray.nth_dim c ];
  print_endline (ints [| Array3.unsafe_get c3 1 2 0; Array3.unsafe_get f3 2 3 1; Array2.unsafe_get c2 2 1; Array2.unsafe_get f2 2 3 |]);
  show "few indices" (fun () -> string_of_int (Genarray.get c [| 1 |]));
  show "few to set" (fun () -> Genarray.set c [| 1 |] 0; "");
  show "unlike" (fun () -> Genarray.blit c (reshape c [| 3; 2; 2 |]); "");
  let line = flat c in
  Array1.blit (Array1.sub line 0 9) (Array1.sub line 2 9);
  c4.{0, 0, 0, 1} <- 9;
  (print_string "array "; c2).{(print_string "row "; 2), (print_string "column "; 3)} <- (print_string "value "; 8);
  print_endline (contents c);
  let shapes = List.map (reshape c) [ [| 12 |]; [| 3; 4 |]; [| 4; 3 |] ] and any a = Obj.repr a in
  print_endline (ints (Array.of_list (List.concat_map (fun a -> List.map (compare a) shapes) shapes)));
  print_endline (ints [| compare (any c) (any f); compare (any c) (any (Genarray.create char c_layout [| 2; 3; 2 |])) |]);
  let a, b = (Marshal.from_string (Marshal.to_string (c, c) []) 0 : (int, int_elt, c_layout) Genarray.t * _) in
  let wide = Array2.create char c_layout 65535 0 in
  Printf.printf "%b %s\n" (a == b) (hex (Marshal.to_string wide []))

type text = (char, int8_unsigned_elt, c_layout) Array1.t

external get16 : text -> int -> int = "%caml_bigstring_get16"
external get32 : text -> int -> int32 = "%caml_bigstring_get32u"
external set64 : text -> int -> int64 -> unit = "%caml_bigstring_set64"

let () =
  let s = Array1.sub (Array1.init char c_layout 12 Char.chr) 1 10 in
  set64 s 1 0x8182838484838281L;
  Printf.printf "%x %lx\n" (get16 s 4) (get32 s 3);
  show "past the end" (fun () -> string_of_int (get16 s 9));
  show "past the end" (fun () -> set64 s 3 0L; "")
