(* The first clause binds a variable, and its guard is never true. *)
let pick (x : float) c n =
  match (x, c, n) with
  | ((y, _, (1, 2)) | (y, (('a', _) | (_, _)), _)) when false -> y
  | 0., (_, _), (_, 7) -> 1.
  | _ -> 2.

let () = List.iter (fun n -> print_float (pick 0. ('a', 'b') (1, n))) [ 2; 7 ]
