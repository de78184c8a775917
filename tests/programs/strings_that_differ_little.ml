(* A match on strings looks at a few bytes first, and must still look at them all. *)
let classify = function
  | "" -> 1
  | "a" -> 2
  | "\000" -> 3
  | "\255" -> 4
  | "in" | "if" -> 5
  | "nf" -> 6
  | "abc" -> 7
  | "abc\000" -> 8
  | "module" -> 9
  | "functor" -> 10
  | "function" -> 11
  | "functi0n" -> 12
  | "a rather long literal, and one" -> 13
  | "a rather long literal, and two" -> 14
  | "A rather long literal, and two" -> 15
  | _ -> 0

(* Each of these differs from the rest in one place, so no few bytes tell them apart. *)
let lone = function
  | "x..................." -> 1 | ".x.................." -> 2 | "..x................." -> 3 | "...x................" -> 4
  | "....x..............." -> 5 | ".....x.............." -> 6 | "......x............." -> 7 | ".......x............" -> 8
  | "........x..........." -> 9 | ".........x.........." -> 10 | "..........x........." -> 11 | "...........x........" -> 12
  | "............x......." -> 13 | ".............x......" -> 14 | "..............x....." -> 15 | "...............x...." -> 16
  | "................x..." -> 17 | ".................x.." -> 18 | "..................x." -> 19 | "...................x" -> 20
  | _ -> 0

let paired s n = match (s, n) with "ab", 0 -> 1 | "aa", _ when n > 1 -> 2 | ("ab" | "bb"), 1 -> 3 | _, 2 -> 4 | _ -> 0

(* Prints what f makes of s, of s with one more byte and one less, and of s with each byte changed. *)
let around f s =
  let n = String.length s in
  let changed c at = String.mapi (fun i old -> if i = at then c else old) s in
  [ s; s ^ "\000"; String.sub s 0 (max 0 (n - 1)) ] @ List.init n (changed 'x') @ List.init n (changed 'n')
  |> List.iter (fun s -> Printf.printf "%d " (f s));
  print_newline ()

let () =
  List.iter (around classify)
    [ ""; "a"; "\255"; "in"; "if"; "abc"; "abc\000"; "module"; "functor"; "function"; "functi0n";
      "a rather long literal, and one"; "a rather long literal, and two"; "A rather long literal, and two" ];
  List.iter (around lone) [ String.make 20 '.'; "x..................."; "...................x" ];
  List.iter (fun n -> List.iter (around (fun s -> paired s n)) [ "aa"; "ab"; "bb" ]) [ 0; 1; 2 ]
