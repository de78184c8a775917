let report count =
  let sides = List.init count (fun i -> i) in
  try
    List.iter (fun factor ->
        print_int (factor * Shapes.total sides))
      (Sys.opaque_identity [ 1; 2 ])
  with Not_found -> ()

let () = report 300
