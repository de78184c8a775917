(* A lexer for languages whose words are much like OCaml's. *)

type token = Kwd of string | Ident of string | Int of int | Float of float | String of string | Char of char

open struct
  let is_digit c = c >= '0' && c <= '9'
  let is_letter = function 'A' .. 'Z' | 'a' .. 'z' | '_' | '\192' .. '\255' -> true | _ -> false
  let is_operator c = String.contains "!%&$#+-/:<=>?@\\~^|*" c
  let sees input wanted = match Stream.peek input with Some c -> wanted c | None -> false

  let skips input c =
    let seen = sees input (Char.equal c) in
    if seen then Stream.junk input;
    seen

  let demanded input = if sees input (fun _ -> true) then Stream.next input else raise (Stream.Error "")

  let span input wanted =
    let text = Buffer.create 16 in
    while sees input wanted do
      Buffer.add_char text (Stream.next input)
    done;
    Buffer.contents text

  let one_of input choices = if sees input (String.contains choices) then String.make 1 (Stream.next input) else ""

  let number input start =
    let whole = start ^ span input is_digit in
    let fraction = if skips input '.' then "." ^ span input is_digit else "" in
    let mark = one_of input "eE" in
    let sign = if mark = "" then "" else one_of input "+-" in
    let exponent = if mark = "" then "" else mark ^ sign ^ span input is_digit in
    if fraction ^ exponent = "" then Int (int_of_string whole) else Float (float_of_string (whole ^ fraction ^ exponent))

  let character input =
    let digit () = match demanded input with '0' .. '9' as c -> Char.code c - 48 | _ -> raise (Stream.Error "") in
    if not (skips input '\\') then demanded input
    else if sees input is_digit then Char.chr (List.fold_left (fun n () -> (10 * n) + digit ()) 0 [ (); (); () ])
    else match demanded input with 'n' -> '\n' | 'r' -> '\r' | 't' -> '\t' | c -> c

  let rec quoted input text =
    if skips input '"' then Buffer.contents text
    else if Stream.peek input = None then raise Stream.Failure
    else begin
      Buffer.add_char text (character input);
      quoted input text
    end

  let rec comment input depth =
    if depth > 0 then
      match Stream.next input with
      | '(' when skips input '*' -> comment input (depth + 1)
      | '*' when skips input ')' -> comment input (depth - 1)
      | _ -> comment input depth
end

let make_lexer keywords input =
  let word text = if List.mem text keywords then Kwd text else Ident text in
  let rec token () =
    match Stream.peek input with
    | None -> None
    | Some c -> (
        Stream.junk input;
        let start = String.make 1 c in
        match c with
        | ' ' | '\n' | '\r' | '\t' | '\026' | '\012' -> token ()
        | '(' when skips input '*' ->
            comment input 1;
            token ()
        | '"' -> Some (String (quoted input (Buffer.create 16)))
        | '\'' ->
            let c = character input in
            if skips input '\'' then Some (Char c) else raise (Stream.Error "")
        | _ when is_digit c || (c = '-' && sees input is_digit) -> Some (number input start)
        | _ when is_letter c -> Some (word (start ^ span input (fun c -> is_letter c || is_digit c || c = '\'')))
        | _ when is_operator c -> Some (word (start ^ span input is_operator))
        | _ -> if List.mem start keywords then Some (Kwd start) else raise (Stream.Error ("Illegal character " ^ start)))
  in
  Stream.from (fun _ -> token ())
