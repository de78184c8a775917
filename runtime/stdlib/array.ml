(* Arrays. One of floats is flat, so a new array is made from its first element. *)

type 'a t = 'a array

external length : 'a array -> int = "%array_length"
external get : 'a array -> int -> 'a = "%array_safe_get"
external set : 'a array -> int -> 'a -> unit = "%array_safe_set"
external unsafe_get : 'a array -> int -> 'a = "%array_unsafe_get"
external unsafe_set : 'a array -> int -> 'a -> unit = "%array_unsafe_set"
external make : int -> 'a -> 'a array = "mlc:array_make"
external create : int -> 'a -> 'a array = "mlc:array_make"
external create_float : int -> float array = "mlc:array_of_floats"
external slice : 'a array -> int -> int -> 'a array = "mlc:array_sub"
external join : 'a array -> 'a array -> 'a array = "mlc:array_append"
external move : 'a array -> int -> 'a array -> int -> int -> unit = "mlc:array_blit"

let outside a start count = Base_prim.outside (length a) start count
let make_float count = create_float count

let tabulate count f =
  if count = 0 then [||]
  else begin
    let a = make count (f 0) in
    for i = 1 to count - 1 do
      unsafe_set a i (f i)
    done;
    a
  end

let init count f = if count < 0 then invalid_arg "Array.init" else tabulate count f

let make_matrix rows columns x = if rows < 0 then invalid_arg "Array.make" else tabulate rows (fun _ -> make columns x)
let create_matrix = make_matrix
let sub a start count = if outside a start count then invalid_arg "Array.sub" else if count = 0 then [||] else slice a start count
let copy a = sub a 0 (length a)
let append a b = if length a = 0 then copy b else if length b = 0 then copy a else join a b

let concat arrays =
  let add total a = if length a > Base_prim.max_words () - total then invalid_arg "Array.concat" else total + length a in
  match List.find_opt (fun a -> length a > 0) arrays with
  | None -> [||]
  | Some sample ->
      let whole = make (List.fold_left add 0 arrays) (unsafe_get sample 0) in
      let place start a =
        if length a > 0 then move a 0 whole start (length a);
        start + length a
      in
      ignore (List.fold_left place 0 arrays);
      whole

let fill a start count x =
  if outside a start count then invalid_arg "Array.fill";
  for i = start to start + count - 1 do
    unsafe_set a i x
  done

let blit source from target start count =
  if outside source from count || outside target start count then invalid_arg "Array.blit";
  if count > 0 then move source from target start count

(* Traversals *)

let iteri (f : int -> 'a -> unit) a =
  for i = 0 to length a - 1 do
    f i (unsafe_get a i)
  done

let iter f a = iteri (fun _ x -> f x) a
let map f a = tabulate (length a) (fun i -> f (unsafe_get a i))
let mapi f a = tabulate (length a) (fun i -> f i (unsafe_get a i))

let fold_left f first a =
  let rec from i acc = if i = length a then acc else from (i + 1) (f acc (unsafe_get a i)) in
  from 0 first

let fold_right f a last =
  let rec from i acc = if i < 0 then acc else from (i - 1) (f (unsafe_get a i) acc) in
  from (length a - 1) last

let fold_left_map f first a =
  let state = ref first in
  let step x =
    let next, y = f !state x in
    state := next;
    y
  in
  let images = map step a in
  (!state, images)

let to_list a = fold_right List.cons a []

let of_list = function
  | [] -> [||]
  | first :: _ as l ->
      let a = make (List.length l) first in
      List.iteri (fun i x -> unsafe_set a i x) l;
      a

let common_length complaint a b = if length a = length b then length a else invalid_arg complaint

let iter2 (f : 'a -> 'b -> unit) a b =
  for i = 0 to common_length "Array.iter2: arrays must have the same length" a b - 1 do
    f (unsafe_get a i) (unsafe_get b i)
  done

let map_pairs complaint f a b = tabulate (common_length complaint a b) (fun i -> f (unsafe_get a i) (unsafe_get b i))
let map2 f a b = map_pairs "Array.map2: arrays must have the same length" f a b
let combine a b = map_pairs "Array.combine" (fun x y -> (x, y)) a b
let split pairs = (map fst pairs, map snd pairs)

(* Searches *)

let some_index count p =
  let rec from i = i < count && (p i || from (i + 1)) in
  from 0

let exists p a = some_index (length a) (fun i -> p (unsafe_get a i))
let for_all p a = not (exists (fun x -> not (p x)) a)
let some_pair complaint p a b = some_index (common_length complaint a b) (fun i -> p (unsafe_get a i) (unsafe_get b i))
let exists2 p a b = some_pair "Array.exists2" p a b
let for_all2 p a b = not (some_pair "Array.for_all2" (fun x y -> not (p x y)) a b)
let mem wanted a = exists (fun x -> Base_prim.alike x wanted) a
let memq wanted a = exists (fun x -> x == wanted) a

let find_map f a =
  let rec from i = if i = length a then None else match f (unsafe_get a i) with None -> from (i + 1) | found -> found in
  from 0

let find_opt p a = find_map (fun x -> if p x then Some x else None) a

(* Sorting in place is Wegener's bottom-up heapsort (TCS 118, 1993). Three children
   to a node leave equal elements in the order that OCaml does. *)

let fan = 3

(* Moves a hole along a path, which [next] extends until it gives -1, and tells where the hole stops. *)
let[@inline] shift a hole next =
  let rec from hole =
    let source = next hole in
    if source < 0 then hole
    else begin
      unsafe_set a hole (unsafe_get a source);
      from source
    end
  in
  from hole

let sort order a =
  let[@inline] greatest_child size node =
    let[@inline] versus child best = if child < size && order (unsafe_get a best) (unsafe_get a child) < 0 then child else best in
    let eldest = (fan * node) + 1 in
    if eldest < size then versus (eldest + 2) (versus (eldest + 1) eldest) else -1
  in
  let[@inline] provided holds i = if i >= 0 && holds (unsafe_get a i) then i else -1 in
  let settle node =
    let x = unsafe_get a node in
    unsafe_set a (shift a node (fun hole -> provided (fun y -> order y x > 0) (greatest_child (length a) hole))) x
  in
  (* The root takes the place of the last leaf, which then climbs from where the root's hole has sunk to. *)
  let retire_root last =
    let x = unsafe_get a last in
    unsafe_set a last (unsafe_get a 0);
    let leaf = shift a 0 (fun hole -> greatest_child last hole) in
    unsafe_set a (shift a leaf (fun hole -> provided (fun y -> order y x < 0) (((hole + fan - 1) / fan) - 1))) x
  in
  for node = ((length a + 1) / fan) - 1 downto 0 do settle node done;
  for last = length a - 1 downto 1 do retire_root last done

(* The stable sort merges back and forth between a half of the array and a copy of it. *)

let short_run = 5

let insertion_sort order a start stop =
  for i = start + 1 to stop - 1 do
    let x = unsafe_get a i in
    unsafe_set a (shift a i (fun hole -> if hole > start && order (unsafe_get a (hole - 1)) x > 0 then hole - 1 else -1)) x
  done

(* Merges two runs that are not empty into [target], from [start] on. *)
let merge_runs order early i early_stop late j late_stop target start =
  let i = ref i and j = ref j and k = ref start in
  let[@inline] take x cursor stop =
    unsafe_set target !k x;
    incr k;
    incr cursor;
    !cursor < stop
  in
  while
    let x = unsafe_get early !i and y = unsafe_get late !j in
    if order x y <= 0 then take x i early_stop else take y j late_stop
  do () done;
  if !i < early_stop then move early !i target !k (early_stop - !i) else move late !j target !k (late_stop - !j)

(* Sorts [count] elements of [target] from [start] on, given that [spare] holds the same ones from [twin] on. *)
let rec sort_range order spare twin target start count =
  if count <= short_run then insertion_sort order target start (start + count)
  else begin
    let half = count lsr 1 in
    sort_range order target start spare twin half;
    sort_range order target (start + half) spare (twin + half) (count - half);
    merge_runs order spare twin (twin + half) spare (twin + half) (twin + count) target start
  end

let stable_sort order a =
  let count = length a and half = length a / 2 in
  if count <= short_run then insertion_sort order a 0 count
  else begin
    let spare = slice a half (count - half) in
    sort_range order spare 0 a half (count - half);
    move a 0 spare 0 half;
    sort_range order a 0 spare 0 half;
    merge_runs order spare 0 half a half count a 0
  end

let fast_sort = stable_sort

(* Sequences *)

let indices count = Seq.unfold (fun i -> if i < count then Some (i, i + 1) else None) 0
let to_seq a = Seq.map (fun i -> unsafe_get a i) (indices (length a))
let to_seqi a = Seq.map (fun i -> (i, unsafe_get a i)) (indices (length a))
let of_seq s = of_list (List.of_seq s)

module Floatarray = struct
  external create : int -> floatarray = "mlc:array_of_floats"
  external length : floatarray -> int = "%floatarray_length"
  external get : floatarray -> int -> float = "%floatarray_safe_get"
  external set : floatarray -> int -> float -> unit = "%floatarray_safe_set"
  external unsafe_get : floatarray -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : floatarray -> int -> float -> unit = "%floatarray_unsafe_set"
end

(* Since OCaml 4.14 *)

let init_matrix rows columns f =
  if columns < 0 then invalid_arg "Array.init_matrix";
  if rows < 0 then invalid_arg "Array.make";
  init rows (fun i -> init columns (fun j -> f i j))

let mapi_inplace f a =
  for i = 0 to length a - 1 do
    unsafe_set a i (f i (unsafe_get a i))
  done

let map_inplace f a = mapi_inplace (fun _ x -> f x) a

let find_mapi f a =
  let rec from i = if i = length a then None else match f i (unsafe_get a i) with None -> from (i + 1) | found -> found in
  from 0

let find_index p a = find_mapi (fun i x -> if p x then Some i else None) a

(* Fisher and Yates's, from the last element down. *)
let shuffle ~rand a =
  for i = length a - 1 downto 1 do
    let j = rand (i + 1) in
    if j < 0 || j > i then
      invalid_arg ("Array.shuffle: 'rand " ^ string_of_int (i + 1) ^ "' returned " ^ string_of_int j ^ ", out of expected range [0; " ^ string_of_int i ^ "]");
    let chosen = unsafe_get a j in
    unsafe_set a j (unsafe_get a i);
    unsafe_set a i chosen
  done
