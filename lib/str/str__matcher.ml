(* A backtracking matcher. Each step holds the one that follows it, and the choices that remain lie in the heap,
   so no text is too long for the stack. *)

open Str__syntax

type step =
  | Accept
  | Char of set * step
  | Run of set * step (* as many as there are, and then fewer *)
  | Whole_run of set * step (* where fewer could not help *)
  | Choice of { mutable first : step; second : step }
  | Note of int * step (* keeps the position in that register *)
  | Moved of int * step (* fails unless it has changed since *)
  | Same of int * step
  | Edge of (string -> int -> bool) * step
  | Fail

(* Registers 2n and 2n + 1 are the ends of group n. Those after the groups' are for loops. *)
type program = { start : step; groups : int; registers : int; openers : set option }

let rec may_be_empty = function
  | One _ -> false
  | Sequence parts -> List.for_all may_be_empty parts
  | Either (a, b) -> may_be_empty a || may_be_empty b
  | Plus r | Group (_, r) -> may_be_empty r
  | Star _ | Optional _ | Again _ | Line_start | Line_end | Word_edge -> true

let union a b = match (a, b) with Some a, Some b -> Some (set_of (fun c -> has a c || has b c)) | _ -> None

(* The characters with which a match can start, given those of what follows. None is no knowledge. *)
let rec openers r after =
  match r with
  | One set -> Some set
  | Sequence parts -> List.fold_right openers parts after
  | Either (a, b) -> union (openers a after) (openers b after)
  | Star r | Optional r -> union (openers r after) after
  | Plus r | Group (_, r) -> openers r after
  | Line_start | Line_end | Word_edge -> after
  | Again _ -> None

let rec shuns set = function
  | Accept -> true
  | Char (other, _) -> not (String.contains (set_of (fun c -> has set c && has other c)) '\001')
  | Note (_, next) -> shuns set next
  | _ -> false

let line_start s i = i = 0 || s.[i - 1] = '\n'
let line_end s i = i = String.length s || s.[i] = '\n'
let word_edge s i = (i > 0 && in_word s.[i - 1]) <> (i < String.length s && in_word s.[i])

let compile (tree, groups) =
  let registers = ref (2 * groups) in
  let rec before next = function
    | One set -> Char (set, next)
    | Sequence parts -> List.fold_left before next (List.rev parts)
    | Either (a, b) -> Choice { first = before next a; second = before next b }
    | Optional r -> Choice { first = before next r; second = next }
    | Star (One set) -> if shuns set next then Whole_run (set, next) else Run (set, next)
    | Plus (One set as r) -> Char (set, before next (Star r))
    | Star r -> fst (loop r next)
    | Plus r -> if may_be_empty r then before (fst (loop r next)) r else snd (loop r next)
    | Group (n, r) -> Note (2 * n, before (Note ((2 * n) + 1, next)) r)
    | Again n -> Same (n, next)
    | Line_start -> Edge (line_start, next)
    | Line_end -> Edge (line_end, next)
    | Word_edge -> Edge (word_edge, next)
  (* Gives the choice of another turn, and the turn. One that takes no text fails. *)
  and loop r next =
    let again = Choice { first = Fail; second = next } and register = !registers in
    let turn =
      if may_be_empty r then begin
        incr registers;
        Note (register, before (Moved (register, again)) r)
      end
      else before again r
    in
    (match again with Choice c -> c.first <- turn | _ -> ());
    (again, turn)
  in
  let start = before Accept tree in
  { start; groups; registers = !registers; openers = openers tree None }

(* What to do after a failure. *)
type trail =
  | Give_up
  | Try of step * int * trail
  | Shorten of step * int * int * trail (* tries each position from the second down to the first *)
  | Restore of int * int * trail

let unset = -1
let rec run_end set s i = if i < String.length s && has set (String.unsafe_get s i) then run_end set s (i + 1) else i
let rec common s from stop i = if from < stop && i < String.length s && s.[from] = s.[i] then common s (from + 1) stop (i + 1) else i

(* Gives the end of the match, or [unset] with the registers as they were. If [partial], to run out of text is to match. *)
let rec go s registers partial step i trail =
  match step with
  | Accept -> i
  | Char (set, next) ->
      if i < String.length s && has set (String.unsafe_get s i) then go s registers partial next (i + 1) trail
      else miss s registers partial i trail
  | Run (set, next) ->
      let stop = run_end set s i in
      go s registers partial next stop (if stop > i then Shorten (next, i, stop - 1, trail) else trail)
  | Whole_run (set, next) -> go s registers partial next (run_end set s i) trail
  | Choice { first; second } -> go s registers partial first i (Try (second, i, trail))
  | Note (n, next) ->
      let trail = Restore (n, registers.(n), trail) in
      registers.(n) <- i;
      go s registers partial next i trail
  | Moved (n, next) -> go s registers partial (if registers.(n) <> i then next else Fail) i trail
  | Same (n, next) ->
      let from = registers.(2 * n) and stop = registers.((2 * n) + 1) in
      let reached = if from = unset then i else common s from stop i in
      if stop <> unset && reached - i >= stop - from then go s registers partial next reached trail
      else miss s registers partial reached trail
  | Edge (holds, next) -> if holds s i then go s registers partial next i trail else miss s registers partial i trail
  | Fail -> back s registers partial trail

and miss s registers partial i trail = if partial && i = String.length s then i else back s registers partial trail

and back s registers partial = function
  | Give_up -> unset
  | Try (step, i, trail) -> go s registers partial step i trail
  | Shorten (step, least, i, trail) -> go s registers partial step i (if i > least then Shorten (step, least, i - 1, trail) else trail)
  | Restore (n, position, trail) ->
      registers.(n) <- position;
      back s registers partial trail

(* The ends of the groups in the first match that starts from [first] to [last], going by [stride]. It is empty if there is none. *)
let find ~partial program s first last stride =
  let registers = Array.make program.registers unset in
  let rec from i =
    let may_start = match program.openers with Some set when not partial -> i < String.length s && has set (String.unsafe_get s i) | _ -> true in
    let stop = if may_start then go s registers partial program.start i Give_up else unset in
    if stop <> unset then begin
      registers.(0) <- i;
      registers.(1) <- stop;
      Array.sub registers 0 (2 * program.groups)
    end
    else if i = last then [||]
    else from (i + stride)
  in
  from first
