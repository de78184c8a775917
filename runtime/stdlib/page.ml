(* The second half of Oppen's pretty printer: it lays out the parts of a document on lines, given the extent of each.

   A place on the line is given as the room that is left between it and the margin. *)

type device = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

(* When the hints of a box start a new line. *)
type policy = Never | Always | All_or_none | When_full | When_full_or_outdenting

(* [home] is the place at which the box's new lines start. *)
type box = { policy : policy; home : int }

type t = {
  mutable device : device;
  mutable margin : int;
  mutable max_indent : int;
  mutable room : int;
  mutable indent : int; (* of the line *)
  mutable bare : bool; (* the line has just been started *)
  mutable boxes : box list; (* the innermost first *)
  mutable rulers : int list list; (* for each open tabulation box, the columns of its stops in increasing order *)
}

let create device = { device; margin = 78; max_indent = 68; room = 78; indent = 0; bare = true; boxes = []; rulers = [] }

let clear page =
  page.room <- page.margin;
  page.indent <- 0;
  page.boxes <- [];
  page.rulers <- []

let column page = page.margin - page.room

(* Moving on *)

let write page s = page.device.out_string s 0 (String.length s)

let text page width s =
  page.room <- page.room - width;
  write page s;
  page.bare <- false

let trimming page s = if s <> "" then text page (String.length s) s

let blanks page count =
  page.room <- page.room - count;
  page.device.out_spaces count

(* Starts a line [offset] columns to the right of [place]. *)
let new_line page place offset =
  page.device.out_newline ();
  page.bare <- true;
  page.indent <- Int.min (page.margin - place + offset) page.max_indent;
  page.room <- page.margin - page.indent;
  page.device.out_indent page.indent

let return_home page = match page.boxes with box :: _ -> new_line page box.home 0 | [] -> page.device.out_newline ()

(* Boxes *)

let enter page policy offset extent =
  let may_return = match page.boxes with box :: _ -> box.policy <> Never && box.home > page.room | [] -> true in
  if column page > page.max_indent && may_return then return_home page;
  let policy = if policy <> Always && extent <= page.room then Never else policy in
  page.boxes <- { policy; home = page.room - offset } :: page.boxes

let rest = function [] -> [] | _ :: outer -> outer
let leave page = page.boxes <- rest page.boxes

(* [fits] and [breaks] are as for Format.pp_print_custom_break. *)
let hint page ~fits ~breaks extent =
  match page.boxes with
  | [] -> ()
  | { policy; home } :: _ ->
      let line_end, offset, _ = breaks in
      let full = extent + String.length line_end > page.room in
      let splits =
        match policy with
        | Never -> false
        | Always | All_or_none -> true
        | When_full -> full
        | When_full_or_outdenting -> (not page.bare) && (full || page.margin - home + offset < page.indent)
      in
      let before, count, after = if splits then breaks else fits in
      trimming page before;
      if splits then new_line page home count else blanks page count;
      trimming page after

(* Tabulation *)

let open_ruler page = page.rulers <- [] :: page.rulers
let close_ruler page = page.rulers <- rest page.rulers

let set_stop page =
  match page.rulers with [] -> () | stops :: outer -> page.rulers <- List.merge Int.compare stops [ column page ] :: outer

let next_stop page count offset =
  let here = column page in
  match page.rulers with
  | [] -> ()
  | [] :: _ -> blanks page count
  | (leftmost :: _ as stops) :: _ -> (
      match List.find_opt (fun stop -> stop >= here) stops with
      | Some stop -> blanks page (stop - here + count)
      | None -> new_line page (page.margin - leftmost) offset)
