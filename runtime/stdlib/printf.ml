(* Formatted output to a channel, a buffer or a string. *)

open Base_prim
open Pieces

let send write flush device pieces =
  let write_all s = write device s 0 (length s) in
  let rec play = function
    | Start -> ()
    | Literal (before, format, start, count) ->
        play before;
        write device format start count
    | Text (before, s) ->
        play before;
        write_all s
    | Value (before, conversion, x) ->
        play before;
        write_all (Conversion.text conversion x)
    | Action (before, print) ->
        play before;
        ignore (print (magic device))
    | Flush before ->
        play before;
        flush device
    | Seam (before, _) -> play before
  in
  play pieces

(* The text of the pieces, followed by room for [after] more bytes. *)
let rec render pieces after =
  match pieces with
  | Start -> alloc after
  | Literal (before, format, start, count) -> render_part before format start count after
  | Text (before, s) -> render_part before s 0 (length s) after
  | Value (before, conversion, x) -> render (Text (before, Conversion.text conversion x)) after
  | Action (before, print) ->
      let head = freeze (render before 0) in
      render (Text (Text (Start, head), magic (print (magic ())))) after
  | Flush before | Seam (before, _) -> render before after

and render_part before s start count after =
  let b = render before (after + count) in
  move s start b (length (freeze b) - after - count) count;
  b

let kprint write flush k device format =
  collect
    (fun pieces ->
      send write flush device pieces;
      k device)
    format

let kfprintf k channel format = kprint output_substring flush k channel format
let kbprintf k buffer format = kprint Buffer.add_substring ignore k buffer format
let ksprintf k format = collect (fun pieces -> k (freeze (render pieces 0))) format
let ikfprintf k device format = collect (fun _ -> k device) format
let kprintf = ksprintf
let ikbprintf = ikfprintf
let fprintf channel format = kfprintf ignore channel format
let bprintf buffer format = kbprintf ignore buffer format
let ifprintf device format = ikfprintf ignore device format
let ibprintf = ifprintf
let sprintf format = collect (fun pieces -> freeze (render pieces 0)) format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format
