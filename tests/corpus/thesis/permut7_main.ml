(* Driver: repeats the enumeration and folds every permutation into a checksum. *)
open Permut7_x

let rec int_of_nat acc = function
  | O -> acc
  | S n -> int_of_nat (acc + 1) n

let rec fold f acc = function
  | Nil -> acc
  | Cons (x, rest) -> fold f (f acc x) rest

let rec digits acc = function
  | Nil -> acc
  | Cons (n, rest) -> digits (int_of_nat (acc * 10) n) rest

let run () = permut (Sys.opaque_identity seven)

let rec repeat n sum =
  if n = 0 then sum
  else repeat (n - 1) (fold (fun h p -> (h * 31 + digits 0 p) mod 1000003) sum (run ()))

let report label n = print_string label; print_int n; print_newline ()

let () =
  report "permutations " (fold (fun n _ -> n + 1) 0 (run ()));
  report "last " (fold (fun _ p -> digits 0 p) 0 (run ()));
  report "checksum " (repeat 90 0)
