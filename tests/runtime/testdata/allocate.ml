(* Makes 10,000 blocks of two fields. *)
let () = for i = 1 to 10_000 do ignore (Sys.opaque_identity (i, i)) done; print_endline "done"
