(* A literal divisor spares the test only if it is not zero, and -1 must not trap. *)
let id x = Sys.opaque_identity x
let show f = print_endline (try f () with Division_by_zero -> "Division_by_zero")
let () =
  show (fun () -> string_of_int (id 7 / 0));
  show (fun () -> ignore (id 7 mod 0); "dropped");
  show (fun () -> string_of_bool (id min_int / -1 = min_int && id min_int mod -1 = 0));
  show (fun () -> Int32.to_string (Int32.div (id 7l) 0l));
  show (fun () -> Int32.to_string (Int32.add (Int32.div (id Int32.min_int) (-1l)) (Int32.rem (id Int32.min_int) (-1l))));
  show (fun () -> Int64.to_string (Int64.rem (id 7L) 0L));
  show (fun () -> Int64.to_string (Int64.div (id Int64.max_int) 0x1_0000_0000L));
  show (fun () -> Int64.to_string (Int64.add (Int64.div (id Int64.min_int) (-1L)) (Int64.rem (id Int64.min_int) (-1L))));
  (* The division is a call, in the middle of filling a block. *)
  let a, b, c = id (Int64.to_int (Int64.div (id 100L) 7L), [ 1; id 2 ], Int64.to_int (Int64.rem (id 100L) 7L)) in
  Printf.printf "%d %d %d\n" a (List.length b) c
