(* A function of more than six arguments has a wrapper, which must be one value and keep the order of effects. *)
let say n = print_int n; print_char ' '; n
let wide a b c d e f g h = a + (2 * b) + (3 * c) + (4 * d) + (5 * e) + (6 * f) + (7 * g) + (8 * h)
let alias = wide
let line n = print_int n; print_newline ()

let local k =
  let rec go a b c d e f g n = if n = 0 then a + b + c + d + e + f + g + k else (Sys.opaque_identity go) b c d e f g a (n - 1) in
  let again = go in
  print_endline (string_of_bool (List.memq (Sys.opaque_identity go) [ again ]));
  line (again 1 2 3 4 5 6 7 0);
  line (go 1 2 3 4 5 6 7 3_000)

let staged a b c d e f g = ignore (say 100); fun h -> ignore (say 200); fun i j k l m n o -> a + b + c + d + e + f + g + h + i + j + k + l + m + n + o

let () =
  print_endline (string_of_bool (Sys.opaque_identity wide == Sys.opaque_identity wide && Sys.opaque_identity alias == wide));
  line (alias 1 2 3 4 5 6 7 8);
  line (List.fold_left (fun sum f -> sum + f 1) 0 [ wide 1 1 1 1 1 1 1; (Sys.opaque_identity (wide 2)) 2 2 2 2 2 2 ]);
  local (Sys.opaque_identity 5);
  line (staged (say 1) 2 3 4 5 6 (say 7) (say 8) 9 10 11 12 13 14 (say 15));
  line ((Sys.opaque_identity staged) (say 1) 2 3 4 5 6 (say 7) (say 8) 9 10 11 12 13 14 (say 15));
  let k = Sys.opaque_identity 1 in
  line ((Sys.opaque_identity (fun a b c d e f g -> a + b + c + d + e + f + g + k)) 1 2 3 4 5 6 7)
