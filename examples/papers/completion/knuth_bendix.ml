(** From equations to rules that give two terms one normal form exactly if the equations make them equal. *)

exception Unorientable of Term.t * Term.t

let size (a, b) = List.length (Term.places a) + List.length (Term.places b)

(* Adds a rule. Those that it makes redundant turn back into equations, beside its critical pairs. *)
let extend rules rule =
  let kept, dropped = List.partition (fun (old : Rule.t) -> Rule.rewrite [ rule ] old.left = None) rules in
  let simplify (old : Rule.t) = { old with right = Rule.normal_form (rule :: kept) old.right } in
  let rules = List.map simplify kept @ [ rule ] in
  let overlaps other = Rule.critical_pairs rule other @ Rule.critical_pairs other rule in
  (rules, List.map (fun { Rule.left; right } -> (left, right)) dropped @ List.concat_map overlaps rules)

(** Raises [Unorientable] if the order ranks neither side of some consequence above the
    other. On some equations it never ends. *)
let complete ~precedence equations =
  let orient a b =
    if Term.greater ~precedence a b then Rule.make a b
    else if Term.greater ~precedence b a then Rule.make b a
    else raise (Unorientable (a, b))
  in
  let rec saturate rules equations =
    let open_question (a, b) =
      let a = Rule.normal_form rules a and b = Rule.normal_form rules b in
      if a = b then None else Some (a, b)
    in
    match List.stable_sort (fun p q -> compare (size p) (size q)) (List.filter_map open_question equations) with
    | [] -> rules
    | (a, b) :: rest ->
        let rules, consequences = extend rules (orient a b) in
        saturate rules (rest @ consequences)
  in
  saturate [] equations
