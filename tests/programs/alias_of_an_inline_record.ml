(* An inline record has only the parameters that its fields name, so an alias of its constructor may take others. *)

type ('a, 'b) t = Value of 'a | Note of { text : string } | Other of { other : 'b }

let map f = function Value v -> Value (f v) | (Note _ | Other _) as rest -> rest

let () =
  let show = function Value s | Note { text = s } -> print_endline s | Other { other } -> print_endline (string_of_bool other) in
  List.iter (fun x -> show (map string_of_int x)) [ Value 1; Note { text = "note" }; Other { other = true } ]
