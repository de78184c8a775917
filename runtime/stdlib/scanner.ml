(* The tokens that Scanf reads, from a source with one character of lookahead. *)

exception Scan_failure of string

type t = {
  name : string;
  next : unit -> char; (* raises End_of_file *)
  close : unit -> unit;
  token : Buffer.t;
  mutable ahead : int; (* a character's code, [nothing] or [ended] *)
  mutable consumed : int;
  mutable lines : int;
  mutable tokens : int;
  mutable budget : int; (* how many more characters the token may take *)
}

let nothing = -1
let ended = -2
let create name next close = { name; next; close; token = Buffer.create 64; ahead = nothing; consumed = 0; lines = 0; tokens = 0; budget = max_int }
let fail format = Printf.ksprintf (fun message -> raise (Scan_failure message)) format

let at_end s =
  if s.ahead < 0 then begin
    s.ahead <- (try Char.code (s.next ()) with End_of_file -> ended);
    if s.ahead = Char.code '\n' then s.lines <- s.lines + 1
  end;
  s.ahead = ended

let peek s = if at_end s then raise End_of_file else Char.unsafe_chr s.ahead

let skip s =
  s.ahead <- nothing;
  s.consumed <- s.consumed + 1;
  s.budget <- s.budget - 1

let keep s =
  Buffer.add_char s.token (peek s);
  skip s

let sees s p = s.budget > 0 && (not (at_end s)) && p (peek s)

(* Keeps the next character if it is one of [chars]. *)
let accept s chars = sees s (String.contains chars) && (keep s; true)

let keep_while s p =
  while sees s p do
    keep s
  done

let expect s wanted = if peek s = wanted then skip s else fail "looking for %C, found %C" wanted (peek s)
let is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false

(* Matches one character of a format's text. *)
let literal s wanted =
  s.budget <- max_int;
  if wanted = ' ' then
    while sees s is_blank do
      skip s
    done
  else begin
    if wanted = '\n' && peek s = '\r' then skip s;
    expect s wanted
  end

(* Runs [scan] on at most [width] characters, and gives what it kept. *)
let token s width scan =
  Buffer.clear s.token;
  s.budget <- width;
  scan s;
  s.tokens <- s.tokens + 1;
  Buffer.contents s.token

let need s what =
  if s.budget <= 0 then fail "scanning of %s failed: the specified length was too short for token" what
  else if at_end s then fail "scanning of %s failed: premature end of file occurred before end of token" what

(* Numbers *)

let in_base base c = Base_numeral.digit_value c < base

let digits base s =
  while sees s (fun c -> in_base base c || c = '_') do
    if peek s = '_' then skip s else keep s
  done

let some_digits base s =
  let name = match base with 2 -> "binary" | 8 -> "octal" | 10 -> "decimal" | _ -> "hexadecimal" in
  if s.budget <= 0 then need s (if base = 10 then "decimal digits" else "digits");
  if in_base base (peek s) then digits base s
  else fail "character %C is not a %s%s digit" (peek s) (if base = 10 then "" else "valid ") name

let sign s = if peek s = '-' || peek s = '+' then keep s

let integer letter s =
  let unsigned prefix base =
    Buffer.add_string s.token prefix;
    some_digits base s
  in
  match letter with
  | 'x' | 'X' -> unsigned "0x" 16
  | 'o' -> unsigned "0o" 8
  | 'u' -> unsigned "0u" 10
  | _ ->
      sign s;
      if letter = 'd' || not (accept s "0") then some_digits 10 s
      else if accept s "xX" then some_digits 16 s
      else if accept s "o" then some_digits 8 s
      else if accept s "b" then some_digits 2 s
      else digits 10 s

let mantissa_and_exponent base places s =
  digits base s;
  if accept s "." then begin
    let beyond = Int.max 0 (s.budget - places) in
    s.budget <- s.budget - beyond;
    if sees s (in_base base) then digits base s;
    s.budget <- s.budget + beyond
  end;
  if accept s (if base = 10 then "eE" else "pP") && s.budget > 0 then integer 'd' s

let no_float () = fail "no dot or exponent part found in float token"
let no_hex () = fail "not a valid float in hexadecimal notation"

let float letter places s =
  let spell word = String.iter (fun c -> if sees s (fun d -> Char.lowercase_ascii d = c) then keep s else no_hex ()) word in
  if not (at_end s && String.contains "hHF" letter) then sign s;
  match letter with
  | 'h' | 'H' ->
      if accept s "nN" then spell "an"
      else if accept s "iI" then spell "nfinity"
      else begin
        spell "0x";
        mantissa_and_exponent 16 places s
      end
  | 'F' ->
      if not (sees s (in_base 10)) then no_float ();
      if accept s "0" && accept s "xX" then mantissa_and_exponent 16 places s
      else begin
        digits 10 s;
        if not (sees s (String.contains ".eE")) then no_float ();
        mantissa_and_exponent 10 places s
      end
  | _ -> mantissa_and_exponent 10 places s

(* Words and literals *)

(* Keeps what passes [p], up to the character [stop], which it skips. *)
let word p stop s =
  keep_while s (fun c -> p c && Some c <> stop);
  if sees s (fun c -> Some c = stop) then skip s

let boolean s =
  match peek s with
  | ('t' | 'f') as c ->
      s.budget <- (if c = 't' then 4 else 5);
      word (fun c -> not (is_blank c)) None s
  | c -> fail "the character %C cannot start a boolean" c

(* After a backslash. *)
let escape s =
  let take () =
    need s "a Char";
    let c = peek s in
    skip s;
    c
  in
  let illegal c = fail "illegal escape character %C" c in
  let rec number base count n =
    need s "a Char";
    let n = (n * base) + if in_base base (peek s) then Base_numeral.digit_value (peek s) else illegal (peek s) in
    if n > 255 then fail "bad character decimal encoding \\%d" n;
    skip s;
    if count = 1 then Char.unsafe_chr n else number base (count - 1) n
  in
  need s "a Char";
  Buffer.add_char s.token
    (match peek s with
    | '0' .. '9' -> number 10 3 0
    | 'x' ->
        skip s;
        number 16 2 0
    | '\\' | '\'' | '"' -> take ()
    | 'n' | 't' | 'b' | 'r' -> "\n\t\b\r".[String.index "ntbr" (take ())]
    | c -> illegal c)

let char_literal s =
  expect s '\'';
  need s "a Char";
  if peek s <> '\\' then keep s
  else begin
    skip s;
    escape s
  end;
  need s "a Char";
  expect s '\''

let string_literal s =
  let next () =
    need s "a String";
    peek s
  in
  expect s '"';
  while next () <> '"' do
    if peek s <> '\\' then keep s
    else begin
      skip s;
      if next () = '\r' then skip s;
      if next () <> '\n' then escape s
      else begin
        skip s;
        while next () = ' ' do
          skip s
        done
      end
    end
  done;
  skip s
