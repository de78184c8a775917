(* Command lines. *)

type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)

type key = string
type doc = string
type usage_msg = string
type anon_fun = string -> unit
exception Help of string
exception Bad of string

let current = ref 0

(* Usage *)

let symbols opening separator closing = function [] -> "<none>" | names -> opening ^ String.concat separator names ^ closing

let with_help options =
  let missing key = if List.exists (fun (k, _, _) -> k = key) options then [] else [ (key, Unit ignore, " Display this list of options") ] in
  options @ missing "-help" @ missing "--help"

let usage_string options header =
  let line = function
    | _, _, "" -> ""
    | key, Symbol (names, _), doc -> "  " ^ key ^ " " ^ symbols "{" "|" "}" names ^ doc ^ "\n"
    | key, _, doc -> "  " ^ key ^ " " ^ doc ^ "\n"
  in
  String.concat "" (header :: "\n" :: List.map line (with_help options))

let usage options header = prerr_string (usage_string options header)

(* A doc starts with the name of the argument, up to a tab or else a space. *)
let align ?(limit = max_int) options =
  let text_start doc =
    let rec skip i = if i < String.length doc && doc.[i] = ' ' then skip (i + 1) else i in
    match (String.index_opt doc '\t', String.index_opt doc ' ') with Some i, _ | None, Some i -> skip (i + 1) | None, None -> String.length doc
  in
  let head (key, spec, doc) = String.length key + match spec with Symbol _ -> 0 | _ -> text_start doc in
  let options = with_help options in
  let column = Int.min limit (List.fold_left (fun widest option -> Int.max widest (head option)) 0 options) in
  let pad ((key, spec, doc) as option) =
    let start = text_start doc and blanks count = String.make (Int.max 0 count) ' ' in
    let tab = String.index_opt doc '\t' in
    let plain = String.mapi (fun i c -> if Some i = tab then ' ' else c) doc in
    match spec with
    | _ when doc = "" -> option
    | Symbol _ -> (key, spec, "\n" ^ blanks (Int.max 0 (column - start) + 3) ^ plain)
    | _ -> (key, spec, String.sub plain 0 start ^ blanks (column - head option) ^ String.sub plain start (String.length doc - start))
  in
  List.map pad options

(* Parsing *)

exception Refused of string

(* Does what [spec] asks for the option at [position]. [attached] is the text
   after an equals sign in [word]. *)
let perform ~expand position words word attached spec =
  let wrong text expected = raise (Refused ("wrong argument '" ^ text ^ "'; option '" ^ word ^ "' expects " ^ expected)) in
  let alone () = Option.iter (fun text -> wrong text "no argument") attached in
  let remaining () = Array.length !words - !position - 1 in
  let take expected convert use =
    if attached = None && remaining () = 0 then raise (Refused ("option '" ^ word ^ "' needs an argument"));
    let text = match attached with Some text -> text | None -> !words.(!position + 1) in
    (match convert text with Some v -> use v | None -> wrong text expected);
    if attached = None then incr position
  in
  let splice inserted =
    let split = !position + 1 in
    words := Array.concat [ Array.sub !words 0 split; inserted; Array.sub !words split (remaining ()) ]
  in
  let rec run spec =
    (match spec with Unit _ | Set _ | Clear _ | Tuple _ | Rest _ | Rest_all _ -> alone () | _ -> ());
    match spec with
    | Unit f -> f ()
    | Set flag -> flag := true
    | Clear flag -> flag := false
    | Bool f -> take "a boolean" bool_of_string_opt f
    | String f -> take "" Option.some f
    | Int f -> take "an integer" int_of_string_opt f
    | Float f -> take "a float" float_of_string_opt f
    | Set_string cell -> run (String (( := ) cell))
    | Set_int cell -> run (Int (( := ) cell))
    | Set_float cell -> run (Float (( := ) cell))
    | Symbol (names, f) -> take ("one of: " ^ symbols "" " " "" names) (fun text -> List.find_opt (String.equal text) names) f
    | Tuple specs -> List.iter run specs
    | Rest f ->
        while remaining () > 0 do
          run (String f)
        done
    | Rest_all f ->
        let rest = Array.sub !words (!position + 1) (remaining ()) in
        position := !position + Array.length rest;
        f (Array.to_list rest)
    | Expand f ->
        if not expand then invalid_arg "Arg.Expand is is only allowed with Arg.parse_and_expand_argv_dynamic";
        let inserted = ref [||] in
        run (String (fun text -> inserted := f text));
        splice !inserted
  in
  run spec

let parse_words ~expand position words options anonymous header =
  let program = if !position < Array.length !words then !words.(!position) else "(?)" in
  let find key = List.find_map (fun (k, spec, _) -> if k = key then Some spec else None) !options in
  let option word =
    let before i = String.sub word 0 i and after i = String.sub word (i + 1) (String.length word - i - 1) in
    let equals = String.index_opt word '=' in
    match (find word, Option.bind equals (fun i -> find (before i))) with
    | Some spec, _ -> perform ~expand position words word None spec
    | None, Some spec -> perform ~expand position words word (Option.map after equals) spec
    | None, None when word = "-help" || word = "--help" -> raise (Help (usage_string !options header))
    | None, None -> raise (Refused ("unknown option '" ^ word ^ "'"))
  in
  incr position;
  while !position < Array.length !words do
    let word = !words.(!position) in
    (try if String.starts_with ~prefix:"-" word then option word else anonymous word
     with Refused why | Bad why -> raise (Bad (program ^ ": " ^ why ^ ".\n" ^ usage_string !options header)));
    incr position
  done

let parse_and_expand_argv_dynamic position words options anonymous header = parse_words ~expand:true position words options anonymous header
let parse_argv_dynamic ?(current = current) words options anonymous header = parse_words ~expand:false current (ref words) options anonymous header
let parse_argv ?current words options anonymous header = parse_argv_dynamic ?current words (ref options) anonymous header

let or_exit parse =
  try parse () with
  | Bad message ->
      prerr_string message;
      exit 2
  | Help message ->
      print_string message;
      exit 0

let parse_dynamic options anonymous header = or_exit (fun () -> parse_argv_dynamic Sys.argv options anonymous header)
let parse options anonymous header = parse_dynamic (ref options) anonymous header

let parse_expand options anonymous header =
  or_exit (fun () -> parse_and_expand_argv_dynamic (ref !current) (ref Sys.argv) (ref options) anonymous header)

(* Files of arguments *)

let read_words terminator clean path =
  let channel = open_in_bin path and text = Buffer.create 256 in
  (try
     while true do
       Buffer.add_channel text channel 4096
     done
   with End_of_file -> close_in channel);
  let words = List.rev (String.split_on_char terminator (Buffer.contents text)) in
  Array.of_list (List.rev_map clean (match words with "" :: complete -> complete | all -> all))

let write_words terminator path words =
  let channel = open_out_bin path in
  Array.iter (fun word -> output_string channel (word ^ terminator)) words;
  close_out channel

let without_return word = if String.ends_with ~suffix:"\r" word then String.sub word 0 (String.length word - 1) else word
let read_arg path = read_words '\n' without_return path
let read_arg0 path = read_words '\000' (fun word -> word) path
let write_arg path words = write_words "\n" path words
let write_arg0 path words = write_words "\000" path words
