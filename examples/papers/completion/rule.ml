(** Rewriting, and the places where two rules disagree. *)

type t = { left : Term.t; right : Term.t }

(** The rule [left -> right], with its variables numbered from 0 as they first appear. *)
let make left right =
  let number seen x = if List.mem_assoc x seen then seen else (x, Term.Var (List.length seen)) :: seen in
  let rename = Term.substitute (List.fold_left number [] (Term.variables left)) in
  { left = rename left; right = rename right }

(** One step, at the outermost and leftmost place where a rule applies. *)
let rewrite rules t =
  let at (part, replace) rule =
    Term.matching ~pattern:rule.left part |> Option.map (fun bindings -> replace (Term.substitute bindings rule.right))
  in
  List.find_map (fun place -> List.find_map (at place) rules) (Term.places t)

let rec normal_form rules t = match rewrite rules t with None -> t | Some t -> normal_form rules t

(** The two results of each smallest term that [outer] rewrites at the root, and [inner] there or below. *)
let critical_pairs outer inner =
  let unused = 1 + List.fold_left max 0 (Term.variables outer.left) in
  let apart = Term.map_variables (fun x -> Term.Var (x + unused)) in
  let overlap = function
    | Term.Var _, _ -> None
    | part, replace ->
        Term.unify part (apart inner.left)
        |> Option.map (fun bindings ->
               (Term.substitute bindings outer.right, Term.substitute bindings (replace (apart inner.right))))
  in
  List.filter_map overlap (Term.places outer.left)

let to_string { left; right } = Term.to_string left ^ " -> " ^ Term.to_string right
