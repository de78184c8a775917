(* A value that only passes through a variable of type float need not be one. *)
let rec lp n (x : float) started = if n = 0 then (if started then x else 0.) else lp (n-1) (if started then x +. 1. else float n) true
let run n d = lp n d false
let () = Printf.printf "%g\n" (run (Sys.opaque_identity 3) (Obj.magic 0))
let () = Printf.printf "%g\n" (run (Sys.opaque_identity 3) (Sys.opaque_identity (Obj.magic 0)))
let rec back n (x : float) = if n = 0 then x else back (n - 1) (if n > 100 then x +. 1. else x)
let () = Printf.printf "%d\n" (Obj.magic (back (Sys.opaque_identity 3) (Obj.magic (Sys.opaque_identity 7))))
let () = Printf.printf "%s\n" (Obj.magic (back (Sys.opaque_identity 3) (Obj.magic "s")))
