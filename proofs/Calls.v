(** What a call of several arguments means in εML and εML#. This is part of their semantics.

    OCaml evaluates all the arguments of [f a b] before it applies [f]. Those two IRs have
    only applications of one argument, so the front end writes the call as [(f a) b], and
    first names each argument after [a] that is not inert. [gather] reads such a nest as the
    one call that it stands for. Any other [(f a) b] applies [f] before it evaluates [b].

    In a well-typed program no one can tell when an inert argument is evaluated. Without
    types one can: [b] may load a field of an int, after an [f a] that never returns. So this
    is a definition and no theorem, and it is trusted with the front end. *)

From Mlc Require Import Semantics.

Definition nonzero (t : term) : bool :=
  match t with
  | Op (Const (LInt n | LNumber _ n)) _ _ => negb (n =? 0)%Z
  | Op (Construct ty n _) [] _ => negb (key_eqb (key_of_constructor ty n) (KInt 0))
  | _ => false
  end.

Definition inert_primitive (p : prim) (operands : list term) : bool :=
  match p, operands with
  | (Pdiv | Pmod | Pboxed_div | Pboxed_mod), [_; divisor] => nonzero divisor
  | _, _ => let f := facts_of p in negb (reads f || writes f || raises f) && (inline f || negb (allocates f))
  end.

(** [t] has no effect, depends on none, and ends. It jumps only to [joins], or within itself. *)
Fixpoint inert (joins : list label) (t : term) : bool :=
  match t with
  | Var _ | Fun _ _ => true
  | Op o ts _ =>
      match o with
      | Const _ | Global _ | Block _ _ | Construct _ _ _ => true
      | Prim p _ => inert_primitive p ts
      | Jump l => existsb (Z.eqb l) joins
      | _ => false
      end && forallb (inert joins) ts
  | Let _ a b => inert joins a && inert joins b
  | LetRec _ body => inert joins body
  | Case subject _ arms default =>
      inert joins subject && forallb (fun arm => inert joins (snd arm)) arms &&
      match default with Some t => inert joins t | None => true end
  | Join l _ body handler => inert (l :: joins) body && inert joins handler
  | LetClosures _ _ _ | Loop _ _ _ _ | Try _ _ _ => false
  end.

Fixpoint gather (t : term) : term :=
  match t with
  | Var _ | LetClosures _ _ _ => t
  | Op o ts roots =>
      match o, ts, map gather ts with
      | Apply, [_; b], [Op Apply call _; b'] as ts' => Op Apply (if inert [] b then call ++ [b'] else ts') roots
      | _, _, ts' => Op o ts' roots
      end
  | Fun xs body => Fun xs (gather body)
  | Let x a b => Let x (gather a) (gather b)
  | LetRec group body => LetRec (map (fun f => (fst f, gather (snd f))) group) (gather body)
  | Case subject d arms default =>
      Case (gather subject) d (map (fun arm => (fst arm, gather (snd arm))) arms) (option_map gather default)
  | Join l xs body handler => Join l xs (gather body) (gather handler)
  | Loop l xs initial body => Loop l xs (map gather initial) (gather body)
  | Try body x handler => Try (gather body) x (gather handler)
  end.

Definition gather_module (m : module) : module :=
  let gather_function f := Build_function (parameters f) (has_closure f) (returns f) (gather (code f)) in
  {| module_name := module_name m;
     exports := exports m;
     statics := map (fun d => (fst d, gather (snd d))) (statics m);
     functions := map (fun d => (fst d, gather_function (snd d))) (functions m) |}.
