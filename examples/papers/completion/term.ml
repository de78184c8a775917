(** First-order terms, with matching and unification. *)

type t = Var of int | App of string * t list

let rec map_variables f = function
  | Var x -> f x
  | App (symbol, arguments) -> App (symbol, List.map (map_variables f) arguments)

(** The variables, in the order in which they are written and with repeats. *)
let rec variables = function Var x -> [ x ] | App (_, arguments) -> List.concat_map variables arguments

let substitute bindings = map_variables (fun x -> Option.value (List.assoc_opt x bindings) ~default:(Var x))

(** Each subterm, outermost first, with the function that puts another term in its place. *)
let rec places t =
  let within symbol arguments i argument =
    let rebuild u = App (symbol, List.mapi (fun j old -> if j = i then u else old) arguments) in
    List.map (fun (part, replace) -> (part, fun u -> rebuild (replace u))) (places argument)
  in
  match t with
  | Var _ -> [ (t, Fun.id) ]
  | App (symbol, arguments) -> (t, Fun.id) :: List.concat (List.mapi (within symbol arguments) arguments)

let same_head f xs g ys = String.equal f g && List.compare_lengths xs ys = 0

(** The bindings that turn [pattern] into [t], whose own variables stay as they are. *)
let matching ~pattern t =
  let rec solve bindings = function
    | [] -> Some bindings
    | (Var x, t) :: rest -> (
        match List.assoc_opt x bindings with
        | None -> solve ((x, t) :: bindings) rest
        | Some earlier -> if earlier = t then solve bindings rest else None)
    | (App (f, xs), App (g, ys)) :: rest when same_head f xs g ys -> solve bindings (List.combine xs ys @ rest)
    | _ -> None
  in
  solve [] [ (pattern, t) ]

(** The most general bindings that make two terms equal. *)
let unify a b =
  let rec solve bindings = function
    | [] -> Some bindings
    | (a, b) :: rest when a = b -> solve bindings rest
    | ((App _ as t), Var x) :: rest -> solve bindings ((Var x, t) :: rest)
    | (Var x, t) :: rest when not (List.mem x (variables t)) ->
        let bind = substitute [ (x, t) ] in
        solve ((x, t) :: List.map (fun (y, u) -> (y, bind u)) bindings) (List.map (fun (a, b) -> (bind a, bind b)) rest)
    | (App (f, xs), App (g, ys)) :: rest when same_head f xs g ys -> solve bindings (List.combine xs ys @ rest)
    | _ -> None
  in
  solve [] [ (a, b) ]

(** The lexicographic path order, in which the first symbol of [precedence] is the greatest.
    A symbol that it does not list is below those that it does. *)
let greater ~precedence =
  let rec above f g = function [] -> false | h :: rest -> h <> g && (h = f || above f g rest) in
  let rec greater s t =
    match (s, t) with
    | Var _, _ -> false
    | App _, Var x -> List.mem x (variables s)
    | App (f, ss), App (g, ts) ->
        List.exists (fun part -> part = t || greater part t) ss
        || (List.for_all (greater s) ts && if f = g then first_difference ss ts else above f g precedence)
  and first_difference ss ts =
    match (ss, ts) with
    | s :: ss, t :: ts -> if s = t then first_difference ss ts else greater s t
    | _ -> false
  in
  greater

let rec to_string = function
  | Var x -> if x < 3 then String.sub "xyz" x 1 else "x" ^ string_of_int x
  | App (symbol, arguments) -> String.concat " " (symbol :: List.map operand arguments)

and operand = function App (_, _ :: _) as t -> "(" ^ to_string t ^ ")" | t -> to_string t
