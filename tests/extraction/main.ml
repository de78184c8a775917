(* Prints the one report, from each of its representations. *)
let byte bits = print_char (Char.chr (List.fold_right (fun bit n -> (2 * n) + Bool.to_int bit) bits 0))

let rec bare : Bare.string -> unit = function
  | EmptyString -> print_newline ()
  | String (Ascii (a, b, c, d, e, f, g, h), rest) -> byte (List.map (( = ) Bare.True) [ a; b; c; d; e; f; g; h ]); bare rest

let rec basic : Basic.string -> unit = function
  | EmptyString -> print_newline ()
  | String (Ascii (a, b, c, d, e, f, g, h), rest) -> byte [ a; b; c; d; e; f; g; h ]; basic rest

let rec ints : Ints.string -> unit = function
  | EmptyString -> print_newline ()
  | String (Ascii (a, b, c, d, e, f, g, h), rest) -> byte [ a; b; c; d; e; f; g; h ]; ints rest

let () =
  bare Bare.report;
  basic Basic.report;
  ints Ints.report;
  print_endline (String.of_seq (List.to_seq Chars.report));
  print_endline Native.report
