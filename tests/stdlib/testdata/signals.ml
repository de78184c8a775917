(* Handlers run at allocations and in calls that wait. *)

let soon () = ignore (Unix.setitimer ITIMER_REAL { it_interval = 0.; it_value = 0.02 })
let on_alarm f = Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> f ()))

let interrupt name f =
  on_alarm (fun () -> raise Exit);
  print_endline (name ^ ": " ^ try soon (); f (); "ended" with e -> Printexc.to_string e)

let () =
  let reading, writing = Unix.pipe () in
  let channel = Unix.in_channel_of_descr reading in
  interrupt "loop" (fun () -> while true do ignore (Sys.opaque_identity (ref 0)) done);
  interrupt "primitive" (fun () -> while true do ignore (Sys.opaque_identity (String.make 9 'x' ^ "y", 0)) done);
  interrupt "input" (fun () -> ignore (input_line channel));
  interrupt "sleep" (fun () -> Unix.sleep 50);
  interrupt "select" (fun () -> ignore (Unix.select [ reading ] [] [] 50.));
  on_alarm (fun () -> ignore (Unix.write_substring writing "late\n" 0 5));
  soon ();
  print_endline (input_line channel);
  (* Many handlers, each of which allocates, come between the steps of a sum. *)
  let ticks = ref [] and sum = ref 0. and steps = ref 0 in
  on_alarm (fun () -> ticks := float (List.length !ticks) :: !ticks);
  ignore (Unix.setitimer ITIMER_REAL { it_interval = 0.002; it_value = 0.002 });
  while List.compare_length_with !ticks 20 < 0 do
    sum := !sum +. List.fold_left ( +. ) 0. (List.init 4 float);
    incr steps
  done;
  ignore (Unix.alarm 0);
  Printf.printf "sum: %b\n" (!sum = 6. *. float !steps)

let () =
  let count = ref 0 and me = Unix.getpid () in
  Sys.set_signal Sys.sigusr1 (Signal_handle (fun _ -> incr count));
  Unix.kill me Sys.sigusr1;
  let before = Unix.sigprocmask SIG_BLOCK [ Sys.sigusr1; Sys.sigusr2 ] in
  Unix.kill me Sys.sigusr1;
  Printf.printf "blocked: %d %b\n" !count (Unix.sigpending () = [ Sys.sigusr1 ]);
  Unix.sigsuspend [];
  List.iter (Printf.printf "%d ") (Unix.sigprocmask SIG_SETMASK before);
  Printf.printf "%d\n" !count;
  Sys.catch_break true;
  try Unix.kill me Sys.sigint; Unix.sleep 50 with Sys.Break -> print_endline "break"
