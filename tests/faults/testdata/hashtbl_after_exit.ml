(* Hazard: once an exception has left Hashtbl.iter, every later growth copies all the entries, and a table that would fit runs out of memory. *)
let table = Hashtbl.create 16

let () =
  Hashtbl.add table 0 0;
  (try Hashtbl.iter (fun _ _ -> raise Exit) table with Exit -> ());
  for i = 1 to 262_200 do
    Hashtbl.add table i i
  done;
  Printf.printf "%d\n" (Hashtbl.length table)
