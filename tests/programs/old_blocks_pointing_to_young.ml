(* Every way to put a young value in an old block survives collections. *)
let churn () = for i = 1 to 40 do ignore (Sys.opaque_identity (Array.make 30 i)) done; Gc.minor ()
let sum array = Array.fold_left (fun total cell -> ((total * 3) + !cell) land 0xffffff) 0 array
let show array = churn (); Printf.printf "%d\n" (sum array)
let global = ref (ref 0)

let exercise size =
  let old = Array.init size (fun i -> ref i) in
  churn ();
  for i = 0 to 9 do old.(i * size / 10) <- ref (-i) done;
  show old;
  Array.blit (Array.init 8 ref) 0 old 1 8;
  show old;
  old.(3) <- ref 77;
  Array.blit old 0 old 2 (size - 2);
  show old;
  old.(size - 1) <- ref 78;
  Array.blit old 3 old 0 (size - 3);
  show old;
  Array.fill old 1 (size / 2) (ref 5);
  show old;
  show (Array.make size (ref size));
  old.(2) <- ref 79;
  show (Array.copy old);
  old.(2) <- ref 80;
  show (Array.sub old 1 (size - 1));
  show (Array.append old [| ref 81; ref 82 |]);
  global := ref size;
  churn ();
  Gc.full_major ();
  Printf.printf "%d %d\n" !(!global) (sum old)

(* The sizes lie on each side of those at which the collectors change their ways. *)
let () = List.iter exercise [ 10; 255; 257; 4097; 8193 ]
