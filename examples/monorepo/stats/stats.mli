(** Order statistics of natural numbers. *)

val median : int list -> int
(** The middle element, or the greater of the two middle ones. Raises [Invalid_argument] on [[]]. *)
