(* Samples of allocations. The runtime keeps a record of each, and the tracker is told after the next collection. *)

type allocation_source = Normal | Marshal | Custom
type allocation = { n_samples : int; size : int; source : allocation_source; callstack : Printexc.raw_backtrace }

type ('minor, 'major) tracker = {
  alloc_minor : allocation -> 'minor option;
  alloc_major : allocation -> 'major option;
  promote : 'minor -> 'major option;
  dealloc_minor : 'minor -> unit;
  dealloc_major : 'major -> unit;
}

let null_tracker = { alloc_minor = (fun _ -> None); alloc_major = (fun _ -> None); promote = (fun _ -> None); dealloc_minor = ignore; dealloc_major = ignore }

(* The runtime knows these by their order. A block that has died is an int. *)
type origin = Small | Large | Outside
type record = { block : Base_graph.value; count : int; words : int; origin : origin }

external sample : float -> unit = "mlc:gc_sample"
external sample_block : unit ref -> int -> unit = "mlc:gc_sample_block"
external next_sample : unit -> record = "mlc:gc_next_sample"
external collect : bool -> unit = "mlc:gc_collect"

type profile = { rate : float; tell : profile -> record -> unit; mutable telling : bool }

let running : profile option ref = ref None
let is_running profile = match !running with Some p -> p == profile | None -> false

(* What the tracker allocates is not sampled. *)
let aside profile f =
  let resume () =
    profile.telling <- false;
    match !running with Some p -> sample p.rate | None -> ()
  in
  sample 0.;
  profile.telling <- true;
  Fun.protect f ~finally:resume

let tell tracker profile r =
  let died = Base_prim.is_int r.block in
  let allocation = { n_samples = r.count; size = r.words; source = (if r.origin = Outside then Custom else Normal); callstack = Printexc.get_callstack 0 } in
  let follow = function
    | Some kept when died -> tracker.dealloc_major kept
    | Some kept -> Cell.on_death (fun () -> if is_running profile then aside profile (fun () -> tracker.dealloc_major kept)) r.block
    | None -> ()
  in
  if r.origin = Large then follow (tracker.alloc_major allocation)
  else Option.iter (fun kept -> if died then tracker.dealloc_minor kept else follow (tracker.promote kept)) (tracker.alloc_minor allocation)

let rec drain profile =
  let r = next_sample () in
  if not (Base_prim.is_int r) then begin
    if is_running profile then profile.tell profile r;
    drain profile
  end

(* A block that dies at once tells of the next collection. *)
let rec watch profile =
  let ring () =
    if is_running profile && not profile.telling then aside profile (fun () -> Fun.protect (fun () -> drain profile) ~finally:(fun () -> watch profile))
  in
  Cell.on_death ring (ref ())

let start ~sampling_rate ?(callstack_size = max_int) tracker =
  if Option.is_some !running then failwith "Gc.Memprof.start: already started.";
  if callstack_size < 0 || not (sampling_rate >= 0. && sampling_rate <= 1.) then invalid_arg "Gc.Memprof.start";
  let profile = { rate = sampling_rate; tell = tell tracker; telling = false } in
  collect false;
  drain profile;
  running := Some profile;
  (Cell.sample_outside := fun owner bytes -> sample_block owner (bytes / (Base_prim.word_bits () / 8)));
  watch profile;
  sample sampling_rate

let stop () =
  sample 0.;
  match !running with
  | None -> failwith "Gc.Memprof.stop: not started."
  | Some profile when profile.telling -> running := None
  | Some profile ->
      profile.telling <- true;
      collect false;
      Fun.protect (fun () -> drain profile) ~finally:(fun () -> running := None)

type t = unit

(* Stopping has discarded all. *)
let discard () = if Option.is_some !running then failwith "Gc.Memprof.discard: profile not stopped."
