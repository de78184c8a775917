(** What it is for a term of Fml to be the closure conversion of a term of nML.

    [converts L r e t u] says that [u], in the target's environment [e], does what [t] does when the
    variables of [t] have the values [r]. These are the target's values: [r] has one for each
    variable of the source, whether the target keeps it in a variable, in a slot, in static
    data or nowhere. So nothing here speaks of the source's values, or of the checker's tables.
    [ConvertedProof.v] shows that the relation is a simulation, and [ClosureProof.v] that the checker implies it. *)

From Mlc Require Export Simulation.

Fixpoint assign (xs : list var) (vs : list value) (e : env) : env :=
  match xs, vs with x :: xs', v :: vs' => assign xs' vs' (PM.add x v e) | _, _ => e end.

Lemma define_assign xs : forall vs e s,
  define Plain xs vs e s = if length xs =? length vs then Done (assign xs vs e) s else Wrong.
Proof. induction xs as [|x xs IH]; intros [|v vs] e s; try reflexivity. apply IH. Qed.

Lemma define_then {A} xs vs e (k : env -> M A) s :
  bind (define Plain xs vs e) k s = if length xs =? length vs then k (assign xs vs e) s else Wrong.
Proof. unfold bind, handle. rewrite define_assign. now destruct Nat.eqb. Qed.

Definition has (r : env) (x : var) (v : value) : Prop := PM.find x r = Some v.
Definition grows (r r' : env) : Prop := forall x v, has r x v -> has r' x v.

(** Which label of the target a label of the source has become. *)
Definition labels := label -> label -> Prop.
Definition no_labels : labels := fun _ _ => False.
Definition and_label (L : labels) (l l' : label) : labels := fun a b => a = l /\ b = l' \/ a <> l /\ b <> l' /\ L a b.

(** A call through a wrapper takes one more unit of fuel. *)
Definition delayed (late : bool) (k : nat -> M value) (n : nat) : M value :=
  if late then match n with O => timeout | S m => k m end else k n.

(** The target, and what became of the source's globals. *)
Record conversion := {
  target_prims : primitives;
  target_world : world;
  target : linked;
  live : symbol -> Prop;               (* The target has this global. *)
  entry : symbol -> symbol -> Prop     (* This static function has that code. *)
}.

Section Relation.

Variable T : conversion.

Definition ask_target := call (target_prims T) (target_world T) Plain (target T).
Definition run_target (n : nat) := eval (target_prims T) (target_world T) Plain (target T) n (ask_target n).

(** [u] gives [v], and does nothing else. *)
Definition pure (e : env) (u : term) (v : value) : Prop := forall n s, run_target n e u s = Done v s.
Definition may_give (e : env) (u : term) (v : value) : Prop := exists n s s', run_target n e u s = Done v s'.
Definition same_run (e : env) (u : term) (e' : env) (u' : term) : Prop := forall n s, run_target n e u s = run_target n e' u' s.

Inductive operators (L : labels) : operator -> operator -> Prop :=
  | data_kept o : on_data o = true -> operators L o o
  | apply_kept : operators L Apply Apply
  | call_kept f : operators L (Call f) (Call f)
  | global_kept g : live T g -> operators L (Global g) (Global g)
  | cell_kept g : PM.find g (constants (target T)) = None -> operators L (SetGlobal g) (SetGlobal g)
  | jump_kept l l' : L l l' -> operators L (Jump l) (Jump l').

Inductive converts : labels -> env -> env -> term -> term -> Prop :=
  | by_equation L r e t u e' u' : same_run e u e' u' -> converts L r e' t u' -> converts L r e t u
  | variable_read L r e x u v : has r x v -> pure e u v -> converts L r e (Var x) u
  | entry_read L r e g roots u f : entry T g f -> pure e u (closure f []) -> converts L r e (Op (Global g) [] roots) u
  | function_made L r e t u v : implements r t v -> pure e u v -> converts L r e t u
  | operation L r e o ts roots o' us roots' :
      operators L o o' -> all_convert L r e ts us -> converts L r e (Op o ts roots) (Op o' us roots')
  | staged_application L r e ts roots u : staged L r e ts u [] -> converts L r e (Op Apply ts roots) u
  | sequence L r e a b a' b' :
      converts L r e a a' -> converts L r e b b' -> converts L r e (Let None a b) (Let None a' b')
  | cell_made_static L r e g a roots b u v :
      PM.find g (constants (target T)) = Some v -> converts L r e a (Op (Global g) [] []) -> converts L r e b u ->
      converts L r e (Let None (Op (SetGlobal g) [a] roots) b) u
  | cell_dropped L r e g a roots b a' b' :
      ~ live T g -> converts L r e a a' -> converts L r e b b' ->
      converts L r e (Let None (Op (SetGlobal g) [a] roots) b) (Let None a' b')
  | binding L r e x a b y a' b' :
      converts L r e a a' -> (forall v, may_give e a' v -> converts L (PM.add x v r) (PM.add y v e) b b') ->
      converts L r e (Let (Some x) a b) (Let (Some y) a' b')
  | recursion L r r' e group body u :
      grows r r' -> (forall x f, In (x, f) group -> exists v, has r' x v /\ implements r' f v) ->
      converts L r' e body u -> converts L r e (LetRec group body) u
  | case L r e s d arms default s' arms' default' :
      converts L r e s s' ->
      (forall k, select d k default' arms' = None -> select d k default arms = None) ->
      (forall k a b, select d k default arms = Some a -> select d k default' arms' = Some b -> converts L r e a b) ->
      converts L r e (Case s d arms default) (Case s' d arms' default')
  | join L r e l xs a b l' ys a' b' :
      length ys = length xs -> converts (and_label L l l') r e a a' ->
      (forall vs, length xs = length vs -> converts L (assign xs vs r) (assign ys vs e) b b') ->
      converts L r e (Join l xs a b) (Join l' ys a' b')
  | looping L r e l xs ts body l' ys us body' :
      length ys = length xs -> all_convert L r e ts us ->
      (forall vs, length xs = length vs -> converts (and_label L l l') (assign xs vs r) (assign ys vs e) body body') ->
      converts L r e (Loop l xs ts body) (Loop l' ys us body')
  | trying L r e a x b a' y b' :
      converts L r e a a' -> (forall v, converts L (PM.add x v r) (PM.add y v e) b b') ->
      converts L r e (Try a x b) (Try a' y b')

with all_convert : labels -> env -> env -> list term -> list term -> Prop :=
  | no_operand L r e : all_convert L r e [] []
  | one_operand L r e t ts u us : converts L r e t u -> all_convert L r e ts us -> all_convert L r e (t :: ts) (u :: us)

(** The target names the operands [ts], after others that gave [vs], and then applies the first to the rest. *)
with staged : labels -> env -> env -> list term -> term -> list value -> Prop :=
  | all_named L r e u vs :
      (forall n s, run_target n e u s = operate (target_prims T) (target_world T) (target T) (ask_target n) Apply vs s) ->
      staged L r e [] u vs
  | one_named L r e t ts y a b vs :
      converts L r e t a -> (forall v, staged L r (PM.add y v e) ts b (vs ++ [v])) ->
      staged L r e (t :: ts) (Let (Some y) a b) vs

(** The target's value [f] is the source's function, given one argument at a time. *)
with implements : env -> term -> value -> Prop :=
  | takes r x xs body f :
      is_function f -> (forall a, continues (PM.add x a r) (lambda xs body) (Feed f a)) -> implements r (Fun (x :: xs) body) f

(** The target answers a request as the source evaluates [t]. *)
with continues : env -> term -> request -> Prop :=
  | waits r t q f : (forall n s, ask_target (S n) q s = Done f s) -> implements r t f -> continues r t q
  | enters r t q late e u :
      (forall n s, ask_target (S n) q s = delayed late (fun m => sealed (run_target m e u)) n s) ->
      converts no_labels r e t u -> continues r t q.

Scheme converts_induction := Minimality for converts Sort Prop
  with all_convert_induction := Minimality for all_convert Sort Prop
  with staged_induction := Minimality for staged Sort Prop.

End Relation.
