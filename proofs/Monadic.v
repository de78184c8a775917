(** The checker of the pass monadic, from Fml to Mon.

    It follows the source in the order of evaluation, and walks down the target's [Let]s as it
    goes. What the source has computed and the target has not yet named is [pending]: an
    expression over the target's variables. Only a variable, a literal, a global or a slot may
    stay pending while the target does something else. A box is the identity, and an access
    to an array of unknown kind may test the array's tag. Kinds are left to [Kinds.check]. *)

From Mlc Require Export Checker.
From Mlc Require Kinds.

Notation "'given' x := a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200).

(** A variable or a literal. *)
Definition simple (a : term) : bool := match a with Var _ | Op (Const _) [] _ => true | _ => false end.

Definition same_simple (a b : term) : bool :=
  match a, b with
  | Var x, Var y => x == y
  | Op (Const c) [] _, Op (Const d) [] _ => c == d
  | _, _ => false
  end.

(** Once it has a value, it keeps it. *)
Definition waits (a : term) : bool :=
  match a with Op (Global _) [] _ | Op (Captured _) [Var _] _ => true | _ => simple a end.

Definition is_box (o : operator) : bool := match o with Prim p _ => p == Pbox | _ => false end.

(** For each variable, of the source or of the target, the simple term of the target that has its value. *)
Definition names := PM.t term.

Fixpoint simple_of (n : names) (u : term) : option term :=
  match u with
  | Var y => PM.find y n
  | Op o [inner] _ => if is_box o then simple_of n inner else None
  | _ => if simple u then Some u else None
  end.

(** The target binds no variable twice. *)
Definition introduce (y : var) (a : term) (n : names) : option names :=
  if PM.mem y n then None else Some (PM.add y a n).

Fixpoint introduce_all (xs ys : list var) (source n : names) : option (names * names) :=
  match xs, ys with
  | [], [] => Some (source, n)
  | x :: xs, y :: ys => given n := introduce y (Var y) n in introduce_all xs ys (PM.add x (Var y) source) n
  | _, _ => None
  end.

(** * Arrays of unknown kind *)

Definition accesses (p : prim) : bool := existsb (equal p) [Parray_get; Parray_set; Parray_unsafe_get; Parray_unsafe_set].

Definition applied (p : prim) (immediate : Z) (operands : list term) := Op (Prim p immediate) operands [].

Definition not_flat (array : term) : term :=
  applied Pnot 0 [applied Peq 0 [applied Ptag 0 [array]; Op (Const (LInt 254)) [] []]].

(** The test and the two arms by which an access is spelled out. *)
Definition spelled (a : term) : option (term * term * term) :=
  match a with
  | Op (Prim p 0) ((array :: _) as operands) _ =>
      if accesses p && forallb waits operands
      then Some (not_flat array, applied p 1 operands, applied p 3 operands) else None
  | _ => None
  end.

(** * Expressions *)

(** The target's term [u] computes the pending expression [a]. *)
Fixpoint fits (n : names) (u a : term) {struct u} : bool :=
  match u with
  | Var y => match PM.find y n with Some b => same_simple a b | None => false end
  | Op o us _ =>
      if is_box o then match us with [inner] => fits n inner a | _ => false end
      else match a with Op o' operands _ => o' == o && all2 (fits n) us operands | _ => false end
  | Let (Some y) bound body =>
      match simple_of n bound with
      | Some b => match introduce y b n with Some n => fits n body a | None => false end
      | None => fits n bound a && match introduce y (Var y) n with Some n => fits n body (Var y) | None => false end
      end
  | Case subject d [(p1, u1); (p0, u0)] None =>
      match spelled a with
      | Some (test, yes, no) =>
          d == Ranges (Some 2%Z) 0 && p1 == Key (KInt 1) && p0 == Key (KInt 0) &&
          fits n subject test && fits n u1 yes && fits n u0 no
      | None => false
      end
  | _ => false
  end.

(** A source term that binds nothing, as an expression. *)
Fixpoint substitute (source : names) (t : term) : option term :=
  match t with
  | Var x => PM.find x source
  | Op o ts _ => given operands := all_some (substitute source) ts in Some (Op o operands [])
  | _ => None
  end.

(** * Walking down the target *)

Record place := { named : names; rest : term }.

(** Passes the [Let]s that only give another name to a variable or a literal. *)
Fixpoint skip (n : names) (u : term) : place :=
  match u with
  | Let (Some y) bound body =>
      match (given b := simple_of n bound in introduce y b n) with
      | Some n => skip n body
      | None => Build_place n u
      end
  | _ => Build_place n u
  end.

Definition advance (p : place) : place := skip (named p) (rest p).

(** What the target evaluates next. *)
Definition head (p : place) : term := match rest p with Let _ bound _ => bound | u => u end.

(** An expression, or else whatever is the target's [head]. *)
Inductive pending := Expression (a : term) | Head.

Definition settle (r : place * pending) : option place :=
  match r with
  | (p, Head) => Some p
  | (p, Expression a) => let p := advance p in if fits (named p) (head p) a then Some p else None
  end.

Definition name (r : place * pending) : option (place * term) :=
  given p := settle r in
  match rest p with
  | Let (Some y) _ body => given n := introduce y (Var y) (named p) in Some (Build_place n body, Var y)
  | _ => None
  end.

Definition drop (r : place * pending) : option place :=
  given p := settle r in match rest p with Let None _ body => Some (Build_place (named p) body) | _ => None end.

(** The target has nothing left to do, but maybe to box the result. *)
Definition finish (r : place * pending) : bool :=
  match option_map rest (settle r) with
  | Some (Let _ _ _) => match name r with Some (p, y) => fits (named p) (rest p) y | None => false end
  | Some _ => true
  | None => false
  end.

(** What a variable of the source is bound to. *)
Definition bound_to (r : place * pending) : option (place * term) :=
  match r with (p, Expression a) => if simple a then Some (p, a) else name r | _ => name r end.

(** An operand is named if the target's next [Let] computes it, and else stays pending. *)
Definition operand (r : place * pending) : option (place * term) :=
  match r with
  | (p, Expression a) => if waits a then Some (p, a) else match name r with None => Some (p, a) | found => found end
  | (_, Head) => name r
  end.

Section Parts.

Variables (follow : names -> term -> place -> option (place * pending)) (source : names).

Fixpoint operands (ts : list term) (p : place) : option (place * list term) :=
  match ts with
  | [] => Some (p, [])
  | t :: others =>
      given r := follow source t p in
      given (p, a) := operand r in
      given (p, more) := if waits a then operands others p else option_map (pair p) (all_some (substitute source) others) in
      Some (p, a :: more)
  end.

End Parts.

(** A new array of unknown kind is made as one of pointers, and then flattened. *)
Definition operation (o : operator) (operands : list term) (p : place) : option (place * pending) :=
  if o == Prim Pmake_array 0
  then given (p, y) := name (p, Expression (applied Pmake_array 1 operands)) in Some (p, Expression (applied Parray_flatten 0 [y]))
  else Some (p, Expression (Op o operands [])).

Definition same_slot (source n : names) (xs ys : list var) (t u : term) : bool :=
  member xs t == member ys u &&
  match member xs t, substitute source t with Some _, _ => true | None, Some a => fits n u a | None, None => false end.

Fixpoint follow (source : names) (t : term) (p : place) {struct t} : option (place * pending) :=
  let whole source n t u := match follow source t (Build_place n u) with Some r => finish r | None => false end in
  let under p xs ys t u :=
    match introduce_all xs ys source (named p) with Some (source, n) => whole source n t u | None => false end in
  let head_if p (b : bool) := if b then Some (p, Head) else None in
  match t with
  | Var x => given a := PM.find x source in Some (p, Expression a)
  | Op o ts _ => given (p, operands) := operands follow source ts p in operation o operands p
  | Let None a b => given r := follow source a p in given p := drop r in follow source b p
  | Let (Some x) a b => given r := follow source a p in given (p, y) := bound_to r in follow (PM.add x y source) b p
  | LetClosures cs _ body =>
      let p := advance p in
      match rest p with
      | LetClosures ds _ body' =>
          let xs := map fst cs in let ys := map fst ds in
          if all2 (fun c d => fst (snd c) == fst (snd d) && all2 (same_slot source (named p) xs ys) (snd (snd c)) (snd (snd d))) cs ds
          then given (source, n) := introduce_all xs ys source (named p) in follow source body (Build_place n body')
          else None
      | _ => None
      end
  | Case subject d arms default =>
      given r := follow source subject p in
      given (p, a) := operand r in
      let p := advance p in
      match head p with
      | Case subject' d' arms' default' =>
          head_if p (fits (named p) subject' a && d == d' &&
                     all2 (fun arm arm' => fst arm == fst arm' && under p [] [] (snd arm) (snd arm')) arms arms' &&
                     match default, default' with
                     | Some t, Some u => under p [] [] t u
                     | None, None => true
                     | _, _ => false
                     end)
      | _ => None
      end
  | Join l xs body handler =>
      let p := advance p in
      match head p with
      | Join l' ys body' handler' => head_if p (l == l' && under p [] [] body body' && under p xs ys handler handler')
      | _ => None
      end
  | Loop l xs initial body =>
      given (p, operands) := operands follow source initial p in
      let p := advance p in
      match head p with
      | Loop l' ys initial' body' => head_if p (l == l' && all2 (fits (named p)) initial' operands && under p xs ys body body')
      | _ => None
      end
  | Try body x handler =>
      let p := advance p in
      match head p with
      | Try body' y handler' => head_if p (under p [] [] body body' && under p [x] [y] handler handler')
      | _ => None
      end
  | Fun _ _ | LetRec _ _ => None
  end.

(** [u], with the new variables [ys], is the translation of [t], with [xs]. *)
Definition under (source n : names) (xs ys : list var) (t u : term) : bool :=
  match introduce_all xs ys source n with
  | Some (source, n) => match follow source t (Build_place n u) with Some r => finish r | None => false end
  | None => false
  end.

Definition same_function (f g : function) : bool :=
  has_closure f == has_closure g && under (PM.empty term) (PM.empty term) (parameters f) (parameters g) (code f) (code g).

Fixpoint same_datum (t u : term) : bool :=
  match t, u with Op o ts r, Op o' us r' => o == o' && all2 same_datum ts us && r == r' | _, _ => false end.

Definition check : checker := fun m m' =>
  (if module_name m == module_name m' && exports m == exports m' then Accepted else Rejected (module_name m)) >>>
  judge_pairs same_datum (statics m) (statics m') >>>
  judge_pairs same_function (functions m) (functions m') >>>
  Kinds.check m >>> Kinds.check m'.
