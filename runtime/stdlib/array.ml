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

let make_matrix rows columns x =
  let matrix = make rows [||] in
  for i = 0 to rows - 1 do
    unsafe_set matrix i (make columns x)
  done;
  matrix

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

(* Sorting in place is by a ternary heap, bottom-up, which leaves equal
   elements in the order that OCaml does. *)

(* The greatest child of a node that has one. *)
let greatest_child order a size node =
  let first = (3 * node) + 1 in
  let best = if first + 1 < size && order (unsafe_get a first) (unsafe_get a (first + 1)) < 0 then first + 1 else first in
  if first + 2 < size && order (unsafe_get a best) (unsafe_get a (first + 2)) < 0 then first + 2 else best

let is_leaf size node = (3 * node) + 1 >= size

(* These three move a hole through the heap, and tell where it stops. *)
let rec sink_for order a size hole x =
  if is_leaf size hole then hole
  else
    let child = greatest_child order a size hole in
    if order (unsafe_get a child) x > 0 then begin
      unsafe_set a hole (unsafe_get a child);
      sink_for order a size child x
    end
    else hole

let rec sink_to_leaf order a size hole =
  if is_leaf size hole then hole
  else begin
    let child = greatest_child order a size hole in
    unsafe_set a hole (unsafe_get a child);
    sink_to_leaf order a size child
  end

let rec rise_for order a hole x =
  let parent = (hole - 1) / 3 in
  if hole > 0 && order (unsafe_get a parent) x < 0 then begin
    unsafe_set a hole (unsafe_get a parent);
    rise_for order a parent x
  end
  else hole

let sort order a =
  for node = ((length a + 1) / 3) - 1 downto 0 do
    let x = unsafe_get a node in
    unsafe_set a (sink_for order a (length a) node x) x
  done;
  for size = length a - 1 downto 1 do
    let x = unsafe_get a size in
    unsafe_set a size (unsafe_get a 0);
    unsafe_set a (rise_for order a (sink_to_leaf order a size 0) x) x
  done

(* The stable sort merges back and forth between the array and a copy. *)

let insertion_sort order a start stop =
  let rec place x i =
    if i > start && order (unsafe_get a (i - 1)) x > 0 then begin
      unsafe_set a i (unsafe_get a (i - 1));
      place x (i - 1)
    end
    else unsafe_set a i x
  in
  for i = start + 1 to stop - 1 do
    place (unsafe_get a i) i
  done

let merge_halves order source target start middle stop =
  let rec step i x j y k =
    if order x y <= 0 then begin
      unsafe_set target k x;
      if i + 1 < middle then step (i + 1) (unsafe_get source (i + 1)) j y (k + 1) else move source j target (k + 1) (stop - j)
    end
    else begin
      unsafe_set target k y;
      if j + 1 < stop then step i x (j + 1) (unsafe_get source (j + 1)) (k + 1) else move source i target (k + 1) (middle - i)
    end
  in
  step start (unsafe_get source start) middle (unsafe_get source middle) start

(* Sorts a range of [target], given that [spare] holds the same elements there. *)
let rec sort_range order spare target start stop =
  if stop - start <= 5 then insertion_sort order target start stop
  else begin
    let middle = (start + stop) lsr 1 in
    sort_range order target spare start middle;
    sort_range order target spare middle stop;
    merge_halves order spare target start middle stop
  end

let stable_sort order a = sort_range order (copy a) a 0 (length a)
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
