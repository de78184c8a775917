(* A recursion as deep as the argument says, which allocates on the way down. *)
let rec descend n =
  if n = 0 then 0
  else
    let cell = Sys.opaque_identity (n, [ n ]) in
    let below = descend (n - 1) in
    (below + fst cell + List.length (snd cell)) land 0xffffff

let () = Printf.printf "%d\n" (descend (int_of_string Sys.argv.(1)))
