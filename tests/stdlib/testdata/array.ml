(* Array and Float.Array, on immediates, pointers and flat floats. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

let exercise element text =
  let open Array in
  let all a = String.concat ";" (List.map text (to_list a)) and seen x = print_string (text x ^ "."); x in
  let fresh () = init 4 element and even x = seen x = element 2 and both x y = seen x = y in
  let changed f () = let a = fresh () in f a; a in
  List.iter (fun (name, f) -> show name all f)
    [ "init", (fun () -> init 3 (fun i -> seen (element i))); "init -1", (fun () -> init (-1) element);
      "make", (fun () -> make_matrix 2 2 (get (fresh ()) 1) |> to_list |> concat);
      "append", (fun () -> append (append [||] (fresh ())) (append (fresh ()) [||]));
      "concat", (fun () -> concat [ [||]; fresh (); [||]; [| element 9 |] ]); "concat none", (fun () -> concat [ [||] ]);
      "copy", (fun () -> copy (fresh ())); "map", (fun () -> map seen (fresh ())); "mapi", (fun () -> mapi (fun i _ -> element (-i)) (fresh ()));
      "map2", (fun () -> map2 (fun x _ -> seen x) (fresh ()) (fresh ())); "map2 unequal", (fun () -> map2 min (fresh ()) [||]);
      "iter2 unequal", changed (fun a -> iter2 (fun _ _ -> ()) a [||]); "iter", changed (iter (fun x -> ignore (seen x)));
      "fold_left", (fun () -> of_list (fold_left (fun l x -> seen x :: l) [] (fresh ())));
      "fold_right", (fun () -> of_list (fold_right (fun x l -> seen x :: l) (fresh ()) []));
      "fold_left_map", (fun () -> snd (fold_left_map (fun before x -> (seen x, before)) (element 7) (fresh ())));
      "seq", (fun () -> of_seq (Seq.append (to_seq (fresh ())) (Seq.map (fun (i, _) -> element i) (to_seqi (fresh ())))));
      "split", (fun () -> snd (split (combine (fresh ()) (fresh ())))); "combine", (fun () -> fst (split (combine (fresh ()) [||])));
      "find", (fun () -> of_list (Option.to_list (find_opt even (fresh ())))); "set", changed (fun a -> a.(4) <- element 0) ];
  List.iter (fun (start, count) ->
      show "sub" all (fun () -> sub (fresh ()) start count);
      show "fill" all (changed (fun a -> fill a start count (element 8)));
      show "blit up" all (changed (fun a -> blit a 0 a start count));
      show "blit down" all (changed (fun a -> blit a start a 0 count)))
    [ (1, 3); (4, 0); (-1, 1); (1, -1); (2, 3); (1, max_int) ];
  List.iter (fun (name, f) -> show name string_of_bool (fun () -> f (fresh ())))
    [ "exists", exists even; "for_all", for_all even; "mem", mem (element 3); "for_all2", for_all2 both (fresh ());
      "exists2", exists2 both (fresh ()); "for_all2 unequal", for_all2 both [||]; "exists2 unequal", exists2 both [||] ]

let () =
  exercise Fun.id string_of_int;
  exercise string_of_int Fun.id;
  exercise float string_of_float;
  show "make" string_of_int (fun () -> Array.length (Array.make (-1) 0));
  show "huge" string_of_int (fun () -> Array.length (Array.make (Sys.max_array_length + 1) 0));
  show "create_float" string_of_int (fun () -> Array.length (Array.create_float (-1)));
  let open Float.Array in
  let a = init 3 float and all a = String.concat ";" (List.map string_of_float (to_list a)) in
  List.iter (fun (name, f) -> show name all f)
    [ "make", (fun () -> make 2 1.5); "make -1", (fun () -> make (-1) 0.); "init -1", (fun () -> init (-1) float);
      "concat", (fun () -> concat [ create 0; a; append a (of_list []); sub a 1 2 ]); "sub", (fun () -> sub a 2 2);
      "fill", (fun () -> fill a 1 3 0.; a); "blit", (fun () -> blit a 1 a 0 3; a); "map2", (fun () -> map2 ( +. ) a (create 0));
      "map", (fun () -> mapi (fun i x -> x +. float i) (map sqrt a)); "arrays", (fun () -> map_from_array float (map_to_array truncate a));
      "sort", (fun () -> let b = of_seq (to_seq a) in sort (fun x y -> compare y x) b; b); "get", (fun () -> make 1 (get a 3)) ];
  Printf.printf "%b %b\n" (mem nan (make 1 nan)) (mem_ieee nan (make 1 nan))
