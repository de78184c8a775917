(** Named test cases and assertions, for [ml_test].

    {[
      let () = Testing.case "rev" (fun () ->
        Testing.(equal (list int)) ~expected:[2; 1] (List.rev [1; 2]))
    ]}

    Under [ml_test] each case has a process of its own, which runs the program up to
    that case and skips the other cases. Run directly, the program runs all its cases,
    prints the failures on standard error, and exits with 1 if there were any. *)

val case : string -> (unit -> unit) -> unit
(** [case name body] passes if [body ()] returns. Any module may have cases, but a case
    may not hold another. *)

(** {1 Assertions} Each ends its case at once if it does not hold. *)

val fail : string -> 'a

val check : string -> bool -> unit
(** [check claim holds] fails with the text [claim] unless [holds]. *)

val equal : ('a -> string) -> expected:'a -> 'a -> unit
(** [equal show ~expected actual] compares with [compare], and shows both values if they differ. *)

val raises : exn -> (unit -> 'a) -> unit
(** [raises e f] holds if [f ()] raises an exception equal to [e]. *)

(** {1 Showing values} *)

val int : int -> string
val bool : bool -> string
val char : char -> string
val float : float -> string
val string : string -> string
val option : ('a -> string) -> 'a option -> string
val list : ('a -> string) -> 'a list -> string
val array : ('a -> string) -> 'a array -> string
val pair : ('a -> string) -> ('b -> string) -> 'a * 'b -> string
