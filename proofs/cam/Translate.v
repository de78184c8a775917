(** The translation of Mini-ML to the CAM, and Boutin's equivalence between the
    values of the two. The translation has no choices, so the checker computes it
    again and compares it with what the compiler wrote.

    An expression's code starts with its environment as the term, and ends with its
    value. An environment is a pair of the one outside and the newest variable. *)

From Coq Require Import Bool List ZArith FMapPositive.
From Mlc.cam Require Import MiniML Machine.
Import ListNotations.

(** One empty pair for each function of a recursive group. *)
Fixpoint reserve (count : nat) (next : code) : code :=
  match count with 0 => next | S less => Push :: Quote 0 :: Cons :: reserve less next end.

(** Closes each function over the whole environment, and puts it in its pair. *)
Fixpoint tie (functions : list code) (next : code) : code :=
  match functions with
  | [] => next
  | [last] => Push :: Cur last :: Swap :: Rplac :: next
  | f :: rest => Push :: Push :: Cur f :: Swap :: Fst (length rest) :: Rplac :: Pop :: tie rest next
  end.

(** The code of [e], followed by [next]. *)
Fixpoint translate (e : expr) (next : code) : code :=
  match e with
  | Int n => Quote n :: next
  | Var 0 => Snd :: next
  | Var index => Fst index :: Snd :: next
  | Global x => Load x :: next
  | Fun body => Cur (translate body [Return]) :: next
  | App f a => Push :: translate f (Swap :: translate a (Cons :: Call :: next))
  | Pair a b => Push :: translate a (Swap :: translate b (Cons :: next))
  | First p => translate p (Fst 1 :: next)
  | Second p => translate p (Snd :: next)
  | Unary o a => translate a (Operate1 o :: next)
  | Binary o a b => Push :: translate a (Swap :: translate b (Cons :: Operate2 o :: next))
  | If test yes no =>
      Push :: translate test (Branch (translate yes [Return]) (translate no [Return]) :: next)
  | Bind bound body => Push :: translate bound (Cons :: translate body next)
  | Seq first second => Push :: translate first (Pop :: translate second next)
  | Rec bodies body =>
      reserve (length bodies) (tie (map (fun f => translate f [Return]) bodies) (translate body next))
  end.

Definition translate_definition (d : name * expr) : definition :=
  {| defined := fst d; is_early := early (snd d); code_of := translate (snd d) [] |}.

Section Lists.
  Context {A : Type} (same : A -> A -> bool).
  Fixpoint same_lists (xs ys : list A) : bool :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => if same x y then same_lists xs ys else false
    | _, _ => false
    end.
End Lists.

Fixpoint same_instruction (i j : instruction) : bool :=
  match i, j with
  | Snd, Snd | Push, Push | Swap, Swap | Cons, Cons | Pop, Pop | Rplac, Rplac
  | Call, Call | Return, Return => true
  | Fst m, Fst n => m =? n
  | Quote m, Quote n => Z.eqb m n
  | Cur c, Cur d => same_lists same_instruction c d
  | Branch c c', Branch d d' => same_lists same_instruction c d && same_lists same_instruction c' d'
  | Operate1 x, Operate1 y | Operate2 x, Operate2 y | Load x, Load y | Define x, Define y => Pos.eqb x y
  | _, _ => false
  end.

Definition same_definition (d e : definition) : bool :=
  Pos.eqb (defined d) (defined e) && Bool.eqb (is_early d) (is_early e)
  && same_lists same_instruction (code_of d) (code_of e).

Definition check (p : program) (compiled : list definition) : bool :=
  same_lists same_definition (map translate_definition p) compiled.

(** The environment [outer] with [count] pairs on it, which lie from [base] on. *)
Definition level (outer : term) (base count : nat) : term :=
  match count with 0 => outer | S which => Address (base + which) end.

(** The cycle of a recursive group: each pair holds its function, closed over them all. *)
Definition tied (h : heap) (outer : term) (base : nat) (bodies : list expr) : Prop :=
  forall which f, nth_error bodies which = Some f ->
    parts h (Address (base + which))
    = Some (level outer base which, Clos (translate f [Return]) (level outer base (length bodies))).

(** Equal numbers, pairs of equivalent parts, and closures whose code is the
    translation and whose environments are equivalent. *)
Inductive equivalent (h : heap) : value -> term -> Prop :=
| same_number n : equivalent h (Number n) (Imm n)
| same_couple a b t x y :
    parts h t = Some (x, y) -> equivalent h a x -> equivalent h b y -> equivalent h (Couple a b) t
| same_closure env body t :
    holds h env t -> equivalent h (Closure env body) (Clos (translate body [Return]) t)
| same_recursive env bodies which f outer base :
    nth_error bodies which = Some f -> holds h env outer -> tied h outer base bodies ->
    equivalent h (Recursive env bodies which)
               (Clos (translate f [Return]) (level outer base (length bodies)))
with holds (h : heap) : list value -> term -> Prop :=
| holds_none t : holds h [] t
| holds_more v env t outer x :
    parts h t = Some (outer, x) -> equivalent h v x -> holds h env outer -> holds h (v :: env) t.

Definition equivalent_globals (h : heap) (values : PositiveMap.t value) (terms : PositiveMap.t term) : Prop :=
  forall x v, PositiveMap.find x values = Some v ->
  exists t, PositiveMap.find x terms = Some t /\ equivalent h v t.
