(* Lists. A function runs in constant stack wherever OCaml's does, and calls its
   argument on the elements from first to last unless its name says otherwise. *)

type 'a t = 'a list = [] | ( :: ) of 'a * 'a list

let cons x l = x :: l
let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: l -> l | [] -> failwith "tl"
let rec count_from n = function _ :: l -> count_from (n + 1) l | [] -> n
let length l = count_from 0 l

let rec compare_lengths a b =
  match (a, b) with _ :: a, _ :: b -> compare_lengths a b | _ :: _, [] -> 1 | [], _ :: _ -> -1 | [], [] -> 0

let rec compare_length_with l n =
  match l with [] -> Stdlib.compare 0 n | _ :: l -> if n > 0 then compare_length_with l (n - 1) else 1

let rec skip n l = match l with _ :: rest when n > 0 -> skip (n - 1) rest | _ -> l
let from_index l n = if n < 0 then invalid_arg "List.nth" else skip n l
let nth l n = match from_index l n with x :: _ -> x | [] -> failwith "nth"
let nth_opt l n = match from_index l n with x :: _ -> Some x | [] -> None
let append = ( @ )
let rec rev_append l onto = match l with x :: l -> rev_append l (x :: onto) | [] -> onto
let rev l = rev_append l []
let rec concat = function l :: ls -> l @ concat ls | [] -> []
let flatten = concat

let init count f =
  if count < 0 then invalid_arg "List.init";
  let rec build i acc = if i = count then rev acc else build (i + 1) (f i :: acc) in
  build 0 []

let rec equal same a b =
  match (a, b) with x :: a, y :: b -> same x y && equal same a b | [], [] -> true | _ -> false

let rec compare order a b =
  match (a, b) with
  | x :: a, y :: b -> ( match order x y with 0 -> compare order a b | sign -> sign)
  | _ -> compare_lengths a b

(* Traversals *)

let rec fold_left f acc = function x :: l -> fold_left f (f acc x) l | [] -> acc
let rec fold_right f l last = match l with x :: l -> f x (fold_right f l last) | [] -> last

let rec iter (f : 'a -> unit) = function
  | x :: l ->
      f x;
      iter f l
  | [] -> ()

let iteri (f : int -> 'a -> unit) l =
  let rec from i = function
    | x :: l ->
        f i x;
        from (i + 1) l
    | [] -> ()
  in
  from 0 l

(* Two elements a call halve the stack and the calls. *)
let rec map f = function
  | [] -> []
  | [ x ] -> [ f x ]
  | x :: y :: l ->
      let x = f x in
      let y = f y in
      x :: y :: map f l

let mapi f l =
  let rec from i = function
    | x :: l ->
        let x = f i x in
        x :: from (i + 1) l
    | [] -> []
  in
  from 0 l

let rev_map f l = fold_left (fun acc x -> f x :: acc) [] l
let filter_map f l = rev (fold_left (fun acc x -> match f x with Some y -> y :: acc | None -> acc) [] l)
let concat_map f l = rev (fold_left (fun acc x -> rev_append (f x) acc) [] l)

let fold_left_map f state l =
  let rec step state images = function
    | x :: l ->
        let state, y = f state x in
        step state (y :: images) l
    | [] -> (state, rev images)
  in
  step state [] l

(* Traversals of two lists, which fail when they find the lengths unequal. *)

let both_ended who a b result = match (a, b) with [], [] -> result | _ -> invalid_arg who
let rec fold_pairs who f acc a b = match (a, b) with x :: a, y :: b -> fold_pairs who f (f acc x y) a b | _ -> both_ended who a b acc
let fold_left2 f acc a b = fold_pairs "List.fold_left2" f acc a b
let iter2 (f : 'a -> 'b -> unit) a b = fold_pairs "List.iter2" (fun () x y -> f x y) () a b
let rev_map2 f a b = fold_pairs "List.rev_map2" (fun acc x y -> f x y :: acc) [] a b

let rec map_pairs who f a b =
  match (a, b) with
  | x :: a, y :: b ->
      let z = f x y in
      z :: map_pairs who f a b
  | _ -> both_ended who a b []

let map2 f a b = map_pairs "List.map2" f a b
let combine a b = map_pairs "List.combine" (fun x y -> (x, y)) a b
let split pairs = (map fst pairs, map snd pairs)

let rec fold_right2 f a b last =
  match (a, b) with x :: a, y :: b -> f x y (fold_right2 f a b last) | _ -> both_ended "List.fold_right2" a b last

let rec for_all2 p a b =
  match (a, b) with x :: a, y :: b -> p x y && for_all2 p a b | _ -> both_ended "List.for_all2" a b true

let rec exists2 p a b =
  match (a, b) with x :: a, y :: b -> p x y || exists2 p a b | _ -> both_ended "List.exists2" a b false

(* Searches *)

let alike = Base_prim.alike
let rec for_all p = function x :: l -> p x && for_all p l | [] -> true
let rec exists p = function x :: l -> p x || exists p l | [] -> false
let rec mem wanted = function x :: l -> alike x wanted || mem wanted l | [] -> false
let rec memq wanted = function x :: l -> x == wanted || memq wanted l | [] -> false
let rec find p = function x :: l -> if p x then x else find p l | [] -> raise Not_found
let rec find_opt p = function x :: l -> if p x then Some x else find_opt p l | [] -> None
let rec find_map f = function x :: l -> ( match f x with None -> find_map f l | found -> found) | [] -> None
let filter p l = rev (fold_left (fun acc x -> if p x then x :: acc else acc) [] l)
let find_all = filter

let filteri p l =
  let rec from i acc = function x :: l -> from (i + 1) (if p i x then x :: acc else acc) l | [] -> rev acc in
  from 0 [] l

let partition p l =
  let rec deal ins outs = function
    | x :: l -> if p x then deal (x :: ins) outs l else deal ins (x :: outs) l
    | [] -> (rev ins, rev outs)
  in
  deal [] [] l

let partition_map f l =
  let rec deal lefts rights = function
    | x :: l -> (
        match f x with Either.Left y -> deal (y :: lefts) rights l | Either.Right y -> deal lefts (y :: rights) l)
    | [] -> (rev lefts, rev rights)
  in
  deal [] [] l

(* Association lists. [seek] and [seekq] give the list from the key's pair on. *)

let rec seek key l = match l with (k, _) :: rest when not (alike k key) -> seek key rest | _ -> l
let rec seekq key l = match l with (k, _) :: rest when k != key -> seekq key rest | _ -> l
let first_value = function (_, v) :: _ -> v | [] -> raise Not_found
let first_value_opt = function (_, v) :: _ -> Some v | [] -> None
let assoc key l = first_value (seek key l)
let assq key l = first_value (seekq key l)
let assoc_opt key l = first_value_opt (seek key l)
let assq_opt key l = first_value_opt (seekq key l)
let mem_assoc key l = seek key l != []
let mem_assq key l = seekq key l != []
let rec remove_first p = function x :: l -> if p x then l else x :: remove_first p l | [] -> []
let remove_assoc key l = remove_first (fun (k, _) -> alike k key) l
let remove_assq key l = remove_first (fun (k, _) -> k == key) l

(* Sorting. A merge in constant stack reverses its result, so the levels of the
   merge sort alternate between rising and falling runs. *)

let rec merge order a b =
  match (a, b) with
  | x :: a', y :: b' -> if order x y > 0 then y :: merge order a b' else x :: merge order a' b
  | [], rest | rest, [] -> rest

(* Whether, in a stable run, an earlier element precedes a later one that it
   compares to as [sign]. *)
let leads rising sign = if rising then sign <= 0 else sign > 0

let rec merge_runs order rising a b onto =
  match (a, b) with
  | x :: a', y :: b' ->
      if leads rising (order x y) then merge_runs order rising a' b (x :: onto)
      else merge_runs order rising a b' (y :: onto)
  | [], rest | rest, [] -> rev_append rest onto

let short_run order rising count input =
  match !input with
  | x :: y :: z :: rest when count = 3 ->
      input := rest;
      if leads rising (order x y) then
        if leads rising (order y z) then [ x; y; z ] else if leads rising (order x z) then [ x; z; y ] else [ z; x; y ]
      else if leads rising (order x z) then [ y; x; z ]
      else if leads rising (order y z) then [ y; z; x ]
      else [ z; y; x ]
  | x :: y :: rest ->
      input := rest;
      if leads rising (order x y) then [ x; y ] else [ y; x ]
  | shorter -> shorter

(* Sorts the next [count] elements of [input]. *)
let rec run short combine order rising count input =
  if count <= 3 then short order rising count input
  else
    let half = count lsr 1 in
    let a = run short combine order (not rising) half input in
    let b = run short combine order (not rising) (count - half) input in
    combine order (not rising) a b []

let stable_sort order l = run short_run merge_runs order true (length l) (ref l)
let sort = stable_sort
let fast_sort = stable_sort

(* Of two equal elements, keeps that of [a]. *)
let rec merge_unique order rising a b onto =
  match (a, b) with
  | x :: a', y :: b' ->
      let sign = order x y in
      if sign = 0 then merge_unique order rising a' b' (x :: onto)
      else if leads rising sign then merge_unique order rising a' b (x :: onto)
      else merge_unique order rising a b' (y :: onto)
  | [], rest | rest, [] -> rev_append rest onto

let short_unique order rising count input =
  match !input with
  | x :: y :: rest -> (
      let sign = order x y in
      match rest with
      | z :: rest when count = 3 ->
          input := rest;
          let pair = if sign = 0 then [ y ] else if leads rising sign then [ y; x ] else [ x; y ] in
          merge_unique order (not rising) pair [ z ] []
      | _ ->
          input := rest;
          if sign = 0 then [ x ] else if leads rising sign then [ x; y ] else [ y; x ])
  | shorter -> shorter

let sort_uniq order l = run short_unique merge_unique order true (length l) (ref l)

(* Sequences *)

let rec to_seq l () = match l with x :: l -> Seq.Cons (x, to_seq l) | [] -> Seq.Nil
let of_seq s = rev (Seq.fold_left (fun acc x -> x :: acc) [] s)

(* Since OCaml 4.14 *)

let is_empty = function [] -> true | _ :: _ -> false

let find_mapi f l =
  let rec from i = function x :: l -> ( match f i x with None -> from (i + 1) l | found -> found) | [] -> None in
  from 0 l

let find_index p l = find_mapi (fun i x -> if p x then Some i else None) l

let take n l =
  let rec gather n acc = function x :: l when n > 0 -> gather (n - 1) (x :: acc) l | _ -> rev acc in
  if n < 0 then invalid_arg "List.take" else gather n [] l

let drop n l = if n < 0 then invalid_arg "List.drop" else skip n l

let take_while p l =
  let rec gather acc = function x :: l when p x -> gather (x :: acc) l | _ -> rev acc in
  gather [] l

let rec drop_while p = function x :: l when p x -> drop_while p l | rest -> rest
