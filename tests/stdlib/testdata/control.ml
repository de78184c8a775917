(* Lazy, Fun, Printexc, Seq, the small sum types, Obj, labels and at_exit. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

exception Plain
exception Full of int * string * float * int list
exception Pair of (int * int)

let ints s = String.concat " " (List.map string_of_int (List.of_seq s))
let seen x = Printf.printf "<%d>" x; x

let () =
  at_exit (fun () -> print_endline "registered first");
  at_exit (fun () -> print_endline "registered last"; exit 0);
  List.iter (fun e -> Printf.printf "%s %s\n" (Printexc.to_string e) (Printexc.exn_slot_name e))
    [ Exit; Not_found; Failure "a\"\n"; Out_of_memory; Stack_overflow; Match_failure ("f.ml", 1, 2); Assert_failure ("f.ml", 3, 4); Queue.Empty; Lazy.Undefined ];
  List.iter (fun e -> print_endline (List.hd (List.rev (String.split_on_char '.' (Printexc.to_string e))))) [ Plain; Full (-1, "s", 2e30, [ 1 ]); Pair (1, 2) ];
  Printexc.register_printer (function Plain -> Some "plain" | Pair _ -> raise Exit | _ -> None);
  show "printer" Fun.id (fun () -> raise Plain);
  show "protect" Fun.id (fun () -> Fun.protect ~finally:(fun () -> print_string "finally ") (fun () -> raise Not_found));
  show "finally" Fun.id (fun () -> Fun.protect ~finally:(fun () -> raise Plain) (fun () -> "lost"));
  let rec knot = lazy (1 + Lazy.force knot) and failing = lazy (failwith (string_of_int (seen 1))) in
  let once = Lazy.map succ (Lazy.from_fun (fun () -> seen 2)) in
  List.iter (fun l -> Printf.printf "%b " (Lazy.is_val l); show "force" string_of_int (fun () -> Lazy.force l))
    [ knot; failing; failing; once; once; Lazy.map_val succ (Lazy.from_val 4) ];
  Printf.printf "%g\n" (Lazy.force (Lazy.from_val 1.5));
  let upto n = Seq.unfold (fun i -> if i < n then Some (seen i, i + 1) else None) 0 in
  List.iter (fun s -> show "seq" ints (fun () -> s))
    Seq.[ map (fun x -> seen (-x)) (upto 3); filter (fun x -> x > 1) (upto 4); flat_map upto (upto 4); append (return 7) (cons 8 empty);
          filter_map (fun x -> if x = 1 then None else Some x) (concat (return (upto 3))); Option.to_seq (Some 1); Result.to_seq (Error 1) ];
  show "option" string_of_int (fun () -> Option.get (Option.bind (Option.join (Some None)) Option.some));
  show "result" string_of_int (fun () -> Result.get_ok (Result.map_error succ (Option.to_result ~none:1 None)));
  List.iter (fun n -> Printf.printf "%d " n)
    [ Option.compare compare None (Some 1); Result.compare ~ok:compare ~error:compare (Error 1) (Ok 2); Bool.compare true false;
      Either.compare ~left:compare ~right:compare (Left 3) (Right 1); Either.fold ~left:succ ~right:pred (Either.map_right succ (Right 1));
      Obj.tag (Obj.repr 1); Obj.tag (Obj.repr "s"); Obj.tag (Obj.repr 1.); Obj.tag (Obj.repr [| 1. |]); Obj.tag (Obj.repr (Error 1)); Obj.tag (Obj.repr Plain);
      Obj.size (Obj.dup (Obj.repr (1, 2, 3))); Obj.tag (Obj.with_tag 5 (Obj.repr (ref 1))); Obj.obj (Obj.field (Obj.repr (4, 5)) 1) ];
  print_endline (Obj.Extension_constructor.(name (of_val (Failure ""))));
  let open StdLabels in
  print_endline (String.concat ~sep:"+" (List.map [ 1; 2 ] ~f:string_of_int) ^ String.sub "abc" ~len:1 ~pos:2);
  Printf.printf "%d\n" (Array.fold_right (Array.init 3 ~f:succ) ~init:0 ~f:( - ));
  let before = Gc.minor_words () and majors = (Gc.quick_stat ()).major_collections in
  ignore (Sys.opaque_identity (List.init ~len:1000 ~f:Option.some));
  Gc.full_major ();
  Printf.printf "%b %b\n" (Gc.minor_words () -. before >= 5000.) ((Gc.stat ()).major_collections > majors)
