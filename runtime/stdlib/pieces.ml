(* A format together with its arguments. [gather] takes the arguments one by
   one, so nothing is printed until the last has come. *)

open Base_prim

type any

(* Where two formats meet: at "%,", which ( ^^ ) puts between them, or at either end of one that "%(" takes. *)
type seam = Joined | Nested

(* The last piece, which holds those before it. *)
type t =
  | Start
  | Literal of t * string * int * int (* a part of the format: start and length *)
  | Text of t * string
  | Value of t * Conversion.t * any
  | Action of t * (any -> any) (* %a or %t, which waits for the output device *)
  | Flush of t
  | Seam of t * seam (* prints nothing, but Format reads no directive across it *)

let rec gather (finish : t -> any) format start before : any =
  let stop = length format and i = ref start in
  while !i < stop && at format !i <> '%' do
    incr i
  done;
  let i = !i in
  let before = if i > start then Literal (before, format, start, i - start) else before in
  if i = stop then finish before
  else
    match at format (i + 1) with
    | 'd' -> magic (fun n -> gather finish format (i + 2) (Text (before, string_of_int n)))
    | 's' -> magic (fun s -> gather finish format (i + 2) (Text (before, s)))
    | _ -> convert finish format (Conversion.parse format (i + 1)) before

and convert finish format (c : Conversion.t) before =
  if Conversion.has Conversion.skipped c && not (String.contains ",!%@" c.letter) then invalid_arg "Printf: bad conversion %_"
  else if c.width = Conversion.starred then
    magic (fun width ->
        let flags = if width < 0 then c.flags lor Conversion.left else c.flags in
        convert finish format { c with flags; width = abs width } before)
  else if c.precision = Conversion.starred then magic (fun n -> convert finish format { c with precision = abs n } before)
  else
    let next = Conversion.after format c in
    match c.letter with
    | ',' -> gather finish format next (Seam (before, Joined))
    | '!' -> gather finish format next (Flush before)
    | '%' -> gather finish format next (Literal (before, format, next - 1, 1))
    | '@' -> gather finish format next (Text (before, "@"))
    | 't' -> magic (fun print -> gather finish format next (Action (before, print)))
    | 'a' -> magic (fun print x -> gather finish format next (Action (before, fun device -> print device x)))
    | '(' -> magic (fun inner -> gather (fun last -> gather finish format next (Seam (last, Nested))) inner 0 (Seam (before, Nested)))
    | '[' -> invalid_arg "Printf: bad conversion %["
    | _ -> magic (fun x -> gather finish format next (Value (before, c, x)))

let collect (finish : t -> 'result) (format : ('f, _, _, _, _, 'result) format6) : 'f =
  magic (gather (magic finish) (magic format) 0 Start)
