(* A top-level array or record of float literals is static data: it can still be
   written, is its own object, and outlives collections. One in a function is fresh. *)
type point = { mutable x : float; y : float }

let table = [| 1.5; 2.5; -0.; 4.5 |]
let twin = [| 1.5; 2.5; -0.; 4.5 |]
let alias = table
let origin = { x = 1.; y = 2. }
let both = (table, origin)
let fresh () = [| 1.; 2. |]
let show a = print_endline (String.concat " " (List.map string_of_float (Array.to_list a)))

let () =
  print_endline (string_of_bool (table = twin && table != twin && alias == table));
  table.(1) <- 7.;
  origin.x <- origin.x +. origin.y;
  Array.blit table 0 twin 2 2;
  (fresh ()).(0) <- 9.;
  Gc.full_major ();
  List.iter show [ alias; twin; fst both; fresh (); [| (snd both).x |] ]
