(* Hazard: a length, a test or a float of a large value is computed only after a loop that fills the heap. *)
let fill () =
  let l = ref [] in
  for i = 1 to 400 do l := Bytes.create 20_000 :: !l done;
  !l

let big () = Sys.opaque_identity (Bytes.make 9_000_000 'x')

let length b =
  let n = Bytes.length b in
  let l = ref [] in
  for i = 1 to 350_000 do l := i :: !l done;
  n + List.length !l

let same a b =
  let equal = a == b in
  let l = ref [] in
  for i = 1 to 350_000 do l := i :: !l done;
  if equal then 0 else List.length !l

let pair (_, n, m) =
  let l = fill () in
  n + m + List.length l

let () =
  Printf.printf "%d\n" (Sys.opaque_identity length (big ()));
  Printf.printf "%d\n" (Sys.opaque_identity same (big ()) Bytes.empty);
  Printf.printf "%d\n" (Sys.opaque_identity pair (big (), 1, 2))
