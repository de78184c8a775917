(* Tags are their hashes, so they compare and hash as OCaml's do. *)

type basic = [ `Num of int | `Add of basic * basic | `Zero ]
type 'a extra = [ `Neg of 'a | `Real of float | `One ]
type full = [ `Num of int | `Add of full * full | `Zero | full extra ]

let eval_extra eval : _ extra -> int = function `Neg e -> -eval e | `Real x -> int_of_float x | `One -> 1

let rec eval : full -> int = function
  | `Num n -> n
  | `Zero -> 0
  | `Add (a, b) -> eval a + eval b
  | #extra as e -> eval_extra eval e

let small : basic = `Add (`Num 2, `Zero)
let () = Printf.printf "%d %d\n" (eval (small :> full)) (eval (`Add (`Neg (`Real 7.5), `One)))

let kind = function `A | `B -> "bare" | `C _ | `D (_, _) -> "block" | _ -> "other"
let () = List.iter (fun v -> print_endline (kind v)) [ `A; `B; `C 1; `D (1., "x"); `E; `F "f" ]
let only_bare = function `Red -> 1 | `Green -> 2 | _ -> 3
let only_blocks = function `Some x -> x | _ -> 0
let () = Printf.printf "%d %d %d %d %d\n" (only_bare `Green) (only_bare (`Mix 1)) (only_blocks `None) (only_blocks (`Some 4)) (only_blocks (`Other 5))

let pairs = function `A, `A -> 0 | `A, `B x -> x | `B x, `A -> -x | `B x, `B y -> x * y
let () = List.iter (fun p -> Printf.printf "%d " (pairs p)) [ (`A, `A); (`A, `B 2); (`B 3, `A); (`B 4, `B 5) ]

let () =
  let all = [ `Zebra; `apple; `Mango 2; `Mango 1; `A_very_long_name_whose_hash_is_negative; `B; `Pear "p" ] in
  List.iter (fun v -> Printf.printf "%d " (Hashtbl.hash v)) (List.sort compare all);
  Printf.printf "\n%b %b %d\n" (`A = `A) (`C 1 < `C 2) (compare `Zebra `B)

let rec length = function `Nil -> 0 | `Cons (_, rest) -> 1 + length rest
let rec map f = function `Nil -> `Nil | `Cons (x, rest) -> `Cons (f x, map f rest)
let rec ring = `Cons (1, `Cons (2, ring))
let second (`Cons (_, `Cons (x, _))) = x
let () = Printf.printf "%d %d\n" (length (map succ (`Cons (1, `Cons (2, `Nil))))) (second ring)

module Level : sig
  type t = private [< `Low | `High | `Custom of int > `Low ]

  val high : t
end = struct
  type t = [ `Low | `High ]

  let high = `High
end

let () = print_endline (match Level.high with `Low -> "low" | `High -> "high" | `Custom _ -> "custom")

type visitor = { visit : 'a. ([> `Leaf ] as 'a) -> bool }

let v = { visit = (function `Leaf -> true | _ -> false) }
let () = Printf.printf "%b %b\n" (v.visit `Leaf) (v.visit (`Node 1.))

let () =
  let cell = ref `Off in
  cell := `On "heap";
  Gc.full_major ();
  print_endline (match !cell with `On s -> s | _ -> "off")
