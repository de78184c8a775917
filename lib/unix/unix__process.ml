(* Processes, their environment, and signals. *)

open Unix__call
open Linux
module Signal = Stdlib__Signal

let run_handlers = Stdlib__Base_pending.run

(* The environment *)

let environment = environment
let unsafe_environment = environment
let getenv = Sys.getenv
let unsafe_getenv = getenv

let putenv name value =
  if has_zero (name ^ value) then fail EINVAL "putenv" name;
  let prefix = name ^ "=" and entries = environment () in
  let replaced = String.starts_with ~prefix and entry = prefix ^ value in
  changed_environment :=
    Some (if Array.exists replaced entries then Array.map (fun e -> if replaced e then entry else e) entries else Array.append entries [| entry |])

(* Running programs *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int
type wait_flag = WNOHANG | WUNTRACED

let status_of n =
  if n land 127 = 0 then WEXITED ((n lsr 8) land 255)
  else if n land 255 = 127 then WSTOPPED (Signal.of_linux ((n lsr 8) land 255))
  else WSIGNALED (Signal.of_linux (n land 127))

(* Tries the folders of PATH in turn, and gives -errno. A file that the kernel cannot run is taken for a script. *)
let execute_in_path name arguments entries =
  let attempt file =
    let status = execute file arguments entries in
    if Unix__error.of_linux (-status) <> ENOEXEC then status
    else execute shell (Array.of_list (shell :: file :: List.filteri (fun i _ -> i > 0) (Array.to_list arguments))) entries
  in
  let rec search otherwise = function
    | [] -> otherwise
    | folder :: others -> (
        let status = attempt (Filename.concat folder name) in
        match Unix__error.of_linux (-status) with ENOENT | ENOTDIR | ELOOP -> search otherwise others | EACCES -> search status others | _ -> status)
  in
  if name = "" || String.contains name '/' then attempt name
  else search (-Unix__error.to_linux ENOENT) (String.split_on_char ':' (Option.value (Sys.getenv_opt "PATH") ~default:"/bin:/usr/bin"))

let check_command who name arguments entries =
  ignore (path who name);
  if Array.exists has_zero arguments || Array.exists has_zero entries then fail EINVAL who ""

let become who how name arguments entries =
  check_command who name arguments entries;
  fail (Unix__error.of_linux (-how name arguments entries)) who name

let execv name arguments = become "execv" execute name arguments (environment ())
let execve name arguments entries = become "execve" execute name arguments entries
let execvp name arguments = become "execvp" execute_in_path name arguments (environment ())
let execvpe name arguments entries = become "execvpe" execute_in_path name arguments entries
let fork () = check "fork" (fork ())
let _exit = leave

let wait_for who flags pid =
  let status = ints [ 0 ] in
  let child = await who "wait4" [ Int pid; buffer status; Int (bits (function WNOHANG -> 1 | WUNTRACED -> 2) flags) ] in
  (child, status_of (int_at status 0))

let wait () = wait_for "wait" [] (-1)
let waitpid flags pid = wait_for "waitpid" flags pid
let rec again f = try f () with Unix__error.Unix_error (EINTR, _, _) -> again f
let ending pid = snd (again (fun () -> waitpid [] pid))

(* The child tells of a failure through a pipe, which its success closes. *)
let create_process_env name arguments entries input output errors =
  check_command "create_process" name arguments entries;
  let listening, telling = Unix__file.pipe ~cloexec:true () and report = Bytes.make 1 '\000' in
  let start () =
    let safe fd = Unix__file.duplicate ~cloexec:true fd 3 in
    let telling = safe telling in
    (try
       List.mapi (fun i fd -> if fd = i then fd else safe fd) [ input; output; errors ] |> List.iteri (fun i fd -> Unix__file.dup2 fd i);
       Bytes.set_uint8 report 0 (-execute_in_path name arguments entries)
     with Unix__error.Unix_error (error, _, _) -> Bytes.set_uint8 report 0 (Unix__error.to_linux error));
    ignore (Unix__file.write telling report 0 1)
  in
  let child = Linux.fork () in
  if child = 0 then Fun.protect start ~finally:(fun () -> _exit 127);
  Unix__file.close telling;
  let failed = Fun.protect (fun () -> again (fun () -> Unix__file.read listening report 0 1) > 0) ~finally:(fun () -> Unix__file.close listening) in
  if failed then ignore (ending child);
  check ~subject:name "create_process" (if failed then -Bytes.get_uint8 report 0 else child)

let create_process name arguments = create_process_env name arguments (environment ())
let in_shell run command = run shell [| shell; "-c"; command |]
let system command = ending (in_shell create_process command Unix__file.stdin Unix__file.stdout Unix__file.stderr)
let getpid () = call "getpid" []
let getppid () = call "getppid" []

(* The kernel gives 20 less the niceness. *)
let nice more =
  let niceness () = 20 - ask "nice" "getpriority" [] in
  if call "setpriority" [ null; null; Int (niceness () + more) ] < 0 then fail EPERM "nice" "";
  niceness ()

let setsid () = ask "setsid" "setsid" []

(* Processes with pipes. Each is known by its channels. *)

type pipes = { output : in_channel option; input : out_channel option; errors : in_channel option }

let piped : (pipes * int) list ref = ref []

let open_piped ~input ~output ~errors name arguments entries =
  let mine = ref [] and theirs = ref [] in
  let connect wanted standard =
    if not wanted then (None, standard)
    else
      let reading, writing = Unix__file.pipe ~cloexec:true () in
      let near, far = if standard = Unix__file.stdin then (writing, reading) else (reading, writing) in
      mine := near :: !mine;
      theirs := far :: !theirs;
      (Some near, far)
  in
  Fun.protect ~finally:(fun () -> List.iter Unix__file.close (!mine @ !theirs)) @@ fun () ->
  let input, far_input = connect input Unix__file.stdin in
  let output, far_output = connect output Unix__file.stdout in
  let errors, far_errors = connect errors Unix__file.stderr in
  let pid = create_process_env name arguments entries far_input far_output far_errors in
  let reader = Option.map Unix__file.in_channel_of_descr in
  let pipes = { output = reader output; input = Option.map Unix__file.out_channel_of_descr input; errors = reader errors } in
  mine := [];
  piped := (pipes, pid) :: !piped;
  pipes

let open_process_args_in name arguments = Option.get (open_piped ~input:false ~output:true ~errors:false name arguments (environment ())).output
let open_process_args_out name arguments = Option.get (open_piped ~input:true ~output:false ~errors:false name arguments (environment ())).input

let open_process_args name arguments =
  let p = open_piped ~input:true ~output:true ~errors:false name arguments (environment ()) in
  (Option.get p.output, Option.get p.input)

let open_process_args_full name arguments entries =
  let p = open_piped ~input:true ~output:true ~errors:true name arguments entries in
  (Option.get p.output, Option.get p.input, Option.get p.errors)

let open_process_in command = in_shell open_process_args_in command
let open_process_out command = in_shell open_process_args_out command
let open_process command = in_shell open_process_args command
let open_process_full command entries = in_shell open_process_args_full command entries

let pid_of who p =
  let same q = Option.equal ( == ) p.output q.output && Option.equal ( == ) p.input q.input && Option.equal ( == ) p.errors q.errors in
  match List.find_opt (fun (q, _) -> same q) !piped with Some (_, pid) -> pid | None -> fail EBADF who ""

(* The process may have gone without reading all. *)
let close_piped who p =
  let pid = pid_of who p in
  piped := List.filter (fun (_, other) -> other <> pid) !piped;
  Option.iter close_in p.output;
  Option.iter close_out_noerr p.input;
  Option.iter close_in p.errors;
  ending pid

let only_in c = { output = Some c; input = None; errors = None }
let only_out c = { output = None; input = Some c; errors = None }
let both (i, o) = { (only_in i) with input = Some o }
let all (i, o, e) = { (both (i, o)) with errors = Some e }
let process_in_pid c = pid_of "process_in_pid" (only_in c)
let process_out_pid c = pid_of "process_out_pid" (only_out c)
let process_pid c = pid_of "process_pid" (both c)
let process_full_pid c = pid_of "process_full_pid" (all c)
let close_process_in c = close_piped "close_process_in" (only_in c)
let close_process_out c = close_piped "close_process_out" (only_out c)
let close_process c = close_piped "close_process" (both c)
let close_process_full c = close_piped "close_process_full" (all c)

(* Signals *)

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

let set_of signals = signal_set (List.map Signal.to_linux signals)
let members set = List.init 64 (fun i -> 64 - i) |> List.filter (fun n -> has_bit set (n - 1)) |> List.map Signal.of_linux

let kill pid signal =
  tell "kill" "kill" [ Int pid; Int (Signal.to_linux signal) ];
  run_handlers ()

let sigprocmask command signals =
  let former = mask (match command with SIG_SETMASK -> Replace | SIG_BLOCK -> Block | SIG_UNBLOCK -> Unblock) (set_of signals) in
  run_handlers ();
  members former

let sigpending () =
  let set = zeros 8 in
  tell "sigpending" "rt_sigpending" [ buffer set; Int 8 ];
  members set

let sigsuspend signals = ignore (waiting "rt_sigsuspend" [ buffer (set_of signals); Int 8 ])
let pause () = sigsuspend (sigprocmask SIG_BLOCK [])
