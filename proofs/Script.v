(** What a primitive can do.

    The meaning of the primitives is a parameter of the semantics: a [script] for each.
    A script holds values in numbered registers, and learns of them only their [shape].
    It cannot see an address or look into a function. So whatever the scripts are, they
    respect every relation between values that a pass needs ([Simulation.perform_sim]),
    and a new primitive costs no proof. [Primitives.v] has the real ones. *)

From Mlc Require Export Values.

Inductive shape :=
  | SInt (n : Z)
  | SNumber (k : kind) (n : Z)
  | SBlock (tag size : Z) (mutable : bool)
  | SFunction.

Definition register := positive.

(** The primitive's own operands are in the registers from 1. *)
Inductive operand := Reg (r : register) | Lit (c : literal).

Inductive script :=
  | Give (x : operand)
  | Throw (x : operand)
  | Exit (status : Z)
  | Refuse                       (* The program goes wrong. *)
  | Inspect (x : operand) (k : shape -> script)
  | Load (r : register) (block : operand) (i : Z) (k : shape -> script)
  | Store (block : operand) (i : Z) (x : operand) (k : unit -> script)
  | Build (r : register) (tag : Z) (fields : list operand) (k : unit -> script)   (* An immutable block. *)
  | Allocate (r : register) (tag size : Z) (x : operand) (k : unit -> script)     (* A mutable one, full of [x]. *)
  | Retag (block : operand) (tag : Z) (k : unit -> script)
  | Same (x y : operand) (k : bool -> script)   (* Are they one mutable block? *)
  | Ask (q : question) (k : answer -> script).

(** The script of a primitive, given its immediate and the number of its operands. *)
Definition primitives := prim -> Z -> nat -> script.

(** The world answers a question in the light of all that went before, or stays silent. *)
Definition world := history -> question -> option answer.

Definition shape_of (v : value) : M shape :=
  match v with
  | VInt n => ret (SInt n)
  | VNumber k n => ret (SNumber k n)
  | VBlock tag vs => ret (SBlock tag (Z.of_nat (length vs)) false)
  | VAddress a => o <- fetch a ;; ret (SBlock (tag_of o) (size_of o) true)
  | VLambda _ _ _ | VClosure _ _ _ => ret SFunction
  end.

Definition within (i size : Z) : bool := (0 <=? i)%Z && (i <? size)%Z.

Definition load (block : value) (i : Z) : M value :=
  match block with
  | VBlock _ vs => demand (0 <=? i)%Z ;; need (nth_error vs (Z.to_nat i))
  | VAddress a => o <- fetch a ;; demand (within i (size_of o)) ;; ret (field o i)
  | _ => wrong
  end.

Definition address_of (v : value) : option address :=
  match v with VAddress a => Some a | _ => None end.

Definition store (block : value) (i : Z) (v : value) : M unit :=
  a <- need (address_of block) ;;
  update a (fun o => if within i (size_of o) then Some (with_field o i v) else None).

Definition retag (block : value) (tag : Z) : M unit :=
  a <- need (address_of block) ;;
  update a (fun o => Some (Build_object tag (size_of o) (filler o) (written o))).

Definition same (v w : value) : bool :=
  match address_of v, address_of w with Some a, Some b => (a =? b)%positive | _, _ => false end.

Definition ask (w : world) (q : question) : M answer := fun s =>
  match w (past s) q with
  | Some a => Done a (log (q, a) s)
  | None => stop (Unanswered q) s
  end.

Definition read (rs : PM.t value) (x : operand) : M value :=
  match x with Reg r => need (PM.find r rs) | Lit c => ret (literal_value c) end.

Fixpoint perform (w : world) (p : script) (rs : PM.t value) : M value :=
  match p with
  | Give x => read rs x
  | Throw x => v <- read rs x ;; throw (Raised v)
  | Exit status => stop (Exited status)
  | Refuse => wrong
  | Inspect x k => v <- read rs x ;; s <- shape_of v ;; perform w (k s) rs
  | Load r block i k => b <- read rs block ;; v <- load b i ;; s <- shape_of v ;; perform w (k s) (PM.add r v rs)
  | Store block i x k => b <- read rs block ;; v <- read rs x ;; store b i v ;; perform w (k tt) rs
  | Build r tag xs k => vs <- each (read rs) xs ;; perform w (k tt) (PM.add r (VBlock tag vs) rs)
  | Allocate r tag size x k => v <- read rs x ;; b <- allocate (blank tag size v) ;; perform w (k tt) (PM.add r b rs)
  | Retag block tag k => b <- read rs block ;; retag b tag ;; perform w (k tt) rs
  | Same x y k => v <- read rs x ;; v' <- read rs y ;; perform w (k (same v v')) rs
  | Ask q k => a <- ask w q ;; perform w (k a) rs
  end.

Fixpoint registers (first : register) (vs : list value) : PM.t value :=
  match vs with [] => PM.empty value | v :: rest => PM.add first v (registers (Pos.succ first) rest) end.
