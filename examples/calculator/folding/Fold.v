(* Constant folding. A finite map of stdpp holds the names whose values are known. *)
From stdpp Require Import pmap.
From Calculator Require Import Expr Meaning.

Fixpoint fold (known : Pmap Z) (e : expr) : expr :=
  match e with
  | Number _ => e
  | Name x => match known !! x with Some n => Number n | None => e end
  | Apply op a b =>
      match fold known a, fold known b with
      | Number m, Number n => Number (apply op m n)
      | a', b' => Apply op a' b'
      end
  | Bind x value body =>
      match fold known value with
      | Number n => fold (<[x := n]> known) body
      | value' => Bind x value' (fold (delete x known) body)
      end
  end.

Definition simplify := fold ∅.
