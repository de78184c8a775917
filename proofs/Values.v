(** Values, states, and the monad in which the semantics is written.

    Only what can change lies in the heap. Every other value is a tree, and has no
    identity. The heap has no bound, and nothing is ever freed. *)

From Coq Require Export FMapPositive.
From Coq Require String Ascii.
From Mlc Require Export Syntax.

Module PM := PositiveMap.
Arguments PM.add : simpl never.
Arguments PM.find : simpl never.
Arguments PM.mem : simpl never.

(** A map from a list of bindings. The first binding of a key counts. *)
Definition table {A} (l : list (positive * A)) : PM.t A :=
  fold_right (fun b => PM.add (fst b) (snd b)) (PM.empty A) l.

Definition address := positive.

Inductive value :=
  | VInt (n : Z)
  | VNumber (k : kind) (n : Z)
  | VBlock (tag : Z) (fields : list value)
  | VAddress (a : address)
  (* Up to nML: the [Fun] [f], in [env] and the functions [group] of its [LetRec]. *)
  | VLambda (env : PM.t value) (group : list (var * term)) (f : term)
  (* From Fml on: closure number [i] of a [group] that was made at once, and the arguments
     that it has been given so far. A slot holds a value, or a member of the group. *)
  | VClosure (group : list (symbol * list (nat + value))) (i : nat) (held : list value).

Definition unit_value := VInt 0.

(** A constructor's tag is its number, however great. The runtime's own tags are negated. *)
Definition exception_tag := (-248)%Z.
Definition string_tag := (-252)%Z.
Definition floats_tag := (-254)%Z.

(** A block of the heap. A field that was never written holds [filler]. *)
Record object := { tag_of : Z; size_of : Z; filler : value; written : PM.t value }.

Definition field (o : object) (i : Z) : value :=
  match PM.find (Z.to_pos (Z.succ i)) (written o) with Some v => v | None => filler o end.

Definition with_field (o : object) (i : Z) (v : value) : object :=
  Build_object (tag_of o) (size_of o) (filler o) (PM.add (Z.to_pos (Z.succ i)) v (written o)).

Fixpoint with_fields (o : object) (i : Z) (vs : list value) : object :=
  match vs with [] => o | v :: rest => with_fields (with_field o i v) (Z.succ i) rest end.

Definition blank (tag size : Z) (v : value) := Build_object tag size v (PM.empty value).

Definition object_of (tag : Z) (vs : list value) : object :=
  with_fields (blank tag (Z.of_nat (length vs)) unit_value) 0 vs.

(** Blocks are numbered as they are made. One in static data is named by its global. *)
Definition dynamic (n : positive) : address := n~0%positive.
Definition static (g : symbol) : address := g~1%positive.

Definition bytes_of (s : String.string) : list Z :=
  map (fun c => Z.of_N (Ascii.N_of_ascii c)) (String.list_ascii_of_string s).

Definition literal_value (c : literal) : value :=
  match c with
  | LInt n => VInt n
  | LNumber k n => VNumber k n
  | LString bytes => VBlock string_tag (map VInt bytes)
  | LException n => VAddress (dynamic n)
  end.

(** All input and output is a question to the world, and its answer. *)
Definition question := list Z.
Definition answer := list Z.
Definition history := list (question * answer).   (* The latest comes first. *)

Record state := {
  heap : PM.t object;
  next : positive;          (* The number of the next block. *)
  cells : PM.t value;       (* The globals that have been set. *)
  past : history;
  kept : PM.t unit          (* In Fminor: the running function's variables that no collection has lost. *)
}.

Definition put (a : address) (o : object) (s : state) :=
  Build_state (PM.add a o (heap s)) (next s) (cells s) (past s) (kept s).
Definition grow (o : object) (s : state) :=
  Build_state (PM.add (dynamic (next s)) o (heap s)) (Pos.succ (next s)) (cells s) (past s) (kept s).
Definition set_cell (g : symbol) (v : value) (s : state) :=
  Build_state (heap s) (next s) (PM.add g v (cells s)) (past s) (kept s).
Definition log (e : question * answer) (s : state) :=
  Build_state (heap s) (next s) (cells s) (e :: past s) (kept s).
Definition keep (xs : PM.t unit) (s : state) :=
  Build_state (heap s) (next s) (cells s) (past s) xs.

(** How a program can end. *)
Inductive ending :=
  | Exited (status : Z)
  | Returned                    (* [ml_main] returned. *)
  | Uncaught                    (* An exception escaped [ml_main]. *)
  | Unanswered (q : question).  (* The world gave no answer. *)

(** How a term can be left, other than with a value. *)
Inductive escape := Raised (v : value) | Jumped (l : label) (vs : list value).

Inductive result (A : Type) :=
  | Done (a : A) (s : state)
  | Escaped (x : escape) (s : state)
  | Ended (e : ending) (h : history)
  | Timeout                     (* The fuel ran out. *)
  | Wrong.                      (* The program has no meaning. *)
Arguments Done {A}.
Arguments Escaped {A}.
Arguments Ended {A}.
Arguments Timeout {A}.
Arguments Wrong {A}.

Definition M (A : Type) := state -> result A.

Definition ret {A} (a : A) : M A := Done a.
Definition throw {A} (x : escape) : M A := Escaped x.
Definition stop {A} (e : ending) : M A := fun s => Ended e (past s).
Definition timeout {A} : M A := fun _ => Timeout.
Definition wrong {A} : M A := fun _ => Wrong.

(** Runs [m], and then [k] on its value or [h] on its escape. *)
Definition handle {A B} (m : M A) (k : A -> M B) (h : escape -> M B) : M B := fun s =>
  match m s with
  | Done a s' => k a s'
  | Escaped x s' => h x s'
  | Ended e p => Ended e p
  | Timeout => Timeout
  | Wrong => Wrong
  end.

Definition bind {A B} (m : M A) (k : A -> M B) : M B := handle m k throw.

Notation "x <- m ;; k" := (bind m (fun x => k)) (at level 61, m at next level, right associativity).
Notation "m ;; k" := (bind m (fun _ => k)) (at level 61, right associativity).

Definition need {A} (o : option A) : M A := match o with Some a => ret a | None => wrong end.
Definition demand (b : bool) : M unit := if b then ret tt else wrong.

(** From left to right. *)
Definition each {A B} (f : A -> M B) :=
  fix each (l : list A) : M (list B) :=
    match l with
    | [] => ret []
    | a :: rest => b <- f a ;; bs <- each rest ;; ret (b :: bs)
    end.

Definition fetch (a : address) : M object := fun s => need (PM.find a (heap s)) s.
Definition allocate (o : object) : M value := fun s => Done (VAddress (dynamic (next s))) (grow o s).

(** Changes a block of the heap. *)
Definition update (a : address) (f : object -> option object) : M unit := fun s =>
  match PM.find a (heap s) with
  | Some o => match f o with Some o' => Done tt (put a o' s) | None => Wrong end
  | None => Wrong
  end.
