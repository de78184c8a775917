(* Makes more old fields point to young blocks than there is memory left to list. *)
let global = ref None
let small = Sys.opaque_identity (ref None)
let large = Array.make 900_000 None
let rec hoard all = hoard (Bytes.create 1_000_000 :: all)
let fresh n = Sys.opaque_identity (Some (Sys.opaque_identity n))

let () =
  print_string "begun ";
  (try hoard [] with Out_of_memory -> ());
  for round = 1 to 2 do
    Gc.minor ();
    global := fresh (round + 10);
    small := fresh (round + 20);
    let young = fresh round in
    for i = 0 to Array.length large - 1 do large.(i) <- young done;
    Gc.minor ();
    for i = 1 to 1_000_000 do ignore (fresh (-i)) done;
    Printf.printf "%b %b %b\n" (!global = Some (round + 10)) (!small = Some (round + 20)) (Array.for_all (( = ) (Some round)) large)
  done
