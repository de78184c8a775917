(* Floats for a C that only moves them, and so needs no floating-point unit. *)

external pick :
  (int[@untagged]) -> (float[@unboxed]) -> (int[@untagged]) -> (float[@unboxed]) -> (int[@untagged]) -> (float[@unboxed]) -> (float[@unboxed])
  = "unused" "pick"
[@@noalloc]

external copy : float -> float = "copy"

let () = List.iter (fun i -> Printf.printf "%g\n" (copy (pick i 1.5 1 (-2.25) 2 1e300))) [ 0; 1; 2 ]
