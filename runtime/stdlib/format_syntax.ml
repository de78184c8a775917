(* Checks the syntax of a format that a program reads at run time, which no type checker has seen.
   The rest of the library may then take it for sound. The complaints are worded as OCaml's. *)

type reader = { text : string; mutable next : int; stop : int }

let refuse r format = Printf.ksprintf (fun why -> failwith ("invalid format \"" ^ String.escaped r.text ^ "\": " ^ why)) format
let refuse_at r position format = Printf.ksprintf (refuse r "at character number %d, %s" position) format
let sees r chars = r.next < r.stop && String.contains chars r.text.[r.next]
let accept r chars = sees r chars && (r.next <- r.next + 1; true)

let take r =
  if r.next >= r.stop then refuse_at r r.stop "unexpected end of format";
  r.next <- r.next + 1;
  r.text.[r.next - 1]

let digits r =
  let n = ref 0 in
  while sees r "0123456789" do
    n := (!n * 10) + Char.code (take r) - Char.code '0';
    if !n > Sys.max_string_length then refuse r "integer %d is greater than the limit %d" !n Sys.max_string_length
  done

(* After "%[". The first member may be anything, and so may the first end of a range. *)
let char_set r =
  let lone_percent position = refuse r "'%%' alone is not accepted in character sets, use %%%% instead at position %d." position in
  let rec after member =
    match take r with
    | ']' -> ()
    | '-' -> range_end ()
    | '%' | '@' when member = '%' -> between ()
    | _ when member = '%' -> lone_percent (r.next - 1)
    | c -> after c
  and range_end () =
    match take r with
    | ']' -> ()
    | '%' when not (String.contains "%@" (take r)) -> lone_percent (r.next - 2)
    | _ -> between ()
  and between () = match take r with ']' -> () | '-' -> between () | c -> after c in
  ignore (accept r "^");
  after (take r)

(* Passes a nested format and the "%" and [closer] that end it. *)
let rec skip_nested r closer =
  if r.next >= r.stop then refuse r "unclosed sub-format, expected \"%%%c\" at character number %d" closer r.stop;
  if take r <> '%' then skip_nested r closer
  else
    match take r with
    | c when c = closer -> ()
    | (')' | '}') as c -> refuse_at r (r.next - 1) "character %C expected, read %C" closer c
    | c ->
        (match if c = '_' then take r else c with '(' -> skip_nested r ')' | '{' -> skip_nested r '}' | _ -> ());
        skip_nested r closer

let rec sequence r =
  while r.next < r.stop do
    match take r with '%' -> conversion r | _ -> ()
  done

and conversion r =
  let start = r.next - 1 in
  let skipped = accept r "_" in
  let first_flag = r.next in
  while accept r "-0+ #" do () done;
  let has flag = String.contains (String.sub r.text first_flag (r.next - first_flag)) flag in
  let has_width = (has '0' && not (has '-')) || sees r "*123456789" in
  let starred_width = accept r "*" || (digits r; false) in
  let starred_precision = accept r "." && (accept r "*" || (ignore (accept r "+-"); digits r; false)) in
  let clash a b = refuse_at r start "'%c' is incompatible with '%c' in sub-format %S" a b (String.sub r.text start (r.next - start)) in
  let letter = take r in
  let takes_argument =
    match letter with
    | 's' | 'S' | 'b' | 'B' -> if has_width then starred_width else starred_precision
    | 'f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H' -> starred_width || starred_precision
    | 'l' | 'L' | 'n' -> starred_width && sees r "diuxXo"
    | _ -> starred_width && String.contains "diuxXo[({" letter
  in
  if skipped && takes_argument then clash '*' '_';
  match letter with
  | 'a' | 't' when skipped -> clash '_' letter
  | ('c' | '[' | '(' | '{') when starred_width -> clash '*' letter
  | '[' -> char_set r
  | ('(' | '{') as c ->
      let first = r.next in
      skip_nested r (if c = '(' then ')' else '}');
      sequence { r with next = first; stop = r.next - 2 }
  | ('-' | '+' | ' ' | '#' | '_') as c -> refuse_at r start "flag %C is only allowed after the '%%', before padding and precision" c
  | c -> if not (String.contains "diuxXolLnNsScCfFeEgGhHbBatr!%@," c) then refuse_at r (r.next - 1) "invalid conversion \"%%%c\"" c

(* Raises Failure if [text] is no format. *)
let check text = sequence { text; next = 0; stop = String.length text }
