(** Small steps over a store. A parameter is replaced by its value, and a variable
    bound by [let] by a new address. *)

open Syntax
module Store = Map.Make (Int)

let is_value = function Int _ | Fun _ -> true | _ -> false

let substitute x replacement =
  let rec within = function
    | Read (Name y) when y = x -> replacement
    | (Int _ | Read _) as e -> e
    | Write (place, e) -> (
        match within (Read place) with
        | Read place -> Write (place, within e)
        | _ -> invalid_arg ("the parameter " ^ x ^ " is assigned"))
    | Sub (a, b) -> Sub (within a, within b)
    | Fun (y, body) -> Fun (y, under y body)
    | App (f, a) -> App (within f, within a)
    | Let (y, bound, body) -> Let (y, within bound, under y body)
    | Ifzero (test, yes, no) -> Ifzero (within test, within yes, within no)
  and under y body = if y = x then body else within body in
  within

(** One step of a closed term, or [None] for a value or a stuck term. *)
let rec step (store, e) =
  let into part rebuild = Option.map (fun (store, part) -> (store, rebuild part)) (step (store, part)) in
  match e with
  | Read (Address a) -> Option.map (fun v -> (store, v)) (Store.find_opt a store)
  | Write (Address a, v) when is_value v -> Some (Store.add a v store, v)
  | Write (place, e) -> into e (fun e -> Write (place, e))
  | Sub (Int a, Int b) -> Some (store, Int (a - b))
  | Sub (a, b) when is_value a -> into b (fun b -> Sub (a, b))
  | Sub (a, b) -> into a (fun a -> Sub (a, b))
  | App (Fun (x, body), v) when is_value v -> Some (store, substitute x v body)
  | App (f, a) when is_value f -> into a (fun a -> App (f, a))
  | App (f, a) -> into f (fun f -> App (f, a))
  | Let (x, v, body) when is_value v ->
      let a = Store.cardinal store in
      Some (Store.add a v store, substitute x (Read (Address a)) body)
  | Let (x, bound, body) -> into bound (fun bound -> Let (x, bound, body))
  | Ifzero (Int n, yes, no) -> Some (store, if n = 0 then yes else no)
  | Ifzero (test, yes, no) -> into test (fun test -> Ifzero (test, yes, no))
  | Int _ | Fun _ | Read (Name _) -> None

(** The stores and terms through which [e] goes, for up to [limit] steps. *)
let sequence ?(limit = 10_000) e =
  let rec extend earlier limit state =
    match step state with
    | Some next when limit > 0 -> extend (state :: earlier) (limit - 1) next
    | _ -> List.rev (state :: earlier)
  in
  extend [] limit (Store.empty, e)

let value ?limit e = List.find_map (fun (_, e) -> if is_value e then Some e else None) (sequence ?limit e)
