(* The stack overflows again and again, at every depth near its end, while the
   runtime allocates, collects, records writes and compares. *)
let old = Array.make 1000 (ref 0)
let kept = List.init 1000 string_of_int

let rec dive work n =
  work n;
  1 + dive work (n + 1)

let rec padded k work = if k = 0 then dive work 0 else 1 + padded (k - 1) work

let works =
  [
    (fun _ -> ());
    (fun n -> old.(n mod 1000) <- ref n);
    (fun n -> old.(0) <- List.hd (Sys.opaque_identity [ old.(1); ref n ]); old.(0) <- ref n);
    (fun n -> ignore (Sys.opaque_identity (Array.make (1 + (n land 63)) kept)));
    (fun n -> if n land 255 = 0 then ignore (Sys.opaque_identity (Array.make 9000 kept)));
    (fun n -> if n land 31 = 0 then Gc.minor ());
    (fun n -> ignore (Sys.opaque_identity (compare (Some n, "a") (Sys.opaque_identity (Some n, "b")))));
  ]

let () =
  let caught = ref 0 in
  List.iter (fun work -> for k = 0 to 9 do try ignore (padded k work) with Stack_overflow -> incr caught done) works;
  Gc.full_major ();
  Printf.printf "%d %b %b\n" !caught (kept = List.init 1000 string_of_int) (Array.for_all (fun r -> !r >= 0) old);
  print_string "flushed";
  ignore (dive ignore 0)
