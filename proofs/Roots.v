(** The checker of roots, from Mon to Fminor.

    Fminor must be the Mon term ([Alike]), and no collection may lose a variable that is
    used later. Going backwards, [needs] finds the variables that must be usable before a
    term. Before a point that may collect those are its roots, which must hold all that is
    needed after it. A root too many is harmless, and is accepted. *)

From Coq Require Export MSetPositive.
From Mlc Require Export Checker.
From Mlc Require Alike.

Module PS := PositiveSet.

Definition set_from (xs : list var) : PS.t := fold_right PS.add PS.empty xs.
Definition without (xs : list var) (s : PS.t) : PS.t := fold_right PS.remove s xs.

(** What is needed where each jump lands, and by the handlers around, which need it throughout. *)
Record context := { labels : list (label * PS.t); handlers : PS.t }.

Definition with_label (l : label) (s : PS.t) (c : context) := Build_context ((l, s) :: labels c) (handlers c).

Definition at_jump (c : context) (l : label) : PS.t :=
  match find (fun b => (l =? fst b)%Z) (labels c) with Some b => snd b | None => PS.empty end.

Notation "'do' x <- a ; b" := (match a with Some x => b | None => None end) (at level 200, x name, a at level 100, b at level 200).

(** The value of an operand has no name, and so no root. None of its neighbours may collect. *)
Definition quiet (t : term) : bool :=
  match t with Var _ => true | Op o _ _ => negb (allocates_inline o || calls o) | _ => false end.

(** The steps of [l] are taken in order. *)
Definition backwards {A} (step : A -> PS.t -> option PS.t) (after : PS.t) :=
  fix backwards (l : list A) : option PS.t :=
    match l with [] => Some after | a :: rest => do s <- backwards rest; step a s end.

(** One of the steps of [l] is taken. *)
Definition either {A} (step : A -> option PS.t) (others : option PS.t) :=
  fix either (l : list A) : option PS.t :=
    match l with [] => others | a :: rest => do s <- step a; do s' <- either rest; Some (PS.union s s') end.

Definition collects (verify : bool) (c : context) (roots : list var) (after : PS.t) : option PS.t :=
  let s := set_from roots in
  if negb verify || PS.subset after s && PS.subset (handlers c) s then Some s else None.

(** Unless [verify] is set it tests nothing. That gives a guess for the start of a loop: a path
    that goes round again needs nothing new. *)
Fixpoint needs (verify : bool) (c : context) (t : term) (after : PS.t) {struct t} : option PS.t :=
  let operand t s := if quiet t then needs verify c t s else None in
  match t with
  | Var x => Some (match kind_of x with Value => PS.add x after | _ => after end)
  | Op o ts roots =>
      let after := match o with Raise => PS.empty | Jump l => at_jump c l | _ => after end in
      do s <- if calls o then collects verify c roots after else Some after;
      do s <- backwards operand s ts;
      if allocates_inline o then collects verify c roots s else Some s
  | Let x bound body =>
      do s <- needs verify c body after;
      needs verify c bound (match x with Some x => PS.remove x s | None => s end)
  | LetClosures cs roots body =>
      let slot t s := match member (map fst cs) t with Some _ => Some s | None => operand t s end in
      do s <- needs verify c body after;
      do s <- backwards (fun closure s => backwards slot s (snd (snd closure))) (without (map fst cs) s) cs;
      collects verify c roots s
  | Case subject _ arms default =>
      let others := match default with Some t => needs verify c t after | None => Some PS.empty end in
      do s <- either (fun arm => needs verify c (snd arm) after) others arms;
      needs verify c subject s
  | Join l xs body handler =>
      do s <- needs verify c handler after;
      needs verify (with_label l (without xs s) c) body after
  | Loop l xs initial body =>
      do guess <- needs false (with_label l PS.empty c) body after;
      let head := without xs guess in
      do s <- if verify then needs true (with_label l head c) body after else Some guess;
      if PS.subset (without xs s) head then backwards operand head initial else None
  | Try body x handler =>
      do caught <- needs verify c handler after;
      let inside := PS.union (PS.remove x caught) (handlers c) in
      do s <- needs verify (Build_context (labels c) inside) body after;
      Some (PS.union s inside)
  | Fun _ _ | LetRec _ _ => None
  end.

Definition outermost := Build_context [] PS.empty.

Definition rooted (f : function) : bool :=
  match needs true outermost (code f) PS.empty with
  | Some s => PS.is_empty (without (parameters f) s)
  | None => false
  end.

Definition check : checker := fun m m' => Alike.check m m' >>> judge_each rooted (functions m').
