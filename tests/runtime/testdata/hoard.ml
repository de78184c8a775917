(* Takes all the memory that the system gives, twice. *)
let count = ref 0
let rec hoard all = incr count; hoard (Bytes.create 1_000_000 :: all)

let () =
  (try hoard [] with Out_of_memory -> Printf.printf "recovered %b\n" (!count > 20));
  print_string "again";
  hoard []
