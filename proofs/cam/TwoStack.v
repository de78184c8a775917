(** Arithmetic with local definitions, compiled to a machine that has one stack
    for variables and one for results (Régis-Gianas, Introduction à la
    compilation, lecture 8).

    The machine is stuck when a stack is too short. The lecture asks for a
    condition on code that rules this out: [heights] is one, and it is exact.
    The operators are a parameter, and are total, so a division by zero is not
    what "stuck" means here. *)

From Coq Require Import List ZArith.
Import ListNotations.

Inductive operator := Add | Sub | Mul | Div.

Inductive expr :=
| Int (n : Z)
| Var (x : positive)
| Op (a : expr) (o : operator) (b : expr)
| Define_in (x : positive) (bound body : expr).

Inductive instruction :=
| Remember (n : Z)
| Operate (o : operator)
| Getvar (i : nat)
| Define
| Undefine.

Record state := { variables : list Z; results : list Z }.

Definition and_then {A B} (x : option A) (f : A -> option B) : option B :=
  match x with Some a => f a | None => None end.

Section Meaning.
  Variable operate : operator -> Z -> Z -> Z.

  Fixpoint find (x : positive) (bindings : list (positive * Z)) : option Z :=
    match bindings with
    | [] => None
    | (y, n) :: rest => if Pos.eqb x y then Some n else find x rest
    end.

  (** An expression has no value if it meets an unbound name. *)
  Fixpoint value (bindings : list (positive * Z)) (e : expr) : option Z :=
    match e with
    | Int n => Some n
    | Var x => find x bindings
    | Op a o b =>
        and_then (value bindings a) (fun m =>
        and_then (value bindings b) (fun n => Some (operate o m n)))
    | Define_in x bound body =>
        and_then (value bindings bound) (fun n => value ((x, n) :: bindings) body)
    end.

  (** [None] is a stuck machine. *)
  Definition step (i : instruction) (s : state) : option state :=
    match i, variables s, results s with
    | Remember n, vs, rs => Some {| variables := vs; results := n :: rs |}
    | Operate o, vs, n :: m :: rs => Some {| variables := vs; results := operate o m n :: rs |}
    | Getvar k, vs, rs =>
        and_then (nth_error vs k) (fun n => Some {| variables := vs; results := n :: rs |})
    | Define, vs, n :: rs => Some {| variables := n :: vs; results := rs |}
    | Undefine, _ :: vs, rs => Some {| variables := vs; results := rs |}
    | _, _, _ => None
    end.

  Fixpoint run (code : list instruction) (s : state) : option state :=
    match code with
    | [] => Some s
    | i :: rest => and_then (step i s) (run rest)
    end.
End Meaning.

(** The safety condition runs the code on the heights of the two stacks alone. *)
Definition step_heights (i : instruction) (h : nat * nat) : option (nat * nat) :=
  match i, h with
  | Remember _, (v, r) => Some (v, S r)
  | Operate _, (v, S (S r)) => Some (v, S r)
  | Getvar k, (v, r) => if k <? v then Some (v, S r) else None
  | Define, (v, S r) => Some (S v, r)
  | Undefine, (S v, r) => Some (v, r)
  | _, _ => None
  end.

Fixpoint heights (code : list instruction) (h : nat * nat) : option (nat * nat) :=
  match code with
  | [] => Some h
  | i :: rest => and_then (step_heights i h) (heights rest)
  end.

Definition heights_of (s : state) : nat * nat := (length (variables s), length (results s)).

Fixpoint position (x : positive) (scope : list positive) : option nat :=
  match scope with
  | [] => None
  | y :: rest => if Pos.eqb x y then Some 0 else option_map S (position x rest)
  end.

(** The code of an expression, unless a name in it is out of scope. *)
Fixpoint compile (scope : list positive) (e : expr) : option (list instruction) :=
  match e with
  | Int n => Some [Remember n]
  | Var x => option_map (fun k => [Getvar k]) (position x scope)
  | Op a o b =>
      and_then (compile scope a) (fun first =>
      and_then (compile scope b) (fun second => Some (first ++ second ++ [Operate o])))
  | Define_in x bound body =>
      and_then (compile scope bound) (fun first =>
      and_then (compile (x :: scope) body) (fun second =>
      Some (first ++ Define :: second ++ [Undefine])))
  end.
