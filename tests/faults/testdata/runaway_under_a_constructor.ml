(* Hazard at -O2: a list that is built in place, and whose head nothing needs, is collected as it grows, so the recursion never stops. *)
let rec from n = n :: from (n + 1)
let rec down n = if n = 0 then [] else n :: down (n lor 1)
let rec ones stop = if stop then [] else 1 :: ones stop
let rec until n = if n < 0 then raise Exit else n :: until (n lor 1)

let rec left stop = if stop then [] else 0 :: right ()
and right () = 1 :: left false

let stopped () = print_endline "stopped"
let hide = Sys.opaque_identity
let () = try print_int (List.length (from 0)) with Stack_overflow | Out_of_memory -> stopped ()
let () = try ignore (down (hide 1)) with Stack_overflow | Out_of_memory -> stopped ()
let () = try print_int (List.length (ones (hide false))) with Stack_overflow | Out_of_memory -> stopped ()
let () = try print_int (List.length (until (hide 1))) with Stack_overflow | Out_of_memory -> stopped ()
let () = try print_int (List.length (left (hide false))) with Stack_overflow | Out_of_memory -> stopped ()
