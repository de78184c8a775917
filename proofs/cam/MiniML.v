(** Mini-ML, the source of Boutin's theorem: functions, pairs, integers,
    conditionals and recursion. It is the part of εML that has no effect, with
    εML's de Bruijn indices, mutual recursion and top-level definitions.

    A recursive closure names the group that it belongs to, which is unfolded at
    each call, so values are finite trees. The interpreter spends one unit of fuel
    on each nested call: a program that never ends times out with any fuel. *)

From Coq Require Import List ZArith FMapPositive.
Import ListNotations.

(** Operators and top-level names are numbers. *)
Definition operator := positive.
Definition name := positive.

Inductive expr :=
| Int (n : Z)                  (* false is 0, and true is 1 *)
| Var (index : nat)
| Global (x : name)
| Fun (body : expr)
| App (f a : expr)
| Pair (a b : expr)
| First (p : expr)
| Second (p : expr)
| Unary (o : operator) (a : expr)
| Binary (o : operator) (a b : expr)
| If (test yes no : expr)
| Bind (bound body : expr)
| Seq (first second : expr)
| Rec (bodies : list expr) (body : expr).  (* functions of one parameter; the last is innermost *)

Definition program := list (name * expr).

(** Functions and pairs of literals are defined first, so definitions before them may use them. *)
Definition early (e : expr) : bool :=
  match e with Fun _ | Pair (Int _) (Int _) => true | _ => false end.

Definition in_order {A} (early : A -> bool) (defs : list A) : list A :=
  filter early defs ++ filter (fun d => negb (early d)) defs.

Inductive value :=
| Number (n : Z)
| Couple (a b : value)
| Closure (env : list value) (body : expr)
| Recursive (env : list value) (bodies : list expr) (which : nat).

Inductive outcome (A : Type) := Done (result : A) | Timeout | Wrong.
Arguments Done {A}. Arguments Timeout {A}. Arguments Wrong {A}.

Definition bind {A B} (r : outcome A) (f : A -> outcome B) : outcome B :=
  match r with Done a => f a | Timeout => Timeout | Wrong => Wrong end.

Definition or_wrong {A} (x : option A) : outcome A :=
  match x with Some a => Done a | None => Wrong end.

(** [env] with the first [count] functions of a recursive group. *)
Fixpoint with_group (env : list value) (bodies : list expr) (count : nat) : list value :=
  match count with
  | 0 => env
  | S which => Recursive env bodies which :: with_group env bodies which
  end.

Section Semantics.
  (** What an operator makes of integers. Where it has no result, as for a
      division by zero, the program goes wrong. *)
  Variable operate : operator -> list Z -> option Z.

  Section Expression.
    Variable globals : PositiveMap.t value.

    Definition compute (o : operator) (operands : list Z) : outcome value :=
      or_wrong (option_map Number (operate o operands)).

    Fixpoint eval_with (call : value -> value -> outcome value) (env : list value) (e : expr)
        : outcome value :=
      let eval := eval_with call in
      match e with
      | Int n => Done (Number n)
      | Var index => or_wrong (nth_error env index)
      | Global x => or_wrong (PositiveMap.find x globals)
      | Fun body => Done (Closure env body)
      | App f a => bind (eval env f) (fun u => bind (eval env a) (fun v => call u v))
      | Pair a b => bind (eval env a) (fun u => bind (eval env b) (fun v => Done (Couple u v)))
      | First p => bind (eval env p) (fun v => match v with Couple a _ => Done a | _ => Wrong end)
      | Second p => bind (eval env p) (fun v => match v with Couple _ b => Done b | _ => Wrong end)
      | Unary o a =>
          bind (eval env a) (fun v => match v with Number n => compute o [n] | _ => Wrong end)
      | Binary o a b =>
          bind (eval env a) (fun u => bind (eval env b) (fun v =>
          match u, v with Number m, Number n => compute o [m; n] | _, _ => Wrong end))
      | If test yes no =>
          bind (eval env test) (fun v =>
          match v with Number 1 => eval env yes | Number 0 => eval env no | _ => Wrong end)
      | Bind bound body => bind (eval env bound) (fun v => eval (v :: env) body)
      | Seq first second => bind (eval env first) (fun _ => eval env second)
      | Rec bodies body => eval (with_group env bodies (length bodies)) body
      end.

    Fixpoint call (fuel : nat) (f a : value) : outcome value :=
      match fuel, f with
      | 0, _ => Timeout
      | S less, Closure env body => eval_with (call less) (a :: env) body
      | S less, Recursive env bodies which =>
          bind (or_wrong (nth_error bodies which))
               (eval_with (call less) (a :: with_group env bodies (length bodies)))
      | S _, _ => Wrong
      end.

    Definition eval (fuel : nat) := eval_with (call fuel).
  End Expression.

  Fixpoint define (fuel : nat) (globals : PositiveMap.t value) (defs : program)
      : outcome (PositiveMap.t value) :=
    match defs with
    | [] => Done globals
    | (x, e) :: rest =>
        bind (eval globals fuel [] e) (fun v => define fuel (PositiveMap.add x v globals) rest)
    end.

  (** The result of a program is the value of each of its definitions. *)
  Definition run (fuel : nat) (p : program) : outcome (PositiveMap.t value) :=
    define fuel (PositiveMap.empty value) (in_order (fun d => early (snd d)) p).
End Semantics.
