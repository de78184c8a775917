(* Here List and Nat are Coq's modules, and Stdlib.List is OCaml's. *)
open Datatypes
open Expr

let rec nat_of_int n = if n = 0 then O else S (nat_of_int (n - 1))
let rec int_of_nat = function O -> 0 | S n -> 1 + int_of_nat n
let const n = Const (nat_of_int n)

let print_instruction () = function
  | Machine.Push n -> Printf.printf "push %d\n" (int_of_nat n)
  | Machine.Add -> print_endline "add"
  | Machine.Mul -> print_endline "mul"

let () =
  let e = Times (Plus (const 2, const 4), const 7) in
  let code = Machine.compile e in
  List.fold_left print_instruction code ();
  match Machine.run code Coq_nil with
  | Coq_cons (top, Coq_nil) -> Printf.printf "run: %d, eval: %d\n" (int_of_nat top) (int_of_nat (eval e))
  | _ -> failwith "the machine left the wrong number of results"
