open Datatypes

let rec nat n = if n = 0 then O else S (nat (n - 1))
let rec int = function O -> 0 | S n -> 1 + int n

let () =
  let (Coq_pair (sum, length)) = Sum.sum_and_length (Count.count (nat 10)) in
  Printf.printf "%d %d\n" (int sum) (int length)
