(* Where a word has 32 bits, the runtime divides in one of four ways, by the operands' sizes. *)
let magnitudes =
  [ 1L; 7L; 0xffffL; 0x10000L; 1000000007L; 0xffffffffL; 0x100000000L; 0x123456789abcL; 0x7ffffffeffffffffL; Int64.max_int ]

let values = (Int64.min_int :: magnitudes) @ List.map Int64.neg magnitudes

let () =
  List.iter
    (fun a ->
      let mix total b = Int64.(add (mul total 1000003L) (add (mul (div a b) 31L) (rem a b))) in
      print_endline (Int64.to_string (List.fold_left mix 0L values)))
    (0L :: values)
