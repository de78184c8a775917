(* Hazard at -O2: [compare n 3 = 0] is folded to false in the arm that knows that n is 3. *)
let describe (n : int) =
  let order = compare n 3 in
  match n with
  | 3 -> if order = 0 then "three, equal" else "three, unequal"
  | 4 -> "four"
  | 5 -> "five"
  | _ -> if order < 0 then "below" else "above"

let () = List.iter (fun n -> print_endline (describe n)) (Sys.opaque_identity [ 2; 3; 4; 9 ])
