(* Runs Euclid's algorithm, written in IMP. *)

open Imp

let euclid =
  let a = Var "a" and b = Var "b" in
  While (Not (Equal (a, b)), If (Less (a, b), Assign ("b", Sub (b, a)), Assign ("a", Sub (a, b))))

let () =
  [ (1071, 462); (17, 5); (0, 3) ]
  |> List.iter (fun (a, b) ->
         match run euclid (State.of_list [ ("a", a); ("b", b) ]) with
         | Some state -> Printf.printf "a = %d, b = %d: ends with a = %d\n" a b (State.get state "a")
         | None -> Printf.printf "a = %d, b = %d: does not end\n" a b)
