(** The syntax of the six functional IRs, which are one tree.

    It has every form that mlc emits at -O0. Only the optimiser makes mutable
    variables and functions with several results, and those are absent.
    [mlcheck/reader.ml] says how a file becomes a [module]. *)

From Coq Require Export ZArith List Bool.
From Mlc Require Export Table.
Export ListNotations.

(** The name of a global or of a function: its bytes, as one number. *)
Definition symbol := positive.
Definition label := Z.

(** How a variable is held. The collector knows only those of kind [Value]. *)
Inductive kind := Value | Immediate | Float | Int32 | Int64.

(** A variable carries its kind in its lowest bits. Up to nML all are of kind
    [Value], and each is named by how many binders are around its own. *)
Definition var := positive.

Definition variable (k : kind) (n : positive) : var :=
  match k with
  | Value => n~0
  | Immediate => n~0~0~1
  | Float => n~1~0~1
  | Int32 => n~0~1~1
  | Int64 => n~1~1~1
  end%positive.

Definition kind_of (x : var) : kind :=
  match x with
  | _~0~0~1 => Immediate
  | _~1~0~1 => Float
  | _~0~1~1 => Int32
  | _~1~1~1 => Int64
  | _ => Value
  end%positive.

Inductive literal :=
  | LInt (n : Z)
  | LNumber (k : kind) (n : Z)     (* A boxed integer, or the 64 bits of a float. Both are signed. *)
  | LString (bytes : list Z)
  | LException (n : positive).     (* A predefined exception, from 1. *)

(** A variant type says, of each constructor, whether it has arguments. *)
Definition datatype := list bool.

(** The forms that evaluate all their operands, from left to right, and bind nothing. *)
Inductive operator :=
  | Const (c : literal)
  | Global (g : symbol)
  | SetGlobal (g : symbol)
  | Prim (p : prim) (immediate : Z)
  | Raise
  | Block (tag : Z) (mutable : bool)
  | Construct (t : datatype) (position : nat) (mutable : bool)   (* εML only. *)
  | Apply                          (* The function, then its arguments. *)
  | Call (f : symbol)
  | Closure (f : symbol)
  | Captured (slot : nat)
  | Jump (l : label).

(** What a [Case] can tell of its subject. *)
Inductive key := KInt (n : Z) | KTag (tag : Z).

Inductive pattern := Key (k : key) | Constructor (position : nat).

(** What the subject of a [Case] is known to be: a value of a type, or else an int
    below [ints] (any, if that is [None]) or a block with a tag below [tags]. *)
Inductive domain := Variant (t : datatype) | Ranges (ints : option Z) (tags : Z).

(** The [roots] have a meaning in Fminor only. An [if] is a [Case] on the ints 1 and 0. *)
Inductive term :=
  | Var (x : var)
  | Op (o : operator) (operands : list term) (roots : list var)
  | Fun (params : list var) (body : term)                          (* Up to nML. *)
  | Let (x : option var) (bound body : term)
  | LetRec (functions : list (var * term)) (body : term)           (* Up to nML. *)
  | LetClosures (closures : list (var * (symbol * list term))) (roots : list var) (body : term)
  | Case (subject : term) (d : domain) (arms : list (pattern * term)) (default : option term)
  | Join (l : label) (params : list var) (body handler : term)
  | Loop (l : label) (params : list var) (initial : list term) (body : term)
  | Try (body : term) (x : var) (handler : term).

(** A closed function. If [has_closure], its last parameter is its own closure. *)
Record function := {
  parameters : list var;
  has_closure : bool;
  returns : kind;
  code : term
}.

(** A unit of compilation. The [statics] are the globals that have their value from the
    start, each after those that it names. The others are set by the function
    [NAME.#init]. The program starts in the function [ml_main]. Up to nML these two are
    a unit's only [functions]. *)
Record module := {
  module_name : symbol;
  exports : list symbol;
  statics : list (symbol * term);
  functions : list (symbol * function)
}.

Definition program := list module.

(** A function of no parameters is its body. *)
Definition lambda (params : list var) (body : term) : term :=
  match params with [] => body | _ => Fun params body end.

(** * Constructors

    As in OCaml, the constant constructors of a type are the ints from 0, and the
    others are blocks with the tags from 0. A program can see these numbers even
    in εML, by [compare] and by [Obj.magic]. *)

Fixpoint key_from (ints tags : Z) (t : datatype) (position : nat) : key :=
  match t, position with
  | true :: _, O => KTag tags
  | true :: rest, S n => key_from ints (Z.succ tags) rest n
  | false :: rest, S n => key_from (Z.succ ints) tags rest n
  | _, _ => KInt ints
  end.

Definition key_of_constructor := key_from 0 0.

Definition key_of_pattern (d : domain) (p : pattern) : key :=
  match p, d with
  | Key k, _ => k
  | Constructor n, Variant t => key_of_constructor t n
  | Constructor n, Ranges _ _ => key_of_constructor [] n
  end.

Definition ranges (d : domain) : option Z * Z :=
  let count f t := Z.of_nat (length (filter f t)) in
  match d with
  | Ranges ints tags => (ints, tags)
  | Variant t => (Some (count negb t), count (fun b => b) t)
  end.

Definition in_ranges (r : option Z * Z) (k : key) : bool :=
  match k, r with
  | KInt _, (None, _) => true
  | KInt n, (Some bound, _) | KTag n, (_, bound) => (0 <=? n)%Z && (n <? bound)%Z
  end.

Definition key_eqb (a b : key) : bool :=
  match a, b with
  | KInt m, KInt n | KTag m, KTag n => (m =? n)%Z
  | _, _ => false
  end.

(** [f] of the first arm that has the key [k], or else of the default. *)
Definition choose {A} (f : term -> A) (d : domain) (k : key) (default : option term) :=
  fix choose (arms : list (pattern * term)) : option A :=
    match arms with
    | [] => option_map f default
    | (p, t) :: rest => if key_eqb (key_of_pattern d p) k then Some (f t) else choose rest
    end.
