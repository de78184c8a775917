open Bigarray

(* A part keeps the whole alive, and so does a value that a finaliser revives. *)
let part n = Array1.sub (Array1.init int c_layout n (fun i -> i)) (n - 2) 2
let revived = ref []

let () =
  let parts = List.map part [ 2; 100; 20000 ] in
  Gc.finalise (fun r -> revived := !r :: !revived) (ref (part 100));
  for _ = 1 to 3 do
    Gc.full_major ();
    List.iter (fun n -> Array1.fill (Array1.create int c_layout n) (-1)) [ 2; 100; 100; 20000 ]
  done;
  List.iter (fun a -> Printf.printf "%d %d\n" a.{0} a.{1}) (parts @ !revived)

(* Together these are more than the addresses of ppc32. *)
let () =
  let total = ref 0 in
  for i = 1 to 300 do
    let a = Array1.create int8_unsigned c_layout 30_000_000 in
    a.{i} <- 1;
    total := !total + a.{i}
  done;
  Printf.printf "%d\n" !total
