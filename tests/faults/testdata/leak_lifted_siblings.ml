(* Hazard: a lifted function is handed the free variables of a sibling that it never calls. *)
let rec deep n =
  if n = 0 then 0
  else
    let text = Sys.opaque_identity (Bytes.make 1_000_000 ' ') in
    let rec size k = if k = 0 then Bytes.length text else count 1 + size (k - 1)
    and count k = if k = 0 then n else 1 + count (k - 1) in
    let s = size 2 + size 1 in
    let rest = deep (n - 1) in
    s + rest + count 2 + count 3

let () = Printf.printf "%d\n" (deep 100)
