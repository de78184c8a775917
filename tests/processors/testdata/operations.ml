(* Reads pairs of doubles, and writes the results of each operation on them. All are 8 bytes, big-endian. *)
let buffer = Bytes.create 16

let put_bits bits =
  Bytes.set_int64_be buffer 0 bits;
  output stdout buffer 0 8

let put x = put_bits (Int64.bits_of_float x)
let bit n holds = if holds then 1 lsl n else 0

let operate (a : float) (b : float) =
  put (a +. b);
  put (a -. b);
  put (a *. b);
  put (a /. b);
  put (sqrt a);
  put (Int32.to_float (Int64.to_int32 (Int64.bits_of_float a)));
  put_bits (Int64.of_int32 (Int32.of_float a));
  put_bits (Int64.of_int (bit 0 (a < b) + bit 1 (a <= b) + bit 2 (a = b) + bit 3 (a <> b) + bit 4 (a > b) + bit 5 (a >= b)));
  put (-.abs_float a)

let () =
  try
    while true do
      really_input stdin buffer 0 16;
      let get i = Int64.float_of_bits (Bytes.get_int64_be buffer i) in
      operate (get 0) (get 8)
    done
  with End_of_file -> ()
