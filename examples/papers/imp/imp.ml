(** IMP: expressions have values and no effects, and commands have effects and no values. *)

type number =
  | Int of int
  | Var of string
  | Add of number * number
  | Sub of number * number
  | Mul of number * number

type test =
  | Bool of bool
  | Equal of number * number
  | Less of number * number
  | Not of test
  | And of test * test

type command =
  | Skip
  | Assign of string * number
  | Seq of command * command
  | If of test * command * command
  | While of test * command

let block commands = List.fold_right (fun first rest -> Seq (first, rest)) commands Skip

let rec value state = function
  | Int n -> n
  | Var name -> State.get state name
  | Add (a, b) -> value state a + value state b
  | Sub (a, b) -> value state a - value state b
  | Mul (a, b) -> value state a * value state b

let rec holds state = function
  | Bool b -> b
  | Equal (a, b) -> value state a = value state b
  | Less (a, b) -> value state a < value state b
  | Not test -> not (holds state test)
  | And (first, second) -> holds state first && holds state second

(** The state in which a command ends. The relation is partial: the result is [None]
    if loops nest and turn more than [fuel] deep. *)
let rec run ?(fuel = 10_000) command state =
  match command with
  | Skip -> Some state
  | Assign (name, a) -> Some (State.set state name (value state a))
  | Seq (first, second) -> Option.bind (run ~fuel first state) (run ~fuel second)
  | If (test, yes, no) -> run ~fuel (if holds state test then yes else no) state
  | While (test, _) when not (holds state test) -> Some state
  | While (_, body) -> if fuel = 0 then None else run ~fuel:(fuel - 1) (Seq (body, command)) state
