(* Every sort leaves equal keys where OCaml's does, stable or not. *)
let calls = ref 0
let by_key (a, _) (b, _) = incr calls; compare a b
let print name l = Printf.printf " %s %s" name (Digest.to_hex (Digest.string (String.concat "," (List.map (fun (_, i) -> string_of_int i) l))))

let () =
  List.iter (fun size ->
      let inputs = List.init 30 (fun round -> List.init size (fun i -> (Random.int (1 + round), i))) in
      let in_place sort l = let a = Array.of_list l in sort by_key a; Array.to_list a in
      let run name sort = calls := 0; print name (List.concat_map sort inputs) in
      Printf.printf "%d:" size;
      run "list" (List.sort by_key);
      Printf.printf " %d" !calls;
      run "uniq" (List.sort_uniq by_key);
      run "heap" (in_place Array.sort);
      Printf.printf " %d" !calls;
      run "stable" (in_place Array.stable_sort);
      print_newline ())
    [ 0; 1; 2; 3; 4; 5; 6; 7; 8; 11; 12; 13; 30; 100 ];
  let floats = Array.init 40 (fun _ -> float (Random.int 50)) in
  List.iter (fun sort -> let a = Array.copy floats in sort compare a; Array.iter (Printf.printf "%g ") a; print_newline ())
    [ Array.sort; Array.stable_sort; Array.fast_sort ]
