(** The checker of cps, for both variants.

    It walks the source as the pass does, with a continuation that is either a variable of the
    target or has yet to be found there. In the second case it is a function that judges the
    target's next term. Plotkin's variant shows itself by its redexes.

    The target's variables must be named by their depth, as the reader names them. So a binder
    hides nothing, and what is known of a variable stays true further in. *)

From Coq Require Import String.
From Mlc Require Export Checker.
Import List.

(** * The terms that the pass adds *)

Definition depth := positive.
Definition level (d : depth) : var := variable Value d.
Definition bound (d : depth) (y : var) : bool := match y with xO p => (p <? d)%positive | _ => false end.

Definition op o ts := Op o ts [].
Definition zero := op (Const (LInt 0)) [].

Definition handlers_name : symbol := Eval compute in symbol_of (bytes_of "#Program.#handlers").
Definition driver_name : symbol := Eval compute in symbol_of (bytes_of "#Program.#run").
Definition worker_suffix : symbol := Eval compute in symbol_of (bytes_of "@cps").

Definition handlers_block := op (Block 0 true) [zero].
Definition get_handlers := op (Prim Pmutable_field 0) [op (Global handlers_name) []].
Definition set_handlers (t : term) := op (Prim Pset_field 0) [op (Global handlers_name) []; t].

Section Driver.
Local Open Scope positive_scope.
Let v n := Var (level n).

(** Passes the exception, variable 5, to the first handler. Variable 2 holds the handlers outside the driver. *)
Definition dispatch : term :=
  Let (Some (level 6)) get_handlers
    (Case (op (Prim Pis_int 0) [v 6]) (Ranges (Some 2%Z) 0)
       [(Key (KInt 1), Let None (set_handlers (v 2)) (op Raise [v 5]));
        (Key (KInt 0), Let None (set_handlers (op (Prim Pfield 1) [v 6])) (op (Jump 1%Z) [op (Prim Pfield 0) [v 6]; v 5]))]
       None).

Definition last_continuation : term := Fun [level 3] (Let None (set_handlers (v 2)) (v 3)).
Definition driver_turn : term := Try (op Apply [v 3; v 4]) (level 5) dispatch.

(** Runs a function of a continuation, with no handlers. *)
Definition driver : term :=
  Fun [level 1]
    (Let (Some (level 2)) get_handlers
       (Let None (set_handlers zero) (Loop 1%Z [level 3; level 4] [v 1; last_continuation] driver_turn))).

End Driver.

(** The global whose worker [g] is, if any. *)
Fixpoint owner (g : symbol) : option symbol :=
  if (g =? worker_suffix)%positive then Some xH else
  match g with xO rest => option_map xO (owner rest) | xI rest => option_map xI (owner rest) | xH => None end.

(** The source may not use such a name. *)
Definition reserved (g : symbol) : bool :=
  match owner g with Some _ => true | None => g == handlers_name || g == driver_name end.

(** Equality, on the forms that those terms have. *)
Fixpoint same_term (t u : term) {struct t} : bool :=
  match t, u with
  | Var x, Var y => x == y
  | Op o ts [], Op o' us [] => o == o' && all2 same_term ts us
  | Fun xs a, Fun ys b => xs == ys && same_term a b
  | Let x a b, Let y a' b' => x == y && same_term a a' && same_term b b'
  | Case s d arms None, Case s' d' arms' None =>
      d == d' && same_term s s' && all2 (fun a b => fst a == fst b && same_term (snd a) (snd b)) arms arms'
  | Loop l xs ts a, Loop l' ys us b => l == l' && xs == ys && all2 same_term ts us && same_term a b
  | Try a x b, Try a' y b' => x == y && same_term a a' && same_term b b'
  | _, _ => false
  end.

(** * Scopes *)

(** A variable of the source is an atom of the target. A function may instead, or also, have
    a worker, which takes that many arguments at once and then a continuation. *)
Record binding := { as_value : option term; as_worker : option (term * nat) }.
Definition scope := PM.t binding.

Definition stands_for (x : var) (a : term) : scope -> scope := PM.add x (Build_binding (Some a) None).

Fixpoint rename (xs ys : list var) (names : scope) : scope :=
  match xs, ys with x :: xs', y :: ys' => rename xs' ys' (stands_for x (Var y) names) | _, _ => names end.

(** The depth inside the binders [ys]. *)
Fixpoint deeper (d : depth) (ys : list var) : option depth :=
  match ys with [] => Some d | y :: rest => if y == level d then deeper (Pos.succ d) rest else None end.

Definition under (d : depth) (ys : list var) (f : depth -> bool) : bool :=
  match deeper d ys with Some d' => f d' | None => false end.

(** A label has become a function. If a [Try] lies between, a variable holds the label's handlers. *)
Definition exit : Type := var * option var.

Record context := { names : scope; exits : list (label * exit) }.

Definition with_names (f : scope -> scope) (c : context) := Build_context (f (names c)) (exits c).
Definition with_exit (l : label) (f : var) (c : context) := Build_context (names c) ((l, (f, None)) :: exits c).

Definition inside_try (outer : var) (c : context) :=
  Build_context (names c)
    (map (fun '(l, (f, saved)) => (l, (f, Some (match saved with Some o => o | None => outer end)))) (exits c)).

Definition lookup {K A} `{Decidable K} (k : K) (l : list (K * A)) : option A :=
  option_map snd (find (fun b => k == fst b) l).

(** A variable or a literal, which may be read at any later time. *)
Definition name (names : scope) (t : term) : option term :=
  match t with
  | Var x => match PM.find x names with Some b => as_value b | None => None end
  | Op (Const c) [] _ => Some (op (Const c) [])
  | _ => None
  end.

(** * Continuations *)

Inductive continuation :=
  | Named (k : var)
  | Dropping (rest : depth -> term -> bool)
  | Binding (intermediate : bool) (rest : term -> depth -> term -> bool).   (* It takes the atom that holds the value. *)

(** [u] gives the atom [a] to [K]. *)
Definition resume (K : continuation) (a : term) (d : depth) (u : term) : bool :=
  match K with
  | Named k => same_term (op Apply [Var k; a]) u
  | Dropping rest => rest d u
  | Binding _ rest => rest a d u
  end.

(** [u] is [K] as a value. *)
Definition reify (K : continuation) (d : depth) (u : term) : bool :=
  let y := Var (level d) in
  match u with
  | Var k => bound d k && resume K y (Pos.succ d) (op Apply [u; y])
  | Fun [x] body => x == level d && resume K y (Pos.succ d) body
  | _ => false
  end.

(** [u] gives to [K] a term in direct style, of which [is] holds. *)
Definition pass (is : term -> bool) (K : continuation) (d : depth) (u : term) : bool :=
  match u, K with
  | Op Raise _ _, _ => is u
  | Op Apply [Var k'; a] _, Named k => k == k' && is a
  | Let None a b, Dropping rest => is a && rest d b
  | Let (Some y) a b, Binding _ rest => y == level d && is a && rest (Var y) (Pos.succ d) b
  | _, _ => false
  end.

(** [u] names [K], unless it has a name. *)
Definition share (K : continuation) (d : depth) (u : term) (use : var -> depth -> term -> bool) : bool :=
  match K, u with
  | Named k, _ => use k d u
  | _, Let (Some k) value rest => k == level d && reify K d value && use k (Pos.succ d) rest
  | _, _ => false
  end.

(** Applies a function value to the atoms [later], one at a time. *)
Fixpoint applying (later : list term) (K : continuation) : continuation :=
  match later with
  | [] => K
  | a :: more =>
      Binding false (fun f d u => match u with
                                  | Op Apply [f'; a'; k] _ => same_term f f' && same_term a a' && reify (applying more K) d k
                                  | _ => false
                                  end)
  end.

(** [u] gathers [count] more arguments, one at a time, and applies the first of [atoms] to the rest and to those. *)
Fixpoint wrapper (count : nat) (atoms : list term) (d : depth) (u : term) : bool :=
  match count, u with
  | S more, Fun [y; k] body =>
      under d [y; k] (fun d =>
        match more, body with
        | O, _ => same_term (op Apply (atoms ++ [Var y; Var k])) body
        | _, Op Apply [Var k'; inner] _ => k == k' && wrapper more (atoms ++ [Var y]) d inner
        | _, _ => false
        end)
  | _, _ => false
  end.

(** * Guesses, which need no proof *)

(** Whether the pass gives [t] a continuation. *)
Fixpoint serious (naive : bool) (inner : list label) (t : term) : bool :=
  match t with
  | Var _ | Fun _ _ | Op (Const _ | Global _) _ _ => false
  | Op (Block _ _) ts _ => existsb (serious naive inner) ts
  | Op Apply _ _ | LetClosures _ _ _ => true
  | Op o ts _ => naive || match o with Jump l => negb (existsb (Z.eqb l) inner) | _ => false end || existsb (serious naive inner) ts
  | Let _ a b | Try a _ b => naive || serious naive inner a || serious naive inner b
  | LetRec _ body => naive || serious naive inner body
  | Case s _ arms default =>
      naive || serious naive inner s || existsb (fun arm => serious naive inner (snd arm)) arms ||
      match default with Some t => serious naive inner t | None => false end
  | Join l _ a b => naive || serious naive (l :: inner) a || serious naive inner b
  | Loop l _ ts a => naive || existsb (serious naive inner) ts || serious naive (l :: inner) a
  end.

Definition arity (t : term) : nat := match t with Fun xs _ => length xs | _ => O end.

(** What each function of a group has become: the workers and unary functions come first, and then the wrappers. *)
Definition plan (d : depth) (group group' : list (var * term)) : list binding :=
  let wrappers := skipn (length group) group' in
  map (fun '(f, g) =>
         let worker := Var (fst g) in
         let count := arity (snd f) in
         if count <=? 1 then Build_binding (Some worker) None
         else Build_binding (option_map (fun v => Var (fst v)) (find (fun v => wrapper count [worker] d (snd v)) wrappers))
                (Some (worker, count)))
    (combine group group').

(** At least twice the depth of a term, with each parameter counted as a function. *)
Fixpoint weight (t : term) (n : nat) : nat :=
  S (S match t with
       | Op _ ts _ => fold_left (fun n t => weight t n) ts n
       | Fun xs body => weight body (2 * length xs + n)
       | Let _ a b | Join _ _ a b | Try a _ b => weight b (weight a n)
       | LetRec group body => weight body (fold_left (fun n f => weight (snd f) n) group n)
       | Case s _ arms default =>
           fold_left (fun n arm => weight (snd arm) n) arms (weight s match default with Some t => weight t n | None => n end)
       | Loop _ _ ts body => weight body (fold_left (fun n t => weight t n) ts n)
       | _ => n
       end).

(** * Terms *)

Definition direct_style := scope -> list label -> term -> depth -> term -> bool.
Definition passing_style := context -> term -> continuation -> depth -> term -> bool.

Definition declare_all (xs : list var) (bs : list binding) (names : scope) : scope :=
  fold_right (fun b => PM.add (fst b) (snd b)) names (combine xs bs).

Section Step.

(** The workers of the module's own globals; and the checker itself, with less fuel. *)
Variables (workers : PM.t (symbol * nat)) (direct : direct_style) (convert : passing_style).

(** [u] takes [count] of the arguments of [t], and a continuation. *)
Definition function (names : scope) (count : nat) (t : term) (d : depth) (u : term) : bool :=
  match t, u with
  | Fun xs body, Fun ys body' =>
      match skipn count ys with
      | [k] => (0 <? count) && (count <=? length xs) &&
               under d ys (fun d => convert (Build_context (rename (firstn count xs) (firstn count ys) names) [])
                                      (lambda (skipn count xs) body) (Named k) d body')
      | _ => false
      end
  | _, _ => false
  end.

(** The target's [group] has what [b] says of the function [t]. *)
Definition group_member (names : scope) (d : depth) (group : list (var * term)) (t : term) (b : binding) : bool :=
  let defined a test := match a with Var y => match lookup y group with Some u => test u | None => false end | _ => false end in
  match as_worker b, as_value b with
  | Some (w, count), value =>
      defined w (function names count t d) && match value with Some a => defined a (wrapper count [w] d) | None => true end
  | None, Some a => defined a (function names 1 t d)
  | None, None => false
  end.

(** Functions that are bound by a [LetRec] in the target. [otherwise] judges all other terms. *)
Definition functions_or (names : scope) (t : term) (d : depth) (u : term)
    (rest : scope -> term -> depth -> term -> bool) (otherwise : unit -> bool) : bool :=
  let judge (recursive : bool) group body group' body' :=
    under d (map fst group') (fun d =>
      let bs := plan d group group' in
      let names' := declare_all (map fst group) bs names in
      all2 (fun f => group_member (if recursive then names' else names) d group' (snd f)) group bs && rest names' body d body') in
  match t, u with
  | LetRec group body, LetRec group' body' => judge true group body group' body'
  | Let (Some x) (Fun _ _ as f) body, LetRec group' body' => judge false [(x, f)] body group' body'
  | _, _ => otherwise tt
  end.

Definition arms_alike (f : term -> term -> bool) arms default arms' default' : bool :=
  all2 (fun a b : pattern * term => fst a == fst b && f (snd a) (snd b)) arms arms' &&
  match default, default' with Some a, Some b => f a b | None, None => true | _, _ => false end.

Definition stays_direct (inner : list label) (o : operator) : bool :=
  match o with
  | Const _ | Prim _ _ | Raise | Block _ _ | Call _ => true
  | Global g | SetGlobal g => negb (reserved g)
  | Jump l => existsb (Z.eqb l) inner
  | _ => false
  end.

(** [u] runs a function of a continuation under the driver. *)
Definition driven (u : term) : option (var * term) :=
  match u with
  | Op Apply [Op (Global g) [] _; Fun [k] body] _ => if g == driver_name then Some (k, body) else None
  | _ => None
  end.

(** [u] gives the value of [t]. It may jump to the labels [inner]. *)
Definition direct_step : direct_style := fun names inner t d u =>
  let here := direct names inner in
  let inside xs ys inner t u := (length xs =? length ys) && under d ys (fun d => direct (rename xs ys names) inner t d u) in
  match driven u with
  | Some (k, body) => k == level d && convert (Build_context names []) t (Named k) (Pos.succ d) body
  | None =>
      functions_or names t d u (fun names => direct names inner) (fun _ =>
        match t, u with
        | Var _, _ => match name names t with Some a => same_term a u | None => false end
        | Op o ts _, Op o' us _ => o == o' && stays_direct inner o && all2 (fun t => here t d) ts us
        | Fun _ _, _ => function names 1 t d u
        | Let None a b, Let None a' b' => here a d a' && here b d b'
        | Let (Some x) a b, Let (Some y) a' b' => here a d a' && inside [x] [y] inner b b'
        | Case s dom arms default, Case s' dom' arms' default' =>
            dom == dom' && here s d s' && arms_alike (fun t => here t d) arms default arms' default'
        | Join l xs a b, Join l' ys a' b' => l == l' && direct names (l :: inner) a d a' && inside xs ys inner b b'
        | Loop l xs ts a, Loop l' ys us a' => l == l' && all2 (fun t => here t d) ts us && inside xs ys (l :: inner) a a'
        | Try a x b, Try a' y b' => here a d a' && inside [x] [y] inner b b'
        | _, _ => false
        end)
  end.

(** [us] are the [atoms], and then [ts] in direct style. *)
Fixpoint arguments (names : scope) (atoms ts : list term) (d : depth) (us : list term) : bool :=
  match atoms, us with
  | [], _ => all2 (fun t => direct names [] t d) ts us
  | a :: atoms', u :: us' => same_term a u && arguments names atoms' ts d us'
  | _, [] => false
  end.

(** What judges an operation, given atoms for its first operands, and its other operands. *)
Definition finisher := list term -> list term -> depth -> term -> bool.

Section Serious.

Variables (naive : bool) (c : context).

(** The operands up to the last serious one, or [all] of them, become atoms. If [eager], names get a continuation too. *)
Definition operands (all eager : bool) (finish : finisher) : finisher :=
  fix operands atoms ts {struct ts} := fun d u =>
    match ts with
    | t :: rest =>
        if all || existsb (serious naive []) ts then
          match (if eager then None else name (names c) t) with
          | Some a => operands (atoms ++ [a]) rest d u
          | None => convert c t (Binding true (fun a => operands (atoms ++ [a]) rest)) d u
          end
        else finish atoms ts d u
    | [] => finish atoms [] d u
    end.

(** A call of [head], if any, and the first [count] operands. The others are applied to its result. *)
Definition finish_call (head : list term) (count : nat) (K : continuation) : finisher := fun atoms ts d u =>
  let now := firstn count atoms in
  let later := skipn count atoms in
  match u with
  | Op Apply ((_ :: _) as us) _ =>
      (length now + length ts =? count) && ((length later =? 0) || (length ts =? 0)) &&
      arguments (names c) (head ++ now) ts d (removelast us) && reify (applying later K) d (last us zero)
  | _ => false
  end.

Definition known (f : term) : option (term * nat) :=
  match f with
  | Var x => match PM.find x (names c) with Some b => as_worker b | None => None end
  | Op (Global g) [] _ => option_map (fun w => (op (Global (fst w)) [], snd w)) (PM.find g workers)
  | _ => None
  end.

Definition application (f : term) (args : list term) (K : continuation) : depth -> term -> bool :=
  let go head count ts := operands (naive || (count <? length ts)) naive (finish_call head count K) [] ts in
  match known f with
  | Some (w, count) => if count <=? length args then go [w] count args else go [] 2 (f :: args)
  | None => go [] 2 (f :: args)
  end.

(** A label of no parameters is a function of one. *)
Definition finish_jump (x : exit) : finisher := fun atoms ts d u =>
  let call u := match u with
                | Op Apply us _ => arguments (names c) (Var (fst x) :: match atoms, ts with [], [] => [zero] | _, _ => atoms end) ts d us
                | _ => false
                end in
  match snd x, ts, u with
  | None, _, _ => call u
  | Some saved, [], Let None restore rest => same_term (set_handlers (Var saved)) restore && call rest
  | _, _, _ => false
  end.

Definition jump (x : exit) : list term -> depth -> term -> bool :=
  operands (match snd x with Some _ => true | None => false end) false (finish_jump x) [].

Definition label_function (c : context) (xs : list var) (t : term) (k : var) (d : depth) (u : term) : bool :=
  match u with
  | Fun ys body => (length ys =? Nat.max 1 (length xs)) && under d ys (fun d => convert (with_names (rename xs ys) c) t (Named k) d body)
  | _ => false
  end.

Definition leaving (outer k : var) : continuation :=
  Binding true (fun a d u => same_term (Let None (set_handlers (Var outer)) (op Apply [Var k; a])) u).

Definition handling (body : term) (x : var) (handler : term) (k : var) (d : depth) (u : term) : bool :=
  match u with
  | Let (Some outer) save (Let None (Op o [g; Op o' [h; tail] roots'] roots) body') =>
      outer == level d && same_term get_handlers save &&
      same_term (set_handlers (op (Block 0 false) [zero; Var outer])) (Op o [g; Op o' [zero; tail] roots'] roots) &&
      label_function c [x] handler k (Pos.succ d) h &&
      convert (inside_try outer c) body (leaving outer k) (Pos.succ d) body'
  | _ => false
  end.

Definition serious_step (t : term) (K : continuation) (d : depth) (u : term) : bool :=
  match t with
  | Let None a b => convert c a (Dropping (convert c b K)) d u
  | Let (Some x) a b => convert c a (Binding false (fun y => convert (with_names (stands_for x y) c) b K)) d u
  | Op Apply (f :: args) _ => application f args K d u
  | Op (Jump l) ts _ => match lookup l (exits c) with Some x => jump x ts d u | None => false end
  | Op o ts _ =>
      stays_direct [] o &&
      operands false false (fun atoms ts d =>
        pass (fun u => match u with Op o' us _ => o == o' && arguments (names c) atoms ts d us | _ => false end) K d) [] ts d u
  | Case s dom arms default =>
      operands false false (fun atoms ts d u => share K d u (fun k d u =>
        match u with
        | Case s' dom' arms' default' =>
            dom == dom' && arguments (names c) atoms ts d [s'] && arms_alike (fun t => convert c t (Named k) d) arms default arms' default'
        | _ => false
        end)) [] [s] d u
  | Join l xs body handler =>
      share K d u (fun k d u =>
        match u with
        | Let (Some f) code body' =>
            f == level d && label_function c xs handler k d code && convert (with_exit l f c) body (Named k) (Pos.succ d) body'
        | _ => false
        end)
  | Loop l xs ts body =>
      share K d u (fun k d u =>
        match u with
        | LetRec [(f, code)] start =>
            f == level d && label_function (with_exit l f c) xs body k (Pos.succ d) code && jump (f, None) ts (Pos.succ d) start
        | _ => false
        end)
  | Try body x handler => share K d u (handling body x handler)
  | _ => false
  end.

Definition any_step (t : term) (K : continuation) (d : depth) (u : term) : bool :=
  if serious naive [] t then
    functions_or (names c) t d u (fun names' body => convert (with_names (fun _ => names') c) body K) (fun _ => serious_step t K d u)
  else
    match K, name (names c) t with
    | Binding true rest, Some a => rest a d u
    | _, _ => pass (direct (names c) [] t d) K d u
    end.

End Serious.

(** One of Plotkin's: a function of a continuation, and that continuation. *)
Definition redex (u : term) : option (var * term * term) :=
  match u with Op Apply [Fun [k] body; value] _ => Some (k, body, value) | _ => None end.

(** [u] gives the value of [t] to [K]. *)
Definition convert_step : passing_style := fun c t K d u =>
  match redex u with
  | Some (k, body, value) => k == level d && reify K d value && any_step true c t (Named k) (Pos.succ d) body
  | None => any_step false c t K d u
  end.

End Step.

Fixpoint direct (workers : PM.t (symbol * nat)) (fuel : nat) names inner t d u : bool :=
  match fuel with O => false | S n => direct_step (direct workers n) (convert workers n) names inner t d u end
with convert (workers : PM.t (symbol * nat)) (fuel : nat) c t K d u : bool :=
  match fuel with O => false | S n => convert_step workers (direct workers n) (convert workers n) c t K d u end.

(** * Modules *)

Definition no_names : scope := PM.empty binding.

Definition workers_of (m m' : module) : PM.t (symbol * nat) :=
  let sources := table (statics m) in
  table (flat_map (fun s => match owner (fst s) with
                            | Some g => match PM.find g sources with Some t => [(g, (fst s, arity t))] | None => [] end
                            | None => []
                            end) (statics m')).

(** A static global of the target, given those of the source. *)
Definition static_ok (workers : PM.t (symbol * nat)) (sources : PM.t term) (g : symbol) (u : term) : bool :=
  let takes count t := function (convert workers (weight t O)) no_names count t xH u in
  match owner g with
  | Some f => match PM.find f sources with Some t => takes (arity t) t | None => false end
  | None =>
      if g == handlers_name then same_term handlers_block u
      else if g == driver_name then same_term driver u
      else match PM.find g sources, PM.find g workers with
           | Some t, Some (w, count) => wrapper count [op (Global w) []] xH u
           | Some t, None => takes 1 t
           | None, _ => false
           end
  end.

Definition procedure_ok (workers : PM.t (symbol * nat)) (f g : Syntax.function) : bool :=
  parameters f == [] && parameters g == [] && direct workers (weight (code f) O) no_names [] (code f) xH (code g).

Definition check : checker := fun m m' =>
  let workers := workers_of m m' in
  let sources := table (statics m) in
  let targets := table (statics m') in
  let named l := map (fun s : symbol * term => (fst s, s)) l in
  let supported := negb (existsb (fun f => fst f == main) (functions m)) || PM.mem handlers_name targets && PM.mem driver_name targets in
  (if module_name m == module_name m' && supported then Accepted else Rejected (module_name m)) >>>
  judge_each (fun s => (0 <? arity (snd s)) && negb (reserved (fst s)) && PM.mem (fst s) targets) (named (statics m)) >>>
  judge_each (fun s => static_ok workers sources (fst s) (snd s)) (named (statics m')) >>>
  judge_pairs (procedure_ok workers) (functions m) (functions m').
