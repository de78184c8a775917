(* Sequences whose elements are computed each time they are asked for. *)

type 'a t = unit -> 'a node
and +'a node = Nil | Cons of 'a * 'a t

let empty () = Nil
let cons first rest () = Cons (first, rest)
let return only = cons only empty
let rec unfold step state () = match step state with Some (x, state) -> Cons (x, unfold step state) | None -> Nil
let rec append (front : 'a t) (back : 'a t) () = match front () with Cons (x, s) -> Cons (x, append s back) | Nil -> back ()
let rec map f (s : 'a t) () = match s () with Cons (x, s) -> Cons (f x, map f s) | Nil -> Nil

let rec filter_map f (s : 'a t) () =
  match s () with
  | Cons (x, s) -> ( match f x with Some y -> Cons (y, filter_map f s) | None -> filter_map f s ())
  | Nil -> Nil

let rec filter keep (s : 'a t) () =
  match s () with Cons (x, s) -> if keep x then Cons (x, filter keep s) else filter keep s () | Nil -> Nil

let rec concat_map f (s : 'a t) () = match s () with Cons (x, s) -> append (f x) (concat_map f s) () | Nil -> Nil
let flat_map = concat_map
let concat ss = concat_map (fun s -> s) ss
let rec fold_left f acc (s : 'a t) = match s () with Cons (x, s) -> fold_left f (f acc x) s | Nil -> acc
let iter (f : 'a -> unit) s = fold_left (fun () x -> f x) () s

(* Since OCaml 4.14 *)

let uncons (s : 'a t) = match s () with Cons (x, s) -> Some (x, s) | Nil -> None
let is_empty (s : 'a t) = match s () with Cons _ -> false | Nil -> true
let length s = fold_left (fun n _ -> n + 1) 0 s
let rec ints n () = Cons (n, ints (n + 1))
let rec repeat x () = Cons (x, repeat x)

let rec forever f () =
  let x = f () in
  Cons (x, forever f)

let rec of_dispenser next () = match next () with Some x -> Cons (x, of_dispenser next) | None -> Nil

let to_dispenser (s : 'a t) =
  let rest = ref s in
  fun () -> match !rest () with Cons (x, s) -> rest := s; Some x | Nil -> None

let rec map2 f (a : 'a t) (b : 'b t) () =
  match a () with Nil -> Nil | Cons (x, a) -> ( match b () with Nil -> Nil | Cons (y, b) -> Cons (f x y, map2 f a b))

let zip a b = map2 (fun x y -> (x, y)) a b
let mapi f s = map2 f (ints 0) s
let rec find_map f (s : 'a t) = match s () with Cons (x, s) -> ( match f x with None -> find_map f s | found -> found) | Nil -> None
let find_mapi f s = find_map (fun found -> found) (mapi f s)
let find p s = find_map (fun x -> if p x then Some x else None) s
let find_index p s = find_mapi (fun i x -> if p x then Some i else None) s
let rec exists p (s : 'a t) = match s () with Cons (x, s) -> p x || exists p s | Nil -> false
let for_all p s = not (exists (fun x -> not (p x)) s)
let fold_left2 f acc a b = fold_left (fun acc (x, y) -> f acc x y) acc (zip a b)
let fold_lefti f acc s = fold_left2 f acc (ints 0) s
let iter2 (f : 'a -> 'b -> unit) a b = fold_left2 (fun () x y -> f x y) () a b
let iteri f s = iter2 f (ints 0) s
let for_all2 p a b = for_all (fun holds -> holds) (map2 p a b)
let exists2 p a b = exists (fun holds -> holds) (map2 p a b)

let rec compare order (a : 'a t) (b : 'b t) =
  let first = a () in
  match (first, b ()) with
  | Cons (x, a), Cons (y, b) -> ( match order x y with 0 -> compare order a b | sign -> sign)
  | Nil, Nil -> 0
  | Nil, Cons _ -> -1
  | Cons _, Nil -> 1

let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0

let rec take n (s : 'a t) : 'a t =
  if n < 0 then invalid_arg "Seq.take" else if n = 0 then empty else fun () -> match s () with Cons (x, s) -> Cons (x, take (n - 1) s) | Nil -> Nil

let drop n (s : 'a t) : 'a t =
  let rec skip n (s : 'a t) = match s () with Cons (_, s) when n > 0 -> skip (n - 1) s | node -> node in
  if n < 0 then invalid_arg "Seq.drop" else if n = 0 then s else fun () -> skip n s

let init n f = if n < 0 then invalid_arg "Seq.init" else map f (take n (ints 0))
let rec take_while p (s : 'a t) () = match s () with Cons (x, s) when p x -> Cons (x, take_while p s) | _ -> Nil
let rec drop_while p (s : 'a t) () = match s () with Cons (x, s) when p x -> drop_while p s () | node -> node
let rec group same (s : 'a t) () = match s () with Cons (x, s) -> Cons (cons x (take_while (same x) s), group same (drop_while (same x) s)) | Nil -> Nil
let rec cycle (s : 'a t) () = match s () with Cons (x, rest) -> Cons (x, append rest (cycle s)) | Nil -> Nil
let rec scan f acc (s : 'a t) () = Cons (acc, fun () -> match s () with Cons (x, s) -> scan f (f acc x) s () | Nil -> Nil)
let iterate f x = scan (fun x () -> f x) x (repeat ())

let rec memoize (s : 'a t) : 'a t =
  let node = lazy (match s () with Cons (x, s) -> Cons (x, memoize s) | Nil -> Nil) in
  fun () -> Lazy.force node

exception Forced_twice

let rec once (s : 'a t) : 'a t =
  let forced = ref false in
  fun () ->
    if !forced then raise Forced_twice;
    forced := true;
    match s () with Cons (x, s) -> Cons (x, once s) | Nil -> Nil

let rec interleave (a : 'a t) (b : 'a t) () = match a () with Cons (x, a) -> Cons (x, interleave b a) | Nil -> b ()

let sorted_merge order (a : 'a t) (b : 'a t) () =
  let rec merge left right =
    match (left, right) with
    | Cons (x, a), Cons (y, b) -> if order x y <= 0 then Cons (x, fun () -> merge (a ()) right) else Cons (y, fun () -> merge left (b ()))
    | Nil, rest | rest, Nil -> rest
  in
  let left = a () in
  merge left (b ())

let unzip s = (map fst s, map snd s)
let split = unzip
let partition p s = (filter p s, filter (fun x -> not (p x)) s)
let partition_map f s = (filter_map (fun x -> Either.find_left (f x)) s, filter_map (fun x -> Either.find_right (f x)) s)

let rec transpose (rows : 'a t t) () =
  let started = filter_map uncons rows in
  if is_empty started then Nil else Cons (map fst started, transpose (map snd started))

(* By diagonals, so that either sequence may be endless. Each has a pair from the rows begun so far, the newest first. *)
let map_product f (a : 'a t) (b : 'b t) : 'c t =
  let rec diagonal rows begun () =
    match rows () with
    | Cons (row, rows) -> along rows (cons row begun) empty ()
    | Nil -> if is_empty begun then Nil else along empty begun empty ()
  and along rows waiting passed () =
    match waiting () with
    | Nil -> diagonal rows (fold_left (fun s row -> cons row s) empty passed) ()
    | Cons (row, waiting) -> (
        match row () with Cons (z, row) -> Cons (z, along rows waiting (cons row passed)) | Nil -> along rows waiting passed ())
  in
  diagonal (map (fun x -> map (f x) b) a) empty

let product a b = map_product (fun x y -> (x, y)) a b
