(* Allocation, roots, exceptions and callbacks, with collections in between. *)

exception Mine of int * string
exception Plain

external range : int -> (int * string) list = "range"
external samples : unit -> float * int32 * int64 * nativeint * string array * float array * int option * [ `A | `Longer_name of int ] = "samples"
external large : int -> string array = "large"
external fail : int -> unit = "fail"
external apply : ('a -> 'b) -> 'a -> 'b = "apply"
external apply2 : ('a -> 'b -> 'c) -> 'a -> 'b -> 'c = "apply2"
external apply3 : ('a -> 'a -> 'a -> 'b) -> 'a -> 'a -> 'a -> 'b = "apply3"
external apply8 : (string -> string -> string -> string -> string -> string -> string -> string -> string) -> string = "apply8"
external attempt : (unit -> 'a) -> ('a, exn) result = "attempt"
external named : int -> int = "named"
external keep : int -> string -> unit = "keep"
external drop : int -> unit = "drop"
external kept : int -> string = "kept"
external store : string ref -> string -> unit = "store" [@@noalloc]
external call_method : < twice : int -> int ; .. > -> int = "call_method"
external with_floats : (unit -> float) -> float = "with_floats"

type naked

external naked : unit -> naked = "naked"
external through : naked -> int = "through"

let churn () = ignore (Sys.opaque_identity (List.init 30 string_of_int)); Gc.minor ()

let () =
  Callback.register "succ" pred;
  Callback.register "succ" succ;
  Callback.register_exception "mine" (Mine (0, ""));
  Callback.register_exception "plain" Plain;
  let list = range 300 in
  Printf.printf "%b\n" (list = List.init 300 (fun i -> (i, String.make (i mod 9) 'x')));
  Printf.printf "%b\n" (samples () = (1.5, -2l, 0x1_0000_0003L, -4n, [| "a"; "" |], [| 1.; 2. |], Some 5, `Longer_name 6));
  let big = large 9000 in
  Printf.printf "%d %s %s\n" (Array.length big) big.(0) big.(8999)

let () =
  for i = 0 to 7 do
    let around = string_of_int i in
    try fail i with
    | Mine (n, s) -> churn (); Printf.printf "%s Mine %d %s\n" around n s
    | Plain -> Printf.printf "%s Plain\n" around
    | e -> churn (); Printf.printf "%s %s\n" around (Printexc.to_string e)
  done

let () = print_endline (match fail 4 with () -> "none" | exception Plain -> "a handler around nothing but C")

let rec nest n = if n = 0 then (churn (); Gc.full_major (); []) else let s = string_of_int n in let rest = apply nest (n - 1) in s :: rest
let rec sink n = if n = 0 then raise (Mine (n, String.make 2 'm')) else let s = string_of_int n in s ^ apply sink (n - 1)
let rec plain n = if n = 0 then List.length (nest 3) else let s = string_of_int n in let m = plain (n - 1) in m + String.length s

let () =
  print_endline (String.concat "" (nest 40));
  Printf.printf "%d\n" (apply plain 700);
  (match attempt (fun () -> sink 10) with Error (Mine (_, s)) -> churn (); print_endline s | _ -> ());
  (try ignore (sink 5) with Mine (_, s) -> churn (); print_endline s);
  (match attempt (fun () -> try sink 3 with Mine _ -> churn (); "caught") with Ok s -> print_endline s | Error _ -> ());
  print_endline (apply2 (fun a -> churn (); fun b -> a ^ b) (String.make 1 'a') (String.make 1 'b'));
  print_endline (apply3 (fun a b -> churn (); fun c -> a ^ b ^ c) (String.make 1 'a') (String.make 1 'b') (String.make 1 'c'));
  print_endline (apply (apply (fun a b -> a ^ b) "p") "q");
  print_endline (apply8 (fun a b -> churn (); fun c d e f g h -> String.concat "" [ a; b; c; d; e; f; g; h ]));
  Printf.printf "%d %d\n" (named 1) (call_method (object method other = 0 method twice n = 2 * n end));
  Printf.printf "%g\n" (with_floats (fun () -> sqrt (Sys.opaque_identity 16.) +. sin 0.))

let () =
  for round = 0 to 2 do
    for i = 0 to 199 do keep i (string_of_int (i + round)) done;
    churn ();
    for i = 0 to 199 do if i mod 7 > round then drop i done;
    Gc.full_major ();
    churn ();
    for i = 0 to 199 do if i mod 7 <= round && kept i <> string_of_int (i + round) then print_endline "lost" done
  done;
  let old = ref "" and pointer = Sys.opaque_identity (ref (naked ())) in
  Gc.full_major ();
  store old (String.make 3 'y');
  churn ();
  Printf.printf "%s %d\n" !old (through !pointer)
