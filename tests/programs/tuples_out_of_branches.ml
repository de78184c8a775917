(* A tuple that a let takes apart comes from each kind of branch, built or not. *)
let t n = print_int n; n
let pair n = (n, 0.5)

let pick n =
  let a, b =
    match if n = 5 then raise Exit else n with
    | 0 -> (t 1, float (t 2))
    | 1 -> print_string "s"; let m = n + 1 in if m > n then pair m else (m, 0.)
    | 2 -> ( try (t 3, float (1 / (n - 2))) with Division_by_zero -> (t 4, 4.))
    | 3 -> failwith "no tuple"
    | 4 | (exception Exit) -> let x, y = if n = 4 then (1., 2) else (3., 4) in (y, x)
    | _ -> (try (6, 6.) with Not_found -> (0, 0.))
  in
  if a = 6 then raise Not_found;
  Printf.sprintf " %d %g" a b

let top, (_, 1 | 1, _) = if Sys.opaque_identity true then (7, (1, 2)) else (0, (0, 0)) [@@warning "-8"]

let () =
  for n = 0 to 6 do
    print_endline (try pick n with e -> Printexc.to_string e)
  done;
  print_int top;
  print_int (1 + let a, b = if top > 0 then (t 1, t 2) else (0, 0) in a + b);
  let late = (print_string "function "; fun a b -> a + b) (t 8) in
  print_int (late 1);
  print_newline ()
