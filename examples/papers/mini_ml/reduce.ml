(** Small steps, by value and from left to right. *)

open Syntax

(** Splits a term into an evaluation context, as a function, and what stands in its hole. *)
let rec focus e =
  let into part rebuild =
    let context, hole = focus part in
    ((fun e -> rebuild (context e)), hole)
  in
  match e with
  | App (f, a) when not (is_value f) -> into f (fun f -> App (f, a))
  | App (f, a) when not (is_value a) -> into a (fun a -> App (f, a))
  | Sub (a, b) when not (is_value a) -> into a (fun a -> Sub (a, b))
  | Sub (a, b) when not (is_value b) -> into b (fun b -> Sub (a, b))
  | Let (x, bound, body) when not (is_value bound) -> into bound (fun bound -> Let (x, bound, body))
  | Ifzero (test, yes, no) when not (is_value test) -> into test (fun test -> Ifzero (test, yes, no))
  | _ -> (Fun.id, e)

let contract = function
  | App (Fun (x, body), v) | Let (x, v, body) -> Some (substitute x v body)
  | Sub (Int a, Int b) -> Some (Int (a - b))
  | Ifzero (Int n, yes, no) -> Some (if n = 0 then yes else no)
  | _ -> None

(** One step of a closed term, or [None] for a value or a stuck term. *)
let step e =
  let context, hole = focus e in
  Option.map context (contract hole)

(** [e] and the terms to which it reduces in turn, for up to [limit] steps. *)
let rec sequence ?(limit = 1000) e =
  match step e with Some next when limit > 0 -> e :: sequence ~limit:(limit - 1) next | _ -> [ e ]
