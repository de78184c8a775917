(* Prints the median of the numbers on the command line. *)
let () =
  match List.map int_of_string (List.tl (Array.to_list Sys.argv)) with
  | [] -> prerr_endline "usage: app NUMBER..."; exit 2
  | numbers -> Printf.printf "median %d\n" (Stats.median numbers)
