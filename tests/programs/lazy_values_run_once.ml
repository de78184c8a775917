(* A suspension runs at most once, and remembers a failure too. *)
let loud name v = lazy (print_string name; v)

let pick = function lazy true, _ -> 1 | _, lazy true -> 2 | _ -> 3

let () =
  let x = loud "x" 20 in
  Printf.printf "%b " (Lazy.is_val x);
  Printf.printf "%d " (Lazy.force x + Lazy.force x);
  Printf.printf "%b\n" (Lazy.is_val x);
  let failing = lazy (print_string "once "; failwith "no") in
  for _ = 1 to 2 do try Lazy.force failing with Failure m -> print_endline m done;
  let rec selfish = lazy (Lazy.force selfish + 1) in
  (try print_int (Lazy.force selfish) with Lazy.Undefined -> print_endline "undefined");
  Printf.printf "%d\n" (pick (loud "a" true, loud "b" true));
  Printf.printf "%d\n" (pick (loud "a" false, loud "b" true));
  let n = 3 in
  List.iter (fun b -> Printf.printf "%b " b) [ Lazy.is_val (lazy 1); Lazy.is_val (lazy n); Lazy.is_val (lazy (fun () -> n)); Lazy.is_val (lazy (n + 1)); Lazy.is_val (lazy 1.5) ];
  let floats = [| lazy 1.5; Lazy.from_val 2.5; loud "f" 3.5 |] in
  Array.iter (fun l -> print_float (Lazy.force l)) floats;
  Gc.full_major ();
  Array.iter (fun (lazy f) -> print_float f) (Array.copy floats);
  let nested = lazy (loud "inner" 1) in
  let inner = Lazy.force nested in
  Gc.minor ();
  Printf.printf " %b %b\n" (Lazy.is_val inner) (Lazy.force nested == inner);
  Printf.printf "%b %d\n" (x = Lazy.from_val 20) (compare x (lazy 21));
  List.iter (fun f -> print_int (f x)) [ Lazy.force; Lazy.force_val ];
  print_newline ()
