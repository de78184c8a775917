(* One place of a match has a different type in each row, and kinds follow the equations. *)

type _ ty =
  | Int : int ty
  | Float : float ty
  | String : string ty
  | Bool : bool ty
  | Pair : 'a ty * 'b ty -> ('a * 'b) ty
  | List : 'a ty -> 'a list ty
  | Array : 'a ty -> 'a array ty
  | Lazy : 'a ty -> 'a Lazy.t ty

let rec show : type a. a ty -> a -> string =
 fun ty v ->
  match (ty, v) with
  | Int, 0 -> "zero"
  | String, "" -> "empty"
  | Float, 0.5 -> "half"
  | Bool, true -> "yes"
  | List _, [] -> "nil"
  | Pair (Int, String), (1, "a") -> "one a"
  | Pair (String, Int), ("a", 1) -> "a one"
  | Array Float, [| x |] -> "just " ^ string_of_float x
  | Lazy t, (lazy x) -> "lazy " ^ show t x
  | Int, n -> string_of_int n
  | Float, x -> string_of_float (x +. 1.)
  | String, s -> s
  | Bool, _ -> "no"
  | Pair (a, b), (x, y) -> "(" ^ show a x ^ ", " ^ show b y ^ ")"
  | List t, x :: rest -> show t x ^ " :: " ^ show ty rest
  | Array t, all -> String.concat "; " (List.map (show t) (Array.to_list all))

type any = Any : 'a ty * 'a -> any | Named : { name : string; ty : 'a ty; mutable value : 'a } -> any

let () =
  List.iter
    (function
      | Any (type t) ((ty, v) : t ty * t) -> print_endline (show ty (v : t))
      | Named r -> print_endline (r.name ^ " " ^ show r.ty r.value))
    [ Any (Int, 0); Any (Int, 7); Any (Float, 0.5); Any (Float, 2.); Any (String, ""); Any (Bool, false);
      Any (Pair (Int, String), (1, "a")); Any (Pair (String, Int), ("a", 1)); Any (Pair (Float, Bool), (1., true));
      Any (List Float, [ 0.5; 1.5 ]); Any (Array Float, [| 3. |]); Any (Array Float, [| 3.; 4. |]);
      Any (Array Int, [| 0 |]); Any (Lazy String, lazy "late"); Named { name = "n"; ty = List Int; value = [ 1 ] } ]

(* The evidence of one row is in another column than that of the next. *)
let both : type a. a ty -> a ty -> a -> int =
 fun l r v -> match (l, r, v) with Int, _, 3 -> 1 | _, String, "s" -> 2 | _, Float, 1. -> 3 | Pair _, _, (_, _) -> 4 | _ -> 5

let () = Printf.printf "%d %d %d %d %d\n" (both Int Int 3) (both String String "s") (both Float Float 1.) (both Int Int 4) (both Bool Bool true)

let zero : type a. a ty -> a = function
  | Int -> 0 | Float -> 0. | String -> "" | Bool -> false | List _ -> [] | Array _ -> [||] | _ -> raise Not_found

(* A loop variable that is a float on one branch only. *)
let rec repeat : type a. a ty -> int -> a -> a =
 fun ty n acc -> if n = 0 then acc else repeat ty (n - 1) (match ty with Float -> acc +. 0.25 | Int -> acc + 2 | String -> acc ^ "x" | _ -> acc)

let () = Printf.printf "%g %d %s\n" (repeat Float 5 (zero Float)) (repeat Int 5 (zero Int)) (repeat String 5 (zero String))

let least : type a. a ty -> a -> a -> a array =
 fun ty x y -> match ty with Float -> [| (if x < y then x else y) |] | Int -> [| (if x < y then x else y) |] | _ -> [| min x y |]

let () = Printf.printf "%g %d %s\n" (least Float 2. 1.).(0) (least Int 1 2).(0) (least String "b" "a").(0)

type (_, _) eq = Refl : ('a, 'a) eq

let rec equal : type a b. a ty -> b ty -> (a, b) eq option =
 fun a b ->
  match (a, b) with
  | Int, Int -> Some Refl
  | Float, Float -> Some Refl
  | List a, List b -> ( match equal a b with Some Refl -> Some Refl | None -> None)
  | _ -> None

let cast : type a b. (a, b) eq -> a -> b = fun Refl x -> x
let total ty v = match equal ty (List Float) with Some eq -> List.fold_left ( +. ) 0. (cast eq v) | None -> nan
let () = Printf.printf "%g %g\n" (total (List Float) [ 1.; 2. ]) (total Int 1)

type zero = |
type 'n succ = |
type (_, _) vec = Nil : ('a, zero) vec | Cons : 'a * ('a, 'n) vec -> ('a, 'n succ) vec

let head (Cons (x, _)) = x

let rec dot : type n. (int, n) vec -> (int, n) vec -> int =
 fun a b -> match (a, b) with Nil, Nil -> 0 | Cons (x, a), Cons (y, b) -> (x * y) + dot a b | _ -> .

let () =
  let v = Cons (2, Cons (3, Nil)) in
  Printf.printf "%d %d\n" (head v) (dot v v)

type _ key = ..
type _ key += Count : int key | Scale : float -> float key

let find : type a. a key -> a = function Count -> 3 | Scale x -> x *. 2. | _ -> raise Not_found

exception Hidden : 'a ty * 'a -> exn

let () = try raise (Hidden (Pair (Int, Float), (find Count, find (Scale 4.)))) with Hidden (ty, v) -> print_endline (show ty v)
