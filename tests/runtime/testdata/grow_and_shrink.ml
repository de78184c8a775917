(* Holds six million words, drops it, and says how the heap and the process's memory followed. *)
let resident_pages () =
  let channel = open_in "/proc/self/statm" in
  let fields = String.split_on_char ' ' (input_line channel) in
  close_in channel;
  int_of_string (List.nth fields 1)

let sizes () = Gc.full_major (); ((Gc.quick_stat ()).heap_words, resident_pages ())
let rec build n all = if n = 0 then all else build (n - 1) (n :: all)
let held = ref []

let () =
  held := build 2_000_000 [];
  let full_heap, full_pages = sizes () in
  Printf.printf "%d %b\n" (List.length !held) (full_heap >= 6_000_000);
  held := [ 1 ];
  Gc.full_major ();
  let heap, pages = sizes () in
  Printf.printf "%b %b\n" (full_heap - heap > 3_000_000) (full_pages - pages > 3000)
