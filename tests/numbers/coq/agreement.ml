(* Prints each result that differs from Coq's, and how many do not. *)
let report computed expected =
  let agree = ref 0 in
  List.iter2 (fun got want -> if got = want then incr agree else Printf.printf "%s, but Coq has %s\n" got want) computed expected;
  Printf.printf "%d agree\n" !agree
