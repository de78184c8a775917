(* Str on random expressions and texts. An argument asks for that many cases in full; without one, each 20 give a digest. *)

let pick choices = choices.(Random.int (Array.length choices))
let some most make = String.concat "" (List.init (Random.int (most + 1)) (fun _ -> make ()))
let atoms = [| "a"; "a"; "b"; "B"; "."; " "; "\233"; "[ab]"; "[^a]"; "[]a-]"; "[A-b]"; "^"; "$"; "\\b"; "\\."; "\\1"; "\\2" |]

let rec expression depth =
  let atom () = if depth > 0 && Random.int 3 = 0 then "\\(" ^ expression (depth - 1) ^ "\\)" else pick atoms in
  let term () = let a = atom () in a ^ pick [| ""; ""; ""; ""; "*"; "*"; "+"; "?"; "*?" |] in
  let first = some 3 term in
  if Random.int 4 = 0 then first ^ "\\|" ^ expression depth else first

let noise () = some 5 (fun () -> pick [| "a"; "\\"; "\\("; "\\)"; "\\|"; "["; "]"; "^"; "-"; "*"; "+"; "?" |])
let attempt f = try f () with Not_found -> "-" | e -> Printexc.to_string e
let list l = "[" ^ String.concat "|" (List.map String.escaped l) ^ "]"

let case () =
  let source = if Random.int 8 = 0 then noise () else expression 2 in
  let s = some 7 (fun () -> pick [| "a"; "a"; "b"; "b"; "A"; " "; "\n"; "."; "\201"; "]" |]) in
  let i = Random.int (String.length s + 1) in
  let limit = Random.int 4 in
  let template = pick [| "-"; "<\\0>"; "\\1"; "\\\\\\n"; "\\" |] in
  let fold = Random.int 4 = 0 in
  let groups () = String.concat "," (List.init 3 (fun n -> try Printf.sprintf "%d-%d" (Str.group_beginning n) (Str.group_end n) with Not_found -> "?" | Invalid_argument _ -> "!")) in
  (* Whether OCaml lets a partial match end before an anchor or a reference depends on what surrounds it. *)
  let plain = not (String.exists (String.contains "^12") source || List.exists (String.starts_with ~prefix:"b") (List.tl (String.split_on_char '\\' source))) in
  let results r =
    List.map attempt
      [
        (fun () -> if Str.string_match r s i then groups () else "no");
        (fun () -> if plain && Str.string_partial_match r s i then string_of_int (Str.match_end ()) else "no");
        (fun () -> ignore (Str.search_forward r s i); groups ());
        (fun () -> ignore (Str.search_backward r s i); groups ());
        (fun () -> String.escaped (Str.global_replace r template s));
        (fun () -> String.escaped (Str.replace_first r template s));
        (fun () -> list (Str.bounded_split r s limit));
        (fun () -> list (Str.bounded_split_delim r s limit));
        (fun () -> list (List.map (function Str.Text t -> t | Delim d -> "<" ^ d ^ ">") (Str.bounded_full_split r s limit)));
      ]
  in
  Printf.sprintf "%S %b %S %d %d %s: %s" source fold s i limit template
    (attempt (fun () -> String.concat " " (results ((if fold then Str.regexp_case_fold else Str.regexp) source))))

let () =
  Random.init 1;
  if Array.length Sys.argv > 1 then for _ = 1 to int_of_string Sys.argv.(1) do print_endline (case ()) done
  else for _ = 1 to 20 do print_endline (Digest.to_hex (Digest.string (String.concat "\n" (List.init 20 (fun _ -> case ()))))) done

let () =
  let show f = print_endline (attempt f) and r = Str.regexp "\\([a-z]+\\)@\\([a-z]+\\)" in
  show (fun () -> Str.global_substitute r (fun s -> String.uppercase_ascii (Str.matched_group 2 s)) "to ab@cd, e@f.");
  show (fun () -> Str.quote "a.b*[c]^$\\?+(|)");
  show (fun () -> string_of_int (Str.search_forward (Str.regexp_string_case_fold "A.[") "ab[a.[" 0));
  show (fun () -> list Str.[ string_before "abc" 1; string_after "abc" 1; first_chars "abc" 2; last_chars "abc" 2 ]);
  show (fun () -> string_of_bool (Str.string_match r "a" 2));
  show (fun () -> string_of_int (Str.search_backward r "a" (-1)));
  show (fun () -> ignore (Str.string_match r "" 0); Str.matched_string "");
  show (fun () -> ignore (Str.string_match (Str.regexp "\\(a\\|b\\)*") (String.make 20_000 'b') 0); string_of_int (Str.group_beginning 1))
