(* Higher-order, curried, generative and local functors run their bodies once for each application. *)
module type Value = sig type t val v : t val show : t -> string end
module type Transform = functor (X : Value) -> Value with type t = X.t * X.t

module Double (X : Value) = struct
  let () = print_string "double "
  type t = X.t * X.t
  let extra = ()
  let show (a, b) = "(" ^ X.show a ^ X.show b ^ ")"
  let v = (X.v, X.v)
end

module Twice (F : Transform) (X : Value) = F (F (X))
module One = struct type t = int let show = string_of_int let v = 1 end
module Half = Twice (Double)
module Four = Half (One)

module Counter () = struct let n = ref 0 let next () = incr n; !n end
module A = Counter ()
module B = Counter ()

module type Monad = sig type 'a t val return : 'a -> 'a t val bind : 'a t -> ('a -> 'b t) -> 'b t end

module State (S : sig type t end) (M : Monad) = struct
  type 'a t = S.t -> ('a * S.t) M.t
  let return a s = M.return (a, s)
  let bind m f s = M.bind (m s) (fun (a, s) -> f a s)
  let update f s = M.return (s, f s)
end

module Choice = struct type 'a t = 'a list let return a = [ a ] let bind l f = List.concat_map f l end
module Both = State (Int) (Choice)
module Names = Set.Make (String)

let count (s : Set.Make(String).t) = Names.cardinal s

let distinct (type a) (compare : a -> a -> int) l =
  let module S = Set.Make (struct type t = a let compare = compare end) in
  S.(elements (of_list l))

let local k =
  let module M = struct type t = K of int let v = K k let show (K n) = string_of_int n end in
  let open Double (M) in
  show v

module type Abstract = sig module type T module M : T end
module Identity (X : Abstract) = X.M
module Through = Identity (struct module type T = sig val v : int end module M = One end)

let () =
  print_endline (Four.show Four.v);
  ignore (A.next ());
  Printf.printf "%d %d\n" (A.next ()) (B.next ());
  Both.(bind (update succ) (fun a s -> [ (a, s); (a, 2 * s) ])) 4 |> List.iter (fun (a, s) -> Printf.printf "%d,%d " a s);
  List.iter print_int (distinct (fun a b -> b - a) [ 1; 3; 1; 2 ]);
  print_endline (local 7 ^ local 7);
  Printf.printf "%d %d\n" (count (Names.singleton "")) Through.v
