exception Assertion of string

let fail message = raise (Assertion message)
let check claim holds = if not holds then fail ("this does not hold: " ^ claim)

let equal show ~expected actual =
  if compare expected actual <> 0 then
    fail ("expected " ^ show expected ^ ", got " ^ show actual)

let raises expected f =
  let instead outcome = fail ("expected " ^ Printexc.to_string expected ^ ", got " ^ outcome) in
  match f () with
  | _ -> instead "no exception"
  | exception (Assertion _ as failure) -> raise failure
  | exception raised -> if compare raised expected <> 0 then instead (Printexc.to_string raised)

let int = string_of_int
let bool = string_of_bool
let char c = "'" ^ Char.escaped c ^ "'"
let float x = Printf.sprintf "%.17g" x
let string s = "\"" ^ String.escaped s ^ "\""
let option show = function None -> "None" | Some x -> "Some (" ^ show x ^ ")"
let elements show items = String.concat "; " (List.rev (List.rev_map show items))
let list show items = "[" ^ elements show items ^ "]"
let array show items = "[|" ^ elements show (Array.to_list items) ^ "|]"
let pair first second (a, b) = "(" ^ first a ^ ", " ^ second b ^ ")"

(* What the runner asks for. toolchain/cmd/runner/cases.go states the protocol. *)
type request = Run_all | List_names of out_channel | Run_one of int * out_channel

let request =
  match (Sys.getenv_opt "ML_TEST_CASE", Sys.getenv_opt "ML_TEST_REPORT") with
  | Some "list", Some report -> List_names (open_out_bin report)
  | Some index, Some report -> Run_one (int_of_string index, open_out_bin report)
  | _ -> Run_all

let write_record report text =
  output_string report (string_of_int (String.length text) ^ ":" ^ text);
  flush report

let inside_case = ref false
let cases_seen = ref 0
let failures = ref 0

(* Why the body failed, or "" if it passed. *)
let verdict body =
  inside_case := true;
  let reason =
    match body () with
    | () -> ""
    | exception Assertion "" -> "failed"
    | exception Assertion message -> message
    | exception other -> "uncaught exception " ^ Printexc.to_string other
  in
  inside_case := false;
  reason

let report_directly name reason =
  if reason <> "" then begin
    prerr_endline ("FAIL " ^ name ^ ": " ^ reason);
    if !failures = 0 then at_exit (fun () -> exit 1);
    incr failures
  end

let case name body =
  if !inside_case then fail ("the case " ^ string name ^ " is inside another");
  let index = !cases_seen in
  incr cases_seen;
  match request with
  | Run_all -> report_directly name (verdict body)
  | List_names report -> write_record report name
  | Run_one (wanted, report) ->
    if index = wanted then begin
      write_record report (verdict body);
      exit 0
    end
