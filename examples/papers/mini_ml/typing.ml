(** A closed term that has a simple type is never stuck, and its reduction ends. *)

open Syntax
module T = Simple_type

let rec infer scope = function
  | Int _ -> T.Int
  | Var x -> ( match List.assoc_opt x scope with Some t -> t | None -> raise T.Mismatch)
  | Sub (a, b) -> expect T.Int scope a; expect T.Int scope b; T.Int
  | Fun (x, body) ->
      let parameter = T.fresh () in
      T.Arrow (parameter, infer ((x, parameter) :: scope) body)
  | App (f, a) -> T.applied (infer scope f) (infer scope a)
  | Let (x, bound, body) -> infer ((x, infer scope bound) :: scope) body
  | Ifzero (test, yes, no) ->
      let result = infer scope yes in
      expect T.Int scope test; expect result scope no; result

and expect t scope e = T.unify t (infer scope e)

let type_of e = try Some (infer [] e) with T.Mismatch -> None
