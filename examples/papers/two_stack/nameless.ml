(** Expressions with de Bruijn indices: a variable is the number of definitions
    that stand between it and its own. *)

type t =
  | Int of int
  | Index of int
  | Op of t * Expr.operator * t
  | Let of t * t

exception Unbound of string

module Levels = Map.Make (String)

let of_expr e =
  let rec convert depth levels = function
    | Expr.Int n -> Int n
    | Expr.Var name -> (
        match Levels.find_opt name levels with
        | Some level -> Index (depth - 1 - level)
        | None -> raise (Unbound name))
    | Expr.Op (left, operator, right) ->
        let left = convert depth levels left in
        Op (left, operator, convert depth levels right)
    | Expr.Let (name, bound, body) ->
        let bound = convert depth levels bound in
        Let (bound, convert (depth + 1) (Levels.add name depth levels) body)
  in
  convert 0 Levels.empty e
