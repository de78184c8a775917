(* The line breaker behind Format, after Oppen's "Prettyprinting". Commands wait
   in a queue until the extent of each box and break is known, or is known to
   exceed the line, and are then laid out. *)

type out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

(* When a box breaks the line at a hint. *)
type policy = Never | Always | All_or_none | When_full | When_full_or_outdenting

(* Text before, blanks or an offset, and text after. *)
type gap = string * int * string

type command =
  | Text of string
  | Mark of (unit -> string) (* text of no width *)
  | Open of policy * int
  | Close
  | Break of { fits : gap; breaks : gap }
  | Newline
  | If_newline
  | Open_tabs
  | Close_tabs
  | Set_tab
  | Tab of int * int

(* [start] is the total width of all earlier commands. *)
type item = { command : command; width : int; start : int; mutable extent : int }

(* [room] is what was left of the line at the box's indentation. *)
type box = { policy : policy; room : int }

type t = {
  mutable out : out_functions;
  mutable margin : int;
  mutable reserve : int; (* the margin less the greatest indentation *)
  waiting : item Queue.t;
  mutable unmeasured : item list;
  mutable entered : int; (* the total width of the commands that were given *)
  mutable printed : int; (* and of those that were laid out *)
  mutable boxes : box list;
  mutable tabs : int list ref list;
  mutable free : int; (* what is left of the line *)
  mutable indent : int;
  mutable fresh_line : bool;
}

let unknown = -1
let endless = 1_000_000_010
let max_indent p = p.margin - p.reserve
let column p = p.margin - p.free
let pop = function _ :: rest -> rest | [] -> []

(* Layout *)

let emit p s = p.out.out_string s 0 (String.length s)

let text p width s =
  p.free <- p.free - width;
  emit p s;
  p.fresh_line <- false

let optional_text p s = if s <> "" then text p (String.length s) s

let next_line p (before, offset, after) room =
  optional_text p before;
  p.out.out_newline ();
  p.fresh_line <- true;
  p.indent <- Int.min (max_indent p) (p.margin - room + offset);
  p.free <- p.margin - p.indent;
  p.out.out_indent p.indent;
  optional_text p after

let same_line p (before, blanks, after) =
  optional_text p before;
  p.free <- p.free - blanks;
  p.out.out_spaces blanks;
  optional_text p after

let must_break p box extent (before, offset, _) =
  let full = extent + String.length before > p.free in
  match box.policy with
  | Never -> false
  | Always | All_or_none -> true
  | When_full -> full
  | When_full_or_outdenting -> (not p.fresh_line) && (full || p.indent > p.margin - box.room + offset)

let open_box p policy offset extent =
  (if column p > max_indent p then
     match p.boxes with
     | box :: _ -> if box.room > p.free && box.policy <> Never then next_line p ("", 0, "") box.room
     | [] -> p.out.out_newline ());
  let policy = if policy = Always || extent > p.free then policy else Never in
  p.boxes <- { policy; room = p.free - offset } :: p.boxes

let tab p stops blanks offset =
  let here = column p in
  let stop = match (List.find_opt (fun stop -> stop >= here) stops, stops) with Some stop, _ | None, stop :: _ -> stop | None, [] -> here in
  if stop >= here then same_line p ("", stop - here + blanks, "") else next_line p ("", stop + offset, "") p.margin

let skip p =
  Option.iter
    (fun item ->
      p.printed <- p.printed - item.width;
      p.free <- p.free + if item.extent = unknown then -item.start - 1 else item.extent)
    (Queue.take_opt p.waiting)

let lay_out p command extent =
  match (command, p.boxes, p.tabs) with
  | Text s, _, _ -> text p extent s
  | Mark mark, _, _ -> emit p (mark ())
  | Open (policy, offset), _, _ -> open_box p policy offset extent
  | Close, boxes, _ -> p.boxes <- pop boxes
  | Break { fits; breaks }, box :: _, _ -> if must_break p box extent breaks then next_line p breaks box.room else same_line p fits
  | Newline, box :: _, _ -> next_line p ("", 0, "") box.room
  | Newline, [], _ -> p.out.out_newline ()
  | If_newline, _, _ -> if p.indent <> column p then skip p
  | Open_tabs, _, tabs -> p.tabs <- ref [] :: tabs
  | Close_tabs, _, tabs -> p.tabs <- pop tabs
  | Set_tab, _, stops :: _ -> stops := List.merge Int.compare !stops [ column p ]
  | Tab (blanks, offset), _, stops :: _ -> tab p !stops blanks offset
  | Break _, [], _ | (Set_tab | Tab _), _, [] -> ()

let rec advance p =
  match Queue.peek_opt p.waiting with
  | Some item when item.extent <> unknown || p.entered - p.printed >= p.free ->
      ignore (Queue.take p.waiting);
      lay_out p item.command (if item.extent = unknown then endless else item.extent);
      p.printed <- p.printed + item.width;
      advance p
  | _ -> ()

(* Measuring. A box extends to its end, and a break to the next of its box. *)

let enter p command width extent =
  let item = { command; width; start = p.entered; extent } in
  p.entered <- p.entered + width;
  Queue.add item p.waiting;
  item

let queue p command = ignore (enter p command 0 0)

let give p command width =
  ignore (enter p command width width);
  advance p

let measure p ~box =
  match p.unmeasured with
  | item :: _ when item.start + item.width < p.printed -> p.unmeasured <- []
  | item :: outer when box = match item.command with Open _ -> true | _ -> false ->
      item.extent <- p.entered - item.start;
      p.unmeasured <- outer
  | _ -> ()

let begin_box p policy offset = p.unmeasured <- enter p (Open (policy, offset)) 0 unknown :: p.unmeasured

let end_box p =
  queue p Close;
  measure p ~box:false;
  measure p ~box:true

let hint p command width =
  let item = enter p command width unknown in
  measure p ~box:false;
  p.unmeasured <- item :: p.unmeasured

(* Drops what waits, and opens the outermost box. *)
let restart p =
  Queue.clear p.waiting;
  p.unmeasured <- [];
  p.entered <- 0;
  p.printed <- 0;
  p.boxes <- [];
  p.tabs <- [];
  p.indent <- 0;
  p.free <- p.margin;
  begin_box p When_full 0

let drain p =
  p.entered <- endless;
  advance p

let create out =
  let waiting = Queue.create () in
  let p =
    { out; margin = 78; reserve = 10; waiting; unmeasured = []; entered = 0; printed = 0; boxes = []; tabs = []; free = 0; indent = 0; fresh_line = true }
  in
  restart p;
  p
