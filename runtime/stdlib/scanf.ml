(* Formatted input. The format's text is interpreted, and the values that it
   reads are given to the receiver once all have been read. *)

open Base_prim

exception Scan_failure = Scanner.Scan_failure

module Scanning = struct
  type in_channel = Scanner.t
  type scanbuf = in_channel
  type file_name = string

  let on_channel name channel = Scanner.create name (fun () -> input_char channel) (fun () -> close_in channel)
  let from_channel channel = on_channel "unnamed Stdlib input channel" channel
  let from_function next = Scanner.create "unnamed function" next ignore
  let stdin = on_channel "-" stdin
  let stdib = stdin
  let open_in path = if path = "-" then stdin else on_channel path (open_in path)
  let open_in_bin = open_in
  let from_file = open_in
  let from_file_bin = open_in
  let close_in (source : in_channel) = source.close ()
  let name_of_input (source : in_channel) = source.name
  let end_of_input = Scanner.at_end
  let beginning_of_input (source : in_channel) = source.consumed = 0 && source.ahead < 0

  let from_string s =
    let position = ref (-1) in
    let next () =
      if !position + 1 >= length s then raise End_of_file;
      incr position;
      at s !position
    in
    Scanner.create "unnamed character string" next ignore
end

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
type any = Pieces.any

(* The character after an "@" at [i], at which a word stops, and the index after it. *)
let indication format i =
  if i + 1 >= length format || format.[i] <> '@' then (None, i)
  else if format.[i + 1] <> '%' then (Some format.[i + 1], i + 2)
  else if i + 2 < length format && format.[i + 2] = '%' then (Some '%', i + 3)
  else (None, i)

let signature text = Conversion.signature text 0 (length text)

(* [text], if it is a format of the same type as [model]. *)
let checked_format text model =
  (try Format_syntax.check text with Failure why -> raise (Scan_failure why));
  if signature text = signature model then text else Scanner.fail "bad input: format type mismatch between %S and %S" text model

let integer (c : Conversion.t) text : any =
  match c.size with
  | 'l' -> magic (Int32.of_string text)
  | 'L' -> magic (Int64.of_string text)
  | 'n' -> magic (Nativeint.of_string text)
  | _ -> magic (int_of_string text)

(* The value of a conversion that is neither a word nor a reader. *)
let value (source : Scanner.t) format (c : Conversion.t) : any =
  let limit n = if n = Conversion.absent then max_int else n in
  let token scan = Scanner.token source (limit c.width) scan in
  match c.letter with
  | 'c' -> magic (if c.width = 0 then Scanner.peek source else (token Scanner.keep).[0])
  | 'C' -> magic (Scanner.token source max_int Scanner.char_literal).[0]
  | 'S' -> magic (token Scanner.string_literal)
  | 'b' | 'B' -> (
      match token Scanner.boolean with ("true" | "false") as s -> magic (s = "true") | s -> Scanner.fail "invalid boolean '%s'" s)
  | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> magic (float_of_string (token (Scanner.float c.letter (limit c.precision))))
  | 'l' -> magic source.lines
  | 'n' -> magic source.consumed
  | 'N' | 'L' -> magic source.tokens
  | '{' | '(' -> magic (checked_format (token Scanner.string_literal) (Conversion.signature format c.next (Conversion.closing format c.next)))
  | 'a' | 't' -> invalid_arg ("scanf: bad conversion \"%" ^ repeat 1 c.letter ^ "\"")
  | letter -> integer c (token (Scanner.integer letter))

(* Adds the values that [format] reads from [i] on to [values], the last first. *)
let rec scan source readers format i (values : any list) =
  let matched c next =
    Scanner.literal source c;
    scan source readers format next values
  in
  if i >= length format then values
  else if format.[i] <> '%' then matched format.[i] (i + 1)
  else
    let c = Conversion.parse format (i + 1) in
    let next = Conversion.after format c in
    let with_value (v : any) = if Conversion.has Conversion.skipped c then values else v :: values in
    let word scan_up_to =
      let stop, next = indication format next in
      let width = if c.width = Conversion.absent then max_int else c.width in
      let text = Scanner.token source width (scan_up_to stop) in
      scan source readers format next (with_value (magic text))
    in
    if Conversion.has Conversion.left c && c.width <> Conversion.absent && Conversion.is_padded c && not (Conversion.has Conversion.skipped c)
    then invalid_arg "scanf: bad conversion \"%-\"";
    if c.width = Conversion.starred || c.precision = Conversion.starred then invalid_arg "scanf: bad conversion \"%*\"";
    match c.letter with
    | '%' | '@' -> matched c.letter next
    | ',' -> scan source readers format next values
    | '!' -> if Scanner.at_end source then scan source readers format next values else Scanner.fail "end of input not found"
    | 's' -> word Scanner.word
    | '[' -> word (Scanner.members (Conversion.char_set format c.next (next - 1)))
    | 'r' -> scan source readers format next (with_value (Queue.take readers source))
    | '(' ->
        let inner = value source format c in
        scan source readers format next (scan source readers (magic inner) 0 (with_value inner))
    | _ -> scan source readers format next (with_value (value source format c))

let rec count_readers format i =
  match String.index_from_opt format i '%' with
  | None -> 0
  | Some percent ->
      let c = Conversion.parse format (percent + 1) in
      (if c.letter = 'r' then 1 else 0) + count_readers format (if c.letter = '(' then c.next else Conversion.after format c)

(* [finish], if there is one, is applied to what the receiver gives. *)
let scan_then (finish : (any -> any) option) source on_error format =
  let format = string_of_format format in
  let run readers (receiver : any) : any =
    match scan source (Queue.of_seq (List.to_seq readers)) format 0 [] with
    | values -> (
        let receive () = List.fold_right (fun v f -> (magic f : any -> any) v) values receiver in
        match finish with None -> receive () | Some finish -> finish (receive ()))
    | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) -> magic (on_error source failure)
    | exception Invalid_argument why -> invalid_arg (why ^ " in format \"" ^ String.escaped format ^ "\"")
  in
  let rec take count readers : any = if count = 0 then magic (run (List.rev readers)) else magic (fun r -> take (count - 1) (r :: readers)) in
  magic (take (count_readers format 0) [])

let kscanf source on_error format = scan_then None source on_error format

let complain (source : Scanner.t) = function
  | Scan_failure why | Failure why -> Scanner.fail "scanf: bad input at char number %d: %s" source.consumed why
  | failure -> raise failure

let bscanf source format = kscanf source complain format
let ksscanf s on_error format = kscanf (Scanning.from_string s) on_error format
let sscanf s format = ksscanf s complain format
let scanf format = bscanf Scanning.stdin format

(* A channel keeps its scanner, which may hold a character read ahead. *)
let scanners = ref []

let kfscanf channel on_error format =
  if not (List.mem_assq channel !scanners) then scanners := (channel, Scanning.from_channel channel) :: !scanners;
  kscanf (List.assq channel !scanners) on_error format

let fscanf channel format = kfscanf channel complain format
let format_from_string text model = magic (checked_format text (string_of_format model))
let bscanf_format source model receiver = receiver (format_from_string (Scanner.token source max_int Scanner.string_literal) model)
let sscanf_format s model receiver = bscanf_format (Scanning.from_string s) model receiver
let unescaped s = sscanf ("\"" ^ s ^ "\"") "%S%!" (fun s -> s)

(* Since OCaml 4.14 *)

type ('a, 'b, 'c, 'd) scanner_opt = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

let bscanf_opt source format = scan_then (Some (fun result -> magic (Some result))) source (fun _ _ -> None) format
let sscanf_opt s format = bscanf_opt (Scanning.from_string s) format
let scanf_opt format = bscanf_opt Scanning.stdin format
