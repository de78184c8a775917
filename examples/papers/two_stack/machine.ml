(** A machine with one stack for variables and one for intermediate results. *)

type instruction =
  | Remember of int
  | Operate of Expr.operator
  | Getvar of int
  | Define
  | Undefine

type state = { variables : int list; results : int list }

exception Stuck of instruction

let empty = { variables = []; results = [] }

let step state instruction =
  match (instruction, state) with
  | Remember n, { results; _ } -> { state with results = n :: results }
  | Operate operator, { results = right :: left :: rest; _ } ->
      { state with results = Expr.operate operator left right :: rest }
  | Getvar i, { variables; results } when 0 <= i && i < List.length variables ->
      { state with results = List.nth variables i :: results }
  | Define, { variables; results = top :: results } -> { variables = top :: variables; results }
  | Undefine, { variables = _ :: variables; _ } -> { state with variables }
  | _ -> raise (Stuck instruction)

let run code = List.fold_left step empty code

(** The safety condition: run the code on the heights of the stacks alone. It gives
    the final heights, of variables and of results, unless some instruction would be stuck. *)
let heights code =
  let rec follow variables results = function
    | [] -> Some (variables, results)
    | Remember _ :: rest -> follow variables (results + 1) rest
    | Operate _ :: rest when results >= 2 -> follow variables (results - 1) rest
    | Getvar i :: rest when 0 <= i && i < variables -> follow variables (results + 1) rest
    | Define :: rest when results >= 1 -> follow (variables + 1) (results - 1) rest
    | Undefine :: rest when variables >= 1 -> follow (variables - 1) results rest
    | _ -> None
  in
  follow 0 0 code

let safe code = heights code <> None

let mnemonic = function
  | Remember n -> "remember " ^ string_of_int n
  | Operate Add -> "add"
  | Operate Sub -> "sub"
  | Operate Mul -> "mul"
  | Operate Div -> "div"
  | Getvar i -> "getvar " ^ string_of_int i
  | Define -> "define"
  | Undefine -> "undefine"

let to_string code = String.concat "; " (List.map mnemonic code)
