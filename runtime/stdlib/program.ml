(* The two ways in which a program ends. *)

external halt : int -> unit = "mlc:sys_exit"

let finish () : unit = exit 0

(* Printexc, where it is linked, puts its own report here. *)
let report = ref (fun failure -> prerr_endline ("Fatal error: exception " ^ Exception.plain failure))

let fatal (failure : exn) =
  (try do_at_exit () with _ -> ());
  (try !report failure with _ -> ());
  flush_all ();
  halt 2
