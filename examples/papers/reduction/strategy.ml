(** Two orders in which to reduce a closed term. Neither reduces under [fun]. *)

open Term

type t =
  | Strict  (** An argument is reduced first, and passed as a value. *)
  | Lazy  (** An argument is passed as it is, and reduced wherever it is needed. *)

let is_value = function Int _ | Bool _ | Fun _ -> true | Var _ | App _ | Op _ | If _ -> false

(** One step, or [None] for a value or a stuck term. *)
let rec step strategy t =
  let inside part rebuild = Option.map rebuild (step strategy part) in
  match t with
  | App (f, argument) when strategy = Strict && not (is_value argument) -> inside argument (fun a -> App (f, a))
  | App (Fun (x, body), argument) -> Some (substitute x argument body)
  | App (f, argument) -> inside f (fun f -> App (f, argument))
  | Op (Int a, Plus, Int b) -> Some (Int (a + b))
  | Op (Int a, Times, Int b) -> Some (Int (a * b))
  | Op (Int 0, Times, _) when strategy = Lazy -> Some (Int 0)
  | Op ((Int _ as left), operator, right) -> inside right (fun right -> Op (left, operator, right))
  | Op (left, operator, right) -> inside left (fun left -> Op (left, operator, right))
  | If (Bool b, yes, no) -> Some (if b then yes else no)
  | If (test, yes, no) -> inside test (fun test -> If (test, yes, no))
  | Int _ | Bool _ | Var _ | Fun _ -> None

(** The terms to which [t] reduces in turn, up to [limit] of them. *)
let rec reducts ?(limit = 100) strategy t =
  match step strategy t with
  | Some next when limit > 0 -> next :: reducts ~limit:(limit - 1) strategy next
  | _ -> []

(** The value of [t], if it has one within the limit. *)
let value ?limit strategy t = List.find_opt is_value (t :: reducts ?limit strategy t)
