(* A field that several cases read is read before their guards, and one that a single case reads, in its turn. *)
type cell = Empty | Cell of { mutable item : int list; mutable weight : float }
type point = { mutable x : float; mutable y : float }

let show n = Printf.printf "%d\n" n
let hide = Sys.opaque_identity

let () =
  let r = hide (ref 1) in
  show (match r with { contents = x } when (r := 2; false) -> -x | { contents = y } -> y);
  show (match r with { contents = 2 } when (r := 3; false) -> 0 | { contents = 3 } -> 1 | _ -> 2);
  let r = hide (ref (Some 1)) in
  show (match r with { contents = Some x } when (r := None; false) -> -x | { contents = Some y } -> y | _ -> 0);
  let a = hide [| 1; 2 |] in
  show (match a with [| x; _ |] when (a.(1) <- 5; false) -> -x | [| _; y |] -> y | _ -> 0);
  let r = hide (ref 1) in
  show (match hide (Some r) with Some _ when (r := 2; false) -> 0 | Some { contents = y } -> y | None -> -1);
  let c = hide (Cell { item = [ 7 ]; weight = 1. }) in
  let clear = function Cell c -> c.item <- []; false | Empty -> false in
  show (match c with Cell { item = _ :: _; _ } when clear c -> 0 | Cell { item = n :: _; _ } -> n | _ -> -1);
  let p = hide { x = 1.; y = 2. } in
  show (match p with { x = 1.; _ } when (p.y <- 9.; false) -> 0 | { y; _ } -> truncate y);
  let r = hide (ref [ 4 ]) in
  show (match hide (r, lazy (r := [])) with { contents = [] }, _ -> 0 | { contents = n :: _ }, (lazy ()) -> n)
