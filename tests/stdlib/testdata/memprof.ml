open Gc.Memprof

let show f = print_endline (try f (); "done" with Invalid_argument why | Failure why -> why)
let made = ref 0 and samples = ref 0 and promoted = ref 0 and died_young = ref 0 and died_old = ref 0

(* It follows the blocks of one size, which nothing else has. *)
let tracker size =
  let alloc (a : allocation) = if a.size = size then (incr made; samples := !samples + a.n_samples; Some ()) else None in
  { alloc_minor = alloc; alloc_major = alloc; promote = (fun () -> incr promoted; Some ());
    dealloc_minor = (fun () -> incr died_young); dealloc_major = (fun () -> incr died_old) }

let kept = ref []

let profile rate size count =
  List.iter (fun r -> r := 0) [ made; samples; promoted; died_young; died_old ];
  start ~sampling_rate:rate (tracker size);
  for i = 1 to count do
    let a = Sys.opaque_identity (Array.make size i) in
    if i mod 2 = 0 then kept := a :: !kept
  done;
  Gc.full_major ();
  kept := [];
  Gc.full_major ();
  Gc.full_major ();
  stop ()

let () =
  profile 1. 37 100;
  Printf.printf "%d %d %b %d\n" !made !samples (!promoted >= 50) (!died_young + !died_old);
  profile 1. 9001 4;
  Printf.printf "%d %d %d %d\n" !made !samples !promoted !died_old;
  profile 0.05 37 1000;
  Printf.printf "%b\n" (abs (!samples - 1900) < 200);
  show stop;
  show (fun () -> start ~sampling_rate:2. null_tracker);
  show (fun () -> start ~sampling_rate:0. null_tracker);
  show (fun () -> start ~sampling_rate:0. null_tracker);
  show stop
