(** Coq's primitive floats: IEEE doubles, with all nans taken for one. *)

type t = float

val of_float : float -> t
val to_float : t -> float
val of_string : string -> t

(** Enough digits to read the float back. The special values are [nan], [infinity] and [neg_infinity]. *)
val to_string : t -> string

val to_hex_string : t -> string

(** Rounds to the nearest. *)
val of_uint63 : Uint63.t -> t

(** {1 Classes} *)

type float_class = PNormal | NNormal | PSubn | NSubn | PZero | NZero | PInf | NInf | NaN

val classify : t -> float_class
val is_nan : t -> bool
val is_infinity : t -> bool
val is_neg_infinity : t -> bool

(** Whether the sign bit is set. *)
val sign : t -> bool

(** {1 Arithmetic} *)

val opp : t -> t
val abs : t -> t
val add : t -> t -> t
val sub : t -> t -> t
val mul : t -> t -> t
val div : t -> t -> t
val sqrt : t -> t
val next_up : t -> t
val next_down : t -> t

(** {1 Mantissa and exponent} *)

(** What is added to an exponent, so that it is never negative. *)
val eshift : int

(** A fraction whose size is from 0.5 to below 1, and the shifted exponent. A zero, an
    infinity or a nan comes back as it is, with 0. *)
val frshiftexp : t -> t * Uint63.t

val ldshiftexp : t -> Uint63.t -> t

(** The 53 bits of such a fraction, and 0 for any other float. *)
val normfr_mantissa : t -> Uint63.t

(** {1 Order} *)

type float_comparison = FEq | FLt | FGt | FNotComparable

(** These four are IEEE's. *)
val compare : t -> t -> float_comparison

val eq : t -> t -> bool
val lt : t -> t -> bool
val le : t -> t -> bool

(** Whether the two are the same float: a nan is, and the two zeros are not. *)
val equal : t -> t -> bool

val hash : t -> int

(** The order of [Stdlib.compare]. *)
val total_compare : t -> t -> int
