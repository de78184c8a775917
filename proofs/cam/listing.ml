(* Reads what `mlc dump --ir=cam` prints of one unit. This is trusted. *)

open Boutin
module List = Stdlib.List

let wrong (word : string) : 'a = Wire.malformed ("it is not the CAM's code for Mini-ML, at " ^ word)

(* The words, with each of "(", ")" and "," as a word of its own. A ";" only parts them. *)
let words (text : string) : string list =
  let spaced = Buffer.create (String.length text) in
  String.iter
    (function
      | ';' | '\n' | '\r' -> Buffer.add_char spaced ' '
      | ('(' | ')' | ',') as c -> Printf.bprintf spaced " %c " c
      | c -> Buffer.add_char spaced c)
    text;
  List.filter (( <> ) "") (String.split_on_char ' ' (Buffer.contents spaced))

let read (text : string) : definition list =
  let rest = ref (words text) in
  let next () = match !rest with word :: more -> rest := more; word | [] -> wrong "its end" in
  let expect word = match next () with found when found <> word -> wrong found | _ -> () in
  let rec code (before : instruction list) : instruction list =
    match !rest with
    | [] | (")" | "," | "def" | "early") :: _ -> List.rev before
    | _ -> code (instruction (next ()) :: before)
  and body (opening : string) : instruction list = expect opening; code []
  and closed (i : instruction) : instruction = expect ")"; i
  and instruction : string -> instruction = function
    | "fst" -> Fst (S O) | "snd" -> Snd | "push" -> Push | "swap" -> Swap | "cons" -> Cons
    | "pop" -> Pop | "rplac" -> Rplac | "app" -> Call | "return" -> Return
    | "quote" -> ( let n = next () in match Int64.of_string_opt n with Some n -> Quote (Atoms.z n) | None -> wrong n)
    | "global" -> Load (Atoms.name (next ()))
    | "cur" -> closed (Cur (body "("))
    | "branch" -> let yes = body "(" in closed (Branch (yes, body ","))
    | word -> (
        match (List.assoc_opt word (List.map snd Atoms.operators), List.map int_of_string_opt (String.split_on_char '^' word)) with
        | Some 1, _ -> Operate1 (Atoms.name word)
        | Some _, _ -> Operate2 (Atoms.name word)
        | None, [ None; Some n ] when String.starts_with ~prefix:"fst^" word && 0 <= n && n < String.length text -> Fst (Atoms.nat n)
        | _ -> wrong word)
  in
  let rec definitions (before : definition list) : definition list =
    if !rest = [] then List.rev before
    else
      let is_early = List.hd !rest = "early" in
      if is_early then expect "early";
      expect "def";
      let defined = Atoms.name (next ()) in
      definitions ({ defined; is_early; code_of = body "=" } :: before)
  in
  expect "unit";
  ignore (next ());
  definitions []
