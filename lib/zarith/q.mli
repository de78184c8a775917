(** Fractions, with the interface of Zarith 1.12.

    There are also three values that are not real: [inf], [minus_inf] and [undef]. They
    take part in arithmetic as the infinities and the nan of floats do. *)

(** In lowest terms, with a denominator that is not negative. So [=] and [Hashtbl.hash]
    work on fractions, but the polymorphic order is not that of their values. *)
type t = { num : Z.t; den : Z.t }

(** [make num den] takes any two integers. *)
val make : Z.t -> Z.t -> t

val num : t -> Z.t
val den : t -> Z.t
val zero : t
val one : t
val minus_one : t

(** 1/0, -1/0 and 0/0. *)
val inf : t

val minus_inf : t
val undef : t

(** [NZERO] is any real but zero. *)
type kind = ZERO | INF | MINF | UNDEF | NZERO

val classify : t -> kind
val is_real : t -> bool

(** {1 Conversions} *)

val of_bigint : Z.t -> t
val of_int : int -> t
val of_int32 : int32 -> t
val of_int64 : int64 -> t
val of_nativeint : nativeint -> t
val of_ints : int -> int -> t

(** It is exact. *)
val of_float : float -> t

(** These round towards zero. They raise [Division_by_zero] for what is not real, and [Z.Overflow] for what does not fit. *)
val to_bigint : t -> Z.t

val to_int : t -> int
val to_int32 : t -> int32
val to_int64 : t -> int64
val to_nativeint : t -> nativeint

(** The nearest float, and of two the even one. *)
val to_float : t -> float

(** {1 Text} *)

(** Reads such as [3], [-3/4], [1.5e-3], [0x1.8p4], [inf] and [undef]. *)
val of_string : string -> t

val to_string : t -> string
val print : t -> unit

(** Printers for [%a]. *)
val output : out_channel -> t -> unit

val sprint : unit -> t -> string
val bprint : Buffer.t -> t -> unit
val pp_print : Format.formatter -> t -> unit

(** {1 Order} *)

(** It is 0 for [undef]. *)
val sign : t -> int

(** For these three, [undef] lies below all else. *)
val compare : t -> t -> int

val min : t -> t -> t
val max : t -> t -> t

(** These are false if either side is [undef]. *)
val equal : t -> t -> bool

val lt : t -> t -> bool
val leq : t -> t -> bool
val gt : t -> t -> bool
val geq : t -> t -> bool

(** {1 Arithmetic} *)

val neg : t -> t
val abs : t -> t
val inv : t -> t
val add : t -> t -> t
val sub : t -> t -> t
val mul : t -> t -> t
val div : t -> t -> t

(** By 2 to a power that is not negative. *)
val mul_2exp : t -> int -> t

val div_2exp : t -> int -> t

(** {1 Operators} *)

(** [of_int], [of_bigint], [of_ints] and [make]. *)
val ( ~$ ) : int -> t

val ( ~$$ ) : Z.t -> t
val ( // ) : int -> int -> t
val ( /// ) : Z.t -> Z.t -> t
val ( ~- ) : t -> t
val ( ~+ ) : t -> t
val ( + ) : t -> t -> t
val ( - ) : t -> t -> t
val ( * ) : t -> t -> t
val ( / ) : t -> t -> t
val ( lsl ) : t -> int -> t
val ( asr ) : t -> int -> t
val ( = ) : t -> t -> bool
val ( <> ) : t -> t -> bool
val ( < ) : t -> t -> bool
val ( <= ) : t -> t -> bool
val ( > ) : t -> t -> bool
val ( >= ) : t -> t -> bool
