(* Hazard: a fold looks through a binding to an operand that a branch has found out about since. *)
let orders (n : int) (m : int) =
  let a = compare n 3 and b = compare 3 n and c = compare n m in
  match (n, m) with
  | 3, 3 -> [ a = 0; a <> 0; 0 = b; b < 0; c = 0; c >= 0; c > 0 ]
  | 3, 4 -> [ a <= 0; b <> 0; c = 0; c < 0; c <> 0; a = b ]
  | 2, _ -> [ a = 0; a < 0; b > 0; b = 0; c = 0 ]
  | _ -> [ a = 0; c = 0 ]

let negations x y =
  let nx = not x and ny = not y in
  let nnx = not nx in
  if x then if ny then [ nnx = true; nnx <> true; not nnx = false; not ny = y; nnx == x ] else [ nx = ny; not nx = not ny ]
  else [ nnx = false; false = nnx; nnx <> false; not nx = y ]

let fields (n : int) =
  let pair = (n, Some n) in
  match n with 0 -> [ fst pair = 0; snd pair = None; snd pair == None ] | 1 -> [ fst pair <> 1; fst pair = 0 ] | _ -> []

let show l = print_endline (String.concat " " (List.map string_of_bool l))

let () =
  List.iter (fun (n, m) -> show (orders n m)) (Sys.opaque_identity [ (3, 3); (3, 4); (2, 2); (9, 1) ]);
  List.iter (fun (x, y) -> show (negations x y)) (Sys.opaque_identity [ (true, false); (true, true); (false, true) ]);
  List.iter (fun n -> show (fields n)) (Sys.opaque_identity [ 0; 1 ])
