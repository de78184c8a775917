(* Hazard at -O2 on amd64: unbounded recursion under a successor becomes an endless loop that raises nothing. *)
type nat = O | S of nat

let rec count_up n = if n < 0 then O else S (count_up (n lor 1))

let () =
  match count_up (Sys.opaque_identity 0) with
  | O -> print_endline "zero"
  | S O -> print_endline "one"
  | S (S _) -> print_endline "more"
  | exception (Stack_overflow | Out_of_memory) -> print_endline "stopped"
