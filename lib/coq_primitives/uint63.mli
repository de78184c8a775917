(** Coq's primitive integers: 63 bits on every target, and arithmetic modulo 2^63.
    They are unsigned, but for the operations that say "signed". *)

type t

val uint_size : int
val zero : t
val one : t

(** 2^31 - 1. *)
val maxuint31 : t

(** {1 Conversions} *)

(** A negative [n] stands for 2^63 + [n]. A literal argument may have 63 bits on any target. *)
val of_int : int -> t

(** Drops the top bit. *)
val of_int64 : int64 -> t

val to_int64 : t -> int64

(** The bits from 31 up, and the 31 below. Raises [Failure] if a part needs more bits than an [int] has. *)
val to_int2 : t -> int * int

(** The lesser of a number and an [int] that is not negative. *)
val to_int_min : t -> int -> int

(** Truncates a float from 0 to below 2^63. *)
val of_float : float -> t

val to_float : t -> float
val to_string : t -> string

(** It is the same on every target. *)
val hash : t -> int

(** {1 Bits} *)

val l_and : t -> t -> t
val l_or : t -> t -> t
val l_xor : t -> t -> t

(** Each of the three shifts gives 0 for a count of 63 or more. *)
val l_sl : t -> t -> t

val l_sr : t -> t -> t

(** Signed. *)
val a_sr : t -> t -> t

(** [addmuldiv n high low] is the upper 63 bits of the pair, once it is shifted left by [n] <= 63. *)
val addmuldiv : t -> t -> t -> t

(** How many zeros lie above the highest one, and below the lowest. *)
val head0 : t -> t

val tail0 : t -> t

(** {1 Arithmetic} *)

val add : t -> t -> t
val sub : t -> t -> t
val mul : t -> t -> t

(** Dividing by 0 gives the quotient 0, and leaves the dividend. *)
val div : t -> t -> t

val rem : t -> t -> t
val diveucl : t -> t -> t * t

(** Signed, and rounded towards zero. *)
val divs : t -> t -> t

val rems : t -> t -> t

(** The whole product, high part first. *)
val mulc : t -> t -> t * t

(** [div21 high low d] divides a pair, and gives the quotient and the remainder. Both are 0 unless [high < d]. *)
val div21 : t -> t -> t -> t * t

(** [C1] marks a result that has wrapped around. *)
type 'a carry = C0 of 'a | C1 of 'a

val addc : t -> t -> t carry
val subc : t -> t -> t carry

(** These add, or take away, one more. *)
val addcarryc : t -> t -> t carry

val subcarryc : t -> t -> t carry

(** {1 Order} *)

val equal : t -> t -> bool
val lt : t -> t -> bool
val le : t -> t -> bool
val compare : t -> t -> int

(** Signed. *)
val lts : t -> t -> bool

val les : t -> t -> bool
val compares : t -> t -> int
