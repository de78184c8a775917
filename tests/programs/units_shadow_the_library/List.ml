open Datatypes

let rec map f = function Coq_nil -> Coq_nil | Coq_cons (a, l) -> Coq_cons (f a, map f l)
let native = Stdlib.List.length [ 1; 2 ]
