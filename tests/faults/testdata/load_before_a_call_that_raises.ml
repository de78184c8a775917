(* Hazard: a load from a placeholder, which the source makes only after a call that raises, runs before it. *)
let rec firsts = function [] -> raise Exit | pair :: rest -> let tail = firsts rest in fst pair :: tail

let () =
  let placeholders : (int * int) list = Sys.opaque_identity [ Obj.magic 0; Obj.magic 0 ] in
  print_endline (match firsts placeholders with l -> string_of_int (List.length (Sys.opaque_identity l)) | exception Exit -> "raised")
