(* A signature may drop, reorder and rebuild the fields of a module, at any depth. *)
module Source = struct
  let a = 1
  exception E of int
  external add : int -> int -> int = "%addint"
  module Sub = struct let p = 2 let q = 3 module L = List end
  let a = a + 10
  module F (X : sig val u : int val v : int end) = struct let diff = X.u - X.v let sum = X.u + X.v end
  module Alias = Sub
  let b, c = (4, 5)
end

module Narrow : sig
  val c : int
  module Alias : sig val q : int end
  module F (X : sig val w : int val v : int val u : int end) : sig val sum : int val diff : int end
  val add : int -> int -> int
  module Sub : sig module L : sig val length : 'a list -> int end val q : int end
  exception E of int
  val a : int
end = Source

module Applied = Narrow.F (struct let u = 9 let w = 0 let v = 2 end)

module Extended = struct
  include Narrow
  let c = c * 2
  include Applied
  include (struct let hidden = 1 let shown = hidden + 1 end : sig val shown : int end)
  open struct let secret = print_endline "opened"; 7 end
  let told = secret
end

module Lists = struct include List let sum = fold_left ( + ) 0 end
module type Small = sig type t val compare : t -> t -> int val to_string : t -> string end
module Best (X : Small) = struct let show a b = X.to_string (if X.compare a b > 0 then a else b) end
module Ints = Best (Int)
module Longs = Best (Int64)
module Same : module type of Source.Sub = Source.Alias
module _ = struct let () = print_endline "anonymous" end
module Empty : sig end = struct let () = print_endline "emptied" end

let () =
  Narrow.(Printf.printf "%d %d %d %d %d %d\n" a c Alias.q (add 1 2) Sub.q (Sub.L.length [ 1 ]));
  Extended.(Printf.printf "%d %d %d %d %d\n" c sum diff shown told);
  (try raise (Source.E 1) with Extended.E n -> print_int n);
  Printf.printf " %d %s %s %d\n" (Lists.sum (Lists.rev [ 1; 2 ])) (Ints.show 1 2) (Longs.show 4L 3L) (Same.L.hd [ Same.p ])
