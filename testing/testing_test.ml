open Testing

(* The message of the assertion that [f] breaks, as Printexc shows it. *)
let broken f = match f () with () -> "nothing" | exception e -> Printexc.to_string e

let breaks message f =
  let suffix = "(" ^ string message ^ ")" and shown = broken f in
  if not (String.ends_with ~suffix shown) then failwith (shown ^ " does not end with " ^ suffix)

let () = case "assertions that hold" (fun () ->
  check "true" true;
  equal float ~expected:nan nan;
  raises Not_found (fun () -> List.assoc 1 []))

let () = case "check" (fun () ->
  breaks "this does not hold: odd" (fun () -> check "odd" false))

let () = case "equal" (fun () ->
  breaks "expected [1; 2], got []" (fun () -> equal (list int) ~expected:[1; 2] []);
  breaks "expected Some (('a', true)), got None" (fun () ->
    equal (option (pair char bool)) ~expected:(Some ('a', true)) None);
  breaks "expected [|0.5|], got [||]" (fun () -> equal (array float) ~expected:[|0.5|] [||]))

let () = case "raises" (fun () ->
  breaks "expected Not_found, got no exception" (fun () -> raises Not_found ignore);
  breaks "expected Not_found, got End_of_file" (fun () -> raises Not_found (fun () -> raise End_of_file)))

let () = case "no case inside another" (fun () ->
  breaks "the case \"inner\" is inside another" (fun () -> case "inner" ignore))
