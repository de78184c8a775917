(* Regular expressions, and the edits of strings that use them. *)

type regexp = Str__matcher.program

let regexp text = Str__matcher.compile (Str__syntax.parse ~fold:false text)
let regexp_case_fold text = Str__matcher.compile (Str__syntax.parse ~fold:true text)

let quote text =
  let quoted = Buffer.create 16 in
  let add c =
    if String.contains "[]*.\\?+^$" c then Buffer.add_char quoted '\\';
    Buffer.add_char quoted c
  in
  String.iter add text;
  Buffer.contents quoted

let regexp_string text = regexp (quote text)
let regexp_string_case_fold text = regexp_case_fold (quote text)
let between s start stop = String.sub s start (stop - start)
let string_before s n = between s 0 n
let string_after s n = between s n (String.length s)
let first_chars = string_before
let last_chars s n = string_after s (String.length s - n)

(* Matching *)

(* The ends of the groups of the last match. *)
let latest = ref [||]

let finds ?(partial = false) who r s first last stride =
  if first < 0 || first > String.length s then invalid_arg who;
  latest := Str__matcher.find ~partial r s first last stride;
  Array.length !latest > 0

let string_match r s i = finds "Str.string_match" r s i i 1
let string_partial_match r s i = finds ~partial:true "Str.string_partial_match" r s i i 1
let finds_forward r s i = finds "Str.search_forward" r s i (String.length s) 1
let search_forward r s i = if finds_forward r s i then !latest.(0) else raise Not_found
let search_backward r s i = if finds "Str.search_backward" r s i 0 (-1) then !latest.(0) else raise Not_found
let has_group n = n >= 0 && n < Array.length !latest / 2
let took_part n = !latest.(2 * n) <> Str__matcher.unset && !latest.((2 * n) + 1) <> Str__matcher.unset
let edge who n side = if not (has_group n) then invalid_arg who else if took_part n then !latest.((2 * n) + side) else raise Not_found
let group_beginning n = edge "Str.group_beginning" n 0
let group_end n = edge "Str.group_end" n 1
let match_beginning () = group_beginning 0
let match_end () = group_end 0
let matched_group n s = between s (edge "Str.matched_group" n 0) (edge "Str.matched_group" n 1)
let matched_string s = matched_group 0 s

(* Replacing *)

let replace_matched template s =
  let out = Buffer.create (String.length template) in
  let add_group n =
    if not (has_group n && took_part n) then failwith "Str.replace: reference to unmatched group";
    Buffer.add_string out (matched_group n s)
  in
  let rec from i =
    if i = String.length template then Buffer.contents out
    else if template.[i] <> '\\' then begin
      Buffer.add_char out template.[i];
      from (i + 1)
    end
    else if i + 1 = String.length template then failwith "Str.replace: illegal backslash sequence"
    else begin
      (match template.[i + 1] with
      | '0' .. '9' as digit -> add_group (Char.code digit - Char.code '0')
      | '\\' -> Buffer.add_char out '\\'
      | _ -> Buffer.add_substring out template i 2);
      from (i + 2)
    end
  in
  from 0

let substitute ~all r replacement s =
  let out = Buffer.create (String.length s) in
  let rec from copied search =
    if search <= String.length s && finds_forward r s search then begin
      let start = match_beginning () and stop = match_end () in
      Buffer.add_substring out s copied (start - copied);
      Buffer.add_string out (replacement s);
      from stop (if not all then max_int else if start = stop then stop + 1 else stop)
    end
    else Buffer.contents out ^ string_after s copied
  in
  from 0 0

let global_substitute r replacement s = substitute ~all:true r replacement s
let substitute_first r replacement s = substitute ~all:false r replacement s
let global_replace r template s = global_substitute r (replace_matched template) s
let replace_first r template s = substitute_first r (replace_matched template) s

(* Splitting *)

type split_result = Text of string | Delim of string

(* An empty delimiter does not count at the very start of a field. *)
let finds_delimiter r s i = finds_forward r s i && (match_end () > i || (i < String.length s && finds_forward r s (i + 1)))

(* Folds over at most [limit] fields from [start] on. [field] gets each that a delimiter ends, and [last] the rest of the text. *)
let rec fields r s ~field ~last start limit so_far =
  if limit <> 1 && (start < String.length s) && finds_delimiter r s start then
    let stop = match_end () in
    fields r s ~field ~last stop (limit - 1) (field (between s start (match_beginning ())) so_far)
  else List.rev (last (string_after s start) so_far)

let unless_empty wrap text so_far = if text = "" then so_far else wrap text :: so_far
let plain text = text

let bounded_split r s limit =
  fields r s ~field:List.cons ~last:(unless_empty plain) (if string_match r s 0 then match_end () else 0) limit []

let bounded_split_delim r s limit = if s = "" then [] else fields r s ~field:List.cons ~last:List.cons 0 limit []

let bounded_full_split r s limit =
  let text = unless_empty (fun t -> Text t) in
  fields r s ~field:(fun t so_far -> Delim (matched_string s) :: text t so_far) ~last:text 0 limit []

let split r s = bounded_split r s 0
let split_delim r s = bounded_split_delim r s 0
let full_split r s = bounded_full_split r s 0
