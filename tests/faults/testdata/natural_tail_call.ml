(* Hazard at -O2: a function that counts successors loses its tail call of a continuation, so a loop runs out of stack. *)
type nat = O | S of nat

let rec plus_then n k = match n with O -> k () | S m -> S (plus_then m k)

let rec to_int total = function O -> total | S n -> to_int (total + 1) n

let again = ref (fun () -> O)
let rounds = ref 1_000_000

let () =
  again := (fun () -> decr rounds; if !rounds = 0 then S O else plus_then (if !rounds < 3 then S O else O) !again);
  print_int (to_int 0 (plus_then (S (S O)) !again));
  print_newline ()
