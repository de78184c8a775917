(* Match_failure and Assert_failure carry the place that OCaml gives. *)
[@@@warning "-8"]

let attempt f = try f (); print_endline "passed" with e -> print_endline (Printexc.to_string e)
let by_function = function 1 -> ()
let by_parameter _ (Some ()) = ()

module Inner = struct
  let name () = let local () = __FUNCTION__ in __FUNCTION__ ^ " " ^ local ()
end

let () =
  attempt (fun () -> by_function 2);
  attempt (fun () -> by_parameter 0 None);
  attempt (fun () -> match [] with [ () ] -> ());
  attempt (fun () -> (match 1 with n when n > 1 -> ()));
  attempt (fun () -> let [ x ] = [] in x);
  attempt (fun () -> let 1, y = (2, ()) in y);
  attempt (fun () -> let a = () and Some b = None in a; b);
  attempt (fun () -> let module M = struct let Some x = None end in M.x);
  attempt (fun () -> (fun 1 -> ()) 2);
  attempt (fun () -> assert (1 > 2));
  attempt (fun () -> assert false);
  attempt (fun () -> ignore (1 / Sys.opaque_identity 0));
  attempt (fun () -> ignore (1 mod 0));
  attempt (fun () -> ignore (Int64.div 1L 0L));
  attempt (fun () -> [| () |].(1));
  attempt (fun () -> ignore "".[-1]);
  attempt (fun () -> ignore (compare succ pred));
  print_endline __LOC__;
  Printf.printf "%s %s %d %s\n" __FILE__ __MODULE__ __LINE__ (Inner.name ());
  let (_, line, first, last), () = __POS_OF__ (ignore 1) in
  Printf.printf "%d %d %d\n" line first last
