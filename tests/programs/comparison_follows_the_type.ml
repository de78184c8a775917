(* A comparison that is specialised to its type means what the generic one does. *)
type colour = Red | Green | Blue
type age = private int
type meters = float

let bits l = List.iter (fun b -> print_int (Bool.to_int b)) l; print_char ' '
let generic a b = bits [ a = b; a <> b; a < b; a <= b; a > b; a >= b; compare a b = 0; compare a b = -1 ]
let float (a : meters) b = bits [ a = b; a <> b; a < b; a <= b; a > b; a >= b; compare a b = 0; compare a b = -1 ]
let string (a : string) b = bits [ a = b; a <> b; a < b; a <= b; a > b; a >= b; compare a b = 0; compare a b = -1 ]
let int64 (a : int64) b = bits [ a = b; a <> b; a < b; a <= b; a > b; a >= b; compare a b = 0; compare a b = -1 ]
let int32 (a : int32) b = bits [ a = b; a <> b; a < b; a <= b; a > b; a >= b; compare a b = 0; compare a b = -1 ]
let int (a : int) b = bits [ a = b; a <> b; a < b; a <= b; a > b; a >= b; compare a b = 0; compare a b = -1 ]
let colour (a : colour) b = bits [ a = b; a < b; a >= b; compare a b = -1; a = Green; Blue <> b ]
let option a = bits [ a = None; None <> a; a > None; a = Some 1. ]
let each special pairs = List.iter (fun (a, b) -> special a b; generic a b) pairs; print_newline ()

let () =
  each float [ (1., 2.); (0., -0.); (nan, nan); (nan, 1.); (1., nan) ];
  each string [ ("a", "ab"); ("b", "ab"); ("", ""); ("\255", "a") ];
  each int64 [ (-1L, 1L); (0x1_0000_0000L, 0xFFFF_FFFFL); (0x8000_0000L, 1L); (5L, 5L) ];
  each int32 [ (Int32.min_int, Int32.max_int); (1l, 1l) ];
  each int [ (min_int, max_int); (max_int, min_int); (0, 0) ];
  each colour [ (Red, Blue); (Green, Green) ];
  List.iter option [ None; Some 1.; Some nan ];
  Printf.printf "%g %g %s\n" (min 1. 2.) (max 0. (-0.)) (max "a" "b");
  List.iter print_float (List.sort compare [ 2.; neg_infinity; 1. ]);
  bits [ List.mem nan [ nan ]; [ nan ] = [ nan ]; ignore (fun (a : age) -> a = a) = () ];
  print_newline ()
