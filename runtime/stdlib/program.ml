(* The two ways in which a program ends. *)

external halt : int -> unit = "mlc:sys_exit"

let finish () : unit = exit 0

let fatal (failure : exn) =
  (try do_at_exit () with _ -> ());
  (try !Exception.report failure with _ -> ());
  flush_all ();
  halt 2

(* In a program with C, the runtime does both by these names. *)

external register : string -> 'a -> unit = "mlc:c_register"

let share () =
  register "Program.at_exit" do_at_exit;
  register "Program.fatal" fatal
