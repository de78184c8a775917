(* What Coq's extraction writes, in its own style. *)
type __ = Obj.t
let __ = let rec f _ = Obj.repr f in Obj.repr f

type bool0 = True | False
type nat = O | S of nat
type 'a sig0 = 'a
type ('a, 'p) sigT = ExistT of 'a * 'p
type empty_set = |
type unit0 = Tt
type ty = TNat | TFloat | TArrow of ty * ty
type denote = __
type 'a stream = 'a __stream Lazy.t
and 'a __stream = Cons of 'a * 'a stream

let rec to_int = function O -> 0 | S n -> 1 + to_int n
let rec default = function
  | TNat -> Obj.magic (S O)
  | TFloat -> Obj.magic 1.5
  | TArrow (_, b) -> Obj.magic (fun _ -> default b)

let rec nary n acc = match n with O -> Obj.magic acc | S m -> Obj.magic (fun x -> nary m (acc + x))
let false_rect _ = assert false (* absurd case *)
let eq_rect _ f _ = f
let rec from n = lazy (Cons (n, from (S n)))
let tl s = let Cons (_, s0) = Lazy.force s in s0
let hd s = let Cons (a, _) = Lazy.force s in a
let rec add = ( + )
let rec even n = (fun fO fS n -> if n = 0 then fO () else fS (n - 1)) (fun _ -> true) (fun p -> not (even p)) n
let loud b = print_string "evaluated "; b
let shift =
  (fun f c -> let n = Char.code c in let h i = n land (1 lsl i) <> 0 in f (h 0) (h 1) (h 2) (h 3) (h 4) (h 5) (h 6) (h 7))
    (fun a b _ _ _ _ _ h -> (||) ((&&) a b) h)

module type Sig = sig type t val eq_dec : t -> t -> bool end
module Coq_Nat = struct type t = nat let rec eq_dec a b = match a, b with O, O -> true | S a, S b -> eq_dec a b | _ -> false end
module Facts = functor (E : Sig) -> struct end
module Make = functor (E : Sig) -> struct
  module F = Facts (E)
  module E' = E
  let coq_In_dec = E'.eq_dec
  let lemma = __
end
module M = Make (Coq_Nat)

let () =
  ignore (Obj.magic __ 1 2 3 4 5 6 7 8 9 10 : __);
  ignore (Obj.magic M.lemma __ (Obj.magic __ 1.5) : __);
  Printf.printf "%d\n" (to_int (Obj.magic default (TArrow (TNat, TArrow (TFloat, TNat))) O 2.5));
  Printf.printf "%g\n" (Obj.magic (default (TArrow (TNat, TFloat))) O +. 1.);
  Printf.printf "%d\n" (Obj.magic nary (S (S (S O))) 0 1 2 3);
  Printf.printf "%d\n" (eq_rect __ (fun a b -> add a b) __ 1 2);
  Printf.printf "%d\n" (to_int (hd (tl (tl (from O)))));
  Printf.printf "%b %b\n" ((&&) false (loud true)) ((||) true (loud true));
  Printf.printf "%b %b %b\n" (even 10) (shift 'c') (M.coq_In_dec (S O) O);
  let ExistT (t, v) = ExistT (TNat, Obj.repr (S (S O))) in
  (match t with TNat -> (match Obj.magic v with O -> () | S n -> print_int (to_int n)) | TFloat -> print_float (Obj.magic v) | _ -> false_rect __);
  (match Obj.magic __ with Tt -> print_string " erased");
  let dead b = if b then (match Obj.magic O with (a, _) -> a) + Obj.magic 1 2 + fst (Obj.magic 0) + String.length (Obj.magic 1.5) else 0 in
  Printf.printf " %d %b\n" (dead false) (Obj.magic False : bool)
