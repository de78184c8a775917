(** Landin's knot: recursion through the store, in a language that has no [let rec]. *)

open Syntax

(** [let f = fun x -> x in f <- fun x -> body], where [f] in [body] ends up naming the function itself. *)
let recursive f x body = Let (f, Fun (x, var x), assign f (Fun (x, body)))

let predecessor e = Sub (e, Int 1)
let plus a b = Sub (a, Sub (Int 0, b))

(** [fun a -> fun n -> a * n], by [n] additions. *)
let times =
  Fun ("a", recursive "sum" "n" (Ifzero (var "n", Int 0, plus (var "a") (App (var "sum", predecessor (var "n"))))))

let factorial =
  let smaller = App (var "factorial", predecessor (var "n")) in
  recursive "factorial" "n" (Ifzero (var "n", Int 1, App (App (times, smaller), var "n")))
