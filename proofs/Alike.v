(** The checker of the passes that keep the shape of a term: number, uncurry, and a half of roots.

    Two terms are alike if they are the same but for these:
    - a constructor on the left may be its number on the right;
    - the arms of a [Case] may stand in another order;
    - nested functions on the left may be one function on the right;
    - the roots. *)

From Mlc Require Export Checker.

Definition numbered (o : operator) (operands : list term) : operator :=
  match o with
  | Construct t n mutable =>
      match key_of_constructor t n, operands with
      | KInt i, [] => Const (LInt i)
      | KTag tag, _ :: _ => Block tag mutable
      | _, _ => o
      end
  | _ => o
  end.

Definition key_code (k : key) : positive :=
  let code n := match n with Z0 => 1 | Zpos p => p~0 | Zneg p => p~1 end%positive in
  match k with KInt n => (code n)~0 | KTag n => (code n)~1 end%positive.

Definition arm_code (d : domain) (arm : pattern * term) := key_code (key_of_pattern d (fst arm)).
Definition arm_table (d : domain) (arms : list (pattern * term)) := table (map (fun arm => (arm_code d arm, snd arm)) arms).

(** What is left of [ys] after [xs]. *)
Fixpoint after (xs ys : list var) : option (list var) :=
  match xs, ys with
  | [], _ => Some ys
  | x :: xs', y :: ys' => if x == y then after xs' ys' else None
  | _, [] => None
  end.

Fixpoint alike (t u : term) {struct t} : bool :=
  match t, u with
  | Var x, Var y => x == y
  | Op o ts _, Op o' us _ => (numbered o ts == o' || o == o') && all2 alike ts us
  | Fun ((_ :: _) as xs) body, Fun ys body' =>
      match after xs ys with Some rest => alike body (lambda rest body') | None => false end
  | Let x a b, Let y a' b' => x == y && alike a a' && alike b b'
  | LetRec group body, LetRec group' body' =>
      all2 (fun f g => fst f == fst g && alike (snd f) (snd g)) group group' && alike body body'
  | LetClosures cs _ body, LetClosures cs' _ body' =>
      all2 (fun c c' => fst c == fst c' && fst (snd c) == fst (snd c') && all2 alike (snd (snd c)) (snd (snd c'))) cs cs' &&
      alike body body'
  | Case s d arms default, Case s' d' arms' default' =>
      let left := arm_table d arms in
      let right := arm_table d' arms' in
      alike s s' && ranges d == ranges d' &&
      forallb (fun arm => match PM.find (arm_code d arm) right with Some u => alike (snd arm) u | None => false end) arms &&
      forallb (fun arm => PM.mem (arm_code d' arm) left) arms' &&
      match default, default' with
      | Some a, Some b => alike a b
      | None, None => true
      | _, _ => false
      end
  | Join l xs a b, Join l' ys a' b' => l == l' && xs == ys && alike a a' && alike b b'
  | Loop l xs ts body, Loop l' ys us body' => l == l' && xs == ys && all2 alike ts us && alike body body'
  | Try a x b, Try a' y b' => x == y && alike a a' && alike b b'
  | _, _ => false
  end.

Definition alike_function (f g : function) : bool :=
  parameters f == parameters g && has_closure f == has_closure g && returns f == returns g && alike (code f) (code g).

Definition check : checker := fun m m' =>
  (if module_name m == module_name m' && exports m == exports m' then Accepted else Rejected (module_name m)) >>>
  judge_pairs alike (statics m) (statics m') >>>
  judge_pairs alike_function (functions m) (functions m').
