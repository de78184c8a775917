(* Formats as trees: reading them, showing them, and printing through them. *)

open CamlinternalFormatBasics
open CamlinternalFormat

let pieces =
  [| "%"; "%"; "%"; "%"; "@"; "@"; "a"; "xy"; "d"; "i"; "u"; "x"; "X"; "o"; "s"; "S"; "c"; "C"; "f"; "F"; "e"; "g"; "h"; "B"; "l"; "L"; "n"; "N";
     "t"; "r"; "!"; ","; "_"; "-"; "0"; "+"; " "; "#"; "3"; "12"; "."; "*"; "@["; "@]"; "@{"; "@}"; "<"; ">"; "<hov 2>"; "@;"; "<1 -2>"; "@<4>"; "?";
     "\n"; "%{%d%s%}"; "%(%a%Ld%)"; "%[a-f]"; "%[^]x]"; "%_"; "%5"; "%.2"; "%0"; "%-"; "%#" |]

let read ?legacy_behavior text =
  match fmt_ebb_of_string ?legacy_behavior text with Fmt_EBB tree -> Some (Obj.repr tree) | exception Failure _ -> None

(* The text of a box or a tag is compared, and not what holds it. *)
let rec shape : type a b c d e f. (a, b, c, d, e, f) fmt -> string = function
  | End_of_format -> ""
  | Formatting_gen (Open_box (Format (inside, text)), rest) -> "box " ^ text ^ shape inside ^ ";" ^ shape rest
  | Formatting_gen (Open_tag (Format (inside, text)), rest) -> "tag " ^ text ^ shape inside ^ ";" ^ shape rest
  | tree ->
      let node = Obj.dup (Obj.repr tree) and last = Obj.size (Obj.repr tree) - 1 in
      Obj.set_field node last (Obj.repr 0);
      Marshal.to_string node [ No_sharing ] ^ shape (Obj.obj (Obj.field (Obj.repr tree) last))

let () =
  let count, each = match Sys.argv with [| _; n |] -> (int_of_string n, true) | _ -> (400, false) in
  let all = Buffer.create 16 in
  for _ = 1 to count do
    let text = String.concat "" (List.init (1 + Random.int 6) (fun _ -> pieces.(Random.int (Array.length pieces)))) in
    let seen = match read text with None -> "refused" | Some tree -> shape (Obj.obj tree) in
    if each then Printf.printf "%S %S\n" text seen else Buffer.add_string all seen
  done;
  print_endline (Digest.to_hex (Digest.string (Buffer.contents all)))

let () =
  let strictly text = Printf.printf "%S: %b\n" text (read ~legacy_behavior:false text <> None) in
  List.iter strictly [ "%-5s%03d%#.2f%_5d%+*i"; "%-s"; "%05s"; "%++d"; "%+x"; "%.2s"; "%3t"; "%03.2d" ]

let tree (Format (tree, _)) = tree
let show (format : _ format6) = match format with Format (tree, text) -> Printf.printf "%S is %S\n" text (string_of_fmt tree)

let () =
  show "a%-5d%+.3f%%%#Lx%!%*s%a";
  show "@[<hov 2>%S@;<1 2>%C@]@.";
  show "%_5d%[a-f]%{%d%_r%}%(%s%)%0c";
  show ("%d" ^^ "x")

let sprintf format =
  let finish acc =
    let b = Buffer.create 16 in
    strput_acc b acc;
    Buffer.contents b
  in
  make_printf finish End_of_acc (tree format)

let rec literals = function
  | Acc_string_literal (before, s) -> literals before ^ s
  | Acc_data_string (before, _) | Acc_data_char (before, _) | Acc_formatting_lit (before, _) -> literals before ^ "_"
  | _ -> ""

let () =
  print_endline (sprintf "%c|%*d|%-6s|%.2f|%Lx|%a|%t|@[<v>%(%d%s%)@]" 'c' 4 7 "ab" 1.005 255L (fun () s -> s) "A" (fun () -> "T") "<%d%s>" 1 "s");
  print_endline (make_printf literals End_of_acc (tree "one %d two@ %c three") 1 'x');
  make_printf (output_acc stdout) End_of_acc (tree "%s%!\n") "to a channel";
  make_iprintf print_endline "ignored" (tree "%d %s") 1 "a";
  let custom = Custom (Custom_succ Custom_zero, (fun () (a, b) -> string_of_int (a + b)), Char_literal ('\n', End_of_format)) in
  make_printf (output_acc stdout) End_of_acc custom (1, 2);
  let joined = concat_fmt (tree "%l") (concat_fmt (tree "d 100%% @@") (tree " %5s\n")) in
  Printf.printf (Format (joined, "")) 3 "ab";
  Format.printf (Format (tree "@[<v 1>a@,b@]@.", "another text"));
  print_endline (string_of_format (Format (tree "%.3s", "%.3s")));
  print_endline (string_of_fmtty (concat_fmtty (Int_ty End_of_fmtty) (Format_arg_ty (Bool_ty End_of_fmtty, End_of_fmtty))));
  Printf.printf (format_of_string_fmtty "%x\n" (Int_ty End_of_fmtty)) 255;
  (try ignore (format_of_string_format "%s" "%d") with Failure why -> print_endline why);
  Printf.printf "%b %c\n" (open_box_of_string "hov 3" = (3, Pp_hovbox)) (char_of_iconv Int_CX);
  let set = create_char_set () in
  add_in_char_set set 'q';
  Printf.printf "%b %b\n" (is_in_char_set (freeze_char_set set) 'q') (is_in_char_set (rev_char_set (freeze_char_set set)) 'q')
