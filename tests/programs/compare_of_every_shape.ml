(* Each polymorphic comparison, on every pair of a list of values. *)
type t = A | B | C of int | D of t * t | E of string

let table name values =
  print_endline name;
  List.iter
    (fun a ->
      List.iter
        (fun b ->
          let bit f = try if f a b then '1' else '0' with Invalid_argument _ -> '!' in
          print_char (try "<=>".[compare a b + 1] with Invalid_argument _ -> '!');
          List.iter (fun f -> print_char (bit f)) [ ( = ); ( <> ); ( < ); ( <= ); ( > ); ( >= ) ];
          print_char ' ')
        values;
      print_newline ())
    values

let forced v =
  let l = lazy (Sys.opaque_identity v) in
  ignore (Lazy.force l);
  l

let () =
  table "ints" [ -1073741824; -1; 0; 1073741823 ];
  table "variants" [ A; B; C 0; C (-1); D (A, C 1); D (A, C 2); D (D (A, B), A); D (D (A, B), B); E "" ];
  table "strings" [ ""; "\000"; "abc"; "abc\000"; "abcd"; "abcde"; "abcd\255"; "abce"; "\200"; "abcdabc"; "abcdabcd" ];
  table "floats" [ nan; neg_infinity; -0.; 0.; 1. ];
  table "floats inside" [ (nan, 1); (nan, 2); (0., 1); (-0., 2) ];
  table "float arrays" [ [||]; [| 2. |]; [| nan |]; [| 1.; 2. |]; [| 1.; nan |]; [| 1.; 3. |] ];
  table "arrays" [ [||]; [| 2 |]; [| 1; 2 |]; [| 1; 3 |] ];
  table "int32" [ Int32.min_int; -1l; 0l; Int32.max_int ];
  table "int64" [ Int64.min_int; -1L; 0L; 0x7fffffffL; 0x80000000L; 0x100000000L ];
  table "exceptions" [ Not_found; End_of_file; Failure "a"; Failure "b"; Invalid_argument "a" ];
  table "lazy" [ forced (Some 1); Lazy.from_val (Some 1); forced None; Lazy.from_val (Some 2) ];
  table "functions" [ (1, succ); (1, pred); (2, succ) ];
  try ignore (compare (Sys.opaque_identity succ) pred) with Invalid_argument message -> print_endline message
