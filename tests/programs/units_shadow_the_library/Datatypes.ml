type 'a list = Coq_nil | Coq_cons of 'a * 'a list

let rec length = function Coq_nil -> 0 | Coq_cons (_, l) -> Pervasives.succ (length l)
