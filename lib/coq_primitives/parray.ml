(* All the versions of an array share one store, which shows the version that was used
   last. Each other version is a change to a neighbour (Baker, 1991). *)

(* An element, at a type that keeps an array of floats from being flat: a flat one
   could not reach [max_length] on a 32-bit target. *)
type 'a cell = Vacant | Occupied of 'a cell [@@warning "-37"]

external cell : 'a -> 'a cell = "%identity"
external element : 'a cell -> 'a = "%identity"

type 'a t = { mutable state : 'a state }
and 'a state = Store of 'a cell array * 'a | Change of int * 'a cell * 'a t

let longest = 4_194_303
let max_length = Uint63.of_int longest

(* Turns the links on the way to the store around, and then undoes their changes from there back. *)
let rec descend version back =
  match version.state with
  | Change (i, x, next) ->
      version.state <- Change (i, x, back);
      descend next version
  | Store (cells, _) as store -> ascend cells store version back

and ascend cells store holder version =
  match version.state with
  | Change (i, x, back) ->
      holder.state <- Change (i, Array.unsafe_get cells i, version);
      Array.unsafe_set cells i x;
      version.state <- store;
      if back != version then ascend cells store version back
  | Store _ -> ()

let take_store a = descend a a

let rec contents a =
  match a.state with
  | Store (cells, default) -> (cells, default)
  | Change _ ->
      take_store a;
      contents a

let length_int a = Array.length (fst (contents a))
let length a = Uint63.of_int (length_int a)
let default a = snd (contents a)

let get a index =
  let cells, default = contents a in
  let i = Uint63.to_int_min index longest in
  if i < Array.length cells then element (Array.unsafe_get cells i) else default

let set a index x =
  let cells, _ = contents a in
  let i = Uint63.to_int_min index longest in
  if i >= Array.length cells then a
  else
    let next = { state = a.state } in
    a.state <- Change (i, Array.unsafe_get cells i, next);
    Array.unsafe_set cells i (cell x);
    next

let init length f default =
  let cells = Array.make (Uint63.to_int_min length longest) Vacant in
  for i = 0 to Array.length cells - 1 do
    Array.unsafe_set cells i (cell (f i))
  done;
  { state = Store (cells, default) }

let make length default = init length (fun _ -> default) default
let of_array items default = init (Uint63.of_int (Array.length items)) (Array.get items) default

let copy a =
  let cells, default = contents a in
  { state = Store (Array.copy cells, default) }

(* The function that these take may use another version, so each cell is fetched afresh. *)
let nth a i = get a (Uint63.of_int i)
let to_array a = (Array.init (length_int a) (nth a), default a)

let map f a = init (length a) (fun i -> f (nth a i)) (f (default a))

let fold_left2 f start a b =
  let n = length_int a in
  if n <> length_int b then invalid_arg "Parray.fold_left2";
  let rec from i sum = if i > n then sum else from (i + 1) (f sum (nth a i) (nth b i)) in
  from 0 start

let fold_left f start a = fold_left2 (fun sum x _ -> f sum x) start a a
