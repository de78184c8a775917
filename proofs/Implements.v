(** What it means for a Cminor process to do what a program does. *)

From Mlc Require Export Cminor.

(** As [behaves], for runs that may lack memory. *)
Definition exhibits (runs : nat -> option outcome) (b : behaviour) : Prop :=
  match b with
  | Terminates e h => exists fuel, runs fuel = Some (Ends e h)
  | Diverges => forall fuel, runs fuel = Some Unfinished
  end.

Definition has_memory (runs : nat -> option outcome) : Prop := forall fuel, runs fuel <> None.

(** In each world in which [before] does not go wrong, nor does [after], and whatever it does, [before] does.
    Unless it runs out of memory, it also does whatever [before] does. *)
Definition implements (before : world -> nat -> outcome) (after : world -> nat -> option outcome) : Prop :=
  forall w, safe (before w) ->
  (forall fuel, after w fuel <> Some GoesWrong) /\
  forall b, (exhibits (after w) b -> behaves (before w) b) /\ (has_memory (after w) -> behaves (before w) b -> exhibits (after w) b).
