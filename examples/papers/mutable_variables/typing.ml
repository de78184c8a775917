(** Simple types for programs, which hold no address. A typed program is never stuck,
    but it may not end. *)

open Syntax
module T = Simple_type

type binding = { typ : T.t; assignable : bool }

let find scope = function
  | Name x when List.mem_assoc x scope -> List.assoc x scope
  | Name _ | Address _ -> raise T.Mismatch

let rec infer scope = function
  | Int _ -> T.Int
  | Read place -> (find scope place).typ
  | Write (place, e) ->
      let { typ; assignable } = find scope place in
      if not assignable then raise T.Mismatch;
      expect typ scope e; typ
  | Sub (a, b) -> expect T.Int scope a; expect T.Int scope b; T.Int
  | Fun (x, body) ->
      let typ = T.fresh () in
      T.Arrow (typ, infer ((x, { typ; assignable = false }) :: scope) body)
  | App (f, a) -> T.applied (infer scope f) (infer scope a)
  | Let (x, bound, body) -> infer ((x, { typ = infer scope bound; assignable = true }) :: scope) body
  | Ifzero (test, yes, no) ->
      let result = infer scope yes in
      expect T.Int scope test; expect result scope no; result

and expect t scope e = T.unify t (infer scope e)

let type_of e = try Some (infer [] e) with T.Mismatch -> None
