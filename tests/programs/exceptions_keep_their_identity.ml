(* Each evaluation of a declaration makes a new exception, and a rebinding makes none. *)
exception Plain
exception Carry of int * string
exception Boxed of (int * string)
exception Fields of { code : int; mutable seen : bool }
exception Alias = Plain

module Make () = struct exception E end
module A = Make ()
module B = Make ()
module Nested = struct module Deeper = struct exception E of float end end
module Functor (_ : sig end) = struct exception E end
module C = Functor (A)

let name = function
  | Alias -> "plain" | A.E -> "a" | B.E -> "b" | Carry (1, s) | Boxed (_, s) -> s
  | Fields ({ code = 1; _ } as r) -> r.seen <- true; "fields"
  | Failure "x" -> "x" | _ -> "other"

let rec depth n (outer : exn) =
  let exception Local of int in
  if n = 0 then raise outer else try depth (n - 1) (if n = 2 then Local 7 else outer) with Local k -> (10 * k) + n

let find f = match f () with 0 -> "zero" | exception Not_found -> "absent" | 1 | exception Exit -> "one" | _ -> raise Not_found

let () =
  let fields = Fields { code = 1; seen = false } in
  [ Plain; A.E; B.E; Carry (1, "c"); Carry (2, "c"); Boxed (2, "d"); fields; Failure "x"; Failure "y" ]
  |> List.map name |> String.concat " " |> print_endline;
  let exception Local in
  List.iter (fun e -> print_endline (Printexc.to_string e)) [ Alias; A.E; C.E; Carry (-1, "\n"); Boxed (1, ""); fields; Nested.Deeper.E 1.5; Local; Exit; Queue.Empty; Lazy.Undefined ];
  Printf.printf "%d\n" (depth 3 Exit);
  Printf.printf "%b %b %b\n" (A.E = B.E) (Plain == Alias) (Carry (1, "") = Carry (1, ""));
  List.iter
    (fun f -> print_endline (try find f with Not_found -> "from the case" | Plain -> "passed on"))
    [ (fun () -> 0); (fun () -> 1); (fun () -> 2); (fun () -> raise Not_found); (fun () -> raise Exit); (fun () -> raise Plain) ];
  print_endline (try (try raise Plain with Plain when false -> "guard" | Exit -> "exit") with Plain -> "outer");
  let rec loop n = if n = 0 then "deep" else match raise_notrace Exit with () -> "" | exception Exit -> loop (n - 1) in
  print_endline (loop 1000)
