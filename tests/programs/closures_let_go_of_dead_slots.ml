(* A closure that is kept for one slot would keep the others too: here a megabyte at each level. *)
let length_then big small rest = let n = Bytes.length big in let r = rest () in n + r + small

let rec after_a_call n =
  if n = 0 then 0
  else
    let big = Bytes.make 1_000_000 'a' and small = Sys.opaque_identity n in
    (Sys.opaque_identity (fun () -> length_then big small (fun () -> after_a_call (n - 1)))) ()

let guarded big small rest = let n = Bytes.length big in try n + rest () with Exit -> small

let rec in_a_handler n =
  if n = 0 then raise Exit
  else
    let big = Bytes.make 1_000_000 'b' and small = Sys.opaque_identity n in
    (Sys.opaque_identity (fun () -> guarded big small (fun () -> in_a_handler (n - 1)))) ()

let either big small rest = if Bytes.length big > 0 && rest () > 0 then small else -small

let rec in_an_arm n =
  if n = 0 then 1
  else
    let big = Bytes.make 1_000_000 'c' and small = Sys.opaque_identity n in
    (Sys.opaque_identity (fun () -> either big small (fun () -> in_an_arm (n - 1)))) ()

type node = { mutable next : node option }

let extend first step =
  let last = ref first and total = ref 0 in
  for _ = 1 to 2_000_000 do
    let fresh = { next = None } in
    !last.next <- Some fresh;
    last := fresh;
    total := !total + step
  done;
  !total

let in_a_loop () =
  let first = { next = None } and step = Sys.opaque_identity 3 in
  (Sys.opaque_identity (fun () -> extend first step)) ()

let () = Printf.printf "%d %d %d %d\n" (after_a_call 60) (in_a_handler 60) (in_an_arm 60) (in_a_loop ())
