(* Runs out of memory in small blocks and in large, recovers each time, and at last does not. *)
let rec hoard make all = hoard make (make () :: all)

let recover name make =
  for _ = 1 to 3 do
    try hoard make [] with Out_of_memory -> Printf.printf "%s %d\n" name (List.length (List.init 50_000 ref))
  done

let global = ref []

let () =
  recover "small" (fun () -> ref 0);
  recover "strings" (fun () -> Bytes.create 1000);
  recover "large" (fun () -> Array.make 100_000 (ref 0));
  at_exit (fun () -> Printf.printf "at exit %d" (List.length (List.init 1000 ref)));
  while true do global := 0 :: !global done
