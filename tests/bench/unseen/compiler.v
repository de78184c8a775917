(* Compiles arithmetic expressions to a stack machine, and runs both; stresses Peano numbers and options. *)
Require Import Extraction ExtrOcamlBasic Arith List.
Import ListNotations.

Inductive expr := Const (n : nat) | Var (i : nat) | Plus (a b : expr) | Minus (a b : expr) | Times (a b : expr) | Bind (a b : expr).
Inductive instr := Push (n : nat) | Load (i : nat) | Add | Sub | Mul | Enter | Leave.

Definition modulus := 37.

Fixpoint eval (env : list nat) (e : expr) : nat :=
  match e with
  | Const n => n
  | Var i => nth i env 0
  | Plus a b => (eval env a + eval env b) mod modulus
  | Minus a b => eval env a - eval env b
  | Times a b => (eval env a * eval env b) mod modulus
  | Bind a b => eval (eval env a :: env) b
  end.

Fixpoint compile (e : expr) : list instr :=
  match e with
  | Const n => [Push n]
  | Var i => [Load i]
  | Plus a b => compile a ++ compile b ++ [Add]
  | Minus a b => compile a ++ compile b ++ [Sub]
  | Times a b => compile a ++ compile b ++ [Mul]
  | Bind a b => compile a ++ Enter :: compile b ++ [Leave]
  end.

Definition step (s : option (list nat * list nat)) (i : instr) :=
  match s, i with
  | Some (env, st), Push n => Some (env, n :: st)
  | Some (env, st), Load k => Some (env, nth k env 0 :: st)
  | Some (env, b :: a :: st), Add => Some (env, (a + b) mod modulus :: st)
  | Some (env, b :: a :: st), Sub => Some (env, a - b :: st)
  | Some (env, b :: a :: st), Mul => Some (env, (a * b) mod modulus :: st)
  | Some (env, a :: st), Enter => Some (a :: env, st)
  | Some (_ :: env, st), Leave => Some (env, st)
  | _, _ => None
  end.

Fixpoint grow (depth seed : nat) : expr :=
  match depth with
  | O => if Nat.even seed then Const (S seed) else Var (seed mod 3)
  | S d =>
      let a := grow d ((3 * seed + 1) mod 31) in
      let b := grow d ((5 * seed + 2) mod 29) in
      match seed mod 5 with 0 => Minus a b | 1 => Times a b | 2 => Bind a b | _ => Plus a b end
  end.

Definition agree (seed : nat) : option nat :=
  let e := grow 13 seed in
  match fold_left step (compile e) (Some ([3; 5; 7], [])) with
  | Some (_, [n]) => if n =? eval [3; 5; 7] e then Some n else None
  | _ => None
  end.

Definition results := map agree (seq 1 12).

Extraction "compiler_x.ml" results.
