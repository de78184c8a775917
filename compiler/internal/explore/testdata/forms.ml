type colour = Red | Blue

let red = Red
let idle = 5
let first, second = Sys.opaque_identity (1, 2)
let rec ones = 1 :: ones
let rec even n = n = 0 || odd (n - 1)
and odd n = n <> 0 && even (n - 1)
let ( let* ) x f = Option.bind x f
let labelled ?(by = 2) ~start () = start * by
let annotated : int -> int = fun x -> x + first
let check n = if n < 0 then failwith "negative"
let checked_idle = check 3
let later = lazy (annotated second)
let shadowed x = x + 1
let shadowed x = shadowed x * 2
let add x y = x + y
let add_three = add 3

module Names = Set.Make (struct
  type t = int
  let weight = 3
  let table = Array.make 4 weight
  let compare a b = compare (a * table.(0)) b
end)

module Twice (A : sig val f : int -> int end) (B : sig val n : int end) = struct
  let run () = A.f (A.f B.n)
  let idle () = B.n
end

module Ran = Twice (struct let f x = x * 5 end) (struct let n = 7 end)

open struct let opened x = x - 1 end

let local n =
  let module L = struct let inside y = y + n end in
  let idle z = z in
  L.inside n

let _ = let* x = Some 1 in let bump y = y + x in Some (bump x)

;; print_int (List.hd ones + labelled ~start:1 () + Lazy.force later + shadowed 1 + add_three second + Ran.run () + opened (local first))
;; if even second && red <> Blue then print_int (Names.cardinal (Names.of_list [ 1; 2 ]))
