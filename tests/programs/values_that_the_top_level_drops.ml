(* Each way to drop a large value is used four times, in a heap that cannot hold four of them. *)
let big () = Sys.opaque_identity (Bytes.create 6_000_000)
let size b = Bytes.length (Sys.opaque_identity b)

module type Sized = sig val n : int end

module Measure (X : sig val data : bytes end) = struct let n = size X.data end
module Make () = struct let data = big () let n = size data end
module Keep (X : Sized) = struct let get () = X.n end
module Inner () = struct include Make () let get () = n end

let closure () = let module M = Inner () in M.get
let sealed () = let module M : Sized = Make () in fun () -> M.n

let _ = big ()
let _ = big ()
let _ = big ()
let _ = big ()

;; big ()
;; big ()
;; big ()
;; big ()

let a1, _ = Sys.opaque_identity (1, big ())
let a2, _ = Sys.opaque_identity (2, big ())
let a3, _ = Sys.opaque_identity (3, big ())
let a4, _ = Sys.opaque_identity (4, big ())

let b1, _, c1 = Sys.opaque_identity (1, big (), 0)
let b2, _, c2 = Sys.opaque_identity (2, big (), 0)
let b3, _, c3 = Sys.opaque_identity (3, big (), 0)
let b4, _, c4 = Sys.opaque_identity (4, big (), 0)

module A1 = Measure (struct let data = big () end)
module A2 = Measure (struct let data = big () end)
module A3 = Measure (struct let data = big () end)
module A4 = Measure (struct let data = big () end)

module B1 : Sized = Make ()
module B2 : Sized = Make ()
module B3 : Sized = Make ()
module B4 : Sized = Make ()

module C1 = Keep (Make ())
module C2 = Keep (Make ())
module C3 = Keep (Make ())
module C4 = Keep (Make ())

let closures = List.init 4 (fun _ -> closure ()) @ List.init 4 (fun _ -> sealed ())

let () =
  List.iter (Printf.printf "%d\n")
    [ a1 + a2 + a3 + a4; b1 + b2 + b3 + b4 + c1 + c2 + c3 + c4; A1.n + A2.n + A3.n + A4.n; B1.n + B2.n + B3.n + B4.n;
      C1.get () + C2.get () + C3.get () + C4.get (); List.fold_left (fun sum f -> sum + f ()) 0 closures ]
