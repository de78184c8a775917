module type Show = sig
  type t

  val zero : t
  val show : t -> string
end

module type Sum = sig
  include Show

  val add : t -> t -> t
end

module Real = struct
  type t = float

  external add : float -> float -> float = "%addfloat"

  let unused = "hidden"
  let show = string_of_float
  let zero = 0.5
end

let sum (type a) (module S : Sum with type t = a) l = S.show (List.fold_left S.add S.zero l)
let () = print_endline (sum (module Real) [ 1.; 2. ])

let pair (type a b) (module A : Show with type t = a) (module B : Show with type t = b) : (module Show with type t = a * b) =
  (module struct
    type t = a * b

    let zero = (A.zero, B.zero)
    let show (a, b) = A.show a ^ "," ^ B.show b
  end)

let text = (module struct type t = string let zero = "z" let show s = s end : Show with type t = string)
let all : (module Show) list = [ (module Real); (module (val pair text (module Real))); (text :> (module Show)) ]
let () = List.iter (fun (module S : Show) -> print_endline (S.show S.zero)) all

module Chosen = (val List.nth all (Array.length Sys.argv))

let () = print_endline (Chosen.show Chosen.zero)

let sorted (type a) (compare : a -> a -> int) l =
  let (module S) = (module Set.Make (struct type t = a let compare = compare end) : Set.S with type elt = a) in
  S.elements (S.of_list l)

let () = List.iter print_int (sorted (fun a b -> b - a) [ 1; 3; 2; 3 ])

module type Maker = functor (X : Show) -> sig exception Stop val run : unit -> string end

let maker = (module functor (X : Show) -> struct exception Stop let other = 1 let run () = X.show X.zero end : Maker)

let () =
  let module Make = (val maker) in
  let module M = Make (Real) in
  print_endline (try raise M.Stop with M.Stop -> M.run ())

module type Loop = sig val count : int -> int end

let rec loop = (module struct let count n = if n = 0 then 0 else let module L = (val loop : Loop) in 1 + L.count (n - 1) end : Loop)
let () = match loop with (module L) -> Printf.printf "%d\n" (L.count 5)
