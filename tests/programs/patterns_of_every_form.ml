(* Each form of pattern, with the first case that fits winning. *)
type shape = Dot | Line of int | Box of int * int | Named of { name : string; inner : shape } | Empty

let rec shape = function
  | Dot | Empty -> "flat"
  | Line n | Box (n, 0) | Box (0, n) when n > 5 -> "long"
  | Line n | Box (_, n) when n < 0 -> "negative"
  | Box (a, b) when a = b -> "square"
  | Named { name = "" | "_"; inner } -> shape inner
  | Named { inner = (Dot | Line _) as i; name } -> name ^ ":" ^ shape i
  | Line _ | Box _ | Named _ -> "other"

let char = function
  | 'a' .. 'f' | 'A' .. 'F' -> 1 | '9' .. '0' -> 2 | 'g' .. 'z' -> 3 | '\000' -> 4 | '\128' .. '\255' -> 5 | _ -> 6

let int = function
  | -1073741824 -> 0 | -1 -> 1 | 0 -> 2 | 1 | 2 | 3 -> 3 | 5 -> 4 | 6 -> 5 | 7 -> 6 | 1000 -> 7 | 1073741823 -> 8 | _ -> 9

let string = function "" -> 0 | "a" -> 1 | "a\000" -> 2 | "abcd" -> 3 | "abce" -> 4 | "abcdefghi" -> 5 | _ -> 6
let float = function 0. -> 0 | 1.5 -> 1 | -2. -> 2 | _ -> 3
let wide = function 0L, _, _ -> 0 | 0x1_0000_0000L, 1l, _ -> 1 | _, -1l, 2n -> 2 | _ -> 3
let array = function [||] -> 0. | [| x |] -> x | [| 0.; y |] | [| y; _ |] -> y | _ -> -1.
let list = function [] -> 0 | [ x ] | [ _; x ] -> x | _ :: (_ :: _ :: _ as rest) -> List.length rest
let truth = function true, _, true -> 1 | _, true, false -> 2 | false, false, _ -> 3 | _ -> 4
let nested = function Some (Ok (Some (x, _) | Some (_, x))) -> x | Some (Error x) -> -x | _ -> 0 [@@warning "-12"]
let guards n = match n with _ when (print_string "a"; n = 1) -> 1 | 2 | 3 when (print_string "b"; n = 2) -> 2 | _ -> 3
let row show f l = List.iter (fun x -> show (f x); print_char ' ') l; print_newline ()

let () =
  let named name inner = Named { name; inner } in
  row print_string shape
    [ Dot; Empty; Line 9; Box (9, 0); Box (0, 9); Box (0, 0); Box (1, -1); Line 1; named "_" Dot; named "n" (Line (-1)); named "n" Empty ];
  row print_int char [ 'a'; 'F'; 'G'; '0'; '9'; 'z'; '\000'; '\127'; '\128'; '\255' ];
  row print_int int [ -1073741824; -1073741823; -2; -1; 0; 1; 3; 4; 5; 6; 7; 8; 1000; 1073741822; 1073741823 ];
  row print_int string [ ""; "a"; "a\000"; "a\000\000"; "abc"; "abcd"; "abce"; "abcdefghi"; "abcdefghj" ];
  row print_int float [ 0.; -0.; 1.5; -2.; nan; infinity ];
  row print_int wide [ (0L, 0l, 0n); (0x1_0000_0000L, 1l, 0n); (1L, 1l, 0n); (1L, -1l, 2n); (1L, -1l, 3n) ];
  row print_float array [ [||]; [| 1. |]; [| 0.; 2. |]; [| 3.; 4. |]; [| 0.; 0.; 0. |] ];
  row print_int list [ []; [ 7 ]; [ 7; 8 ]; [ 7; 8; 9 ] ];
  row print_int truth (List.init 8 (fun i -> (i land 4 > 0, i land 2 > 0, i land 1 > 0)));
  row print_int nested [ None; Some (Ok None); Some (Ok (Some (1, 2))); Some (Error 3) ];
  row print_int guards [ 1; 2; 3; 4 ];
  let (Line n | Box (n, _)), [ c ], { contents = d } = (Box (1, 2), [ 3 ], ref 4) [@@warning "-8"] in
  Printf.printf "%d %d %d\n" n c d
