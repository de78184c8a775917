(* Hazard at -O2: the local [big] of a top-level definition becomes a global, and is never freed. *)
let first =
  let big = Bytes.make 6_000_000 'a' in
  let n = Bytes.length (Sys.opaque_identity big) in
  fun k -> n + k

let second =
  let big = Bytes.make 6_000_001 'b' in
  let n = Bytes.length (Sys.opaque_identity big) in
  fun k -> n + k

let third =
  let big = Bytes.make 6_000_002 'c' in
  let n = Bytes.length (Sys.opaque_identity big) in
  fun k -> n + k

let fourth =
  let big = Bytes.make 6_000_003 'd' in
  let n = Bytes.length (Sys.opaque_identity big) in
  fun k -> n + k

let () = List.iter (fun f -> Printf.printf "%d\n" (f 1)) [ first; second; third; fourth ]
