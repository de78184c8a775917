(* mlcheck FILE.pb... judges each step between the successive IRs of a unit, by Chain.checker_of.
   It exits 0 if all are accepted, 1 if one is not, and 2 if it cannot read a file.
   mlcheck --link NAME... judges whether such units make a program. Linking.v says why that is enough. *)

let pass (from : Proved.ir) (into : Proved.ir) : string option =
  match (from, into) with
  | Eml, Numbered -> Some "number"
  | Numbered, Nml -> Some "uncurry"
  | Nml, Nml -> Some "cps"
  | Nml, Fml -> Some "closure"
  | Fml, Mon -> Some "monadic"
  | Mon, Fminor -> Some "roots"
  | _ -> None

let refuse (u : Reader.t) (why : string) : 'a =
  prerr_endline ("mlcheck: " ^ u.name ^ ": " ^ why);
  exit 1

let well_named (u : Reader.t) : Reader.t =
  if Proved.well_named u.content then u else refuse u "it defines a name twice, or one of another unit"

let judge (before : Reader.t) (after : Reader.t) : Reader.t =
  match (pass before.ir after.ir, Proved.checker_of before.ir after.ir) with
  | None, _ -> refuse before "no pass leads to one of the files from the file before it"
  | Some pass, None -> refuse before ("cannot judge the pass " ^ pass ^ ": it has no proved checker")
  | Some pass, Some check -> (
      match check before.content after.content with
      | Accepted -> if Proved.renames before.ir after.ir then well_named after else after
      | Rejected place -> refuse before ("the pass " ^ pass ^ " is rejected in " ^ Numerals.name place))

(* The unit that starts a program has no IR before nML, and stands for itself in those. *)
let start (u : Reader.t) : Reader.t =
  match (u.ir, u.content.statics) with
  | Nml, [] when List.mem_assoc Proved.main u.content.functions -> judge (judge { u with ir = Eml } { u with ir = Numbered }) u
  | _ -> u

let link (names : string list) : unit =
  if not (Proved.distinct (List.map Numerals.symbol names)) then (
    prerr_endline "mlcheck: two units of the program have one name";
    exit 1)

let () =
  (* No step before Cminor depends on these. *)
  let is_setting a = List.mem a [ "--target=ppc32"; "--target=amd64"; "--roots=tables"; "--roots=frames" ] in
  match List.filter (Fun.negate is_setting) (List.tl (Array.to_list Sys.argv)) with
  | "--link" :: (_ :: _ as names) -> link names
  | first :: (_ :: _ as rest) ->
      let load = Reader.load "mlcheck" in
      ignore (List.fold_left (fun before path -> judge before (load path)) (start (well_named (load first))) rest)
  | _ ->
      prerr_endline "usage: mlcheck FILE.pb FILE.pb...\n       mlcheck --link UNIT...\nThe files are two or more successive IRs of one unit, compiled with --proved.";
      exit 2
