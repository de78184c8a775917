(** A small functional language. *)

type operator = Plus | Times

type t =
  | Int of int
  | Bool of bool
  | Var of string
  | Fun of string * t
  | App of t * t
  | Op of t * operator * t
  | If of t * t * t

let funs parameters body = List.fold_right (fun x body -> Fun (x, body)) parameters body
let apply f arguments = List.fold_left (fun f argument -> App (f, argument)) f arguments

(** [substitute x closed t] puts [closed] for [x] in [t]. It has no free variable to be captured. *)
let substitute x closed =
  let rec within = function
    | Var y when y = x -> closed
    | Fun (y, body) when y <> x -> Fun (y, within body)
    | App (f, argument) -> App (within f, within argument)
    | Op (left, operator, right) -> Op (within left, operator, within right)
    | If (test, yes, no) -> If (within test, within yes, within no)
    | (Int _ | Bool _ | Var _ | Fun _) as t -> t
  in
  within

(* Levels: 0 anything, 1 sums, 2 products, 3 applications, 4 atoms. *)
let rec at_level level t =
  let own, text =
    match t with
    | Int n -> (4, string_of_int n)
    | Bool b -> (4, string_of_bool b)
    | Var x -> (4, x)
    | App (f, argument) -> (3, at_level 3 f ^ " " ^ at_level 4 argument)
    | Op (left, Times, right) -> (2, at_level 2 left ^ " * " ^ at_level 3 right)
    | Op (left, Plus, right) -> (1, at_level 1 left ^ " + " ^ at_level 2 right)
    | Fun (x, body) -> (0, "fun " ^ x ^ " -> " ^ at_level 0 body)
    | If (test, yes, no) -> (0, "if " ^ at_level 0 test ^ " then " ^ at_level 0 yes ^ " else " ^ at_level 0 no)
  in
  if own < level then "(" ^ text ^ ")" else text

let to_string = at_level 0
