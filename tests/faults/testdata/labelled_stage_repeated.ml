(* Hazard: after a call that skips labels, the stage that makes the counter runs again at every last call, not once. *)
let counter ~start =
  let count = ref start in
  fun ~step ~name -> count := !count + step; Printf.printf "%s %d\n" name !count

let () =
  let named = counter ~name:"total" in
  let tick = named ~start:10 in
  tick ~step:1;
  tick ~step:1
