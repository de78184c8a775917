(* The engine of the LALR parsers that ocamlyacc writes. *)

exception Parse_error
exception YYexit of Obj.t

type frame = { state : int; value : Obj.t; first : Lexing.position; last : Lexing.position }

(* What an action sees: the stack, whose top [width] frames are its rule's symbols. *)
type parser_env = { stack : frame list; width : int }

type parse_tables = {
  actions : (parser_env -> Obj.t) array;
  transl_const : int array;
  transl_block : int array;
  lhs : string;
  len : string;
  defred : string;
  dgoto : string;
  sindex : string;
  rindex : string;
  gindex : string;
  tablesize : int;
  table : string;
  check : string;
  error_function : string -> unit;
  names_const : string;
  names_block : string;
}

let bottom = { state = 0; value = Obj.repr (); first = Lexing.dummy_pos; last = Lexing.dummy_pos }
let idle = { stack = [ bottom ]; width = 0 }
let reducing = ref idle
let is_lookahead = ref (fun (_ : Obj.t) -> false)
let clear_parser () = reducing := idle
let is_current_lookahead token = !is_lookahead (Obj.repr token)
let parse_error (_ : string) = ()
let peek_val env depth = Obj.obj (List.nth env.stack depth).value

(* Positions. A rule starts where the first of its symbols that is not empty does. *)

let symbol n = List.nth !reducing.stack (!reducing.width - n)
let rhs_start_pos n = (symbol n).first
let rhs_end_pos n = (symbol n).last
let symbol_end_pos () = rhs_end_pos !reducing.width

let symbol_start_pos () =
  let rec from n =
    if n > !reducing.width then symbol_end_pos ()
    else if rhs_start_pos n <> rhs_end_pos n then rhs_start_pos n
    else from (n + 1)
  in
  from 1

let symbol_start () = (symbol_start_pos ()).pos_cnum
let symbol_end () = (symbol_end_pos ()).pos_cnum
let rhs_start n = (rhs_start_pos n).pos_cnum
let rhs_end n = (rhs_end_pos n).pos_cnum

(* The tables. Their rows overlap in one vector, and [check] tells whose an entry is. *)

let entry table i = String.get_int16_le table (2 * i)
let absent = -1
let end_of_input = 0
let error_token = 256

let lookup t rows row column =
  let i = entry rows row + column in
  if entry rows row <> 0 && i >= 0 && i <= t.tablesize && entry t.check i = column then entry t.table i else absent

let code t token = if Obj.is_int token then t.transl_const.(Obj.obj token) else t.transl_block.(Obj.tag token)

(* Tracing. The reporter is linked only if it is asked for. *)

type event = Read of int * Obj.t | Shift of int * int | Reduce of int * int | Recover of int | Pop of int | Give_up | Skip

let reporter : (parse_tables -> event -> unit) option ref = ref None

let describe t token =
  let name names i = Option.value (List.nth_opt (String.split_on_char '\000' names) i) ~default:"<unknown token>" in
  let content v =
    if Obj.is_int v then string_of_int (Obj.obj v)
    else if Obj.tag v = Obj.string_tag then Obj.obj v
    else if Obj.tag v = Obj.double_tag then Printf.sprintf "%g" (Obj.obj v)
    else "_"
  in
  if Obj.is_int token then name t.names_const (Obj.obj token) else name t.names_block (Obj.tag token) ^ "(" ^ content (Obj.field token 0) ^ ")"

let report t = function
  | Read (state, token) -> Printf.eprintf "State %d: read token %s\n%!" state (describe t token)
  | Shift (state, target) -> Printf.eprintf "State %d: shift to state %d\n%!" state target
  | Reduce (state, rule) -> Printf.eprintf "State %d: reduce by rule %d\n%!" state rule
  | Recover state -> Printf.eprintf "Recovering in state %d\n%!" state
  | Pop state -> Printf.eprintf "Discarding state %d\n%!" state
  | Give_up -> prerr_endline "No more states to discard"
  | Skip -> prerr_endline "Discarding last token read"

let set_trace on =
  let before = Option.is_some !reporter in
  reporter := if on then Some report else None;
  before

let tracing () = !reporter != None
let trace t event = Option.iter (fun report -> report t event) !reporter

(* After an error, this many tokens must be shifted before another is reported. *)
let quarantine = 3

let run t entry_point lexer (lexbuf : Lexing.lexbuf) =
  let ahead = ref entry_point and quiet = ref 0 in
  let token = ref { bottom with first = lexbuf.lex_curr_p; last = lexbuf.lex_curr_p } in
  let read state =
    let next = Obj.repr (lexer lexbuf) in
    ahead := code t next;
    if tracing () then trace t (Read (state, next));
    let value = if Obj.is_int next then next else Obj.field next 0 in
    token := { state = 0; value; first = lexbuf.lex_start_p; last = lexbuf.lex_curr_p }
  in
  let rec step stack =
    let state = (List.hd stack).state in
    if entry t.defred state <> 0 then reduce stack (entry t.defred state)
    else begin
      if !ahead = absent then read state;
      let target = lookup t t.sindex state !ahead and rule = lookup t t.rindex state !ahead in
      if target <> absent then begin
        if tracing () then trace t (Shift (state, target));
        ahead := absent;
        quiet := Int.max 0 (!quiet - 1);
        step ({ !token with state = target } :: stack)
      end
      else if rule <> absent then reduce stack rule
      else begin
        if !quiet = 0 then t.error_function "syntax error";
        recover state stack
      end
    end
  and reduce stack rule =
    let rec drop n stack = if n <= 0 then stack else drop (n - 1) (List.tl stack) in
    let width = entry t.len rule and left = entry t.lhs rule and last = (List.hd stack).last in
    let from_first = drop (width - 1) stack and rest = drop width stack in
    reducing := { stack; width };
    if tracing () then trace t (Reduce ((List.hd stack).state, rule));
    match t.actions.(rule) !reducing with
    | exception Parse_error -> recover (List.hd stack).state from_first
    | value ->
        let target = lookup t t.gindex left (List.hd rest).state in
        let state = if target = absent then entry t.dgoto left else target in
        step ({ state; value; first = (if width = 0 then last else (List.hd from_first).first); last } :: rest)
  and recover state stack =
    if !quiet < quarantine then unwind state stack
    else if !ahead = end_of_input then raise Parse_error
    else begin
      trace t Skip;
      ahead := absent;
      step stack
    end
  and unwind state = function
    | [] ->
        trace t Give_up;
        raise Parse_error
    | top :: below as stack ->
        let target = lookup t t.sindex top.state error_token in
        quiet := quarantine;
        trace t (if target = absent then Pop top.state else Recover top.state);
        if target <> absent then trace t (Shift (state, target));
        if target = absent then unwind state below else step ({ !token with state = target } :: stack)
  in
  let outer = !reducing in
  match step [ !token ] with
  | result | (exception YYexit result) ->
      reducing := outer;
      result
  | exception failure ->
      reducing := outer;
      (is_lookahead := fun candidate -> code t candidate = !ahead);
      raise failure

let yyparse tables entry_point lexer lexbuf = Obj.obj (run tables entry_point lexer lexbuf)
