let live () = Gc.compact (); (Gc.stat ()).live_words
let kept = ref [||]

let () =
  let before = live () in
  kept := Sys.opaque_identity (Array.make 100_000 0);
  let during = live () in
  ignore (Sys.opaque_identity !kept);
  kept := [||];
  Printf.printf "%b %b\n" (abs (during - before - 100_000) < 5000) (abs (live () - before) < 5000)
