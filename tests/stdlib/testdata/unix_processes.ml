(* Unix on processes and their pipes. *)

open Unix

let show name f = Printf.printf "%!"; let text = try f () with e -> Printexc.to_string e in Printf.printf "%s: %s\n%!" name text
let status = function WEXITED n -> Printf.sprintf "exit %d" n | WSIGNALED n -> Printf.sprintf "signal %d" n | WSTOPPED n -> Printf.sprintf "stop %d" n
let ending pid = status (snd (waitpid [] pid))
let in_child f = ending (match fork () with 0 -> (try f () with Unix_error _ -> _exit 9) | child -> child)

let () =
  putenv "WORD" "one";
  putenv "WORD" "two";
  show "getenv" (fun () -> Sys.getenv "WORD" ^ string_of_int (Sys.command "echo $WORD"));
  show "putenv" (fun () -> putenv "A" "\000"; "");
  List.iter (fun command -> show command (fun () -> status (system command))) [ "exit 4"; "kill -TERM $$" ];
  show "fork" (fun () -> let me = getpid () in in_child (fun () -> _exit (if getppid () = me then 5 else 6)));
  show "execvp" (fun () -> in_child (fun () -> execvp "echo" [| "echo"; "a b" |]));
  show "execve" (fun () -> in_child (fun () -> execve "/bin/sh" [| "sh"; "-c"; "echo $X$WORD" |] [| "X=x" |]));
  show "execv" (fun () -> execv "./none" [| "none" |]);
  show "no child" (fun () -> status (snd (wait ())));
  show "missing" (fun () -> ending (create_process "no-such-program" [| "x" |] stdin stdout stderr));
  show "swapped" (fun () -> ending (create_process "sh" [| "sh"; "-c"; "echo swapped >&2" |] stdin stderr stdout));
  show "stopped" (fun () ->
      let reading, writing = pipe ~cloexec:true () in
      let child = create_process "cat" [| "cat" |] reading stdout stderr in
      let running = fst (waitpid [ WNOHANG ] child) in
      kill child Sys.sigstop;
      let stopped = status (snd (waitpid [ WUNTRACED ] child)) in
      kill child Sys.sigkill;
      List.iter close [ reading; writing ];
      Printf.sprintf "%d %s %s" running stopped (ending child));
  show "in" (fun () -> let c = open_process_in "echo read; exit 1" in let line = input_line c in line ^ " " ^ status (close_process_in c));
  show "out" (fun () -> let c = open_process_out "cat" in output_string c "written\n"; status (close_process_out c));
  show "both" (fun () ->
      let ((i, o) as p) = open_process_args "/bin/sh" [| "sh"; "-c"; "tr a-z A-Z" |] in
      output_string o "loud\n";
      close_out o;
      let line = input_line i in
      line ^ " " ^ status (close_process p));
  show "full" (fun () ->
      let ((i, _, e) as p) = open_process_full "echo $$; echo $Y >&2" [| "Y=y" |] in
      let same = int_of_string (input_line i) = process_full_pid p and line = input_line e in
      Printf.sprintf "%b %s %s" same line (status (close_process_full p)));
  show "unknown" (fun () -> status (close_process_in Stdlib.stdin))
