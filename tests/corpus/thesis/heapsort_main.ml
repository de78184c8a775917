(* Driver: repeats the sort, checks the order and folds every element into a checksum. *)
open Heapsort_x

let rec int_of_positive = function
  | XH -> 1
  | XO p -> 2 * int_of_positive p
  | XI p -> 2 * int_of_positive p + 1

let int_of_z = function
  | Z0 -> 0
  | Zpos p -> int_of_positive p
  | Zneg p -> - (int_of_positive p)

let rec digest previous sum = function
  | Nil -> sum
  | Cons (z, rest) ->
    let n = int_of_z z in
    if n < previous then failwith "not sorted";
    digest n ((sum * 31 + n) mod 1000003) rest

let rec print_prefix n = function
  | Cons (z, rest) when n > 0 ->
    print_string " "; print_int (int_of_z z); print_prefix (n - 1) rest
  | _ -> print_newline ()

let run () = heapsort (Sys.opaque_identity input)

let rec repeat n sum = if n = 0 then sum else repeat (n - 1) (digest 0 sum (run ()))

let () =
  print_string "smallest";
  print_prefix 10 (run ());
  print_string "checksum ";
  print_int (repeat 75 0);
  print_newline ()
