(* Fills the stack and the heap, several times each, and goes on. *)
let rec deep n = if n < 0 then 0 else 1 + deep (Sys.opaque_identity (n + 1))
let rec deep_list n = if n < 0 then [] else List.rev (n :: deep_list (n + 1))
let rec hoard size l = if Sys.opaque_identity false then List.length l else hoard size (Array.make size 0 :: l)

let attempt f =
  print_endline (match f () with _ -> "fits" | exception Stack_overflow -> "stack" | exception Out_of_memory -> "heap")

let () =
  let kept = Array.make 100 [] in
  List.iter
    (fun size ->
      attempt (fun () -> deep 0);
      attempt (fun () -> hoard size []);
      attempt (fun () -> deep_list 0);
      Array.iteri (fun i l -> kept.(i) <- (i + size) :: l) kept)
    [ 1; 255; 257; 3000 ];
  print_int (Array.fold_left (List.fold_left ( + )) 0 kept);
  print_newline ()
