(** Arithmetic with local definitions. *)

type operator = Add | Sub | Mul | Div

type t =
  | Int of int
  | Var of string
  | Op of t * operator * t
  | Let of string * t * t

let operate operator a b =
  match operator with Add -> a + b | Sub -> a - b | Mul -> a * b | Div -> a / b

module Names = Set.Make (String)

let rec free_names = function
  | Int _ -> Names.empty
  | Var name -> Names.singleton name
  | Op (left, _, right) -> Names.union (free_names left) (free_names right)
  | Let (name, bound, body) -> Names.union (free_names bound) (Names.remove name (free_names body))

(** The scope check: an expression that passes never meets an unbound name. *)
let well_scoped ~scope e = Names.subset (free_names e) (Names.of_list scope)

(** The reference semantics. Raises [Not_found] on an unbound name. *)
let rec value bindings = function
  | Int n -> n
  | Var name -> List.assoc name bindings
  | Op (left, operator, right) -> operate operator (value bindings left) (value bindings right)
  | Let (name, bound, body) -> value ((name, value bindings bound) :: bindings) body

let symbol = function Add -> "+" | Sub -> "-" | Mul -> "*" | Div -> "/"

let rec to_string = function
  | Int n -> string_of_int n
  | Var name -> name
  | Op (left, operator, right) -> Printf.sprintf "(%s %s %s)" (to_string left) (symbol operator) (to_string right)
  | Let (name, bound, body) -> Printf.sprintf "(let %s := %s in %s)" name (to_string bound) (to_string body)
