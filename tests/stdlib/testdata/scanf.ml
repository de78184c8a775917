(* Scanf: each conversion on good and bad input, and standard input. *)
open Scanf

let case format to_text inputs =
  List.iter (fun input ->
      let text = match sscanf input (format ^^ "%n") (fun v n -> Printf.sprintf "%s after %d" (to_text v) n) with s -> s | exception e -> Printexc.to_string e in
      Printf.printf "%s on %S: %s\n" (string_of_format format) input text)
    inputs

let () =
  let numbers = [ ""; " 1"; "12x"; "-0x1F"; "+1_0"; "0b11"; "017"; "-"; "99999999999999999999" ] in
  List.iter (fun format -> case format string_of_int numbers) [ "%d"; " %i"; "%x"; "%o"; "%u"; "%2d" ];
  case "%Ld" Int64.to_string [ "-9223372036854775808" ];
  let floats = [ ""; "1"; "-1.5e3x"; ".5"; "1e"; "1.25"; "0x1.8p1"; "nan"; "x" ] in
  List.iter (fun format -> case format string_of_float floats) [ "%f"; "%F"; "%3f"; "%.1f"; "%h" ];
  List.iter (fun format -> case format Fun.id [ ""; "ab cd:e"; "a]-b^" ]) [ "%s"; "%s@:"; "%1s"; "%[a-c]"; "%[^:]:"; "%[]a-]"; "%_s %s"; "%s%!" ];
  case "%S" String.escaped [ {|"a\n\065\x41\"\\"|}; "\"a\\\n   b\""; {|"a|}; {|"\q"|}; {|"\300"|}; "a" ];
  List.iter (fun format -> case format Char.escaped [ ""; "'a'"; {|'\t'|}; "\r\nb" ]) [ "%c"; "%C"; "%0c"; "\n%c" ];
  case "%B" string_of_bool [ "true"; "falsey"; "tree"; "x" ];
  case "%{%d%}" string_of_format [ {|"n=%i"|}; {|"%s"|} ];
  Printf.printf "%d\n" (sscanf "(1;2)%" "(%r;%_r)%%" (fun s -> bscanf s "%d" succ) (fun s -> bscanf s "%d" succ) Fun.id);
  print_endline (ksscanf "x" (fun _ e -> Printexc.to_string e) "%d" string_of_int);
  print_endline (unescaped {|a\tb|});
  let count = scanf " %d" Fun.id in
  for _ = 1 to count do scanf " %s %f" (Printf.printf "%s=%g\n") done;
  scanf " %l %N%!" (Printf.printf "%d lines, %d tokens\n")
