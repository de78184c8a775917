(* Digests of what each primitive gives on edge values and seeded random ones. *)

From Coq Require Import List String Uint63 Sint63 Floats PArray.
Import ListNotations.
Local Open Scope string_scope.
Local Open Scope list_scope.
Local Open Scope uint63_scope.

Definition scramble (x : int) : int :=
  let y := (x lxor (x >> 31)) * 6364136223846793005 + 1442695040888963407 in y lxor (y >> 29).

Definition digest (numbers : list int) : int := fold_left (fun h x => scramble (h + x)) numbers 0.

Definition edges : list int :=
  [0; 1; 2; 31; 32; 62; 63; 64; 2101; 1073741823; 1073741824; 2147483647; 2147483648; 4294967295; 4294967296;
   9007199254740993; 4611686018427387903; 4611686018427387904; 4611686020574871551; 9223372034707292160;
   9223372036854775806; 9223372036854775807].

(* A number of any length, a small count, or one that is just below 2^63. *)
Definition draw (state : int) : int :=
  let x := scramble (state + 1) in
  let short := x >> ((state >> 8) land 63) in
  if (state land 3) =? 0 then x else if (state land 3) =? 1 then short else if (state land 7) =? 2 then x land 127 else 0 - short.

Definition float_edges : list float :=
  [0; -0; 1; -1; 0.5; 0.75; -0.5; 0x1.fffffffffffffp-1; 3; nan; infinity; neg_infinity; 0x1p-1074; -0x1p-1074;
   0x1p-1022; 0x0.fffffffffffffp-1022; 0x1.fffffffffffffp1023; -0x1.fffffffffffffp1023]%float.

Definition float_of (x : int) : float :=
  let y := scramble x in
  let exponent := if (y land 1) =? 0 then 2030 + ((y >> 8) land 15) else 950 + Uint63.mod (y >> 8) 2200 in
  let size := ldshiftexp (of_uint63 x) exponent in
  if (y land 2) =? 0 then size else (- size)%float.

Definition of_bool (b : bool) : int := if b then 1 else 0.
Definition of_pair (p : int * int) : int := digest [fst p; snd p].
Definition of_carry (c : carry int) : int := match c with C0 x => of_pair (0, x) | C1 x => of_pair (1, x) end.
Definition of_order (c : comparison) : int := match c with Lt => 0 | Eq => 1 | Gt => 2 end.

Definition of_class (x : float) : int :=
  match classify x with
  | PNormal => 0 | NNormal => 1 | PSubn => 2 | NSubn => 3 | PZero => 4 | NZero => 5 | PInf => 6 | NInf => 7 | NaN => 8
  end.

Definition of_float (x : float) : int :=
  let (fraction, exponent) := frshiftexp x in digest [of_class x; normfr_mantissa fraction; exponent].

Definition float_order (x y : float) : int :=
  match PrimFloat.compare x y with FLt => 0 | FEq => 1 | FGt => 2 | FNotComparable => 3 end.

Section Trials.
  Variables (seed : int) (doublings : nat).

  (* Digests 2^doublings random trials. *)
  Fixpoint random (n : nat) (state : int) (f : int -> int -> int -> int) : int :=
    match n with
    | O => let next := scramble state in f (draw state) (draw next) (draw (scramble next))
    | S n => of_pair (random n (scramble (state + 1)) f, random n (scramble (state + 2)) f)
    end.

  Definition all {A} (values : list A) (f : A -> int) : int := digest (map f values).

  Definition ternary (f : int -> int -> int -> int) : int :=
    of_pair (all edges (fun a => all edges (fun b => all edges (f a b))), random doublings seed f).

  Definition binary (f : int -> int -> int) : int :=
    of_pair (all edges (fun a => all edges (f a)), random doublings seed (fun a b _ => f a b)).

  Definition on_floats (f : float -> float -> int) : int :=
    of_pair (all float_edges (fun x => all float_edges (f x)), random doublings seed (fun a b _ => f (float_of a) (float_of b))).

  (* Sets cells of old and new versions, in bounds and out, and then reads them all. *)
  Definition versions {A} (element : int -> A) (show : A -> int) (a b c : int) : int :=
    let first := make (a land 7) (element c) in
    let second := first.[b land 7 <- element a] in
    let third := second.[c land 3 <- element b] in
    let branch := second.[a >> 1 <- element (a + b)].[1 <- element 5] in
    let apart := (copy third).[0 <- element 9] in
    all [third; first; branch; apart; second; third] (fun t =>
      digest [length t; show (default t); all [0; 1; 2; 3; 6; 7; b; 4294967296] (fun i => show t.[i])]).

  Definition results : list (string * int) :=
    [("lsl", binary Uint63.lsl); ("lsr", binary Uint63.lsr); ("asr", binary Sint63.asr);
     ("land", binary Uint63.land); ("lor", binary Uint63.lor); ("lxor", binary Uint63.lxor);
     ("add", binary Uint63.add); ("sub", binary Uint63.sub); ("mul", binary Uint63.mul);
     ("div", binary Uint63.div); ("mod", binary Uint63.mod); ("divs", binary Sint63.div); ("rems", binary Sint63.rem);
     ("mulc", binary (fun a b => of_pair (mulc a b))); ("diveucl", binary (fun a b => of_pair (diveucl a b)));
     ("diveucl_21", ternary (fun a b c => of_pair (diveucl_21 a b c)));
     ("diveucl_21 at its limit", ternary (fun a b c => of_pair (diveucl_21 (c - 1 - (a land 3)) b c)));
     (* Beyond a count of 63, vm_compute in Coq 8.16 departs from the kernel and from addmuldiv_spec. *)
     ("addmuldiv", ternary (fun n => addmuldiv (n land 63)));
     ("order", binary (fun a b => all [Uint63.eqb; Uint63.ltb; Uint63.leb; Sint63.ltb; Sint63.leb] (fun f => of_bool (f a b))));
     ("compare", binary (fun a b => all [Uint63.compare; Sint63.compare] (fun f => of_order (f a b))));
     ("carries", binary (fun a b => all [Uint63.addc; addcarryc; Uint63.subc; subcarryc] (fun f => of_carry (f a b))));
     ("head0 and tail0", binary (fun a b => digest [head0 a; tail0 a; tail0 (a << (b land 63))]));
     ("of_uint63", binary (fun a _ => of_float (of_uint63 a)));
     ("float arithmetic", on_floats (fun x y => all [PrimFloat.add; PrimFloat.sub; PrimFloat.mul; PrimFloat.div] (fun f => of_float (f x y))));
     ("float functions", on_floats (fun x _ => all [PrimFloat.opp; PrimFloat.abs; PrimFloat.sqrt; next_up; next_down] (fun f => of_float (f x))));
     ("float order", on_floats (fun x y => all [PrimFloat.eqb; PrimFloat.ltb; PrimFloat.leb; Leibniz.eqb] (fun f => of_bool (f x y))));
     ("float compare", on_floats float_order);
     ("normfr_mantissa", on_floats (fun x _ => normfr_mantissa x));
     ("frshiftexp", on_floats (fun x _ => of_float (fst (frshiftexp x))));
     ("ldshiftexp", binary (fun a b => of_float (ldshiftexp (float_of a) (b land 4095))));
     ("ldshiftexp at its edges", all float_edges (fun x => all (3 :: 4199 :: edges) (fun e => of_float (ldshiftexp x e))));
     ("arrays of ints", random doublings seed (versions (fun x => x) (fun x => x)));
     ("arrays of floats", random doublings seed (versions float_of of_float));
     ("the longest array", let t := make 5000000 0.5%float in digest [length t; of_float t.[max_length - 1]])].
End Trials.
