(* mlcheck FILE.pb... judges each step between the successive IRs of a unit, by Chain.checker_of and Lower.check_cminor.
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

let no_pass = "no pass leads to one of the files from the file before it"

let refuse (u : Reader.t) (why : string) : 'a =
  prerr_endline ("mlcheck: " ^ u.name ^ ": " ^ why);
  exit 1

let well_named (u : Reader.t) : Reader.t =
  if Proved.well_named u.content then u else refuse u "it defines a name twice, or one of another unit"

let judge (before : Reader.t) (after : Reader.t) : Reader.t =
  match (pass before.ir after.ir, Proved.checker_of before.ir after.ir) with
  | None, _ -> refuse before no_pass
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

(* A file of Cminor does not say what it is compiled for. What no flag settles may be anything. *)
let platforms (flags : string list) : Proved.platform list =
  let among choices = match List.filter (fun (flag, _) -> List.mem flag flags) choices with [] -> choices | chosen -> chosen in
  let roots = among [ ("--roots=tables", false); ("--roots=frames", true) ] in
  among [ ("--target=ppc32", Proved.Ppc32); ("--target=amd64", Proved.Amd64) ]
  |> List.concat_map (fun (_, machine_of) -> List.map (fun (_, root_frames) -> { Proved.machine_of; root_frames }) roots)

let judge_lowering (flags : string list) (before : Reader.t) (name : string) (after : Proved.cunit) : unit =
  if before.ir <> Fminor || name <> before.name then refuse before no_pass;
  let rec first_fault faults = function
    | [] -> refuse before ("the pass cminor is rejected in " ^ String.concat " or " (List.sort_uniq compare faults))
    | platform :: others -> (
        match Proved.check_cminor platform before.content after with
        | Accepted -> ()
        | Rejected place -> first_fault (Numerals.name place :: faults) others)
  in
  first_fault [] (platforms flags)

let load = Cminor_reader.load "mlcheck"

let rec judge_all (flags : string list) (before : Reader.t) : string list -> unit = function
  | [] -> ()
  | path :: rest -> (
      match load path with
      | Cminor_reader.Terms after -> judge_all flags (judge before after) rest
      | Cminor (name, after) -> if rest = [] then judge_lowering flags before name after else refuse before no_pass)

let main () =
  let is_flag a = List.mem a [ "--target=ppc32"; "--target=amd64"; "--roots=tables"; "--roots=frames" ] in
  match List.partition is_flag (List.tl (Array.to_list Sys.argv)) with
  | _, "--link" :: (_ :: _ as names) -> link names
  | flags, first :: (_ :: _ as rest) -> (
      match load first with
      | Cminor_reader.Terms u -> judge_all flags (start (well_named u)) rest
      | Cminor (name, _) -> prerr_endline ("mlcheck: " ^ name ^ ": " ^ no_pass); exit 1)
  | _ ->
      prerr_endline "usage: mlcheck [--target=ppc32|amd64] [--roots=tables|frames] FILE.pb FILE.pb...\n       mlcheck --link UNIT...\nThe files are two or more successive IRs of one unit, compiled with --proved.";
      exit 2

(* Uncaught, these would give the exit code of a file that cannot be read. *)
let () =
  try main ()
  with Stack_overflow | Out_of_memory ->
    prerr_endline "mlcheck: cannot judge the unit, for lack of stack or memory";
    exit 1
