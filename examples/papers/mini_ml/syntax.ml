(** Mini-ML with subtraction and [ifzero]. *)

type t =
  | Int of int
  | Var of string
  | Sub of t * t
  | Fun of string * t
  | App of t * t
  | Let of string * t * t
  | Ifzero of t * t * t

let is_value = function Int _ | Fun _ -> true | _ -> false

(** [substitute x v e] puts the closed value [v] for [x] in [e]. *)
let substitute x v =
  let rec within = function
    | Int _ as e -> e
    | Var y as e -> if y = x then v else e
    | Sub (a, b) -> Sub (within a, within b)
    | Fun (y, body) -> Fun (y, under y body)
    | App (f, a) -> App (within f, within a)
    | Let (y, bound, body) -> Let (y, within bound, under y body)
    | Ifzero (test, yes, no) -> Ifzero (within test, within yes, within no)
  and under y body = if y = x then body else within body in
  within

let rec to_string = function
  | Int n -> string_of_int n
  | Var x -> x
  | Sub (a, b) -> operand a ^ " - " ^ operand b
  | Fun (x, body) -> "fun " ^ x ^ " -> " ^ to_string body
  | App (f, a) -> operand f ^ " " ^ operand a
  | Let (x, bound, body) -> Printf.sprintf "let %s = %s in %s" x (to_string bound) (to_string body)
  | Ifzero (test, yes, no) -> Printf.sprintf "ifzero %s then %s else %s" (to_string test) (to_string yes) (to_string no)

and operand e = match e with Int n when n >= 0 -> to_string e | Var x -> x | _ -> "(" ^ to_string e ^ ")"
