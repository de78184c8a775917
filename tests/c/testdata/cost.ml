(* The cost of a call, for docs/c.md: cost (plain | noalloc | unboxed | callback) TURNS *)

external plain : int -> int -> int = "add"
external quick : int -> int -> int = "add" [@@noalloc]
external fadd : float -> float -> float = "add" "fadd" [@@unboxed] [@@noalloc]
external repeat : (int -> int) -> int -> int = "repeat"
let a n = let s = ref 0 in for i = 1 to n do s := plain !s i done; !s
let b n = let s = ref 0 in for i = 1 to n do s := quick !s i done; !s
let c n = let s = ref 0. in for _ = 1 to n do s := fadd !s 1. done; truncate !s
let () = let n = int_of_string Sys.argv.(2) in
  print_int (match Sys.argv.(1) with "plain" -> a n | "noalloc" -> b n | "unboxed" -> c n | _ -> repeat succ n)
