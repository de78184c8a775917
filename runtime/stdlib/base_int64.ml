(* The 64-bit primitives, under names that the numeric units can open. *)

external ( +% ) : int64 -> int64 -> int64 = "%int64_add"
external ( -% ) : int64 -> int64 -> int64 = "%int64_sub"
external ( *% ) : int64 -> int64 -> int64 = "%int64_mul"
external ( /% ) : int64 -> int64 -> int64 = "%int64_div"
external and64 : int64 -> int64 -> int64 = "%int64_and"
external or64 : int64 -> int64 -> int64 = "%int64_or"
external xor64 : int64 -> int64 -> int64 = "%int64_xor"
external lsl64 : int64 -> int -> int64 = "%int64_lsl"
external lsr64 : int64 -> int -> int64 = "%int64_lsr"
external widen : int -> int64 = "%int64_of_int"
external narrow : int64 -> int = "%int64_to_int"
external bits_of_float : float -> int64 = "mlc:bits_of_float"
external float_of_bits : int64 -> float = "mlc:float_of_bits"

(* The order of unsigned numbers. *)
let below a b =
  let flip n = xor64 n 0x8000_0000_0000_0000L in
  Base_ops.( < ) (flip a) (flip b)
