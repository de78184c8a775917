(* Fills the remembered set with no collection between: with one field over and over, then with many. *)
let () =
  let one = Sys.opaque_identity (ref None) and many = Array.make 300_000 None in
  Gc.full_major ();
  let young = Sys.opaque_identity (Some (Sys.opaque_identity 7)) in
  for _ = 1 to 1_000_000 do
    Sys.opaque_identity one := None;
    Sys.opaque_identity one := young
  done;
  for i = 0 to Array.length many - 1 do many.(i) <- young done;
  Gc.minor ();
  ignore (Sys.opaque_identity (List.init 100_000 ref));
  Printf.printf "%b %b\n" (!one = Some 7) (Array.for_all (fun v -> v == !one) many)
