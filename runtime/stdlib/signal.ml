(* The handlers of signals, and the two ways to number a signal. *)

type behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

external choose : int -> int -> int = "mlc:sys_signal"
external next : unit -> int = "mlc:sys_next_signal"

(* Linux's number for each of OCaml's, from -1 down. Any other number is Linux's already. *)
let numbers = "\006\014\008\001\004\002\009\013\003\011\015\010\012\017\018\019\020\021\022\026\027\007\029\031\005\023\024\025"
let to_linux n = if n < 0 && n >= -String.length numbers then Char.code numbers.[-n - 1] else n
let of_linux n = match String.index_opt numbers (Char.unsafe_chr (n land 255)) with Some i -> -i - 1 | None -> n
let handlers : (int * (int -> unit)) list ref = ref []

(* A signal is blocked while its handler runs. *)
let handle n handler =
  let former = Linux.mask Block (Linux.signal_set [ n ]) in
  match handler (of_linux n) with
  | () -> ignore (Linux.mask Replace former)
  | exception failure ->
      ignore (Linux.mask Unblock (Linux.signal_set [ n ]));
      raise failure

let rec handle_all () =
  match next () with
  | 0 -> ()
  | n ->
      (match List.assq_opt n !handlers with Some handler -> handle n handler | None -> ());
      handle_all ()

let set signal behavior =
  let n = to_linux signal and before = !handlers in
  if n < 0 || n > 64 then invalid_arg "Sys.signal: unavailable signal";
  Base_pending.(enlist signals) handle_all;
  let others = List.remove_assq n before in
  let action, after = match behavior with Signal_default -> (0, others) | Signal_ignore -> (1, others) | Signal_handle f -> (2, (n, f) :: others) in
  let former = Base_errno.check (choose n action) in
  handlers := after;
  Base_pending.run ();
  match (former, List.assq_opt n before) with 1, _ -> Signal_ignore | 2, Some f -> Signal_handle f | _ -> Signal_default
