(** The check that a module keeps the discipline of kinds: whatever flows into a variable,
    a parameter or a result with a kind is seen, node by node, to hold that kind.

    A function that can be reached through a closure, or by name from another module, takes
    values only. No function is nested. *)

From Mlc Require Export Checker.

Definition within_kind (have want : kind) : bool := want == Value || have == want.

Definition takes_values (f : function) : bool := forallb (fun x => kind_of x == Value) (parameters f).

(** The kinds of the parameters of the labels in scope. *)
Definition labels := list (label * list kind).

Fixpoint kinds_at (l : label) (scope : labels) : option (list kind) :=
  match scope with
  | [] => None
  | (l', ks) :: rest => if (l =? l')%Z then Some ks else kinds_at l rest
  end.

Section Module.

(** The module's own functions. *)
Variable own : PM.t function.

Definition closes (f : symbol) : bool :=
  match PM.find f own with Some g => takes_values g | None => false end.

(** The kinds in which [o] takes its [n] operands, if it may give its result in the kind [k]. *)
Definition signature (scope : labels) (o : operator) (n : nat) (k : kind) : option (list kind) :=
  let values_if (b : bool) := if b then Some (repeat Value n) else None in
  match o with
  | Const c => values_if (holds k (literal_value c))
  | SetGlobal _ => values_if (within_kind Immediate k)
  | Prim p immediate => values_if (within_kind (result_kind p immediate) k)
  | Raise => values_if true
  | Jump l => kinds_at l scope
  | Call f =>
      match PM.find f own with
      | Some g => if within_kind (returns g) k then Some (map kind_of (parameters g)) else None
      | None => if k == Value then Some [] else None
      end
  | Closure f => values_if (k == Value && closes f)
  | _ => values_if (k == Value)
  end.

Fixpoint has (scope : labels) (t : term) (k : kind) {struct t} : bool :=
  match t with
  | Var x => within_kind (kind_of x) k
  | Op o ts _ => match signature scope o (length ts) k with Some ks => all2 (has scope) ts ks | None => false end
  | Fun _ _ | LetRec _ _ => false
  | Let x a b => has scope a (match x with Some x => kind_of x | None => Value end) && has scope b k
  | LetClosures cs _ body =>
      forallb (fun c => kind_of (fst c) == Value && closes (fst (snd c)) &&
                        forallb (fun slot => has scope slot Value) (snd (snd c))) cs && has scope body k
  | Case subject _ arms default =>
      has scope subject Value && forallb (fun arm => has scope (snd arm) k) arms &&
      match default with Some t => has scope t k | None => true end
  | Join l xs body handler => has ((l, map kind_of xs) :: scope) body k && has scope handler k
  | Loop l xs initial body => all2 (has scope) initial (map kind_of xs) && has ((l, map kind_of xs) :: scope) body k
  | Try body x handler => kind_of x == Value && has scope body k && has scope handler k
  end.

End Module.

Definition check (m : module) : verdict :=
  let own := table (functions m) in
  judge_each (fun t => has own [] t Value) (statics m) >>>
  judge_each (fun f => has own [] (code f) (returns f)) (functions m).
