(** Integers of any size, with the interface of Zarith 1.12.

    One that fits an [int] is held as one. The polymorphic comparisons order
    them by value, and [Hashtbl.hash] agrees with their equality. *)

type t

(** A result does not fit the type that was asked for. *)
exception Overflow

val version : string
val zero : t
val one : t
val minus_one : t

(** {1 Machine numbers} *)

val of_int : int -> t
val of_int32 : int32 -> t
val of_int64 : int64 -> t
val of_nativeint : nativeint -> t

(** Drops the fraction. An infinity or a nan raises [Overflow]. *)
val of_float : float -> t

val fits_int : t -> bool
val fits_int32 : t -> bool
val fits_int64 : t -> bool
val fits_nativeint : t -> bool

(** These four raise [Overflow] for what does not fit. *)
val to_int : t -> int

val to_int32 : t -> int32
val to_int64 : t -> int64
val to_nativeint : t -> nativeint

(** The nearest float, and of two the even one. *)
val to_float : t -> float

(** The float of a number that fits an [int64]. Unless it is said to be exact, its last bit is set first. *)
val round_to_float : t -> bool -> float

(** {1 Text} *)

(** Reads a sign, one of the prefixes [0x], [0o] and [0b], and digits, between which may
    stand underscores. Each part is optional. Anything else raises [Invalid_argument]. *)
val of_string : string -> t

val of_substring : string -> pos:int -> len:int -> t

(** In a base from 2 to 16, with no prefix. The base 0 reads as [of_string] does. *)
val of_string_base : int -> string -> t

val of_substring_base : int -> string -> pos:int -> len:int -> t
val to_string : t -> string

(** A format is [%], any of the flags [+], space, [-], [0] and [#], a width, and one of
    [d], [i], [u], [b], [o], [x] and [X]. A negative number has a minus sign in every base. *)
val format : string -> t -> string

val print : t -> unit

(** Printers for [%a]. *)
val output : out_channel -> t -> unit

val sprint : unit -> t -> string
val bprint : Buffer.t -> t -> unit
val pp_print : Format.formatter -> t -> unit

(** The bytes of the magnitude, the least first, filled up to whole words. *)
val to_bits : t -> string

val of_bits : string -> t

(** {1 Order} *)

(** -1, 0 or 1. *)
val compare : t -> t -> int

val sign : t -> int
val equal : t -> t -> bool
val lt : t -> t -> bool
val leq : t -> t -> bool
val gt : t -> t -> bool
val geq : t -> t -> bool
val min : t -> t -> t
val max : t -> t -> t
val hash : t -> int

(** {1 Arithmetic} *)

val succ : t -> t
val pred : t -> t
val neg : t -> t
val abs : t -> t
val add : t -> t -> t
val sub : t -> t -> t
val mul : t -> t -> t

(** {1 Division}

    A divisor of zero raises [Division_by_zero], but in [divisible] and [congruent]. *)

(** The quotient is rounded towards zero, so the remainder has the dividend's sign. *)
val div_rem : t -> t -> t * t

val div : t -> t -> t
val rem : t -> t -> t

(** The remainder is never negative. *)
val ediv_rem : t -> t -> t * t

val ediv : t -> t -> t
val erem : t -> t -> t

(** Rounds up. *)
val cdiv : t -> t -> t

(** Rounds down. *)
val fdiv : t -> t -> t

(** For a division that is known to leave nothing. *)
val divexact : t -> t -> t

(** Whether the first is a multiple of the second. *)
val divisible : t -> t -> bool

(** Whether the first two differ by a multiple of the third. *)
val congruent : t -> t -> t -> bool

val is_even : t -> bool
val is_odd : t -> bool

(** Divides the first by the second as often as that is exact, and also tells how often. *)
val remove : t -> t -> t * int

(** {1 Bits}

    A negative number is in two's complement, with ones without end at its top.
    A negative count or place raises [Invalid_argument]. *)

val logand : t -> t -> t
val logor : t -> t -> t
val logxor : t -> t -> t
val lognot : t -> t
val shift_left : t -> int -> t

(** Rounds down. *)
val shift_right : t -> int -> t

(** Rounds towards zero. *)
val shift_right_trunc : t -> int -> t

val testbit : t -> int -> bool

(** [extract a start count] reads [count] > 0 bits as a natural number. *)
val extract : t -> int -> int -> t

(** The same, where the highest of them is a sign. *)
val signed_extract : t -> int -> int -> t

(** The length of the magnitude in bits. *)
val numbits : t -> int

(** Its length in words, and at least 1. *)
val size : t -> int

(** It is [max_int] for zero. *)
val trailing_zeros : t -> int

(** How many bits are set, and in how many two numbers differ. No end of them raises [Overflow]. *)
val popcount : t -> int

val hamdist : t -> t -> int

(** {1 Powers and roots}

    An argument for which one is not defined raises [Invalid_argument]. *)

val pow : t -> int -> t

(** Roots are rounded towards zero. A second result is the number less the root's power. *)
val sqrt : t -> t

val sqrt_rem : t -> t * t
val root : t -> int -> t
val rootrem : t -> int -> t * t
val perfect_square : t -> bool

(** Whether it is a square, a cube or a higher power. *)
val perfect_power : t -> bool

(** The logarithm to base 2 rounded down, and rounded up. *)
val log2 : t -> int

val log2up : t -> int

(** {1 Number theory} *)

(** Neither is ever negative. *)
val gcd : t -> t -> t

val lcm : t -> t -> t

(** [gcdext a b] is [(g, s, t)], where [g = gcd a b = a s + b t] and [s] is as small as it can be. *)
val gcdext : t -> t -> t * t * t

(** [invert a modulus] raises [Division_by_zero] if there is no inverse. *)
val invert : t -> t -> t

(** [powm base exponent modulus]. A negative exponent gives a power of the inverse. *)
val powm : t -> t -> t -> t

(** [powm] for a positive exponent and an odd modulus. Unlike Zarith's, it does NOT take constant time. *)
val powm_sec : t -> t -> t -> t

(** [probab_prime n rounds] is 2 for a prime, 1 for a likely one, and 0 for any other number.
    Each round beyond 24 adds a test of Miller and Rabin's to that of Baillie and Wagstaff. *)
val probab_prime : t -> int -> int

(** The least likely prime above a number. *)
val nextprime : t -> t

(** All three give Kronecker's symbol, which extends the other two. *)
val kronecker : t -> t -> int

val jacobi : t -> t -> int
val legendre : t -> t -> int

(** {1 Sequences}

    A negative [int] raises [Invalid_argument]. *)

(** [facM n m] is n (n - m) (n - 2m) ..., down to the last positive factor. [fac] has m = 1, and [fac2] m = 2. *)
val facM : int -> int -> t

val fac : int -> t
val fac2 : int -> t

(** The product of the primes up to a number. *)
val primorial : int -> t

(** [bin n k] is n choose k, also for a negative [n]. *)
val bin : t -> int -> t

(** The numbers of Fibonacci, and of Lucas. *)
val fib : int -> t

val lucnum : int -> t

(** {1 Operators} *)

val ( ~$ ) : int -> t
val ( ~- ) : t -> t
val ( ~+ ) : t -> t
val ( + ) : t -> t -> t
val ( - ) : t -> t -> t
val ( * ) : t -> t -> t
val ( / ) : t -> t -> t
val ( mod ) : t -> t -> t
val ( ** ) : t -> int -> t

(** [cdiv], [fdiv] and [divexact]. *)
val ( /> ) : t -> t -> t

val ( /< ) : t -> t -> t
val ( /| ) : t -> t -> t

(** [lognot]. *)
val ( ~! ) : t -> t

val ( land ) : t -> t -> t
val ( lor ) : t -> t -> t
val ( lxor ) : t -> t -> t
val ( lsl ) : t -> int -> t
val ( asr ) : t -> int -> t

module Compare : sig
  val ( = ) : t -> t -> bool
  val ( <> ) : t -> t -> bool
  val ( < ) : t -> t -> bool
  val ( <= ) : t -> t -> bool
  val ( > ) : t -> t -> bool
  val ( >= ) : t -> t -> bool
end
