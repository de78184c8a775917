(* The expected output is that of OCaml 5.3. The small stack that this program is given cannot hold a frame for each step. *)
let long = 40_000

let[@tail_mod_cons] rec upto i n = if i > n then [] else i :: upto (i + 1) n
let[@tail_mod_cons] rec map f = function [] -> [] | x :: l -> f x :: map f l
let[@tail_mod_cons] rec filter p = function [] -> [] | x :: l -> if p x then x :: filter p l else filter p l
let[@tail_mod_cons] rec twice = function [] -> [] | x :: l -> x :: x :: twice l
let digest l = Printf.printf "%d %d\n" (List.length l) (List.fold_left (fun a x -> (a * 3 + x) land 0xffff) 0 l)
let () = digest (twice (filter (fun x -> x mod 3 > 0) (map succ (upto 1 long))))

(* The other operands come first. *)
let () = ignore (map print_int [ 1; 2; 3 ]); print_newline ()

(* The first block is read where it was made. *)
let () = match upto 1 (Sys.opaque_identity 2) with [ a; b ] -> Printf.printf "%d %d\n" a b | _ -> print_endline "lost"
let[@tail_mod_cons] pair x = (x, upto x 3)
let () = digest (snd (pair 1))

let[@tail_mod_cons] rec flatten = function [] -> [] | l :: rest -> append l rest
and[@tail_mod_cons] append l rest = match l with [] -> flatten rest | x :: l -> x :: append l rest
let () = digest (flatten (map (fun x -> [ x; 1 ]) (upto 1 long)))

let[@tail_mod_cons] rec concat = function
  | [] -> []
  | l :: rest ->
    let[@tail_mod_cons] rec go = function [] -> concat rest | x :: l -> x :: go l in
    go l
let () = digest (concat (map (fun x -> [ x ]) (upto 1 long)))

type tree = Leaf | Node of tree * int * tree
let[@tail_mod_cons] rec comb n =
  if n = 0 then Leaf
  else if n land 1 = 0 then Node ((comb [@tailcall]) (n - 1), n, comb 0)
  else Node ((comb [@tailcall false]) 0, n, comb (n - 1))
let rec depth d = function Leaf -> d | Node (Leaf, _, t) | Node (t, _, _) -> depth (d + 1) t
let () = Printf.printf "%d\n" (depth 0 (comb long))

type mixed = Stop of float | Inline of { at : int; next : mixed } | Pair of (mixed * int) | Tag of [ `T of mixed ]
  | Record of record | Boxless of boxless | Raised of exn
and record = { mutable count : int; rest : mixed }
and boxless = Boxless_of of mixed [@@unboxed]
exception Rest of int * mixed
let[@tail_mod_cons] rec mixed ?(last = 0.5) ~n () =
  if n = 0 then Stop last
  else
    let n = n - 1 in
    match n mod 7 with
    | 0 -> Inline { at = n; next = mixed ~last ~n () }
    | 1 -> Pair (mixed ~n ~last:(last +. 1.) (), n)
    | 2 -> Tag (`T (mixed ~last ~n ()))
    | 3 -> Record { { count = n; rest = Stop 0. } with rest = mixed ~last ~n () }
    | 4 -> Boxless (Boxless_of (mixed ~last ~n ()))
    | 5 -> Raised (Rest (n, try if n > 5 then raise Exit else Stop 2. with Exit -> mixed ~last ~n ()))
    | _ -> ( match n / 0 with _ -> Stop 3. | exception Division_by_zero -> Pair (mixed ~last ~n (), 0))
let rec walk k = function
  | Stop x -> Printf.printf "%d %g\n" k x
  | Inline { next; _ } | Pair (next, _) | Tag (`T next) | Record { rest = next; _ } | Boxless (Boxless_of next)
  | Raised (Rest (_, next)) -> walk (k + 1) next
  | Raised _ -> ()
let () = walk 0 (mixed ~n:long ()); walk 0 (mixed ~n:3 ())

(* A float in a hole stays boxed. *)
let[@tail_mod_cons] rec halve n x = if n = 0 then x else halve (n - 1) (x /. 2.)
let[@tail_mod_cons] halves x = (halve 2 x, x)
let () = let a, b = halves 10. in Printf.printf "%g %g\n" a b

let () = try digest (map (fun x -> if x = long then raise Not_found else x) (upto 1 long)) with Not_found -> print_endline "raised"
