(* Matches regular expressions by derivatives, with a table of those seen; stresses structural comparison and hashing. *)
type t = Nothing | Empty | Char of char | Seq of t * t | Or of t list | Star of t

let seq a b = match (a, b) with Nothing, _ | _, Nothing -> Nothing | Empty, r | r, Empty -> r | _ -> Seq (a, b)

let any rs =
  match List.sort_uniq compare (List.concat_map (function Nothing -> [] | Or rs -> rs | r -> [ r ]) rs) with
  | [] -> Nothing
  | [ r ] -> r
  | rs -> Or rs

let rec nullable = function
  | Nothing | Char _ -> false
  | Empty | Star _ -> true
  | Seq (a, b) -> nullable a && nullable b
  | Or rs -> List.exists nullable rs

let rec derive c = function
  | Nothing | Empty -> Nothing
  | Char d -> if c = d then Empty else Nothing
  | Seq (a, b) -> any [ seq (derive c a) b; (if nullable a then derive c b else Nothing) ]
  | Or rs -> any (List.map (derive c) rs)
  | Star r as whole -> seq (derive c r) whole

let letter = any [ Char 'a'; Char 'b' ]
let rec times n = if n = 0 then Empty else seq letter (times (n - 1))

let states start =
  let seen = Hashtbl.create 64 and work = Queue.create () in
  let visit r = if not (Hashtbl.mem seen r) then (Hashtbl.add seen r (); Queue.add r work) in
  visit start;
  while not (Queue.is_empty work) do
    let r = Queue.take work in
    String.iter (fun c -> visit (derive c r)) "ab"
  done;
  Hashtbl.length seen

let () =
  for n = 1 to 8 do
    let r = seq (Star letter) (seq (Char 'a') (times n)) and hits = ref 0 in
    let state = ref r in
    for i = 1 to 1500 do
      state := derive (if i * i mod 7 < 3 then 'a' else 'b') !state;
      if nullable !state then incr hits
    done;
    Printf.printf "%d: %d states, %d matches\n" n (states r) !hits
  done
