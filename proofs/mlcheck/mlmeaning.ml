(* mlmeaning [--same] BITS FILE.pb... runs a whole program in the semantics that the theorems are about, so that
   tests can hold it against OCaml. BITS is 32 for ppc32 and 64 for amd64.

   Its world has the three standard streams, with no arguments, variables or files. No signal comes, no
   weak key dies, and a major collection makes the latest finaliser due. It exits as the program does, or 3 if that goes wrong, or 4 if it asks what this world cannot answer.
   Two immutable values of one shape are == with --same, and else they are not. *)

open Proved
module List = Stdlib.List

let rec of_positive : positive -> int = function XH -> 1 | XO p -> 2 * of_positive p | XI p -> (2 * of_positive p) + 1
let of_z : z -> int = function Z0 -> 0 | Zpos p -> of_positive p | Zneg p -> -of_positive p

let has_name (name : string) (operands : int list) : bool =
  let spelled = String.length name :: List.map Char.code (List.of_seq (String.to_seq name)) in
  List.filteri (fun i _ -> i < List.length spelled) operands = spelled

let rec drop n l = if n = 0 then l else drop (n - 1) (List.tl l)
let finaliser_due = ref false
let all_same = ref false

(* The interpreter asks each question once, and in order, so the answers can come from outside. *)
let answer (p : prim) (operands : int list) : int list option =
  let write fd bytes =
    List.iter (output_byte (if fd = 1 then stdout else stderr)) bytes;
    Some [ 0 ]
  in
  let read most =
    let buffer = Bytes.create most in
    let count = input stdin buffer 0 most in
    count :: List.init count (Bytes.get_uint8 buffer)
  in
  match (p, operands) with
  | Pout_create, [ fd ] -> Some [ fd ]
  | Pout_bytes, ((1 | 2) as fd) :: _ :: bytes | Pout_char, ((1 | 2) as fd) :: bytes -> write fd bytes
  | Psys_read, [ 0; most ] -> Some (read most)
  | Psys_call, _ when has_name "read" operands -> (
      match drop 5 operands with
      | 0 :: 0 :: 3 :: room :: rest ->
          let got = read (List.nth rest (room + 1)) in
          Some (List.hd got :: got)
      | _ -> None)
  | Pgc_collect, [ major ] -> finaliser_due := major = 1; Some [ 0 ]
  | Pweak_next_due, _ when !finaliser_due -> finaliser_due := false; Some [ 1 ]
  | (Psys_seek | Psys_seek64), _ -> Some [ -29 ] (* ESPIPE *)
  | Psys_args, _ -> Some [ 1 ]
  | (Psys_arg | Psys_envs | Pout_flush | Psys_signal | Psys_next_signal), _ -> Some [ 0 ]
  | Peq, _ -> Some [ (if !all_same then 1 else 0) ]
  | (Pboxed_bits | Pcustom_read | Pblock_address | Pgc_epoch | Pgc_attend | Pweak_get | Pweak_next_due), _ -> Some [ 0 ]
  | _ -> None

let world : world = fun _ question ->
  let map f l = List.rev (List.rev_map f l) in
  match question with
  | Zpos n :: operands -> Option.bind (prim_of_number n) (fun p -> Option.map (map Numerals.z) (answer p (map of_z operands)))
  | _ -> None

let fail status message =
  prerr_endline ("mlmeaning: " ^ message);
  exit status

let rec endless : nat = S endless

(* Cminor runs with the runtime of ModelRuntime.v. Its semantics is the same for both ways of finding roots. *)
let outcome (primitives : primitives) (machine_of : target) (files : Cminor_reader.file list) : outcome =
  match List.partition_map (function Cminor_reader.Terms u -> Either.Left u | Cminor (_, u) -> Either.Right u) files with
  | (first :: _ as units), [] -> meaning primitives first.ir (List.map (fun (u : Reader.t) -> u.content) units) world endless
  | [], units -> (
      match run_process (load_units primitives { machine_of; root_frames = false } units) world endless with
      | Some outcome -> outcome
      | None -> fail 3 "the program runs out of memory")
  | _ -> fail 2 "some of the files are Cminor, and some are not"

let () =
  all_same := Array.mem "--same" Sys.argv;
  match List.filter (( <> ) "--same") (List.tl (Array.to_list Sys.argv)) with
  | (("32" | "64") as bits) :: (_ :: _ as paths) -> (
      let primitives = primitive (Numerals.z (int_of_string bits)) (bits = "32") in
      match outcome primitives (if bits = "32" then Ppc32 else Amd64) (List.map (Cminor_reader.load "mlmeaning") paths) with
      | Ends (Exited status, _) -> exit (of_z status)
      | Ends (Unanswered question, _) -> fail 4 ("no answer for the primitive " ^ string_of_int (of_z (List.hd question)))
      | Ends ((Returned | Uncaught), _) -> fail 3 "the program leaves ml_main"
      | Unfinished | GoesWrong -> fail 3 "the program goes wrong")
  | _ -> fail 2 "usage: mlmeaning [--same] 32|64 FILE.pb..."
