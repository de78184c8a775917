(* Decides pigeonhole and random formulas by DPLL; stresses short-lived lists of lists. *)
let assume literal clauses =
  List.filter_map (fun clause -> if List.mem literal clause then None else Some (List.filter (( <> ) (-literal)) clause)) clauses

let decisions = ref 0

let rec satisfiable = function
  | [] -> true
  | first :: _ as clauses -> (
      match List.fold_left (fun a b -> if List.compare_lengths b a < 0 then b else a) first clauses with
      | [] -> false
      | [ literal ] -> satisfiable (assume literal clauses)
      | literal :: _ ->
          incr decisions;
          satisfiable (assume literal clauses) || satisfiable (assume (-literal) clauses))

let range n = List.init n Fun.id

let pigeons holes =
  let sits p h = 1 + (p * holes) + h in
  List.map (fun p -> List.map (sits p) (range holes)) (range (holes + 1))
  @ List.concat_map (fun h -> List.concat_map (fun p -> List.map (fun q -> [ -sits p h; -sits q h ]) (range p)) (range (holes + 1))) (range holes)

let random seed =
  let state = ref seed in
  let literal _ =
    state := ((!state * 75) + 74) mod 65537;
    (1 + (!state / 2 mod 60)) * if !state land 1 = 0 then 1 else -1
  in
  List.init 258 (fun _ -> List.init 3 literal)

let () =
  List.iter (fun formula -> print_char (if satisfiable formula then 'S' else 'U')) (pigeons 6 :: List.map random (range 6));
  Printf.printf " after %d decisions\n" !decisions
