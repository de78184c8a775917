(* Format: where a directive starts and ends, what its numbers may be, and which text a width belongs to. *)
open Format

let outcome print =
  let buffer = Buffer.create 99 in
  let f = formatter_of_buffer buffer in
  pp_set_tags f true;
  match print f; pp_print_flush f () with () -> Buffer.contents buffer | exception Failure why -> why

let say text = print_endline (String.escaped text)

(* Shows the column that the text before it has reached. *)
let column () : _ format6 = "@[<v>c@,d@]"

let () =
  List.iter (fun format -> say (outcome (fun f -> fprintf f (format ^^ column ()))))
    [ "@[<v@ 2>"; "@[<v 2@,>"; "@[<@[v 2@]>"; "@[<v@;<1 0>2>"; "@[<v@<3>2>"; "@[<v 0x2>"; "@[<v 1_0>"; "@[<v-1>";
      "@[<h>a@;<+2 1>"; "@[<v>a@;<2-1>"; "@[<h>a@;<0x2>"; "@[<h>a@;< 3 >"; "@<+1>a"; "@< -1 >a"; "@<9>@@"; "@<9>@y"; "@<9>x%%y"; "@<9>@<5>x";
      "@[" ^^ "<fun>"; "@{" ^^ "<fun>"; "@;" ^^ "<3 0>"; "@[<v" ^^ " 2>"; "@<" ^^ "3>a"; "@" ^^ ","; "@<9>" ^^ "x"; "@<9>x" ^^ "y" ];
  List.iter (fun (outer, inner) -> say (outcome (fun f -> fprintf f (outer ^^ column ()) inner)))
    [ ("@[%(%)", ("<v>" : _ format6)); ("a%(%),", "@"); ("@[<%(%)>a@,", "v 3"); ("@<9>%(%)y", "x") ];
  say (sprintf ("@<9>%t" ^^ "@[<v>c@,d@]") (fun () -> "x"));
  say (asprintf ("@<9>%t" ^^ "@[<v>c@,d@]") (fun f -> pp_print_string f "x"));
  say (sprintf "@<9>%s@[<v>c@,d@]" "")

(* Random formats, read at run time. *)
let () =
  let parts = [| "@["; "@[<"; "@{<"; "@;<"; "@<"; "@]"; "@}"; "@,"; "@ "; "@@"; "@"; "<"; ">"; ">"; "v"; "h"; " "; "2"; "1>"; "-"; "a"; "%%"; "%!" |] in
  let one _ =
    let text = String.concat "" (List.init (Random.int 8) (fun _ -> parts.(Random.int (Array.length parts)))) in
    outcome (fun f -> fprintf f (Scanf.format_from_string text "" ^^ column ()))
  in
  say (Digest.to_hex (Digest.string (String.concat "\n" (List.init 300 one))))

(* Blanks reach the device in pieces. *)
let () =
  let f = make_formatter (fun _ _ count -> Printf.printf "%d " count) ignore in
  pp_set_margin f 500;
  fprintf f "@[<h>a@;<200 0>b@]@?";
  Stdlib.print_newline ()
