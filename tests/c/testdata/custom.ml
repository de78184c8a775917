(* Custom blocks under comparison, hashing, Marshal and the collector; and bigarrays. *)

open Bigarray

type t

external init : unit -> unit = "init"
external number : int -> t = "number"
external small : int -> t = "%identity"
external fixed : int -> t = "fixed"
external opaque : unit -> t = "opaque"
external read : t -> int = "read_number"
external holder : string -> t = "holder"
external alive : unit -> int = "alive"

let show f = print_endline (try f () with e -> Printexc.to_string e)
let hex s = String.concat "" (List.init (String.length s) (fun i -> Printf.sprintf "%02x" (Char.code s.[i])))

exception Local

let () =
  init ();
  print_endline (try if read (number 1) = 2 then raise Local else string_of_bool (number 13 < number 1) with Failure why -> why);
  let sorted = List.sort compare [ number 3; small 2; number (-1); small 7; number 5 ] in
  List.iter (fun n -> Printf.printf "%d " (read n)) sorted;
  Printf.printf "%b %b %b\n" ((number 1, 2) = (number 1, 2)) ((number 1, 2) < (small 1, 3)) (number 1 = fixed 1);
  Printf.printf "%d %d\n" (Hashtbl.hash (number 12, "a")) (Hashtbl.hash (opaque (), 1));
  show (fun () -> string_of_bool (opaque () = opaque ()));
  for _ = 1 to 2 do
    let around = String.make 2 'k' in
    print_endline (try string_of_bool (number 13 = number 13) with Failure why -> Gc.full_major (); around ^ why)
  done;
  let shared = number 258 in
  let bytes = Marshal.to_string (shared, fixed 7, shared) [] in
  print_endline (hex bytes);
  let a, b, c = (Marshal.from_string bytes 0 : t * t * t) in
  Printf.printf "%d %d %b\n" (read a) (read b) (a == c);
  show (fun () -> Marshal.to_string (opaque ()) []);
  show (fun () -> string_of_int (read (Marshal.from_string (Marshal.to_string (number 13) []) 0)))

let () =
  let kept = Sys.opaque_identity (List.init 10 (fun i -> holder (string_of_int i))) and most = ref 0 in
  for i = 1 to 2000 do
    ignore (Sys.opaque_identity (holder (string_of_int i)));
    most := max !most (alive ())
  done;
  Gc.full_major ();
  let left = alive () in
  Printf.printf "%b %d %d\n" (!most < 1000) left (List.length (Sys.opaque_identity kept))

external sum : (float, float64_elt, _) Array2.t -> float = "sum"
external shape : _ Genarray.t -> string = "shape"
external bytes : unit -> (char, int8_unsigned_elt, c_layout) Array1.t = "bytes"
external squares : int -> (int32, int32_elt, fortran_layout) Array2.t = "squares"

let () =
  let a = Array2.init float64 c_layout 3 4 (fun i j -> float ((4 * i) + j)) in
  Printf.printf "%g %g\n" (sum a) (sum (Array2.sub_left a 1 2));
  print_endline (shape (Genarray.create complex32 fortran_layout [| 2; 3; 4; 5 |]));
  let b = bytes () in
  Printf.printf "%d %c%c %b\n" (Array1.dim b) b.{0} b.{3} (b = Array1.of_array char c_layout [| 'b'; 'c'; 'd'; 'e' |]);
  let column = Array2.slice_right (squares 5) 2 in
  Gc.full_major ();
  for i = 1 to 400 do ignore (sum (Array2.create float64 c_layout 0 i)); ignore (squares 3) done;
  Printf.printf "%ld %d\n" column.{5} (Hashtbl.hash column)
