(* Formats that are read at run time: their syntax, their types, and the complaints about either. *)
open Scanf

let outcome f = match f () with text -> text | exception (Scan_failure why | Invalid_argument why | Failure why) -> why
let say f = print_endline (outcome f)

let () =
  List.iter (fun text -> say (fun () -> string_of_format (format_from_string text "a%xb")))
    [ "%5d%%"; "%s"; "%d%d"; "%_s%u"; "%"; "%_"; "%-5."; "%z"; "%)"; "%.-*d"; "%5-d"; "% _d"; "%_t"; "%_*d"; "%_.*f"; "%_*Ld"; "%*c"; "%*[a]";
      "%["; "%[]"; "%[%d]"; "%[a-%d]"; "%[%]"; "%{"; "%(%d"; "%(%}"; "%{%(%z%)%}"; "%*%"; "%*N"; "\"%" ];
  List.iter (fun input ->
      say (fun () -> sscanf_format input "a%xb" string_of_format);
      say (fun () -> sscanf input "%{a%xb%}" string_of_format))
    [ {|"%d"|}; {|"%s"|}; {|"%"|} ];
  say (fun () -> sscanf "1" "%-3d" string_of_int);
  say (fun () -> sscanf "1" "%*d" (fun _ _ -> "read"));
  List.iter (fun box -> say (fun () -> Format.sprintf "@[<%s>x@]" box)) [ " v\t2 "; "v +2"; "v\n"; "w" ];
  say (fun () -> Format.sprintf ("a@" ^^ "[b"))

(* A star takes an argument only where the conversion has a use for it. *)
let () =
  Printf.printf "%.*c %*C %*% %*N %*l %*t %*.*s %0.*s %5.*s %5.-3d\n" 'a' 'b' 1 2 (fun _ -> print_char 't') 3 "s" "z" "w" 4;
  Printf.printf "%.*{%d%} %.*(%d%)\n" "%x" "%x" 11;
  say (fun () -> Printf.sprintf (format_from_string "%_%%*!%*d" "%d%d") 3 4)

(* Every conversion of Scanf, with and without a width, on random input. *)
let scanning name model show conversions parts =
  let pick a = a.(Random.int (Array.length a)) in
  let one _ =
    let width = pick [| ""; ""; ""; "1"; "2"; "4"; ".2"; "5.1" |] in
    let format = format_from_string ("%" ^ width ^ pick conversions) model in
    let source = Scanning.from_string (String.concat "" (List.init (Random.int 6) (fun _ -> pick parts))) in
    let result = try bscanf source format show with failure -> Printexc.to_string failure in
    result ^ bscanf source "%n%l%N" (Printf.sprintf " %d %d %d")
  in
  print_endline (Digest.to_hex (Digest.string (String.concat "\n" (List.init 150 one))) ^ " " ^ name)

let () =
  let float = Printf.sprintf "%h" in
  scanning "integers" "%Ld" Int64.to_string [| "Ld"; "Li"; "Lu"; "Lx"; "Lo" |] [| "0"; "1"; "9"; "a"; "o"; "b"; "_"; "-"; "+"; "\n"; "0x" |];
  scanning "floats" "%f" float [| "f"; "F" |] [| "0"; "25"; "."; "e"; "p"; "_"; "-"; "0x"; "a" |];
  scanning "hexadecimal floats" "%f" float [| "h"; "F" |] [| "0x"; "0x1"; "."; "p"; "_"; "-"; "nan"; "a" |];
  scanning "words" "%s" Fun.id [| "s"; "s@:"; "s@%%"; "[a-c]@:"; "[^:]@:"; "[%%a]"; "[a%]"; "[%-a]"; "[]-a]" |] [| "a"; "d"; ":"; "%"; " "; "]" |];
  scanning "strings" "%s" Fun.id [| "S" |] [| "\""; "\"\\"; "\"\\"; "a"; "n"; "x"; "0"; "25"; "\n"; "\r"; " " |];
  scanning "characters" "%c" Char.escaped [| "C" |] [| "'"; "'\\"; "'\\"; "a"; "n"; "x"; "0"; "25" |]
