(* What is evaluated once may be static though it is mutable; what is evaluated twice may not. *)
type cell = { mutable v : int; tail : int list }
let id x = Sys.opaque_identity x
let once = let n = 1 in { v = n; tail = [ n; 2 ] }
let alias = once
let holder = (alias, ref 5)
let callback = let f x = x + 1 in ref f
let table = let x = 1.5 in [| x; 2.5 |]
let fresh () = let n = 1 in { v = n; tail = [ n ] }
let counter () = let r = ref 0 in fun () -> incr r; !r
let nested () = let p = ([| 0 |], "a") in fun () -> p
let () =
  (id alias).v <- 7;
  snd holder := 6;
  (let k = id 10 in callback := fun x -> x + k);
  (id table).(0) <- 3.5;
  Gc.full_major ();
  Printf.printf "%d %d %d %d %g\n" once.v (fst holder).v !(snd (id holder)) (!callback 1) table.(0);
  let a = fresh () and b = fresh () in
  a.v <- 2;
  let c = counter () and d = counter () in
  ignore (c ());
  (fst (nested () ())).(0) <- 9;
  Printf.printf "%d %b %d %d\n" b.v (id a == id b) (d ()) (fst (nested () ())).(0)
