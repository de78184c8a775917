(* Hashes a message with SHA-256; stresses int32 arithmetic and byte access. *)
let primes n =
  let rec from k found = if List.length found = n then List.rev found else from (k + 1) (if List.exists (fun p -> k mod p = 0) found then found else k :: found) in
  Array.of_list (from 2 [])

(* The first 32 bits of the fraction of a root, which Newton's method finds. *)
let fraction degree p =
  let x = ref (float p) in
  for _ = 1 to 40 do
    let lower = if degree = 2 then !x else !x *. !x in
    x := !x -. (((lower *. !x) -. float p) /. (float degree *. lower))
  done;
  Int64.to_int32 (Int64.of_float ((!x -. floor !x) *. 4294967296.))

let constants = Array.map (fraction 3) (primes 64)
let ( +: ) = Int32.add
let ( ^: ) = Int32.logxor
let ( &: ) = Int32.logand
let shift = Int32.shift_right_logical
let turn x n = Int32.logor (shift x n) (Int32.shift_left x (32 - n))

let compress state w message offset =
  for i = 0 to 15 do w.(i) <- Bytes.get_int32_be message (offset + (4 * i)) done;
  for i = 16 to 63 do
    let x = w.(i - 15) and y = w.(i - 2) in
    w.(i) <- w.(i - 16) +: (turn x 7 ^: turn x 18 ^: shift x 3) +: w.(i - 7) +: (turn y 17 ^: turn y 19 ^: shift y 10)
  done;
  let rec round i a b c d e f g h =
    if i = 64 then List.iteri (fun k v -> state.(k) <- state.(k) +: v) [ a; b; c; d; e; f; g; h ]
    else
      let t = h +: (turn e 6 ^: turn e 11 ^: turn e 25) +: ((e &: f) ^: (Int32.lognot e &: g)) +: constants.(i) +: w.(i) in
      round (i + 1) (t +: (turn a 2 ^: turn a 13 ^: turn a 22) +: ((a &: b) ^: (a &: c) ^: (b &: c))) a b c (d +: t) e f g
  in
  round 0 state.(0) state.(1) state.(2) state.(3) state.(4) state.(5) state.(6) state.(7)

let digest text =
  let n = String.length text in
  let message = Bytes.make ((n + 72) / 64 * 64) '\000' in
  Bytes.blit_string text 0 message 0 n;
  Bytes.set message n '\128';
  Bytes.set_int64_be message (Bytes.length message - 8) (Int64.of_int (8 * n));
  let state = Array.map (fraction 2) (primes 8) and w = Array.make 64 0l in
  for block = 0 to (Bytes.length message / 64) - 1 do compress state w message (64 * block) done;
  String.concat "" (List.map (Printf.sprintf "%08lx") (Array.to_list state))

let () = List.iter (fun text -> print_endline (digest text)) [ "abc"; String.make 1_000_000 'a' ]
