(* The first half of Oppen's pretty printer ("Prettyprinting", TOPLAS 1980): it holds back the parts of a document
   until it knows how far each extends, and then lets them go in order.

   The extent of a text is its width, and that of a group is the width of all that it holds. The extent of a hint runs
   to the next hint of its group, blanks included, or to the group's end. A part whose end is still to come when the
   line is full need not wait any longer: it does not fit, and gets the extent [endless].

   Positions count the characters that have come in, from 1. *)

type part = {
  width : int; (* what it adds to the position *)
  past : int; (* the position after it *)
  mutable extent : int; (* minus the position of its start, until its end is seen *)
  release : int -> unit; (* gets the extent *)
}

(* A group that is open, and the part of it that waits for the next hint. *)
type group = { start : part option; mutable latest_hint : part option; outer : group option }

type t = {
  held : part Queue.t;
  mutable group : group;
  mutable position : int;
  mutable held_width : int;
}

let endless = 1_000_000_010
let no_group () = { start = None; latest_hint = None; outer = None }
let create () = { held = Queue.create (); group = no_group (); position = 1; held_width = 0 }

let clear t =
  Queue.clear t.held;
  t.group <- no_group ();
  t.position <- 1;
  t.held_width <- 0

(* Parts that come in *)

let hold t width extent release =
  let part = { width; past = t.position + width; extent; release } in
  Queue.add part t.held;
  t.position <- t.position + width;
  t.held_width <- t.held_width + width;
  Some part

let ends_here t = Option.iter (fun part -> part.extent <- part.extent + t.position)

(* Once the innermost part that waits for its end lies behind what has gone out, no open group is measured any more.
   Unless a width is negative, they have all gone out themselves. *)
let forget_passed t =
  match t.group with
  | { latest_hint = Some part; _ } | { start = Some part; _ } -> if part.past < t.position - t.held_width then t.group <- no_group ()
  | _ -> ()

let add t width release = ignore (hold t width width release)

let add_hint t width release =
  let hint = hold t width (-t.position) release in
  forget_passed t;
  ends_here t t.group.latest_hint;
  t.group.latest_hint <- hint

let open_group t release = t.group <- { start = hold t 0 (-t.position) release; latest_hint = None; outer = Some t.group }

let close_group t release =
  forget_passed t;
  ends_here t t.group.latest_hint;
  t.group.latest_hint <- None;
  forget_passed t;
  ends_here t t.group.start;
  t.group <- (match t.group.outer with Some group -> group | None -> no_group ());
  add t 0 release

(* Parts that go out *)

(* Lets go of all that need not wait. [room ()] is what is left of the line. *)
let rec release t room =
  match Queue.peek_opt t.held with
  | Some part when part.extent >= 0 || t.held_width >= room () ->
      ignore (Queue.take t.held);
      part.release (if part.extent >= 0 then part.extent else endless);
      t.held_width <- t.held_width - part.width;
      release t room
  | _ -> ()

(* Drops the next part if it has come, and gives its extent as it stands. *)
let discard t =
  match Queue.take_opt t.held with
  | None -> 0
  | Some part ->
      t.held_width <- t.held_width + part.width;
      part.extent
