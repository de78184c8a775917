(** Moves a command with which both branches of a conditional start in front of it. That
    keeps the meaning if the command sets no variable that the condition reads. *)

open Imp

let rec operands = function
  | Int _ -> []
  | Var name -> [ name ]
  | Add (a, b) | Sub (a, b) | Mul (a, b) -> operands a @ operands b

let rec reads = function
  | Bool _ -> []
  | Equal (a, b) | Less (a, b) -> operands a @ operands b
  | Not test -> reads test
  | And (first, second) -> reads first @ reads second

let rec sets name = function
  | Skip -> false
  | Assign (target, _) -> target = name
  | Seq (a, b) | If (_, a, b) -> sets name a || sets name b
  | While (_, body) -> sets name body

let rec common_start = function
  | If (test, Seq (first, yes), Seq (same, no))
    when first = same && not (List.exists (fun name -> sets name first) (reads test)) ->
      Seq (first, common_start (If (test, yes, no)))
  | command -> command
