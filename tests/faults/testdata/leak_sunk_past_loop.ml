(* Hazard at -O2: the load of [first.value] sinks below a loop that allocates but calls nothing, so the whole chain stays alive. *)
type node = { value : int; mutable next : node option }

let extend first =
  let start = first.value in
  let last = ref first in
  for i = 1 to 5_000_000 do
    let fresh = { value = i; next = None } in
    !last.next <- Some fresh;
    last := fresh
  done;
  start + !last.value

let () = Printf.printf "%d\n" (extend (Sys.opaque_identity { value = 7; next = None }))
