(** Mini-ML in which a variable bound by [let] can be assigned. *)

type t =
  | Int of int
  | Read of place
  | Write of place * t  (** Its value is the one written. *)
  | Sub of t * t
  | Fun of string * t  (** It shares the variables that it captures with their scope. *)
  | App of t * t
  | Let of string * t * t
  | Ifzero of t * t * t

(** Only reduction makes addresses. *)
and place = Name of string | Address of int

let var x = Read (Name x)
let assign x e = Write (Name x, e)

(** [fun x {copied} -> body], which captures those variables by value: each closure
    takes its own copies when it is made, and keeps them from call to call. *)
let fun_copying copied x body = List.fold_right (fun y e -> Let (y, var y, e)) copied (Fun (x, body))

let place_to_string = function Name x -> x | Address a -> "@" ^ string_of_int a

let rec to_string = function
  | Int n -> string_of_int n
  | Read place -> place_to_string place
  | Write (place, e) -> place_to_string place ^ " <- " ^ to_string e
  | Sub (a, b) -> operand a ^ " - " ^ operand b
  | Fun (x, body) -> "fun " ^ x ^ " -> " ^ to_string body
  | App (f, a) -> operand f ^ " " ^ operand a
  | Let (x, bound, body) -> Printf.sprintf "let %s = %s in %s" x (to_string bound) (to_string body)
  | Ifzero (test, yes, no) -> Printf.sprintf "ifzero %s then %s else %s" (to_string test) (to_string yes) (to_string no)

and operand e = match e with Int n when n >= 0 -> to_string e | Read _ -> to_string e | _ -> "(" ^ to_string e ^ ")"
