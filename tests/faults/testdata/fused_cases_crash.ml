(* Hazard at -O2: the fusing of two branches in a row leaves [code] unbound, and the compiler stops with an internal error. *)
let classify urgent given =
  let code = if urgent > 0 then 5 else given in
  let odd = match code with 5 -> false | 6 -> true | 7 -> false | _ -> Obj.magic code in
  if odd then code + 1 else code + 2

let () =
  List.iter (fun (a, b) -> Printf.printf "%d\n" (Sys.opaque_identity classify a b)) [ (1, 2); (0, 6); (0, 0); (0, 1) ]
