(* Infers the types of large lambda terms by unification; stresses references and association lists. *)
type term = Var of int | Lam of int * term | App of term * term | Let of int * term * term | Pair of term * term
type ty = Unknown of unknown ref | Arrow of ty * ty | Product of ty * ty | Generic of int
and unknown = Free of int * int | Solved of ty

let counter = ref 0
let fresh level = incr counter; Unknown (ref (Free (!counter, level)))
let rec head = function Unknown { contents = Solved t } -> head t | t -> t

let rec adjust cell level t =
  match head t with
  | Unknown other when other == cell -> failwith "occurs"
  | Unknown ({ contents = Free (id, l) } as other) -> other := Free (id, min l level)
  | Arrow (a, b) | Product (a, b) -> adjust cell level a; adjust cell level b
  | _ -> ()

let rec unify a b =
  match (head a, head b) with
  | Unknown x, Unknown y when x == y -> ()
  | Unknown ({ contents = Free (_, level) } as cell), t | t, Unknown ({ contents = Free (_, level) } as cell) ->
      adjust cell level t;
      cell := Solved t
  | Arrow (a, b), Arrow (c, d) | Product (a, b), Product (c, d) -> unify a c; unify b d
  | _ -> failwith "clash"

let rec map_leaves f t =
  match head t with
  | Arrow (a, b) -> let a = map_leaves f a in Arrow (a, map_leaves f b)
  | Product (a, b) -> let a = map_leaves f a in Product (a, map_leaves f b)
  | leaf -> f leaf

let generalise level = map_leaves (function Unknown { contents = Free (id, l) } when l > level -> Generic id | t -> t)

let instance level t =
  let made = ref [] in
  let copy id = try List.assoc id !made with Not_found -> let v = fresh level in made := (id, v) :: !made; v in
  map_leaves (function Generic id -> copy id | t -> t) t

let rec infer env level = function
  | Var x -> instance level (List.assoc x env)
  | Lam (x, body) -> let a = fresh level in Arrow (a, infer ((x, a) :: env) level body)
  | Pair (a, b) -> let a = infer env level a in Product (a, infer env level b)
  | Let (x, bound, body) -> infer ((x, generalise level (infer env (level + 1) bound)) :: env) level body
  | App (f, a) ->
      let result = fresh level in
      let callee = infer env level f in
      unify callee (Arrow (infer env level a, result));
      result

let rec size t = match head t with Arrow (a, b) | Product (a, b) -> size a + size b | _ -> 1
let rec church n = if n = 0 then Var 1 else App (Var 0, church (n - 1))

let program depth =
  let rec tower i = if i = depth then Var (10 + i) else Let (11 + i, Lam (2, Pair (App (Var (10 + i), Var 2), App (App (Var 9, Lam (3, Var 3)), App (Var (10 + i), Var 2)))), tower (i + 1)) in
  Let (9, Lam (0, Lam (1, church 200)), Let (10, Lam (2, Var 2), tower 0))

let () =
  let total = ref 0 in
  for i = 1 to 240 do total := !total + size (infer [] 0 (program (i mod 12))) done;
  Printf.printf "%d leaves, %d variables\n" !total !counter
