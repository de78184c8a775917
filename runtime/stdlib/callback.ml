external keep : string -> 'a -> unit = "mlc:c_register"
external tag : exn -> int = "mlc:tag"
external constructor : exn -> exn = "%field0"

let register name v = keep name v

(* An exception with no argument is its own constructor. *)
let register_exception name failure = keep name (if tag failure = 248 then failure else constructor failure)
