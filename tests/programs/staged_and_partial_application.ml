(* A function does its work when its own parameters have come, no sooner and no later. *)
let say = print_endline
let staged a = say "first"; fun b -> say "second"; fun c -> a + b + c
let wide a b c d e f g h i j k l = a + (2 * b) + c + d + e + f + g + h + i + j + k - l
let refutable (Some a) b = a + b [@@warning "-8"]
let forcing (lazy a) b = a + b
let id x = x

let () =
  let one = staged 1 in
  say "between";
  let two = one 2 in
  Printf.printf "%d %d\n" (two 3) (two 4);
  Printf.printf "%d\n" (staged 1 2 3);
  let steps = [ wide 1 2 3 4 5 6 7 8 9 10 11; Sys.opaque_identity wide 1 2 3 4 5 6 7 8 9 10 11 ] in
  List.iter (fun f -> Printf.printf "%d\n" (f 12)) steps;
  let a = Sys.opaque_identity (wide 1) in
  let b = Sys.opaque_identity (a 2 3 4 5 6 7 8) in
  Printf.printf "%d\n" (b 9 10 11 12);
  Printf.printf "%d\n" (id id id wide 1 2 3 4 5 6 7 8 9 10 11 12);
  (match refutable None with _ -> say "not yet" | exception Match_failure _ -> say "at once");
  let waiting = forcing (lazy (say "forced"; 1)) in
  say "applied";
  Printf.printf "%d\n" (waiting 1);
  let plus = ( + ) 1 and conj = ( && ) false and get = Array.get [| 5 |] in
  Printf.printf "%d %b %d\n" (plus 1) (conj (say "strict"; true)) (get 0);
  Printf.printf "%d\n" (fst ((fun x -> x + 1), 0) 1);
  Printf.printf "%d\n" (( ! ) (ref succ) 1);
  Printf.printf "%d\n" (try raise Exit 1 2 with Exit -> 3) [@warning "-20"];
  Printf.printf "%d\n" (List.fold_left ( * ) 1 (List.map2 max [ 1; 5 ] [ 4; 2 ]));
  let tupled (a, b) = a - b and pair = (5, 3) in
  Printf.printf "%d %d %d\n" (tupled (5, 3)) (tupled pair) (List.hd (List.map tupled [ pair ]))
