(* The text of a regular expression, to its tree. *)

(* A set of characters has a byte for each, which is not zero for its members. *)
type set = string

type t =
  | One of set
  | Sequence of t list
  | Either of t * t
  | Star of t
  | Plus of t
  | Optional of t
  | Group of int * t
  | Again of int (* the text of that group *)
  | Line_start
  | Line_end
  | Word_edge

let set_of member : set = String.init 256 (fun n -> if member (Char.unsafe_chr n) then '\001' else '\000')
let[@inline] has (set : set) c = String.unsafe_get set (Char.code c) <> '\000'

(* Letters are those of Latin-1. *)
let is_capital = function 'A' .. 'Z' | '\192' .. '\214' | '\216' .. '\222' -> true | _ -> false
let lower c = if is_capital c then Char.unsafe_chr (Char.code c + 32) else c
let in_word = function 'a' .. 'z' | '0' .. '9' | '_' | '\223' .. '\246' | '\248' .. '\255' -> true | c -> is_capital c

let of_ranges ~fold ranges : set =
  let set = Bytes.make 256 '\000' in
  let add c = Bytes.set set (Char.code c) '\001' in
  let add_range (low, high) =
    for n = Char.code low to Char.code high do
      let c = Char.unsafe_chr n in
      add c;
      if fold then begin
        add (lower c);
        if n >= 32 && is_capital (Char.chr (n - 32)) then add (Char.chr (n - 32))
      end
    done
  in
  List.iter add_range ranges;
  Bytes.unsafe_to_string set

(* Gives the tree, and the number of groups with the whole as one. One that is only referred to never matches. *)
let parse ~fold text =
  let next = ref 0 and groups = ref 1 and named = ref 0 in
  let left () = String.length text - !next in
  let sees word = left () >= String.length word && String.sub text !next (String.length word) = word in
  let skips word = sees word && (next := !next + String.length word; true) in
  let take () = incr next; text.[!next - 1] in
  let literal c = One (of_ranges ~fold [ (c, c) ]) in
  let rec ranges so_far =
    if left () = 0 then failwith "[ class not closed by ]"
    else if so_far <> [] && skips "]" then so_far
    else
      let low = take () in
      let high = if left () >= 2 && (not (sees "-]")) && skips "-" then take () else low in
      ranges ((low, high) :: so_far)
  in
  let rec choice so_far = if skips "\\|" then choice (Either (so_far, sequence [])) else so_far
  and sequence parts = if left () = 0 || sees "\\|" || sees "\\)" then Sequence (List.rev parts) else sequence (repeated (atom ()) :: parts)
  and repeated r = if skips "*" then repeated (Star r) else if skips "+" then repeated (Plus r) else if skips "?" then repeated (Optional r) else r
  and atom () =
    match take () with
    | '.' -> One (set_of (fun c -> c <> '\n'))
    | '^' -> Line_start
    | '$' -> Line_end
    | '[' ->
        let negated = skips "^" in
        let set = of_ranges ~fold (ranges []) in
        One (if negated then set_of (fun c -> not (has set c)) else set)
    | '\\' when left () > 0 -> escaped (take ())
    | c -> literal c
  and escaped = function
    | '(' ->
        let number = !groups in
        incr groups;
        let inside = choice (sequence []) in
        if skips "\\)" then Group (number, inside) else failwith "\\( group not closed by \\)"
    | '1' .. '9' as digit ->
        let number = Char.code digit - Char.code '0' in
        named := max !named number;
        Again number
    | 'b' -> Word_edge
    | c -> literal c
  in
  let tree = choice (sequence []) in
  if left () > 0 then failwith "spurious \\) in regular expression";
  (tree, max !groups (!named + 1))
