(** The code of each primitive that makes no block in line: a fixed template.

    [Expansions.v] has those that depend on nothing but the target. Here are those that take an
    index, physical equality, and the calls of the runtime. *)

From Coq Require Import String.
From Mlc Require Export Expansions.
Import List.
Local Open Scope Z_scope.

Fixpoint joined (a b : symbol) : symbol :=
  match a with xH => b | xO a => xO (joined a b) | xI a => xI (joined a b) end.

Definition runtime_symbol (p : prim) : symbol := joined (named "ml_") (prim_name p).
Definition set_field_symbol : symbol := named "gc_set_field".

Definition steady := 1.

Definition plus (a : expr) (n : Z) : expr := if n =? 0 then a else Binary Oadd a (Num n).
Definition tag_int (a : expr) : expr := Binary Oadd (Binary Oshl a (Num 1)) (Num 1).

Definition expression (ks : list kind) (a : expr) := Some (Build_template ks [] [a] O 0).
Definition effect (ks : list kind) (s : stmt) := Some (Build_template ks [s] [Num 1] O 0).

Definition runtime_call (p : prim) (count : nat) : option template :=
  let result := Pos.of_succ_nat count in
  Some (Build_template (repeat Value count) [CCall [result] (Address (runtime_symbol p)) (map Local (span 1 count)) []] [Local result] 1 0).

(** Whether two blocks are one is a question to the world, which only the runtime can ask. *)
Definition comparison (p : prim) (op : binary) (operands : list kind) : option template :=
  let test := tag_int (Binary op (Local 1) (Local 2)) in
  match operands with
  | [_; Immediate] => expression [Value; Immediate] test
  | [Immediate; _] => expression [Immediate; Value] test
  | _ => runtime_call p 2
  end.

(** The template of [p] with the immediate [n], for operands that are held in those kinds. *)
Definition template_of (T : target) (p : prim) (n : Z) (operands : list kind) : option template :=
  let field := plus (Local 1) (n * word_size T) in
  let double := plus (Local 1) (n * 8) in
  if allocates (facts_of p) then None
  else if negb (inline (facts_of p)) then runtime_call p (length operands)
  else match p with
  | Peq => comparison p Oeq operands
  | Pne => comparison p One operands
  | Pfield => expression [Value] (Mem Word steady field)
  | Pmutable_field => expression [Value] (Mem Word 0 field)
  | Pfloat_field => expression [Value] (Mem F64 0 double)
  | Pset_field | Pset_young_field => effect [Value; Value] (CCall [] (Address set_field_symbol) [field; Local 2] [])
  | Pset_int_field => effect [Value; Value] (CStore Word field (Local 2))
  | Pset_float_field => effect [Value; Float] (CStore F64 double (Local 2))
  | _ => match T with Ppc32 => ppc32_expansion p n | Amd64 => amd64_expansion p n end
  end.

(** The code of a template, with its first variable at [r]. It has no labels. *)
Definition moved (r x : positive) : positive := Pos.pred (r + x).

Fixpoint move_expr (r : positive) (a : expr) : expr :=
  match a with
  | Local x => Local (moved r x)
  | Mem ch p a => Mem ch p (move_expr r a)
  | Unary op a => Unary op (move_expr r a)
  | Binary op a b => Binary op (move_expr r a) (move_expr r b)
  | _ => a
  end.

Fixpoint move_stmt (r : positive) (s : stmt) : stmt :=
  match s with
  | CAssign x a => CAssign (moved r x) (move_expr r a)
  | CStore ch a b => CStore ch (move_expr r a) (move_expr r b)
  | CCall results f args [] => CCall (map (moved r) results) f (map (move_expr r) args) []
  | CRaise a => CRaise (move_expr r a)
  | CIf a yes no => CIf (move_expr r a) (map (move_stmt r) yes) (map (move_stmt r) no)
  | _ => s
  end.
