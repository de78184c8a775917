(* What -O2 must leave as it is for those who watch the heap. *)

module Numbers = Weak.Make (struct include Int64 let hash = Hashtbl.hash end)

let table = Numbers.create 3
let square n = Numbers.merge table (Int64.mul n n)

let () =
  let kept = Array.init 20 (fun i -> square (Int64.of_int i)) in
  Gc.full_major ();
  let same = ref 0 in
  Array.iteri (fun i n -> let again : int64 = square (Int64.of_int i) in if again == n then incr same) kept;
  Printf.printf "%d\n" !same

let watched n =
  let v = ref n and w = Weak.create 1 in
  Weak.set w 0 (Some v);
  Gc.full_major ();
  Printf.printf "%b\n" (Weak.check w 0);
  (v, n)

let () = ignore (watched (Array.length Sys.argv))
