(* This program has no cast, so at -O2 its variables are unboxed by their types. *)
type _ ty = Int : int ty | Float : float ty | Long : int64 ty | Text : string ty | Pair : 'a ty * 'b ty -> ('a * 'b) ty | Row : 'a ty -> 'a array ty
type (_, _) eq = Refl : ('a, 'a) eq
let hide = Sys.opaque_identity

let rec grow : type a. a ty -> int -> a -> a = fun ty n x ->
  if n = 0 then x
  else match ty with
    | Int -> grow ty (n - 1) (x + 1)
    | Float -> let y : float = x in grow ty (n - 1) (y *. 1.5)
    | Long -> let y : int64 = x in grow ty (n - 1) (Int64.mul y 3L)
    | Text -> grow ty (n - 1) (x ^ "+")
    | Pair (a, b) -> (grow a n (fst x), grow b n (snd x))
    | Row a -> Array.map (grow a n) x
let rec show : type a. a ty -> a -> unit = function
  | Int -> Printf.printf "%d "
  | Float -> fun (x : float) -> Printf.printf "%g " (x +. 0.)
  | Long -> fun (x : int64) -> Printf.printf "%Ld " (Int64.succ x)
  | Text -> Printf.printf "%s "
  | Pair (a, b) -> fun (x, y) -> show a x; show b y
  | Row a -> fun r -> for i = 0 to Array.length r - 1 do show a r.(i) done
let both ty x = show ty (grow ty 3 x); show (hide ty) (grow (hide ty) 2 x); print_newline ()
let () = both Int 1; both Float 2.; both Long 5L; both Text "a"; both (Pair (Float, Row Float)) (1., [| 2.; 3. |])
let () = both (Row (Pair (Int, Long))) [| (1, 2L) |]

let[@inline] square (type a) (ty : a ty) (x : a) : a =
  let r = ref x in
  for _ = 1 to 2 do match ty, !r with Float, (y : float) -> r := y *. y | Int, n -> r := n * n | _ -> () done;
  !r
let () = show Int (square (hide Int) 3); show Float (square (hide Float) 3.); show Text (square (hide Text) "s"); print_newline ()

(* The proof never comes, and nothing that needs it may be done early. *)
let fails () : (int, float) eq = raise Exit
let default (type a) (w : unit -> (a, float) eq) (x : a) =
  let f : ?w:(a, float) eq -> a -> float = fun ?w:(Refl = w ()) (y : float) -> y +. 1. in
  let rec sum n = if n = 0 then 0. else f x +. sum (n - 1) in
  sum 2
let () = try print_float (default fails 1) with Exit -> print_endline "no proof"

type 'a chain = Link : int * (int * int) chain -> (int * int) chain
let rec chain : type a. int -> a -> a chain = fun n x ->
  if n = 0 then raise Exit else let r = chain (n - 1) x in match r with Link _ -> Link (fst x, r)
let () = try ignore (chain (hide 3) 1) with Exit -> print_endline "no chain"

type packed = Pack : 'a ty * 'a -> packed
let total = List.fold_left (fun (sum : float) (Pack (ty, x)) -> match ty with Float -> sum +. x | Int -> sum +. float x | _ -> sum) 0.
let () = Printf.printf "%g\n" (total [ Pack (Float, 1.5); Pack (Text, "x"); Pack (Int, 2); Pack (Long, 1L) ])

type metres = Metres of float [@@unboxed]
type _ tagged = Real : float -> int tagged [@@unboxed]
type span = { from : metres; mutable till : int tagged }
let () =
  let s = hide { from = Metres 1.; till = Real 2. } and a = Array.make 2 (hide (Metres 4.)) in
  s.till <- Real 3.;
  match s, a with { from = Metres x; till = Real y }, [| _; Metres z |] -> Printf.printf "%g\n" (x +. y +. z) | _ -> ()
