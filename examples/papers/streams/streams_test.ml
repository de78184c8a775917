open Testing
open Lazy_stream

let starts_with expected stream = equal (list int) ~expected (take (List.length expected) stream)
let multiples_of n = filter (fun m -> m mod n = 0)

let () =
  case "the course's sequences" (fun () ->
      starts_with [ 1; 2; 3 ] (range 1 5);
      starts_with [ 1; 2; 3; 4; 5; 6; 7 ] (from 1);
      starts_with [ 3; 4; 5; 6; 7 ] (from 3);
      starts_with [ 7; 14; 21; 28; 35 ] (multiples_of 7 (from 1));
      equal (list int) ~expected:[ 3; 6; 9; 12; 15; 18; 21; 24; 27; 30; 33 ] (take 99 (multiples_of 3 (range 1 33))))

let () = case "the first twelve primes" (fun () -> starts_with [ 2; 3; 5; 7; 11; 13; 17; 19; 23; 29; 31; 37 ] primes)

let () =
  case "an element is computed when it is taken, and once" (fun () ->
      let computed = ref 0 in
      let stream = unfold (fun n -> incr computed; Some (n, n + 1)) 0 in
      starts_with [ 0; 1; 2 ] stream;
      starts_with [ 0; 1 ] stream;
      equal int ~expected:3 !computed)

(* Node n has the children 2n and 2n + 1. *)
let endless n = [ 2 * n; (2 * n) + 1 ]
let three_levels n = if n < 4 then endless n else []

let () =
  case "both searches visit all of a finite tree" (fun () ->
      equal (list int) ~expected:[ 1; 2; 4; 5; 3; 6; 7 ] (take 99 (Search.depth_first ~children:three_levels 1));
      equal (list int) ~expected:[ 1; 2; 3; 4; 5; 6; 7 ] (take 99 (Search.breadth_first ~children:three_levels 1)))

let () =
  case "only breadth-first search leaves an infinite branch" (fun () ->
      starts_with [ 1; 2; 4; 8; 16; 32 ] (Search.depth_first ~children:endless 1);
      starts_with [ 7; 14; 21 ] (multiples_of 7 (Search.breadth_first ~children:endless 1)))
