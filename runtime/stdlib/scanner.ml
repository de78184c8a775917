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
  mutable budget : int; (* how many more characters the token may take; a sign may overdraw it, which lifts the limit *)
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

let spent s = s.budget = 0 || at_end s
let sees s p = (not (spent s)) && p (peek s)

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
  if s.budget = 0 then fail "scanning of %s failed: the specified length was too short for token" what
  else if at_end s then fail "scanning of %s failed: premature end of file occurred before end of token" what

(* Numbers *)

let in_base base c = Base_numeral.digit_value c < base

let digits base s =
  while sees s (fun c -> in_base base c || c = '_') do
    if peek s = '_' then skip s else keep s
  done

let some_digits base s =
  let name = match base with 2 -> "binary" | 8 -> "octal" | 10 -> "decimal" | _ -> "hexadecimal" in
  if s.budget = 0 then need s (if base = 10 then "decimal digits" else "digits");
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
      if letter = 'd' || peek s <> '0' then some_digits 10 s
      else begin
        keep s;
        if accept s "xX" then some_digits 16 s
        else if accept s "o" then some_digits 8 s
        else if accept s "b" then some_digits 2 s
        else digits 10 s
      end

let no_float () = fail "no dot or exponent part found in float token"
let no_hex () = fail "not a valid float in hexadecimal notation"

(* Runs [scan] on at most [places] characters of the token. *)
let within places s scan =
  let beyond = if s.budget < 0 then 0 else Int.max 0 (s.budget - places) in
  s.budget <- s.budget - beyond;
  scan s;
  s.budget <- s.budget + beyond

(* What follows the integer part of a float. *)
let decimal_tail places s =
  if accept s "." then within places s (fun s -> if sees s (in_base 10) then digits 10 s);
  if accept s "eE" then integer 'd' s

let hexadecimal_tail places s =
  if accept s "." && sees s (fun c -> c <> 'p' && c <> 'P') then within places s (some_digits 16);
  if accept s "pP" then if spent s then no_hex () else integer 'd' s

let hexadecimal_float places s =
  let spell word = String.iter (fun c -> if sees s (fun d -> Char.lowercase_ascii d = c) then keep s else no_hex ()) word in
  ignore (accept s "+-");
  if accept s "nN" then spell "an"
  else if accept s "iI" then spell "nfinity"
  else begin
    spell "0x";
    if sees s (fun c -> not (String.contains ".pP" c)) then some_digits 16 s;
    hexadecimal_tail places s
  end

let float_literal places s =
  let ahead p = if not (sees s p) then no_float () in
  ignore (accept s "+-");
  ahead (in_base 10);
  if accept s "0" && accept s "xX" then begin
    ahead (fun _ -> true);
    some_digits 16 s;
    ahead (String.contains ".pP");
    hexadecimal_tail places s
  end
  else begin
    digits 10 s;
    ahead (String.contains ".eE");
    decimal_tail places s
  end

let float letter places s =
  match letter with
  | 'h' | 'H' -> hexadecimal_float places s
  | 'F' -> float_literal places s
  | _ ->
      sign s;
      digits 10 s;
      decimal_tail places s

(* Words and literals *)

(* Keeps all before the character [stop], which it skips, or else before a blank. *)
let word stop s =
  keep_while s (fun c -> match stop with Some stop -> c <> stop | None -> not (is_blank c));
  if stop <> None && not (spent s) then skip s

(* Keeps what is in a set. The character [stop] must follow, unless the input ends. *)
let members in_set stop s =
  keep_while s (fun c -> in_set c && Some c <> stop);
  match stop with Some c when not (at_end s) -> expect s c | _ -> ()

let boolean s =
  match peek s with
  | ('t' | 'f') as c ->
      s.budget <- (if c = 't' then 4 else 5);
      word None s
  | c -> fail "the character %C cannot start a boolean" c

(* After a backslash. *)
let escape s =
  let illegal c = fail "illegal escape character %C" c in
  let rec number base count n =
    let c = if at_end s then '\000' else peek s in
    let n = (n * base) + if in_base base c then Base_numeral.digit_value c else illegal c in
    if n > 255 then fail "bad character decimal encoding \\%d" n;
    if count = 1 then Char.unsafe_chr n else (skip s; number base (count - 1) n)
  in
  need s "a Char";
  Buffer.add_char s.token
    (match peek s with
    | '0' .. '9' -> number 10 3 0
    | 'x' ->
        skip s;
        number 16 2 0
    | c -> ( match String.index_opt "\\'\"ntbr" c with Some i -> "\\'\"\n\t\b\r".[i] | None -> illegal c));
  skip s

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
      let after_return = next () = '\r' in
      if after_return then skip s;
      if next () = '\n' then begin
        skip s;
        while next () = ' ' do
          skip s
        done
      end
      else if after_return then begin
        (* OCaml keeps the return in the place of the character that follows it. *)
        Buffer.add_char s.token '\r';
        skip s
      end
      else escape s
    end
  done;
  skip s
