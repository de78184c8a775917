(* Hazard: a block that is made once, and passed to a label on each turn of a loop, is made again on each. *)
let run a b =
  let kept = ref [] and pair = (a, ref b) in
  for i = 1 to 2 do
    let p = if Sys.opaque_identity true then pair else (i, ref i) in
    kept := (fst p, p) :: !kept
  done;
  match !kept with [ (_, p); (_, q) ] -> p == q | _ -> false

let () = print_endline (string_of_bool (Sys.opaque_identity run 1 2))
