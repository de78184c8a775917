(* The stack and the heap run out, with C in between. *)

external apply : ('a -> 'b) -> 'a -> 'b = "apply"
external busy : int -> int = "busy" [@@noalloc]
external hoard : unit -> unit = "hoard"
external raise_signal : unit -> unit = "raise_signal"
external greedy : int -> int = "greedy" [@@noalloc]

let rec across n = 1 + apply across (n + 1)
let rec beside n = let here = busy n in here + beside (n + 1)
let rec grow list = grow (string_of_int 1 :: list)
let show f = print_endline (match f () with _ -> "ended" | exception e -> Printexc.to_string e)

let () =
  for _ = 1 to 2 do
    show (fun () -> across 0);
    show (fun () -> beside 0);
    show hoard;
    show (fun () -> apply grow [])
  done;
  Sys.set_signal Sys.sigusr1 (Signal_handle (fun _ -> raise Exit));
  show raise_signal;
  if Array.length Sys.argv > 1 then ignore (greedy 0);
  exit 3
