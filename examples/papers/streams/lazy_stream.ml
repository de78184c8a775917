(** Sequences that may be infinite. An element is computed when it is first asked for, and once only. *)

type 'a t = 'a cell Lazy.t
and 'a cell = Done | More of 'a * 'a t

(** [unfold next seed] has the elements that [next] gives from one state after another. *)
let rec unfold next seed =
  lazy (match next seed with None -> Done | Some (x, seed) -> More (x, unfold next seed))

let from first = unfold (fun n -> Some (n, n + 1)) first
let range first last = unfold (fun n -> if n > last then None else Some (n, n + 1)) first

let filter wanted stream =
  let rec next = function
    | (lazy Done) -> None
    | (lazy (More (x, rest))) -> if wanted x then Some (x, rest) else next rest
  in
  unfold next stream

(** The first [count] elements, or all if there are fewer. It computes no other. *)
let take count stream =
  let rec gather taken count stream =
    match if count <= 0 then Done else Lazy.force stream with
    | Done -> List.rev taken
    | More (x, rest) -> gather (x :: taken) (count - 1) rest
  in
  gather [] count stream

(** Eratosthenes: the first candidate is prime, and its multiples are candidates no more. *)
let primes =
  let next = function
    | (lazy Done) -> None
    | (lazy (More (prime, candidates))) -> Some (prime, filter (fun n -> n mod prime <> 0) candidates)
  in
  unfold next (from 2)
