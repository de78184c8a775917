(* Hashtbl: a traversal leaves nothing behind, however it ends; and one bucket may hold every entry. *)
let fill table = for i = 1 to 300 do Hashtbl.add table i i done

let words_to_fill_after traverse =
  let table = Hashtbl.create 16 in
  Hashtbl.add table 0 0;
  (try traverse table with Exit -> ());
  let before = Gc.minor_words () in
  fill table;
  Gc.minor_words () -. before

let () =
  let stop _ _ = raise Exit and untouched = words_to_fill_after ignore in
  (* Copying the entries at each growth would take 2,000 words. *)
  List.iter (fun (name, traverse) -> Printf.printf "%s %b\n" name (words_to_fill_after traverse -. untouched < 100.))
    [ ("iter", fun t -> Hashtbl.iter stop t); ("fold", fun t -> Hashtbl.fold (fun k v () -> stop k v) t ());
      ("filter_map_inplace", fun t -> Hashtbl.filter_map_inplace stop t);
      ("nested", fun t -> Hashtbl.iter (fun _ _ -> Hashtbl.iter stop t) t) ]

(* An inner traversal that fails must not unmark the outer one. *)
let () =
  let table = Hashtbl.create 16 and seen = ref 0 in
  for i = 1 to 30 do Hashtbl.add table (-i) i done;
  Hashtbl.iter (fun k v ->
      if !seen = 0 then begin
        (try Hashtbl.iter (fun _ _ -> raise Exit) table with Exit -> ());
        fill table
      end;
      if k < 0 then seen := !seen + v else seen := !seen + 1000) table;
  Printf.printf "%d of %d\n" !seen (Hashtbl.length table)

let () =
  let table = Hashtbl.create 16 in
  for i = 1 to 30_000 do Hashtbl.add table () i done;
  let twin = Hashtbl.copy table in
  Hashtbl.remove twin ();
  Printf.printf "%d %d\n" (Hashtbl.find table ()) (Hashtbl.find twin ())
