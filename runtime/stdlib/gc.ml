(* The collector's counters, and collections on demand. *)

type stat = {
  minor_words : float;
  promoted_words : float;
  major_words : float;
  minor_collections : int;
  major_collections : int;
  heap_words : int;
  heap_chunks : int;
  live_words : int;
  live_blocks : int;
  free_words : int;
  free_blocks : int;
  largest_free : int;
  fragments : int;
  compactions : int;
  top_heap_words : int;
  stack_size : int;
  forced_major_collections : int;
}

type control = {
  mutable minor_heap_size : int;
  mutable major_heap_increment : int;
  mutable space_overhead : int;
  mutable verbose : int;
  mutable max_overhead : int;
  mutable stack_limit : int;
  mutable allocation_policy : int;
  window_size : int;
  custom_major_ratio : int;
  custom_minor_ratio : int;
  custom_minor_max_size : int;
}

external collect : bool -> unit = "mlc:gc_collect"
external counter : int -> float = "mlc:gc_counter"

let forced = ref 0

let minor () =
  collect false;
  Base_pending.run ()

let major () =
  incr forced;
  collect true;
  Base_pending.run ()

(* What a finaliser was given is freed only by the collection after it. *)
let full_major () =
  major ();
  if Base_pending.has_finalisers () then begin
    collect true;
    Base_pending.run ()
  end

let compact = full_major

let major_slice (_ : int) =
  minor ();
  0

let minor_words () = counter 0
let counters () = (minor_words (), counter 1, counter 1)
let allocated_bytes () = minor_words () *. float (Base_prim.word_bits () / 8)

(* The figures that the collectors do not keep are zero. *)
let quick_stat () =
  let count i = int_of_float (counter i) and minor_words, promoted_words, major_words = counters () in
  {
    minor_words;
    promoted_words;
    major_words;
    minor_collections = count 2;
    major_collections = count 3;
    heap_words = count 4;
    top_heap_words = count 5;
    forced_major_collections = !forced;
    heap_chunks = 1;
    live_words = 0;
    live_blocks = 0;
    free_words = 0;
    free_blocks = 0;
    largest_free = 0;
    fragments = 0;
    compactions = 0;
    stack_size = 0;
  }

(* What is used counts as live, so this is exact only after a major collection. *)
let stat () =
  let s = quick_stat () and live_words = int_of_float (counter 7) in
  { s with live_words; free_words = Int.max 0 (s.heap_words - live_words) }

let print_stat channel =
  let s = stat () in
  Printf.fprintf channel "minor_collections: %d\nmajor_collections: %d\nforced_major_collections: %d\n\n"
    s.minor_collections s.major_collections s.forced_major_collections;
  Printf.fprintf channel "minor_words: %.0f\npromoted_words: %.0f\nmajor_words: %.0f\n\n" s.minor_words s.promoted_words
    s.major_words;
  Printf.fprintf channel "top_heap_words: %d\nheap_words: %d\n" s.top_heap_words s.heap_words

(* Settings are remembered for [get]. The collectors size their heaps themselves. *)
let settings =
  ref
    {
      minor_heap_size = 262144;
      major_heap_increment = 15;
      space_overhead = 120;
      verbose = 0;
      max_overhead = 500;
      stack_limit = 0;
      allocation_policy = 2;
      window_size = 1;
      custom_major_ratio = 44;
      custom_minor_ratio = 100;
      custom_minor_max_size = 8192;
    }

let copy control = { control with verbose = control.verbose }
let get () = copy !settings
let set control = settings := copy control
let get_minor_free () = int_of_float (counter 6)

(* No collector works in slices, keeps a log or falls back from huge pages. *)
let get_bucket n = if n < 0 then invalid_arg "Gc.get_bucket" else 0
let get_credit () = 0
let huge_fallback_count () = 0
let eventlog_pause () = ()
let eventlog_resume () = ()

(* Finalisers *)

let finalise (f : 'a -> unit) (v : 'a) = Cell.watch ~last:false f v
let finalise_last (f : unit -> unit) v = Cell.watch ~last:true f v
let finalise_release () = Cell.finalising := false

type alarm = bool ref

(* A block that dies at once tells of the next collection, which may be a minor one. *)
let create_alarm f =
  let active = ref true in
  let rec watch majors =
    let ring () =
      if !active then begin
        let now = counter 3 in
        watch now;
        if now > majors then f ()
      end
    in
    finalise_last ring (ref ())
  in
  watch (counter 3);
  active

let delete_alarm active = active := false

module Memprof = Memprof
