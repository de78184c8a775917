open Bigarray

let show f =
  print_endline (try f () with Invalid_argument why | Failure why -> why | Unix.Unix_error (e, who, _) -> who ^ ": " ^ Unix.error_message e)

let shape a = String.concat "x" (List.map string_of_int (Array.to_list (Genarray.dims a)))
let fd = Unix.openfile "mapped" [ O_RDWR; O_CREAT ] 0o600
let reading = Unix.openfile "mapped" [ O_RDONLY ] 0
let chars ?pos fd shared n = array1_of_genarray (Unix.map_file fd ?pos char c_layout shared [| n |])

let () =
  show (fun () -> shape (Unix.map_file fd char c_layout true [| -1 |]));
  let whole = chars fd true 70008 in
  Array1.fill whole 'a';
  let tail = chars ~pos:70001L fd true (-1) and copy = chars reading false 4 in
  tail.{0} <- 'b';
  copy.{0} <- 'c';
  Printf.printf "%d %d %c%c%c\n" (Unix.fstat fd).st_size (Array1.dim tail) whole.{70001} whole.{0} copy.{0};
  show (fun () -> shape (Unix.map_file fd int32 fortran_layout false [| 2; -1 |]));
  show (fun () -> shape (Unix.map_file fd int32 c_layout false [| -1; 5 |]));
  show (fun () -> shape (Unix.map_file fd int32 c_layout false [| 2; -1 |]));
  show (fun () -> shape (Unix.map_file fd int32 c_layout false [||]));
  show (fun () -> shape (Unix.map_file fd ~pos:80000L char c_layout false [| -1 |]));
  show (fun () -> shape (Unix.map_file reading char c_layout true [| 4 |]));
  show (fun () -> shape (Unix.map_file reading char c_layout false [| 80000 |]));
  let odd = array1_of_genarray (Unix.map_file fd ~pos:3L float64 c_layout true [| 2 |]) in
  odd.{1} <- 2.5;
  let far = chars ~pos:0x7000_0001L fd true 1 in
  far.{0} <- 'z';
  Gc.full_major ();
  let b = Bytes.create 1 in
  ignore (Unix.LargeFile.lseek fd 0x7000_0001L SEEK_SET);
  ignore (Unix.read fd b 0 1);
  Unix.ftruncate fd 100;
  Printf.printf "%s %g\n" (Bytes.to_string b) odd.{1}
