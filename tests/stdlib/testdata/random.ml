(* Random gives OCaml's sequences. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

let sample () =
  for _ = 1 to 60 do ignore (Random.bits ()) done;
  List.iter (fun bound -> Printf.printf "%d " (Random.int bound); Printf.printf "%d " (Random.full_int bound)) [ 1; 6; 1000; 600_000_000; 0x3FFF_FFFF ];
  List.iter (fun bound -> Printf.printf "%ld " (Random.int32 bound)) [ 1l; 1000l; 0x5000_0000l; Int32.max_int ];
  List.iter (fun bound -> Printf.printf "%Ld " (Random.int64 bound)) [ 1L; 1000L; 0x5000_0000_0000_0000L; Int64.max_int ];
  Printf.printf "%h " (Random.float 3.);
  Printf.printf "%b\n" (Random.bool ())

let () =
  sample ();
  List.iter (fun seed -> Random.init seed; sample ()) [ 0; 42; -1 ];
  List.iter (fun seed -> Random.full_init seed; sample ()) [ [||]; [| 1; 2; 3 |]; Array.init 70 Fun.id ];
  let saved = Random.get_state () in
  sample (); Random.set_state saved; sample ();
  Printf.printf "%d\n" (Random.State.int (Random.State.copy saved) 1000);
  show "int" string_of_int (fun () -> Random.int 0);
  show "int32" Int32.to_string (fun () -> Random.int32 (-1l));
  show "int64" Int64.to_string (fun () -> Random.int64 0L);
  let draw () = Random.State.int64 (Random.State.make_self_init ()) Int64.max_int in
  Printf.printf "%b\n" (draw () <> draw ())
