(* Sys.command, and signals that a command sends. *)

let run command = Printf.printf "%!"; Printf.printf "=> %s\n%!" (try string_of_int (Sys.command command) with e -> Printexc.to_string e)

let () =
  List.iter run [ "echo $GREETING"; "exit 3"; "kill -9 $$"; "no-such-command 2>/dev/null"; ""; Filename.quote_command "echo" [ "it's"; "$x" ] ];
  let name = function Sys.Signal_default -> "default" | Signal_ignore -> "ignore" | Signal_handle _ -> "handle" in
  let caught = ref [] in
  List.iter (fun b -> print_endline (name (Sys.signal Sys.sigusr1 b))) [ Signal_ignore; Signal_handle ignore; Signal_default ];
  List.iter
    (fun (signal, text) ->
      Sys.set_signal signal (Signal_handle (fun n -> caught := n :: !caught));
      ignore (Sys.command ("kill -" ^ text ^ " $PPID"));
      while !caught = [] do Gc.minor () done;
      Printf.printf "%s %d %d\n" text signal (List.hd !caught);
      Sys.set_signal signal Signal_default;
      caught := [])
    Sys.[ (sigabrt, "ABRT"); (sigalrm, "ALRM"); (sighup, "HUP"); (sigpipe, "PIPE"); (sigterm, "TERM"); (sigusr1, "USR1"); (sigusr2, "USR2");
          (sigtstp, "TSTP"); (sigvtalrm, "VTALRM"); (sigprof, "PROF"); (sigurg, "URG"); (sigxcpu, "XCPU"); (sigxfsz, "XFSZ"); (28, "WINCH") ];
  List.iter (fun n -> try Sys.set_signal n Signal_ignore with e -> print_endline (Printexc.to_string e)) [ Sys.sigkill; 0; 200 ]
