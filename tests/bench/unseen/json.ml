(* Prints a generated JSON document and parses it back; stresses buffers, strings and number conversions. *)
type json = Null | Bool of bool | Number of int | Text of string | List of json list | Object of (string * json) list

let seed = ref 7

let random n =
  seed := ((!seed * 1021) + 24631) land 0xfffff;
  (!seed lsr 4) mod n

let word () = String.init (2 + random 9) (fun _ -> "abcdefghij \"\\klmnop".[random 19])

let rec generate depth =
  match random (if depth = 0 then 4 else 7) with
  | 0 -> if random 3 = 0 then Null else Bool (random 2 = 0)
  | 1 | 2 -> Number (random 60000 - 30000)
  | 3 -> Text (word ())
  | 4 -> List (List.init (random 7) (fun _ -> generate (depth - 1)))
  | _ -> Object (List.init (random 7) (fun i -> ("key" ^ string_of_int i, generate (depth - 1))))

let rec print b = function
  | Null -> Buffer.add_string b "null"
  | Bool v -> Buffer.add_string b (string_of_bool v)
  | Number n -> Buffer.add_string b (string_of_int n)
  | Text s ->
      Buffer.add_char b '"';
      String.iter (fun c -> if c = '"' || c = '\\' then Buffer.add_char b '\\'; Buffer.add_char b c) s;
      Buffer.add_char b '"'
  | List items -> enclose b '[' ']' (List.map (fun item () -> print b item) items)
  | Object fields -> enclose b '{' '}' (List.map (fun (key, v) () -> print b (Text key); Buffer.add_string b ": "; print b v) fields)

and enclose b first last parts =
  Buffer.add_char b first;
  List.iteri (fun i part -> if i > 0 then Buffer.add_string b ", "; part ()) parts;
  Buffer.add_char b last

let parse text =
  let at = ref 0 in
  let rec peek () = if text.[!at] = ' ' then (incr at; peek ()) else text.[!at] in
  let eat c = peek () = c && (incr at; true) in
  let span test =
    let start = !at in
    while !at < String.length text && test text.[!at] do incr at done;
    String.sub text start (!at - start)
  in
  let quoted () =
    let b = Buffer.create 16 in
    while text.[!at] <> '"' do
      if text.[!at] = '\\' then incr at;
      Buffer.add_char b text.[!at];
      incr at
    done;
    incr at;
    Buffer.contents b
  in
  let rec until last item = if eat last then [] else let x = item () in ignore (eat ','); x :: until last item in
  let rec value () =
    if eat '"' then Text (quoted ())
    else if eat '[' then List (until ']' value)
    else if eat '{' then Object (until '}' field)
    else
      match span (function 'a' .. 'z' | '0' .. '9' | '-' -> true | _ -> false) with
      | "null" -> Null
      | "true" -> Bool true
      | "false" -> Bool false
      | digits -> Number (int_of_string digits)
  and field () =
    let key = if eat '"' then quoted () else failwith "key" in
    if eat ':' then (key, value ()) else failwith "colon"
  in
  value ()

let () =
  let document = List (List.init 300 (fun _ -> generate 6)) and bytes = ref 0 in
  for _ = 1 to 8 do
    let b = Buffer.create 16 in
    print b document;
    assert (parse (Buffer.contents b) = document);
    bytes := !bytes + Buffer.length b
  done;
  Printf.printf "%d bytes\n" !bytes
