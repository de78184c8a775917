(* A failing check of a bound is all that keeps each loop from reading an int as a block. *)
let field (a : int array) (pair : int * int) n =
  let sum = ref 0 in
  for i = 0 to n do
    sum := !sum + a.(i);
    sum := !sum + fst pair
  done;
  !sum

let length (a : int array) (text : string) n =
  let sum = ref 0 in
  for i = 0 to n do
    sum := !sum + a.(i);
    sum := !sum + String.length text
  done;
  !sum

let attempt f =
  match Sys.opaque_identity f [||] (Obj.magic 0) 3 with
  | n -> print_int n
  | exception Invalid_argument reason -> print_endline reason

let () =
  attempt field;
  attempt length
