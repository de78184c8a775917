(* Hazard: to add what a set or a map has, or to remove what it lacks, allocates. *)
module S = Set.Make (Int)
module M = Map.Make (Int)

let bytes f =
  let before = Gc.allocated_bytes () in
  ignore (Sys.opaque_identity (f ()));
  Gc.allocated_bytes () -. before

let s = S.of_list (List.init 20 Fun.id)
let m = S.fold (fun k -> M.add k "v") s M.empty
let v = M.find 7 m
let free f = print_endline (string_of_bool (bytes f = bytes ignore))

let () =
  free (fun () -> S.add 7 s);
  free (fun () -> S.remove 77 s);
  free (fun () -> M.add 7 v m);
  free (fun () -> M.remove 77 m)
