(* Names by which C code finds values, with caml_named_value. *)

val register : string -> 'a -> unit
val register_exception : string -> exn -> unit
