(* A formatter: each request becomes a part of the document, which waits in a Lookahead and is then laid out on a Page.
   The whole document lies in one box, which starts again after each flush. *)

type stag = ..
type stag += String_tag of string

type stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

(* Tags are printed as they come in, and marked as they go out. Either has a switch, and its own open tags. *)
type tagging = { mutable on : bool; unclosed : stag Stack.t }

type t = {
  ahead : Lookahead.t;
  page : Page.t;
  mutable depth : int; (* the number of open boxes *)
  mutable max_boxes : int;
  mutable headroom : int; (* from the limit on indentation to the margin, in the last valid geometry *)
  mutable ellipsis : string;
  mutable stags : stag_functions;
  printing : tagging;
  marking : tagging;
}

(* Text and hints. What lies too deep is left out. *)

let shown f = f.depth < f.max_boxes

let send f width release =
  Lookahead.add f.ahead width release;
  Lookahead.release f.ahead (fun () -> f.page.room)

let send_text f width s = send f width (fun extent -> Page.text f.page extent s)
let text f width s = if shown f then send_text f width s
let command f act = if shown f then send f 0 (fun _ -> act f.page)

let hint f ~fits ~breaks =
  let before, count, after = fits in
  if shown f then Lookahead.add_hint f.ahead (String.length before + count + String.length after) (Page.hint f.page ~fits ~breaks)

let tab f count offset = if shown f then Lookahead.add_hint f.ahead count (fun _ -> Page.next_stop f.page count offset)

(* A part that is dropped gives its extent to the line, although it has taken none: OCaml's layouts show it. *)
let only_on_new_line f =
  command f (fun page -> if Page.column page <> page.indent then page.room <- page.room + Lookahead.discard f.ahead)

(* Boxes *)

let open_box f policy offset =
  f.depth <- f.depth + 1;
  if shown f then Lookahead.open_group f.ahead (Page.enter f.page policy offset)
  else if f.depth = f.max_boxes then send_text f (String.length f.ellipsis) f.ellipsis

let close_box f =
  if f.depth > 1 then begin
    if shown f then Lookahead.close_group f.ahead (fun _ -> Page.leave f.page);
    f.depth <- f.depth - 1
  end

let open_table f =
  f.depth <- f.depth + 1;
  command f Page.open_ruler

let close_table f =
  if f.depth > 1 && shown f then begin
    command f Page.close_ruler;
    f.depth <- f.depth - 1
  end

(* Tags *)

let entering tagging stag act =
  Stack.push stag tagging.unclosed;
  act stag

let leaving tagging act = Option.iter act (Stack.pop_opt tagging.unclosed)
let when_marking f mark = if f.marking.on then Lookahead.add f.ahead 0 (fun _ -> mark f.marking)

let open_tag f stag =
  if f.printing.on then entering f.printing stag f.stags.print_open_stag;
  when_marking f (fun tags -> entering tags stag (fun stag -> Page.write f.page (f.stags.mark_open_stag stag)))

let close_tag f =
  when_marking f (fun tags -> leaving tags (fun stag -> Page.write f.page (f.stags.mark_close_stag stag)));
  if f.printing.on then leaving f.printing f.stags.print_close_stag

(* Documents *)

(* What has not been laid out is lost. *)
let start_document f =
  Lookahead.clear f.ahead;
  Page.clear f.page;
  List.iter (fun tagging -> Stack.clear tagging.unclosed) [ f.printing; f.marking ];
  f.depth <- 0;
  open_box f When_full 0

let end_document f ending =
  for _ = 1 to Stack.length f.printing.unclosed do close_tag f done;
  for _ = 2 to f.depth do close_box f done;
  Lookahead.release f.ahead (fun () -> min_int);
  ending f.page.device;
  start_document f

let create device =
  let html opening = function String_tag name -> opening ^ name ^ ">" | _ -> "" and off () = { on = false; unclosed = Stack.create () } in
  let stags = { mark_open_stag = html "<"; mark_close_stag = html "</"; print_open_stag = ignore; print_close_stag = ignore } in
  let ahead = Lookahead.create () and page = Page.create device in
  let headroom = page.margin - page.max_indent in
  let f = { ahead; page; depth = 0; max_boxes = max_int; headroom; ellipsis = "."; stags; printing = off (); marking = off () } in
  start_document f;
  f

(* Geometry. Setting a valid one starts a new document. *)

let set_max_indent f limit =
  if 1 < limit && limit < f.page.margin then begin
    f.page.max_indent <- limit;
    f.headroom <- f.page.margin - limit;
    start_document f
  end

let set_margin f wanted =
  if wanted > 0 then begin
    let margin = Int.min wanted (Lookahead.endless - 1) and limit = f.page.max_indent in
    f.page.margin <- margin;
    set_max_indent f (if limit <= margin then limit else Int.max (margin - f.headroom) (margin / 2))
  end
