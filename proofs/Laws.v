(** What the proof of monadic needs of the primitives. [LawsProof.v] shows it of the real ones. *)

From Mlc Require Export Monadic.

(** [n] does what [m] does, wherever that does not go wrong. *)
Definition refines {A} (m n : M A) : Prop := forall s, m s = Wrong \/ m s = n s.

Definition compute (prims : primitives) (w : world) (p : prim) (immediate : Z) (vs : list value) : M value :=
  v <- perform w (prims p immediate (length vs)) (registers xH vs) ;; demand (holds (result_kind p immediate) v) ;; ret v.

Record laws (prims : primitives) : Prop := {
  (** A box is the identity. *)
  box_law : forall w n v s, compute prims w Pbox n [v] s = Done v s;
  (** The tag of an array tells whether it is flat, and so how its elements are reached. *)
  access_law : forall w p array others s, accesses p = true ->
    compute prims w p 0 (array :: others) s = Wrong \/ exists flat : bool,
    (tag <- compute prims w Ptag 0 [array] ;; test <- compute prims w Peq 0 [tag; VInt 254] ;; compute prims w Pnot 0 [test]) s
      = Done (VInt (if flat then 0 else 1)) s /\
    compute prims w p 0 (array :: others) s = compute prims w p (if flat then 3 else 1) (array :: others) s;
  (** A new array of unknown kind is one of pointers, flattened. *)
  make_law : forall w vs,
    refines (compute prims w Pmake_array 0 vs)
            (array <- compute prims w Pmake_array 1 vs ;; compute prims w Parray_flatten 0 [array])
}.
