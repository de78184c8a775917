(* Finds determinants of Hilbert matrices over the rationals; stresses binary numbers, gcd and lists of lists. *)
Require Import Extraction ExtrOcamlBasic QArith List.
Import ListNotations.

Definition hilbert (n : nat) : list (list Q) :=
  map (fun i => map (fun j => 1 # Pos.of_succ_nat (i + j)) (seq 0 n)) (seq 0 n).

Definition eliminate (pivot : Q) (top row : list Q) : list Q :=
  match row with
  | [] => []
  | x :: rest => let k := Qred (x / pivot) in map (fun '(a, b) => Qred (a - k * b)) (combine rest top)
  end.

Fixpoint determinant (fuel : nat) (m : list (list Q)) : Q :=
  match fuel, m with
  | S f, (pivot :: top) :: rows => Qred (pivot * determinant f (map (eliminate pivot top) rows))
  | _, _ => 1
  end.

Definition results : list Z := map (fun n => Z.modulo (Zpos (Qden (determinant n (hilbert n)))) 1000003) (seq 1 16).

Extraction "gauss_x.ml" results.
