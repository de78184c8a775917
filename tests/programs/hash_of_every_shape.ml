(* Hashtbl.hash gives OCaml's numbers, so tables iterate in OCaml's order. *)
type t = A | B of int | C of t * string | D of { x : float; y : t list }
type point = { px : float; py : float }

let show name v = Printf.printf "%s %d\n" name (Hashtbl.hash v)

let () =
  List.iter (show "int") [ 0; 1; -1; 1000000; 1073741823; -1073741824 ];
  List.iter (show "string") [ ""; "a"; "ab"; "abc"; "abcd"; "abcde"; "\255\254\253\252\251"; String.make 1000 'x' ];
  List.iter (show "float") [ 0.; -0.; 1.5; -1e300; nan; -.nan; infinity ];
  List.iter (show "int32") [ 0l; -1l; Int32.min_int ];
  List.iter (show "int64") [ 0L; -1L; 0x123456789abcdefL; Int64.min_int ];
  List.iter (show "variant") [ A; B 1; C (B 2, "x"); D { x = 1.; y = [ A; B 3 ] } ];
  List.iter (fun n -> show "list" (List.init n (fun i -> i))) [ 0; 1; 9; 10; 11; 500 ];
  List.iter (fun n -> show "array" (Array.init n (fun i -> Some i))) [ 0; 1; 255; 256; 300 ];
  List.iter (fun n -> show "floats" (Array.init n float_of_int)) [ 1; 9; 10; 11; 30 ];
  show "flat record" ({ px = 1.; py = 2. }, 3);
  show "exception" Not_found;
  show "exception with an argument" (Failure "x");
  let forced = lazy (List.rev [ 1; 2 ]) in
  ignore (Lazy.force forced);
  show "lazy" forced;
  let rec cycle = 1 :: 2 :: cycle in
  show "cycle" cycle;
  let nested = [ [ 1; 2 ]; [ 3 ]; [ 4; 5; 6 ] ] in
  List.iter
    (fun (meaningful, total) -> Printf.printf "param %d\n" (Hashtbl.hash_param meaningful total nested))
    [ (0, 10); (1, 1); (3, 0); (3, 4); (100, 7); (100, -1); (100, 1000) ];
  List.iter (fun seed -> Printf.printf "seed %d\n" (Hashtbl.seeded_hash seed ("key", 1))) [ 1; -1; 123456789 ];
  let table = Hashtbl.create 4 in
  for i = 1 to 20 do Hashtbl.replace table (string_of_int i, i) i done;
  Hashtbl.iter (fun _ i -> Printf.printf "%d " i) table;
  print_newline ()
