(* A handler in the same function is reached by a jump, but still catches what primitives raise. *)
exception Found of int

let n = Sys.opaque_identity
let show f = print_endline (try string_of_int (f ()) with e -> Printexc.to_string e)

let find a x last =
  try
    for i = 0 to last do
      if a.(i) = x then raise (Found i)
    done;
    raise Not_found
  with Found i -> i | Not_found -> -1

let () =
  show (fun () -> find [| 4; 5 |] (n 5) 1);
  show (fun () -> find [| 4; 5 |] (n 6) 1);
  show (fun () -> find [| 4; 5 |] (n 6) 2);
  show (fun () -> try if n 1 > 2 then raise Exit else 1 / n 0 with Exit -> 1 | Division_by_zero -> 2);
  show (fun () -> try [| 1 |].(n 1) with Not_found -> 1 | Invalid_argument _ -> 3);
  show (fun () -> try "a".[n 1] |> Char.code with Exit -> 1 | _ -> 4);
  show (fun () -> try try raise Exit with Not_found -> 1 with Exit -> 5);
  show (fun () -> try try raise Exit with Exit -> raise Exit with Exit -> 6);
  show (fun () -> (try fun () -> raise Exit with Exit -> fun () -> 0) ());
  show (fun () -> match n 1 with 1 -> raise Not_found | k -> k | exception Not_found -> 0);
  show (fun () ->
      let count = ref 0 in
      (try while true do incr count; if !count = n 7 then raise Exit done with Exit -> count := !count * 2);
      !count)

(* Each evaluation of an exception's definition makes another. *)
let rec nest depth (escape : unit -> int) =
  let exception Here in
  try if depth = 0 then escape () else nest (depth - 1) (if depth = 2 then fun () -> raise Here else escape) with Here -> depth

let () = show (fun () -> nest (n 3) (fun () -> -1))
