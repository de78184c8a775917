(* Names for C code to find values by. A program has no C code, so none is ever looked up. *)

let register (_ : string) _ = ()
let register_exception (_ : string) (_ : exn) = ()
