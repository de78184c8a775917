(* A caller may fill in a default only if no effect moves and nothing else sees the option. *)
let say s v = print_string s; v
let base = say "base " 100
let rec total ?(sum = base) ?(scale = 1.5) = function
  | [] -> float sum *. scale
  | 0 :: l -> total ~scale:(scale +. 1.) l
  | x :: l -> total ~sum:(sum + x) ~scale l

let noisy ?(a = say "a " 1) ?(b = 2) ?(c = say "c " b) () = a + (10 * b) + (100 * c)
let paired ?p:((x, y) = (1, 2)) ?(z = 3) () = x + y + z
let staged ?(a = 1) b = print_string "staged "; fun ?(c = a) () -> a + b + c
let forwarded ?sum l = total ?sum l +. match sum with None -> 0. | Some n -> float n
let by_hand o = let x = match o with None -> 5 | Some x -> x in if o = None then x else -x
let rec even ?(steps = 0) n = if n = 0 then steps else odd ~steps:(steps + 1) (n - 1)
and odd ?(steps = 1000) n = if n = 0 then -steps else even ~steps (n - 1)

let () =
  Printf.printf "%g %g\n" (total [ 1; 2; 0; 3 ]) (total ~sum:1 ~scale:2. [ 4 ]);
  List.iter (fun f -> Printf.printf "%g " (f [ 7 ])) (Sys.opaque_identity [ total ~sum:1 ?scale:None; forwarded ~sum:2 ]);
  Printf.printf "%g\n" ((Sys.opaque_identity total) ?sum:None ~scale:3. []);
  Printf.printf "%d\n" (noisy ());
  Printf.printf "%d\n" (noisy ~b:(say "b " 3) ());
  Printf.printf "%d %d\n" (paired ()) (paired ~p:(10, 20) ~z:5 ());
  let later = staged ~a:2 3 in
  Printf.printf "%d %d\n" (later ()) (later ~c:10 ());
  Printf.printf "%d %d %d %d\n" (by_hand None) (by_hand (Some 2)) (even 1_000) (odd 4)
