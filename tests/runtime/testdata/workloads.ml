(* Loads for a collector. Each prints a checksum, and on standard error the longest
   that a hundred of its steps took, in microseconds of processor time. *)
module Ints = Map.Make (Int)

let longest = ref 0.0
let sum = ref 0
let note n = sum := ((!sum * 31) + n) land 0xffffff
let scatter i range = (i land 0xffff * 7919 + (i lsr 16)) mod range

let steps count step =
  for batch = 0 to (count / 100) - 1 do
    let start = Sys.time () in
    for i = 100 * batch to (100 * batch) + 99 do step i done;
    longest := Float.max !longest (Sys.time () -. start)
  done

(* Next to nothing survives. *)
let garbage () = steps 200_000 (fun i -> note (List.fold_left ( + ) 0 (Sys.opaque_identity (List.init 20 (( + ) i)))))

(* A persistent map of 100,000 keys, whose paths are replaced. *)
let map () =
  let map = ref Ints.empty in
  steps 400_000 (fun i -> map := Ints.add (scatter i 100_000) i !map);
  Ints.iter (fun _ v -> note v) !map

(* An old array, whose young contents live long enough to be promoted. *)
let mutation () =
  let slots = Array.make 200_000 [] in
  steps 2_000_000 (fun i -> slots.(scatter i 200_000) <- [ i; i + 1 ]);
  Array.iter (List.iter note) slots

(* Everything survives. *)
let growth () =
  let all = ref [] in
  steps 2_000_000 (fun i -> all := (i, i) :: !all);
  List.iter (fun (i, _) -> note i) !all

let () =
  List.assoc Sys.argv.(1) [ ("garbage", garbage); ("map", map); ("mutation", mutation); ("growth", growth) ] ();
  Printf.printf "%d\n" !sum;
  Printf.eprintf "longest pause: %.0f\n" (!longest *. 1e6)
