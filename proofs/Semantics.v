(** The meaning of the six functional IRs: one interpreter, with fuel.

    Fuel bounds the depth of calls, tail calls included, and the turns of each loop.
    Nothing else uses any, so most passes keep the fuel that a run needs.
    Memory and the stack have no bound: running out of them is outside this semantics. *)

From Coq Require Import String.
From Mlc Require Export Script.
Import List.

(** The IRs differ in what they demand of variables. *)
Inductive discipline :=
  | Plain    (* εML, εML#, nML and Fml: nothing. *)
  | Kinded   (* Mon: a variable, and a function's result, holds its kind. *)
  | Rooted.  (* Fminor: also, each point that may collect loses the variables that are not its roots. *)

Definition env := PM.t value.

(** * Linking *)

Record linked := { constants : PM.t value; bodies : PM.t function }.

Definition closure (f : symbol) (slots : list value) := VClosure [(f, map inr slots)] 0 [].

Definition all_some {A B} (f : A -> option B) :=
  fix all_some (l : list A) : option (list B) :=
    match l with
    | [] => Some []
    | a :: rest => match f a, all_some rest with Some b, Some bs => Some (b :: bs) | _, _ => None end
    end.

(** The value of immutable static data, given that of the [known] globals. *)
Fixpoint constant (known : PM.t value) (t : term) : option value :=
  match t with
  | Fun _ _ => Some (VLambda (PM.empty value) [] t)
  | Op (Const c) [] _ => Some (literal_value c)
  | Op (Global g) [] _ => PM.find g known
  | Op (Block tag false) ts _ => option_map (VBlock tag) (all_some (constant known) ts)
  | Op (Closure f) ts _ => option_map (closure f) (all_some (constant known) ts)
  | _ => None
  end.

(** A static global's value, and its block of the heap if it is mutable. *)
Definition datum (known : PM.t value) (g : symbol) (t : term) : option (value * list (address * object)) :=
  match t with
  | Op (Block tag true) ts _ =>
      option_map (fun vs => (VAddress (static g), [(static g, object_of tag vs)])) (all_some (constant known) ts)
  | _ => option_map (fun v => (v, [])) (constant known t)
  end.

Definition image : Type := list (symbol * value) * list (address * object).

Fixpoint lay_out (known : PM.t value) (defs : list (symbol * term)) : option image :=
  match defs with
  | [] => Some ([], [])
  | (g, t) :: rest =>
      match datum known g t with
      | Some (v, blocks) =>
          option_map (fun i : image => ((g, v) :: fst i, blocks ++ snd i)) (lay_out (PM.add g v known) rest)
      | None => None
      end
  end.

Definition image_of (m : module) := lay_out (PM.empty value) (statics m).

Definition exception_names : list (list Z) := Eval compute in map bytes_of
  ["Out_of_memory"; "Sys_error"; "Failure"; "Invalid_argument"; "End_of_file"; "Division_by_zero"; "Not_found";
   "Match_failure"; "Stack_overflow"; "Sys_blocked_io"; "Assert_failure"; "Undefined_recursive_module"]%string.

(** The first blocks are the predefined exceptions, and then one that counts the others and lists the finalisers. *)
Fixpoint predefined (n : positive) (names : list (list Z)) : list (address * object) :=
  match names with
  | [] => [(dynamic n, object_of 0 [VInt 0; VInt 0])]
  | name :: rest =>
      (dynamic n, object_of exception_tag [literal_value (LString name); VInt (Zneg n)]) :: predefined (Pos.succ n) rest
  end.

Definition exception_counter := 13%positive.

Definition start (images : list image) : state :=
  {| heap := table (predefined 1 exception_names ++ flat_map snd images);
     next := Pos.succ exception_counter; cells := PM.empty value; past := []; kept := PM.empty unit |}.

Definition link (p : program) (images : list image) : linked :=
  {| constants := table (flat_map fst images); bodies := table (flat_map functions p) |}.

(** * Terms *)

Definition holds (k : kind) (v : value) : bool :=
  match k, v with
  | Value, _ | Immediate, VInt _ | Float, VNumber Float _ | Int32, VNumber Int32 _ | Int64, VNumber Int64 _ => true
  | _, _ => false
  end.

(** The kind in which a primitive gives its result. *)
Definition result_kind (p : prim) (immediate : Z) : kind :=
  match gives (facts_of p), inline (facts_of p), immediate with
  | (AnInt | ABool | AUnit | Nothing), _, _ | AnElement, true, 2 => Immediate
  | AFloat, true, _ | AnElement, true, 3 => Float
  | AnInt32, true, _ | ABoxedInt, true, 32 => Int32
  | (AnInt64 | ABoxedInt), true, _ => Int64
  | _, _, _ => Value
  end%Z.

Definition usable (s : state) (x : var) : bool :=
  match kind_of x with Value => PM.mem x (kept s) | _ => true end.

Definition set_of (xs : list var) : PM.t unit := table (map (fun x => (x, tt)) xs).

(** Where a collection may happen: in an allocation, before its operands are read, *)
Definition allocates_inline (o : operator) : bool :=
  match o with
  | Block _ _ | Construct _ _ _ | Closure _ => true
  | Prim p _ => inline (facts_of p) && allocates (facts_of p)
  | _ => false
  end.

(** or in a call, after. *)
Definition calls (o : operator) : bool :=
  match o with
  | Apply | Call _ => true
  | Prim p _ => negb (inline (facts_of p)) && allocates (facts_of p)
  | _ => false
  end.

Definition block (tag : Z) (mutable : bool) (vs : list value) : M value :=
  if mutable then allocate (object_of tag vs) else ret (VBlock tag vs).

Definition key_of (v : value) : M key :=
  s <- shape_of v ;; match s with SInt n => ret (KInt n) | SBlock tag _ _ => ret (KTag tag) | _ => wrong end.

Definition captured (v : value) (slot : nat) : option value :=
  match v with
  | VClosure group i [] =>
      match option_map (fun c => nth_error (snd c) slot) (nth_error group i) with
      | Some (Some (inl j)) => Some (VClosure group j [])
      | Some (Some (inr v)) => Some v
      | _ => None
      end
  | _ => None
  end.

(** [e], with the functions of a [LetRec]. *)
Definition recursive (e : env) (group : list (var * term)) : env :=
  fold_right (fun b => PM.add (fst b) (VLambda e group (snd b))) e group.

Fixpoint position (x : var) (xs : list var) : option nat :=
  match xs with [] => None | y :: rest => if (x =? y)%positive then Some O else option_map S (position x rest) end.

(** The member of a group of closures that an operand names, if any. *)
Definition member (xs : list var) (t : term) : option nat :=
  match t with Var x => position x xs | _ => None end.

Definition members (group : list (symbol * list (nat + value))) : list value :=
  map (fun i => VClosure group i []) (seq 0 (length group)).

(** What takes fuel: to give a function value one argument, or to call a function by name. *)
Inductive request := Feed (f argument : value) | Enter (f : symbol) (arguments : list value).

Fixpoint apply (call : request -> M value) (f : value) (args : list value) : M value :=
  match args with
  | [] => ret f
  | a :: rest => g <- call (Feed f a) ;; apply call g rest
  end.

(** Runs [m]. If it jumps to [l], goes on with [k]. *)
Definition at_label (l : label) (m : M value) (k : list value -> M value) : M value :=
  handle m ret (fun x => match x with
                         | Jumped l' vs => if (l' =? l)%Z then k vs else throw x
                         | Raised _ => throw x
                         end).

Fixpoint loop (turns : nat) (l : label) (body : list value -> M value) (vs : list value) : M value :=
  match turns with
  | O => timeout
  | S n => at_label l (body vs) (loop n l body)
  end.

Definition catch (m : M value) (k : value -> M value) : M value :=
  handle m ret (fun x => match x with Raised v => k v | Jumped _ _ => throw x end).

(** No jump leaves a function. *)
Definition sealed (m : M value) : M value :=
  handle m ret (fun x => match x with Raised _ => throw x | Jumped _ _ => wrong end).

Section Interpreter.

Variables (prims : primitives) (w : world) (d : discipline) (P : linked).

Definition in_fminor (m : M unit) : M unit := match d with Rooted => m | _ => ret tt end.

Definition use (x : var) : M unit := in_fminor (fun s => demand (usable s x) s).

Definition collect (roots : list var) : M unit :=
  in_fminor (fun s => if forallb (usable s) roots then Done tt (keep (set_of roots) s) else Wrong).

Definition admit_as (k : kind) (v : value) : M unit :=
  match d with Plain => ret tt | _ => demand (holds k v) end.

Definition declare (x : var) (v : value) : M unit :=
  admit_as (kind_of x) v ;; in_fminor (fun s => Done tt (keep (PM.add x tt (kept s)) s)).

Fixpoint define (xs : list var) (vs : list value) (e : env) : M env :=
  match xs, vs with
  | [], [] => ret e
  | x :: xs', v :: vs' => declare x v ;; define xs' vs' (PM.add x v e)
  | _, _ => wrong
  end.

(** Each call has its own variables. *)
Definition framed (m : M value) : M value :=
  match d with
  | Rooted => fun s =>
      handle m (fun v s' => Done v (keep (kept s) s')) (fun x s' => Escaped x (keep (kept s) s')) (keep (PM.empty unit) s)
  | _ => m
  end.

Definition global (g : symbol) : M value := fun s =>
  match PM.find g (constants P) with Some v => Done v s | None => need (PM.find g (cells s)) s end.

(** A global is set once. *)
Definition set_global (g : symbol) (v : value) : M value := fun s =>
  match PM.find g (constants P), PM.find g (cells s) with
  | None, None => Done unit_value (set_cell g v s)
  | _, _ => Wrong
  end.

Section Terms.

Variables (fuel : nat) (call : request -> M value).

Definition operate (o : operator) (vs : list value) : M value :=
  match o, vs with
  | Const c, [] => ret (literal_value c)
  | Global g, [] => global g
  | SetGlobal g, [v] => set_global g v
  | Prim p n, _ => v <- perform w (prims p n (length vs)) (registers xH vs) ;; demand (holds (result_kind p n) v) ;; ret v
  | Raise, [v] => throw (Raised v)
  | Block tag mutable, _ => block tag mutable vs
  | Construct t n mutable, _ =>
      match key_of_constructor t n, vs with
      | KInt i, [] => ret (VInt i)
      | KTag tag, _ :: _ => block tag mutable vs
      | _, _ => wrong
      end
  | Apply, f :: args => apply call f args
  | Call f, _ => call (Enter f vs)
  | Closure f, _ => ret (closure f vs)
  | Captured slot, [v] => need (captured v slot)
  | Jump l, _ => throw (Jumped l vs)
  | _, _ => wrong
  end.

Definition collect_if (b : bool) (roots : list var) : M unit := in_fminor (if b then collect roots else ret tt).

Fixpoint eval (e : env) (t : term) {struct t} : M value :=
  match t with
  | Var x => use x ;; need (PM.find x e)
  | Op o ts roots =>
      collect_if (allocates_inline o) roots ;;
      vs <- each (eval e) ts ;;
      collect_if (calls o) roots ;;
      operate o vs
  | Fun _ _ => ret (VLambda e [] t)
  | Let None bound body => eval e bound ;; eval e body
  | Let (Some x) bound body => v <- eval e bound ;; declare x v ;; eval (PM.add x v e) body
  | LetRec group body => demand (match d with Plain => true | _ => false end) ;; eval (recursive e group) body
  | LetClosures cs roots body =>
      let slot t := match member (map fst cs) t with Some i => ret (inl i) | None => v <- eval e t ;; ret (inr v) end in
      collect roots ;;
      group <- each (fun c => slots <- each slot (snd (snd c)) ;; ret (fst (snd c), slots)) cs ;;
      e' <- define (map fst cs) (members group) e ;;
      eval e' body
  | Case subject dom arms default =>
      v <- eval e subject ;;
      k <- key_of v ;;
      demand (in_ranges (ranges dom) k) ;;
      match choose (eval e) dom k default arms with Some arm => arm | None => wrong end
  | Join l xs body handler => at_label l (eval e body) (fun vs => e' <- define xs vs e ;; eval e' handler)
  | Loop l xs initial body =>
      vs <- each (eval e) initial ;;
      loop fuel l (fun vs => e' <- define xs vs e ;; eval e' body) vs
  | Try body x handler => catch (eval e body) (fun v => declare x v ;; eval (PM.add x v e) handler)
  end.

Definition enter (f : function) (args : list value) : M value :=
  framed (sealed (e <- define (parameters f) args (PM.empty value) ;;
                  v <- eval e (code f) ;;
                  admit_as (returns f) v ;; ret v)).

(** A function waits until it has an argument for each parameter. *)
Definition serve (r : request) : M value :=
  match r with
  | Enter name args => f <- need (PM.find name (bodies P)) ;; enter f args
  | Feed (VLambda e group (Fun (x :: xs) body)) a =>
      match d with
      | Plain => sealed (eval (PM.add x a (recursive e group)) (lambda xs body))
      | _ => wrong
      end
  | Feed (VClosure group i held) a =>
      c <- need (nth_error group i) ;;
      f <- need (PM.find (fst c) (bodies P)) ;;
      let args := held ++ a :: (if has_closure f then [VClosure group i []] else []) in
      if length args <? length (parameters f) then ret (VClosure group i (held ++ [a])) else enter f args
  | Feed _ _ => wrong
  end.

End Terms.

Fixpoint call (fuel : nat) (r : request) {struct fuel} : M value :=
  match fuel with
  | O => timeout
  | S n => serve n (call n) r
  end.

End Interpreter.

(** * Programs *)

(** A name as a number: its bytes in order, each from its lowest bit. *)
Definition symbol_of (name : list Z) : symbol :=
  Z.to_pos (fold_right (fun byte rest => byte + 256 * rest) 1 name)%Z.

Definition main : symbol := Eval compute in symbol_of (bytes_of "ml_main").

Inductive outcome := Ends (e : ending) (h : history) | Unfinished | GoesWrong.

Definition outcome_of {A} (r : result A) : outcome :=
  match r with
  | Done _ s => Ends Returned (past s)
  | Escaped _ s => Ends Uncaught (past s)
  | Ended e h => Ends e h
  | Timeout => Unfinished
  | Wrong => GoesWrong
  end.

Definition run (prims : primitives) (d : discipline) (p : program) (w : world) (fuel : nat) : outcome :=
  match all_some image_of p with
  | Some images => outcome_of (call prims w d (link p images) fuel (Enter main []) (start images))
  | None => GoesWrong
  end.

(** * Behaviours

    What a program does in a world: it ends, with a history of questions and answers; or it
    never ends. The history of a program that never ends is not lost: a world that falls
    silent after [n] answers makes the program end with its first [n + 1] questions. *)

Inductive behaviour := Terminates (e : ending) (h : history) | Diverges.

Definition behaves (runs : nat -> outcome) (b : behaviour) : Prop :=
  match b with
  | Terminates e h => exists fuel, runs fuel = Ends e h
  | Diverges => forall fuel, runs fuel = Unfinished
  end.

Definition safe (runs : nat -> outcome) : Prop := forall fuel, runs fuel <> GoesWrong.

(** In each world in which [before] does not go wrong, nor does [after], and they behave alike. *)
Definition preserves (before after : world -> nat -> outcome) : Prop :=
  forall w, safe (before w) -> safe (after w) /\ forall b, behaves (after w) b <-> behaves (before w) b.
