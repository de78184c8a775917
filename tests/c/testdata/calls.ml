(* Each way of passing an argument, in registers and beyond them. *)

external twice : int -> int = "twice"
external same : 'a -> 'a = "same" [@@noalloc]
external negate : (int[@untagged]) -> (int[@untagged]) = "unused" "negate" [@@noalloc]
external average : float -> float -> float = "unused" "average" [@@unboxed] [@@noalloc]
external old_average : float -> float -> float = "unused" "average" "float" [@@ocaml.warning "-3"]
external hypot : float -> float -> float = "unused" "my_hypot" [@@unboxed]
external low : (int64[@unboxed]) -> (int32[@unboxed]) = "unused" "low" [@@noalloc]
external scale : (int32[@unboxed]) -> (int64[@unboxed]) -> (int64[@unboxed]) = "unused" "scale"
external next : nativeint -> nativeint = "unused" "next" [@@unboxed]
external aligned : unit -> bool = "aligned" [@@noalloc]
external set_errno : int -> int = "set_errno" [@@noalloc]

(* The runtime has symbols of these names. *)
external clash : int -> int = "ml_hash"
external clash2 : int -> int = "gc_reserve"

external ten : int -> int -> int -> int -> int -> int -> int -> int -> int -> string -> string = "unused" "ten"

external mixed :
  (int[@untagged]) -> (int64[@unboxed]) -> (float[@unboxed]) -> (int32[@unboxed]) -> (float[@unboxed]) -> (float[@unboxed]) ->
  int -> (int[@untagged]) -> (int64[@unboxed]) -> (int32[@unboxed]) -> (float[@unboxed]) -> (float[@unboxed]) -> (float[@unboxed]) ->
  (float[@unboxed]) -> (float[@unboxed]) -> (float[@unboxed]) -> (int[@untagged]) -> (float[@unboxed]) -> (int64[@unboxed]) ->
  (float[@unboxed]) = "unused" "mixed"
[@@noalloc]

module Hidden : sig
  val twice : int -> int
end = struct
  external twice : int -> int = "twice"
end

let rec deep n = if n = 0 then aligned () else aligned () && deep (n - 1) && aligned ()

let () =
  Printf.printf "%d %s %d\n" (twice 21) (same "same") (negate (-5));
  Printf.printf "%g %g %g\n" (average 1. 2.) (old_average 3. 4.) (hypot 3. 4.);
  Printf.printf "%ld %Ld %nd\n" (low 0x1_FFFF_FFFEL) (scale (-3l) 0x1_0000_0001L) (next (-1n));
  Printf.printf "%b %d %d %d\n" (deep 5) (set_errno 7) (clash 1) (clash2 1);
  print_endline (ten 1 2 3 4 5 6 7 8 9 "ten");
  Printf.printf "%.0f\n" (mixed 1 2L 3. 4l 5. 6. 7 8 9L 10l 11. 12. 13. 14. 15. 16. 17 18. 19L);
  List.iter (Printf.printf "%g ") (List.map (average 10.) [ 0.; 1. ]);
  List.iter (Printf.printf "%Ld ") (List.map (scale 2l) [ 1L; -1L ]);
  Printf.printf "%d\n" (Hidden.twice 4);
  let kept = List.init 50 string_of_int and sum = ref 0. in
  for i = 1 to 200 do
    sum := sqrt (average !sum (float i)) +. Int32.to_float (low (Int64.of_int i))
  done;
  Printf.printf "%.6f %s\n" !sum (List.nth kept 49)
