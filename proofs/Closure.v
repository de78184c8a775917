(** The checker of closure conversion, from nML to Fml.

    It walks a term of the source and one of the target side by side. A [scope] says which
    variable of the source each variable and each slot of the target holds. At a [Fun] the walk
    goes on in the function that the target's closure names, whose scope has only its parameters
    and its slots. Much of the work is to read the target in a simpler form that means the same:
    a static global is its definition, and a direct call is an application.

    [compiler/internal/pass/closure/provable.go] lists what the pass does so that the walk never has to search. *)

From Mlc Require Export Names.
From Mlc Require Import Alike.

Notation "'given' x <- o ; k" := (match o with Some x => k | None => false end) (at level 200, x pattern, o at level 100).
Notation "'some' x <- o ; k" := (match o with Some x => k | None => None end) (at level 200, x pattern, o at level 100).

(** What is known of the two units. *)
Record tables := {
  unit_name : symbol;
  data : PM.t term;          (* For each of the target's statics, a term that gives its value. *)
  filled : PM.t unit;        (* The cells that the target sets. *)
  codes : PM.t function;     (* The target's functions. *)
  entries : PM.t symbol      (* For each static function of the source, where its direct calls go. *)
}.

(** A value that the target has from the start. *)
Inductive static_name := Literal (c : literal) | Static (g : symbol) | Code (f : symbol).

#[export] Instance static_name_decidable : Decidable static_name.
Proof. by_parts. Defined.

(** What the target has for a variable of the source. *)
Inductive knowledge := Anything | Constant (n : static_name) | ClosureOf (f : symbol).

(** The variables of the source that a variable of the target holds, itself and in its slots. *)
Record content := { itself : option var; in_slots : list var }.

Record scope := {
  sources : PM.t knowledge;
  targets : PM.t content;
  forth : PM.t label;        (* The labels of the source to those of the target, *)
  back : PM.t label;         (* and the other way. *)
  wrapping : bool            (* This is a wrapper, which only gathers the arguments of its worker. *)
}.

Definition holding (C : scope) (ts : PM.t content) := Build_scope (sources C) ts (forth C) (back C) (wrapping C).

(** The scope at the start of a function. *)
Definition inside (xs : PM.t knowledge) (ys : PM.t content) := Build_scope xs ys (PM.empty _) (PM.empty _).

Definition outermost := inside (PM.empty _) (PM.empty _).

Definition label_code (l : label) := key_code (KInt l).

Definition with_label (C : scope) (l l' : label) :=
  Build_scope (sources C) (targets C) (PM.add (label_code l) l' (forth C)) (PM.add (label_code l') l (back C)) (wrapping C).

Definition same_label (C : scope) (l l' : label) : bool :=
  PM.find (label_code l) (forth C) == Some l' && PM.find (label_code l') (back C) == Some l.

Definition just (x : var) := Build_content (Some x) [].

(** No variable of the source hides another, so what is known of one stays true. *)
Definition bind_one (C : scope) (x y : var) (k : knowledge) : option scope :=
  if PM.mem x (sources C) then None
  else Some (Build_scope (PM.add x k (sources C)) (PM.add y (just x) (targets C)) (forth C) (back C) (wrapping C)).

Fixpoint bind_known (C : scope) (xs : list var) (ys : list (var * knowledge)) : option scope :=
  match xs, ys with
  | [], [] => Some C
  | x :: xs', (y, k) :: ys' => some C' <- bind_one C x y k; bind_known C' xs' ys'
  | _, _ => None
  end.

Definition bind_all (C : scope) (xs ys : list var) := bind_known C xs (map (fun y => (y, Anything)) ys).

(** The [ys] hold the [xs], which are bound already. *)
Fixpoint pass_on (xs ys : list var) (ts : PM.t content) : option (PM.t content) :=
  match xs, ys with
  | [], [] => Some ts
  | x :: xs', y :: ys' => pass_on xs' ys' (PM.add y (just x) ts)
  | _, _ => None
  end.

(** The variable of the source that [u] reads. A slot's number is unary, so a list is no slower than a map. *)
Definition origin (C : scope) (u : term) : option var :=
  match u with
  | Var y => some c <- PM.find y (targets C); itself c
  | Op (Captured slot) [Var y] _ => some c <- PM.find y (targets C); nth_error (in_slots c) slot
  | _ => None
  end.

(** [u] gives a value, and does nothing else. *)
Definition plain (C : scope) (u : term) : bool :=
  match u with
  | Var y => PM.mem y (targets C)
  | Op (Const _) [] _ => true
  | _ => given _ <- origin C u; true
  end.

(** All of a list but the last, and the last. *)
Fixpoint unsnoc {A} (l : list A) : option (list A * A) :=
  match l with
  | [] => None
  | a :: rest => Some (match unsnoc rest with Some (front, z) => (a :: front, z) | None => ([], a) end)
  end.

(** The parameters of a function that take arguments, and the one that takes its closure. *)
Definition signature (F : function) : option (list var * option var) :=
  if has_closure F then some (ys, self) <- unsnoc (parameters F); Some (ys, Some self) else Some (parameters F, None).

Definition is_variable (y : var) (u : term) := match u with Var y' => y == y' | _ => false end.

Section Unit.

Variable U : tables.

Definition owned (g : symbol) : bool := (owner g =? unit_name U)%positive.

(** The target keeps every global but the private ones that the unit does not read. *)
Definition readable (g : symbol) : bool := negb (private g) || owned g && (PM.mem g (filled U) || PM.mem g (data U)).

(** Follows a chain of globals that repeat each other. *)
Fixpoint name_within (steps : nat) (u : term) : option static_name :=
  match u, steps with
  | Op (Const c) [] _, _ => Some (Literal c)
  | Op (Closure f) [] _, _ => Some (Code f)
  | Op (Global g) [] _, S n =>
      some d <- PM.find g (data U); Some (match name_within n d with Some name => name | None => Static g end)
  | _, _ => None
  end.

Definition name_of := name_within 2.

Definition unfolded (u : term) : term :=
  match u with
  | Op (Global g) [] _ => match PM.find g (data U) with Some d => d | None => u end
  | _ => u
  end.

Definition knowledge_of (u : term) : knowledge :=
  match u with
  | Op (Closure f) _ _ => ClosureOf f
  | _ => match name_of u with Some n => Constant n | None => Anything end
  end.

Definition check_variable (C : scope) (x : var) (u : term) : bool :=
  origin C u == Some x ||
  match PM.find x (sources C) with Some (Constant n) => name_of u == Some n | _ => false end.

Definition check_global (g : symbol) (u : term) : bool :=
  match u with Op (Global g') [] _ => (g =? g')%positive && readable g | _ => false end ||
  given n <- name_of u;
  match n with Code f => PM.find g (entries U) == Some f | _ => false end ||
  readable g && name_of (Op (Global g) [] []) == Some n.

(** The operands of the application that [Call f us] stands for. *)
Definition called (C : scope) (f : symbol) (us : list term) : option (list term) :=
  some F <- PM.find f (codes U);
  if negb (length us == length (parameters F)) then None
  else if has_closure F then
    match unsnoc us with
    | Some ((_ :: _) as args, self) =>
        some x <- origin C self;
        match PM.find x (sources C) with
        | Some (ClosureOf f') => if (f =? f')%positive then Some (self :: args) else None
        | _ => None
        end
    | _ => None
    end
  else match us with [] => None | _ => Some (Op (Closure f) [] [] :: us) end.

(** Reads [u], applied to [later], as one application with [n] operands more than [later]. *)
Fixpoint application (C : scope) (n : nat) (u : term) (later : list term) : option (list term) :=
  match u with
  | Op (Call f) us _ => some us <- called C f us; Some (us ++ later)
  | Op Apply (head :: args) _ =>
      if n == S (length args) then Some (head :: args ++ later)
      else if forallb (plain C) args then application C (n - length args) head (args ++ later) else None
  | _ => None
  end.

(** A function of a [LetRec] in the target: its variable, its code, and what its slots hold. *)
Record group_member := { member_name : var; member_code : symbol; member_slots : list var }.

(** Functions that have become static leave a [Let] each. *)
Fixpoint hoisted (xs : list var) (u : term) : option (list group_member * term) :=
  match xs, u with
  | [], _ => Some ([], u)
  | _ :: rest, Let (Some y) a b =>
      match name_of a with
      | Some (Code f) => some (ms, body) <- hoisted rest b; Some (Build_group_member y f [] :: ms, body)
      | _ => None
      end
  | _, _ => None
  end.

Definition slot_origin (C : scope) (siblings : PM.t var) (u : term) : option var :=
  match (match u with Var y => PM.find y siblings | _ => None end) with Some x => Some x | None => origin C u end.

Definition allocated (C : scope) (xs : list var) (cs : list (var * (symbol * list term))) : option (list group_member) :=
  let siblings := table (combine (map fst cs) xs) in
  all_some (fun c => option_map (Build_group_member (fst c) (fst (snd c))) (all_some (slot_origin C siblings) (snd (snd c)))) cs.

Section Step.

(** The check of the terms inside. *)
Variable inner : scope -> term -> term -> bool.

(** [t] is the body of a function whose code is [u]. A wrapper ends in a call of the function that has it. *)
Definition check_body (C : scope) (t u : term) : bool :=
  match wrapping C, u with
  | true, Op (Call f) us _ =>
      given F <- PM.find f (codes U);
      given xs <- all_some (origin C) us;
      given ys <- pass_on xs (parameters F) (PM.empty _);
      inner (inside (sources C) ys false) t (code F)
  | _, _ => inner C t u
  end.

(** A closure of [f] that holds [c] is the function [t]. It may take only the first few of its arguments. *)
Definition check_function (C : scope) (t : term) (f : symbol) (c : content) : bool :=
  match t with
  | Fun xs body =>
      given F <- PM.find f (codes U);
      given (ys, self) <- signature F;
      given C' <- bind_all (inside (sources C) (PM.empty _) (wrapping C)) (firstn (length ys) xs) ys;
      negb (length ys == 0) &&
      check_body (match self with Some y => holding C' (PM.add y c (targets C')) | None => C' end)
        (lambda (skipn (length ys) xs) body) (code F)
  | _ => false
  end.

Definition check_group (C : scope) (group : list (var * term)) (body : term)
    (known : symbol -> knowledge) (ms : list group_member) (u : term) : bool :=
  given C' <- bind_known C (map fst group) (map (fun m => (member_name m, known (member_code m))) ms);
  all2 (fun b m => check_function C' (snd b) (member_code m) (Build_content (Some (fst b)) (member_slots m))) group ms &&
  inner C' body u.

(** The target names the operands [ts] of an application, in ascending order, and then applies them.
    It has named [ys] so far, the last first. *)
Fixpoint check_named (C : scope) (ts : list term) (u : term) (ys : list var) : bool :=
  match ts, u with
  | [], _ => given us <- application C (length ys) u []; all2 is_variable (rev' ys) us
  | t :: rest, Let (Some y) a b =>
      match ys with last :: _ => (last <? y)%positive | [] => true end &&
      inner C t a && check_named (holding C (PM.add y (Build_content None []) (targets C))) rest b (y :: ys)
  | _, _ => false
  end.

Definition check_application (C : scope) (ts : list term) (u : term) : bool :=
  match application C (length ts) u [] with
  | Some us => all2 (inner C) ts us
  | None => check_named C ts u []
  end.

Definition check_operator (C : scope) (o o' : operator) : bool :=
  match o, o' with
  | Jump l, Jump l' => same_label C l l'
  | SetGlobal g, _ => o == o' && owned g && negb (PM.mem g (data U))
  | (Const _ | Prim _ _ | Raise | Block _ _ | Call _), _ => o == o'
  | _, _ => false
  end.

(** The global that a step of an initialisation sets, and to what. *)
Definition setting_of (t : term) : option (symbol * term) :=
  match t with Op (SetGlobal g) [value] _ => Some (g, value) | _ => None end.

Definition check_pair (C : scope) (a b u : term) : bool :=
  match u with Let None a' b' => inner C a a' && inner C b b' | _ => false end.

(** A global that the source computes may be static in the target, or have no cell. *)
Definition check_sequence (C : scope) (a b u : term) : bool :=
  match setting_of a with
  | Some (g, value) =>
      if PM.mem g (data U) then inner C value (Op (Global g) [] []) && inner C b u
      else check_pair C (if owned g && negb (readable g) then value else a) b u
  | None => check_pair C a b u
  end.

Definition step (C : scope) (t u : term) : bool :=
  match t with
  | Var x => check_variable C x u
  | Op (Global g) [] _ => check_global g u
  | Op Apply ts _ => check_application C ts u
  | Op o ts _ => match unfolded u with Op o' us _ => check_operator C o o' && all2 (inner C) ts us | _ => false end
  | Fun _ _ =>
      match unfolded u with
      | Op (Closure f) us _ => given xs <- all_some (origin C) us; check_function C t f (Build_content None xs)
      | _ => false
      end
  | Let None a b => check_sequence C a b u
  | Let (Some x) a b =>
      match u with
      | Let (Some y) a' b' => given C' <- bind_one C x y (knowledge_of a'); inner C a a' && inner C' b b'
      | _ => false
      end
  | LetRec group body =>
      match u with
      | LetClosures cs _ body' =>
          given ms <- allocated C (map fst group) cs; check_group C group body ClosureOf ms body'
      | _ => given (ms, body') <- hoisted (map fst group) u; check_group C group body (fun f => Constant (Code f)) ms body'
      end
  | LetClosures _ _ _ => false
  | Case s d arms default =>
      match u with
      | Case s' d' arms' default' =>
          d == d' && inner C s s' && all2 (fun a b => fst a == fst b && inner C (snd a) (snd b)) arms arms' &&
          match default, default' with Some a, Some b => inner C a b | None, None => true | _, _ => false end
      | _ => false
      end
  | Join l xs a b =>
      match u with
      | Join l' ys a' b' => given C' <- bind_all C xs ys; inner (with_label C l l') a a' && inner C' b b'
      | _ => false
      end
  | Loop l xs ts body =>
      match u with
      | Loop l' ys us body' => given C' <- bind_all (with_label C l l') xs ys; all2 (inner C) ts us && inner C' body body'
      | _ => false
      end
  | Try a x b =>
      match u with
      | Try a' y b' => given C' <- bind_one C x y Anything; inner C a a' && inner C' b b'
      | _ => false
      end
  end.

End Step.

(** [2 ^ k] steps, and then [last]. Neither term is smaller at each step, so the walk's depth has a bound. *)
Fixpoint steps (k : nat) (last : scope -> term -> term -> bool) (C : scope) (t u : term) : bool :=
  match k with O => step last C t u | S k' => steps k' (steps k' last) C t u end.

Definition check_term := steps 32 (fun _ _ _ => false).

(** The static function [t] of the source is the closure of [f]. *)
Definition check_code (wrapper : bool) (t : term) (f : symbol) : bool :=
  check_function check_term (outermost wrapper) t f (Build_content None []).

Definition check_static (g : symbol) (t : term) : bool :=
  match t with
  | Fun _ _ =>
      given worker <- PM.find g (entries U);
      check_code false t worker &&
      (negb (readable g) ||
       match name_of (Op (Global g) [] []) with Some (Code f) => (f =? worker)%positive || check_code true t f | _ => false end)
  | Op (Block _ true) _ _ => true
  | _ => false
  end.

Definition check_procedure (f : symbol) (F : function) : bool :=
  given F' <- PM.find f (codes U);
  parameters F == [] && parameters F' == [] && check_term (outermost false) (code F) (code F').

End Unit.

(** * Units *)

(** Immutable static data, with no [Fun] in it. *)
Fixpoint is_data (t : term) : bool :=
  match t with
  | Op (Const _ | Global _ | Block _ false | Closure _) ts _ => forallb is_data ts
  | _ => false
  end.

Definition literal_of (t : term) := match t with Op (Const c) [] _ => Some c | _ => None end.

(** The mutable blocks among static data. They may hold only literals. *)
Fixpoint boxes (defs : list (symbol * term)) : option (list (symbol * (Z * list literal))) :=
  match defs with
  | [] => Some []
  | (g, Op (Block tag true) ts _) :: rest => some cs <- all_some literal_of ts; option_map (cons (g, (tag, cs))) (boxes rest)
  | _ :: rest => boxes rest
  end.

Fixpoint cells_set (t : term) (found : PM.t unit) : PM.t unit :=
  match t with
  | Let None a b => cells_set b (match setting_of a with Some (g, _) => PM.add g tt found | None => found end)
  | _ => found
  end.

(** A guess at the function in which a chain of at most [n] wrappers from [f] ends. *)
Fixpoint worker_of (functions : PM.t function) (n : nat) (f : symbol) : symbol :=
  match n, option_map code (PM.find f functions) with
  | S n', Some (Op (Closure next) _ _) => worker_of functions n' next
  | _, Some (Op (Call worker) _ _) => worker
  | _, _ => f
  end.

Definition entry_of (functions : PM.t function) (d : symbol * term) : list (symbol * symbol) :=
  match d, PM.find (fst d) functions with
  | (g, Fun xs _), Some F => [(g, if length (parameters F) == length xs then g else worker_of functions (length xs) g)]
  | _, _ => []
  end.

Definition data_of (d : symbol * term) := (fst d, if is_data (snd d) then snd d else Op (Global (fst d)) [] []).

Definition tables_of (m m' : module) : tables :=
  let functions' := table (functions m') in
  {| unit_name := module_name m';
     data := table (map data_of (statics m'));
     filled := fold_left (fun found f => cells_set (code (snd f)) found) (functions m') (PM.empty unit);
     codes := functions';
     entries := table (flat_map (entry_of functions') (statics m)) |}.

Definition check_heading (m m' : module) : bool :=
  let exported := set_of (exports m') in
  module_name m == module_name m' && well_named m && well_named m' &&
  forallb (fun g => PM.mem g exported) (exports m) &&
  (given _ <- image_of m'; given bs <- boxes (statics m); boxes (statics m') == Some bs).

Definition with_keys {A} (defs : list (symbol * A)) := map (fun d => (fst d, d)) defs.

Definition check : checker := fun m m' =>
  let U := tables_of m m' in
  (if check_heading m m' then Accepted else Rejected (module_name m)) >>>
  judge_each (fun d => check_static U (fst d) (snd d)) (with_keys (statics m)) >>>
  judge_each (fun d => check_procedure U (fst d) (snd d)) (with_keys (functions m)).
