(* Hazard: an operand that takes a little from a large value waits for a call to its left, which keeps the value alive. *)
type page = { number : int; text : Bytes.t }
type chain = End | Link of chain * int
type state = Missing | Stale of page | Fresh of page | Locked of int

let load number = Sys.opaque_identity { number; text = Bytes.create 500_000 }
let add = Sys.opaque_identity (fun a b -> a + b)
let add3 = Sys.opaque_identity (fun a b c -> a + b + c)
let rec field n = if n = 0 then 0 else let p = load n in field (n - 1) + p.number
let rec length n = if n = 0 then 0 else let text = (load n).text in length (n - 1) + Bytes.length text
let rec argument n = if n = 0 then 0 else let p = load n in add (argument (n - 1)) p.number
let rec between n = if n = 0 then 0 else let p = load n in add3 (between (n - 1)) p.number (add n 1)
let rec links n = if n = 0 then End else let p = load n in Link (links (n - 1), p.number)
let rec sum = function End -> 0 | Link (rest, n) -> n + sum rest
let rec pair n = if n = 0 then 0 else let p = load n in let a, b = (pair (n - 1), p.number) in a + b

let rec test n =
  if n = 0 then 0 else let pages = Sys.opaque_identity [ load n ] in test (n - 1) + if pages = [] then 0 else 1

let rec choice n =
  if n = 0 then 0
  else
    let text = (load n).text in
    Sys.opaque_identity (fun a b -> a + Bytes.length b) (choice (n - 1)) (if n < 0 then text else Bytes.empty)

(* The call is that of the function itself, which does its work on the first argument. *)
let rec staged n =
  if n = 0 then succ
  else
    let state = Sys.opaque_identity (Fresh (load n)) in
    add (Sys.opaque_identity staged (n - 1) (match state with Missing | Locked _ -> 0 | Stale p | Fresh p -> p.number))

let () =
  List.iter
    (fun f -> Printf.printf "%d\n" (f 50))
    [ field; length; argument; between; (fun n -> sum (links n)); pair; test; choice; (fun n -> staged n 0) ]
