(* Each clause sees the subject as it is then, so none reads a field of a constructor that has gone. *)
type cell = { mutable item : int list; flag : bool }

let empty c = c.item <- []; false

let first c =
  match c with
  | { flag = false; _ } -> -1
  | { item = x :: _; _ } when x > 5 -> x
  | { flag = true; _ } when empty c -> -2
  | _ -> List.length c.item

let forced = ref ""
let note s v = lazy (forced := !forced ^ s; v)

let lazies = function
  | lazy 0, _ -> "left"
  | lazy _, lazy (Some _) -> "right"
  | _ -> "neither"

let arrays = function [||] -> 0 | [| 1 |] | [| _; 1 |] -> 1 | [| a; b |] when a > b -> 2 | _ -> 3

let () =
  List.iter (fun item -> Printf.printf "%d " (first { item; flag = true })) [ [ 9 ]; [ 1; 2 ]; [] ];
  print_endline (lazies (note "a" 0, note "b" None));
  print_endline (lazies (note "c" 1, note "d" (Some 1)));
  print_endline !forced;
  List.iter (fun a -> print_int (arrays a)) [ [||]; [| 1 |]; [| 2 |]; [| 5; 1 |]; [| 5; 2 |]; [| 2; 5 |] ];
  print_newline ()
