(** The Categorical Abstract Machine, as far as Mini-ML needs it. It has the
    rules of compiler/internal/cam: a term, code and a stack, on which code that
    would only return is not saved.

    Pairs lie in a heap, so that [Rplac] can change one in place and tie the cycle
    of a recursive environment. Boutin had no such cycles in Coq, and changed the
    machine to do without them. *)

From Coq Require Import List ZArith FMapPositive.
From Mlc.cam Require Import MiniML.
Import ListNotations.

Inductive instruction :=
| Fst (times : nat) | Snd | Quote (n : Z) | Push | Swap | Cons | Pop | Rplac
| Cur (body : list instruction) | Call | Return
| Branch (yes no : list instruction)
| Operate1 (o : operator) | Operate2 (o : operator)
| Load (x : name) | Define (x : name).

Definition code := list instruction.

Record definition := { defined : name; is_early : bool; code_of : code }.

Inductive term := Imm (n : Z) | Address (a : nat) | Clos (body : code) (env : term).

Inductive entry := Saved (t : term) | Next (c : code).

(** The cells in use are those below [size]. *)
Record heap := { size : nat; cell : nat -> term * term }.

Definition write (h : heap) (a : nat) (contents : term * term) (new_size : nat) : heap :=
  {| size := new_size; cell := fun b => if b =? a then contents else cell h b |}.

Definition parts (h : heap) (t : term) : option (term * term) :=
  match t with
  | Address a => if a <? size h then Some (cell h a) else None
  | _ => None
  end.

Fixpoint firsts (h : heap) (times : nat) (t : term) : option term :=
  match times with
  | 0 => Some t
  | S less => match parts h t with Some (a, _) => firsts h less a | None => None end
  end.

Inductive state := State (globals : PositiveMap.t term) (h : heap) (t : term) (c : code) (s : list entry).

Definition save (next : code) (s : list entry) : list entry :=
  match next with [Return] => s | _ => Next next :: s end.

Section Semantics.
  Variable operate : operator -> list Z -> option Z.

  (** There is no step once the code has run out, or if the machine is stuck. *)
  Definition step (now : state) : option state :=
    let (globals, h, t, c, s) := now in
    match c with
    | [] => None
    | i :: next =>
        let give := option_map (fun t => State globals h t next s) in
        match i, t, s with
        | Fst times, _, _ => give (firsts h times t)
        | Snd, _, _ => give (option_map snd (parts h t))
        | Quote n, _, _ => give (Some (Imm n))
        | Cur body, _, _ => give (Some (Clos body t))
        | Load x, _, _ => give (PositiveMap.find x globals)
        | Operate1 o, Imm n, _ => give (option_map Imm (operate o [n]))
        | Operate2 o, _, _ =>
            match parts h t with
            | Some (Imm m, Imm n) => give (option_map Imm (operate o [m; n]))
            | _ => None
            end
        | Push, _, _ => Some (State globals h t next (Saved t :: s))
        | Swap, _, Saved u :: s => Some (State globals h u next (Saved t :: s))
        | Pop, _, Saved u :: s => Some (State globals h u next s)
        | Cons, _, Saved u :: s =>
            Some (State globals (write h (size h) (u, t) (S (size h))) (Address (size h)) next s)
        | Rplac, Address a, Saved u :: s =>
            match parts h t with
            | Some (first, _) => Some (State globals (write h a (first, u) (size h)) t next s)
            | None => None
            end
        | Call, _, _ =>
            match parts h t with
            | Some (Clos body env, argument) =>
                Some (State globals (write h (size h) (env, argument) (S (size h)))
                            (Address (size h)) body (save next s))
            | _ => None
            end
        | Return, _, Next c :: s => Some (State globals h t c s)
        | Branch yes _, Imm 1, Saved env :: s => Some (State globals h env yes (save next s))
        | Branch _ no, Imm 0, Saved env :: s => Some (State globals h env no (save next s))
        | Define x, _, _ => Some (State (PositiveMap.add x t globals) h (Imm 0) next s)
        | _, _, _ => None
        end
    end.

  (** The state after exactly so many steps, if the machine can take them. *)
  Fixpoint after (steps : nat) (now : state) : option state :=
    match steps with
    | 0 => Some now
    | S less => match step now with Some next => after less next | None => None end
    end.

  Definition link (defs : list definition) : code :=
    flat_map (fun d => code_of d ++ [Define (defined d)]) (in_order is_early defs).

  Definition start (defs : list definition) : state :=
    State (PositiveMap.empty term) {| size := 0; cell := fun _ => (Imm 0, Imm 0) |} (Imm 0) (link defs) [].

  Definition halts (defs : list definition) (globals : PositiveMap.t term) (h : heap) : Prop :=
    exists steps t, after steps (start defs) = Some (State globals h t [] []).

  Definition runs_for_ever (defs : list definition) : Prop :=
    forall steps, after steps (start defs) <> None.
End Semantics.
