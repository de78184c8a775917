(* Text as it is written in a literal between two [quote]s. *)

open Base_prim

(* The character that follows the backslash, or a space if none stands for c. *)
let letter quote c =
  match c with
  | '\n' -> 'n'
  | '\t' -> 't'
  | '\r' -> 'r'
  | '\b' -> 'b'
  | _ -> if c = quote || c = '\\' then c else ' '

let width quote c = if letter quote c <> ' ' then 2 else if c >= ' ' && c <= '~' then 1 else 4

(* Returns [s] itself if nothing in it needs an escape. *)
let text ~quote s =
  let rec measure i total = if i = length s then total else measure (i + 1) (total + width quote (at s i)) in
  let size = measure 0 0 in
  if size = length s then s
  else begin
    let b = alloc size and next = ref 0 in
    let emit c =
      put b !next c;
      incr next
    in
    for i = 0 to length s - 1 do
      let c = at s i in
      match width quote c with
      | 1 -> emit c
      | 2 ->
          emit '\\';
          emit (letter quote c)
      | _ ->
          emit '\\';
          emit (Base_numeral.digit (code c / 100));
          emit (Base_numeral.digit (code c / 10 mod 10));
          emit (Base_numeral.digit (code c mod 10))
    done;
    freeze b
  end
