(* Printf: every conversion under every flag, and when effects happen. *)
open Printf

let flags = [ ""; "-"; "0"; "+"; " "; "#"; "+0"; "#0"; "-+"; "#-" ]
let sizes = [ ""; "9"; ".0"; ".3"; "14.5" ]

(* The formats are put together at run time, which only Scanf can type. *)
let table model letters values =
  List.iter (fun letter ->
      List.iter (fun flag ->
          let cell size = let format = Scanf.format_from_string ("%" ^ flag ^ size ^ letter) model in List.map (sprintf format) values in
          printf "%%%s%s %s\n" flag letter (Digest.to_hex (Digest.string (String.concat "|" (List.concat_map cell sizes)))))
        flags)
    letters

let () =
  table "%d" [ "d"; "i" ] [ 0; 7; -7; 1234567; -1000000000 ];
  table "%d" [ "u"; "x"; "X"; "o" ] [ 0; 8; 255; 1000000000 ];
  table "%ld" [ "ld"; "lu"; "lx"; "lo" ] [ 0l; -1l; Int32.min_int; 4660l ];
  table "%Ld" [ "Ld"; "Lu"; "LX"; "Lo" ] [ 0L; -1L; Int64.min_int; Int64.max_int; 4660L ];
  table "%f" [ "f"; "e"; "E"; "g"; "G"; "F"; "h"; "H" ] [ 0.; -0.; 0.5; 1.5; -2.5; 1e-5; 123456.789; 999999.5; 1e21; 5e-324; infinity; neg_infinity; nan ];
  printf "%5c|%C|%5B|%-6b|%8S|%5s|%-5s|%*s|%*d|%.*f|%*.*e|%nd\n" 'a' '\n' true false "a\"" "b" "c" (-4) "x" 4 1 2 3.14159 12 1 2.5 (-3n);
  printf "%{%d%s%f%ld%a%t%B%c%Lx%{%d%} %(%S%)%}|%(%d%)|%!%%%@%,|@[<v 2>@ @]@@@%%|%n %l\n" "%d%s%f%ld%a%t%B%c%Ld%{%d%}%(%s%)" "<%d>" 3 1 2;
  let partial = printf "first %d %t %s\n" 1 (fun channel -> output_string channel "then") in
  print_endline "nothing yet";
  partial "once"; partial "twice";
  let noisy () s = print_string s; s in
  print_endline (sprintf "%a-%a-%t" noisy "a" noisy "b" (fun () -> "c"));
  let b = Buffer.create 1 in
  bprintf b ("%d%a" ^^ "%s") 1 (fun b -> bprintf b "(%c)") 'x' "y";
  kbprintf (fun b -> print_endline (Buffer.contents b)) b "%!%x" 255;
  ifprintf stdout "%a%d%(%s%)" (fun _ _ -> print_string "never") () 1 "%s" "a";
  ikfprintf (fun n -> printf "%d\n" n) 5 "%s" "unseen";
  printf "%d\n" (ksprintf String.length "%s%5d" "ab" 1);
  kfprintf (fun channel extra -> fprintf channel "%s\n" extra) stdout "%s " "more" "arguments";
  print_endline (string_of_format ("%d" ^^ "a"))

let () =
  Printf.printf "[%.4s] [%.1s] [%-.5S] [%.*s] [%3.1s] [%.6b]\n" "ab" "ab" "ab" (-4) "ab" "ab" true;
  Scanf.sscanf "word" "%0s%s" (Printf.printf "[%s] [%s]\n")
