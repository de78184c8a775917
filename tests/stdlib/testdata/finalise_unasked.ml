(* Finalisers run while the program only allocates, and may allocate and collect in their turn. *)

let finalised = ref 0

let rec build n list =
  if !finalised >= 1000 then list
  else begin
    if n < 1000 then Gc.finalise (fun r -> finalised := !finalised + List.length (List.init !r Fun.id) / !r) (Sys.opaque_identity (ref (1 + (n mod 9))));
    let x = float n in
    build (n + 1) (if n < 100 then (x, string_of_int n) :: list else (ignore (Sys.opaque_identity (Array.make 200 n, x)); list))
  end

let () =
  let list = build 0 [] in
  Printf.printf "%d %b\n" !finalised (List.for_all (fun (x, s) -> x = float_of_string s) list)
