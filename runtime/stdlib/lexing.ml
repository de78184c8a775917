(* The buffers of lexers that ocamllex generates, and the engine that runs their tables. *)

type position = {
  pos_fname : string;
  pos_lnum : int;
  pos_bol : int;
  pos_cnum : int;
}

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

let dummy_pos = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }

(* Buffers *)

let create with_positions refill_buff lex_buffer lex_buffer_len lex_eof_reached =
  let origin = if with_positions then { pos_fname = ""; pos_lnum = 1; pos_bol = 0; pos_cnum = 0 } else dummy_pos in
  {
    refill_buff;
    lex_buffer;
    lex_buffer_len;
    lex_eof_reached;
    lex_abs_pos = 0;
    lex_start_pos = 0;
    lex_curr_pos = 0;
    lex_last_pos = 0;
    lex_last_action = 0;
    lex_mem = [||];
    lex_start_p = origin;
    lex_curr_p = origin;
  }

(* Drops what precedes the current lexeme, and leaves room for [extra] bytes. *)
let compact b extra =
  let dropped = b.lex_start_pos and old = b.lex_buffer in
  let kept = b.lex_buffer_len - dropped in
  if kept + extra > Bytes.length old then b.lex_buffer <- Bytes.create (2 * Bytes.length old);
  Bytes.blit old dropped b.lex_buffer 0 kept;
  b.lex_buffer_len <- kept;
  b.lex_abs_pos <- b.lex_abs_pos + dropped;
  b.lex_start_pos <- 0;
  b.lex_curr_pos <- b.lex_curr_pos - dropped;
  b.lex_last_pos <- b.lex_last_pos - dropped;
  Array.iteri (fun i position -> if position >= 0 then b.lex_mem.(i) <- position - dropped) b.lex_mem

let from_function ?(with_positions = true) read =
  let chunk = Bytes.create 512 in
  let refill b =
    let count = read chunk (Bytes.length chunk) in
    if count <= 0 then b.lex_eof_reached <- true
    else begin
      if b.lex_buffer_len + count > Bytes.length b.lex_buffer then compact b count;
      Bytes.blit chunk 0 b.lex_buffer b.lex_buffer_len count;
      b.lex_buffer_len <- b.lex_buffer_len + count
    end
  in
  create with_positions refill (Bytes.create 1024) 0 false

let from_channel ?with_positions channel = from_function ?with_positions (fun chunk count -> input channel chunk 0 count)

let from_string ?(with_positions = true) s =
  create with_positions (fun b -> b.lex_eof_reached <- true) (Bytes.of_string s) (String.length s) true

(* Positions and lexemes *)

let with_positions b = b.lex_curr_p != dummy_pos
let set_filename b pos_fname = b.lex_curr_p <- { b.lex_curr_p with pos_fname }

let set_position b position =
  b.lex_curr_p <- { position with pos_fname = b.lex_curr_p.pos_fname };
  b.lex_abs_pos <- position.pos_cnum

let new_line b =
  let here = b.lex_curr_p in
  if with_positions b then b.lex_curr_p <- { here with pos_lnum = here.pos_lnum + 1; pos_bol = here.pos_cnum }

let flush_input b =
  b.lex_buffer_len <- 0;
  b.lex_curr_pos <- 0;
  b.lex_abs_pos <- 0;
  if with_positions b then b.lex_curr_p <- { b.lex_curr_p with pos_lnum = 1; pos_bol = 0; pos_cnum = 0 }

let sub_lexeme b start stop = Bytes.sub_string b.lex_buffer start (stop - start)
let sub_lexeme_char b i = Bytes.get b.lex_buffer i
let sub_lexeme_opt b start stop = if start < 0 then None else Some (sub_lexeme b start stop)
let sub_lexeme_char_opt b i = if i < 0 then None else Some (sub_lexeme_char b i)
let lexeme b = sub_lexeme b b.lex_start_pos b.lex_curr_pos
let lexeme_char b i = sub_lexeme_char b (b.lex_start_pos + i)
let lexeme_start_p b = b.lex_start_p
let lexeme_end_p b = b.lex_curr_p
let lexeme_start b = b.lex_start_p.pos_cnum
let lexeme_end b = b.lex_curr_p.pos_cnum

(* The automaton. Tables hold 16-bit entries, and their rows overlap: an entry
   belongs to a state only if the matching entry of the check table names it. *)

let entry table i = String.get_int16_le table (2 * i)
let end_of_input = 256

let lookup ~check ~found ~default state i = if entry check i = state then entry found i else entry default state

(* Runs the assignments at [pc], in which the source 255 stands for [fresh]. *)
let rec assign code pc memory fresh =
  match Char.code code.[pc] with
  | 255 -> ()
  | target ->
      memory.(target) <- (match Char.code code.[pc + 1] with 255 -> fresh | source -> memory.(source));
      assign code (pc + 2) memory fresh

let rec next_symbol b =
  if b.lex_curr_pos < b.lex_buffer_len then begin
    b.lex_curr_pos <- b.lex_curr_pos + 1;
    Char.code (Bytes.get b.lex_buffer (b.lex_curr_pos - 1))
  end
  else if b.lex_eof_reached then end_of_input
  else begin
    b.refill_buff b;
    next_symbol b
  end

let rec step ~memory t state b =
  let base = entry t.lex_base state in
  if base < 0 then begin
    if memory then assign t.lex_code (entry t.lex_base_code state) b.lex_mem (-1);
    -base - 1
  end
  else begin
    if entry t.lex_backtrk state >= 0 then begin
      if memory then assign t.lex_code (entry t.lex_backtrk_code state) b.lex_mem (-1);
      b.lex_last_pos <- b.lex_curr_pos;
      b.lex_last_action <- entry t.lex_backtrk state
    end;
    let symbol = next_symbol b in
    let target = lookup ~check:t.lex_check ~found:t.lex_trans ~default:t.lex_default state (base + symbol) in
    if target < 0 then begin
      b.lex_curr_pos <- b.lex_last_pos;
      if b.lex_last_action < 0 then failwith "lexing: empty token" else b.lex_last_action
    end
    else begin
      (if memory then
         let i = entry t.lex_base_code state + symbol in
         let pc = lookup ~check:t.lex_check_code ~found:t.lex_trans_code ~default:t.lex_default_code state i in
         if pc > 0 then assign t.lex_code pc b.lex_mem b.lex_curr_pos);
      if symbol = end_of_input then b.lex_eof_reached <- false;
      step ~memory t target b
    end
  end

let run ~memory tables state b =
  b.lex_start_pos <- b.lex_curr_pos;
  b.lex_last_pos <- b.lex_curr_pos;
  b.lex_last_action <- -1;
  let action = step ~memory tables state b in
  if with_positions b then begin
    b.lex_start_p <- b.lex_curr_p;
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_abs_pos + b.lex_curr_pos }
  end;
  action

let engine tables state b = run ~memory:false tables state b
let new_engine tables state b = run ~memory:true tables state b
