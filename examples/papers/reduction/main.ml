(* Reduces the same terms strictly and lazily: laziness saves work on one, and repeats it on the other. *)

open Term

let compare_on t =
  print_endline (to_string t);
  [ ("strict", Strategy.Strict); ("lazy", Strategy.Lazy) ]
  |> List.iter (fun (name, strategy) ->
         let reducts = Strategy.reducts strategy t in
         Printf.printf "  %s:\n" name;
         List.iter (fun t -> print_endline ("    -> " ^ to_string t)) reducts)

let () =
  let costly = Op (Op (Int 1, Plus, Int 2), Times, Int 4) in
  compare_on (App (Fun ("unused", Int 0), costly));
  compare_on (App (Fun ("n", Op (Var "n", Plus, Var "n")), costly))
