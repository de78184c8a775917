(* Recursion under a constructor becomes a loop. Effects keep their order, and a collection may fall between any two cells. *)
let trace = Buffer.create 16
let note i = Buffer.add_string trace (string_of_int i); i
let rec late = function [] -> [] | x :: l -> note x :: late l
let rec early = function [] -> [] | x :: l -> let y = note x in y :: early l
let rec evens = function [] -> [] | x :: l -> [ x ] :: odds l
and odds = function [] -> [] | x :: l -> if x mod 3 = 0 then evens l else [ x; x ] :: evens l

let rec upto i n = if i > n then [] else i :: (if i mod 5 = 4 then upto (i + 2) n else upto (i + 1) n)
let rec checked = function [] -> [] | x :: l -> if x = 40 then raise Exit else x :: (x + 1) :: checked l

type bits = One | Even of bits | Odd of bits

let rec next = function One -> Even One | Even b -> Odd b | Odd b -> Even (next b)
let rec value = function One -> 1 | Even b -> 2 * value b | Odd b -> (2 * value b) + 1
let digest = List.fold_left (fun h x -> ((h * 31) + x) land 0xffff) 0

let () =
  ignore (late [ 1; 2; 3 ]);
  ignore (early [ 4; 5; 6 ]);
  print_endline (Buffer.contents trace);
  let l = upto 0 (Sys.opaque_identity 3000) in
  Printf.printf "%d %d " (digest l) (digest (List.concat (evens l)));
  Printf.printf "%d " (try digest (checked (40 :: l)) with Exit -> -1);
  let b = ref One in
  for _ = 1 to 1023 do b := next !b done;
  Printf.printf "%d\n" (value !b)
