(* Hazard: functions that count successors lose the tail call of a continuation, in a handler or in a sibling. *)
type nat = O | S of nat

let rec even n k = match n with O -> (try raise (Sys.opaque_identity Exit) with Exit -> k ()) | S m -> S (odd m k)
and odd n k = match n with O -> k () | S m -> if Sys.opaque_identity true then S (even m k) else even m k

let rec to_int total = function O -> total | S n -> to_int (total + 1) n
let again = ref (fun () -> O)
let rounds = ref 1_000_000

let () =
  again := (fun () -> decr rounds; if !rounds = 0 then S O else if !rounds land 1 = 0 then even O !again else odd O !again);
  Printf.printf "%d\n" (to_int 0 (even (S (S (S O))) !again))
