(** Simple types, with no polymorphism, and the unification that infers them. *)

type t = Int | Arrow of t * t | Unknown of t option ref

exception Mismatch

let fresh () = Unknown (ref None)
let rec resolve = function Unknown { contents = Some t } -> resolve t | t -> t

let rec mentions cell t =
  match resolve t with
  | Int -> false
  | Arrow (a, b) -> mentions cell a || mentions cell b
  | Unknown other -> other == cell

let rec unify a b =
  match (resolve a, resolve b) with
  | Int, Int -> ()
  | Arrow (a1, b1), Arrow (a2, b2) -> unify a1 a2; unify b1 b2
  | Unknown c1, Unknown c2 when c1 == c2 -> ()
  | Unknown cell, t | t, Unknown cell -> if mentions cell t then raise Mismatch else cell := Some t
  | _ -> raise Mismatch

(** The type of the result, when a function of type [f] is given an [argument]. *)
let applied f argument =
  let result = fresh () in
  unify f (Arrow (argument, result));
  result

(** Any type would do for an unknown that remains, so it is shown as [int]. *)
let rec to_string t =
  match resolve t with
  | Int | Unknown _ -> "int"
  | Arrow (a, b) -> (match resolve a with Arrow _ -> "(" ^ to_string a ^ ")" | _ -> to_string a) ^ " -> " ^ to_string b
