(* Arrays that grow at their end. The store is never a flat array of floats, and holds nothing beyond the length. *)

open Base_prim

type 'a t = { mutable length : int; mutable store : 'a array }

let refuse who why = invalid_arg ("Dynarray." ^ who ^ ": " ^ why)
let not_negative who n = if n < 0 then refuse who ("negative length " ^ string_of_int n)
let create () = { length = 0; store = [||] }
let length a = a.length
let is_empty a = a.length = 0
let capacity a = Array.length a.store
let inside who a i = if i < 0 || i >= a.length then refuse who ("index " ^ string_of_int i ^ " out of bounds") else i
let get a i = Base_pile.read a.store (inside "get" a i)
let set a i x = Base_pile.write a.store (inside "set" a i) x

(* Room *)

let truncate a n =
  not_negative "truncate" n;
  for i = n to a.length - 1 do
    Base_pile.write a.store i (magic 0)
  done;
  if n < a.length then a.length <- n

let set_capacity a n =
  not_negative "set_capacity" n;
  if n <> capacity a then begin
    let store = Base_pile.blank n in
    truncate a n;
    Array.blit a.store 0 store 0 a.length;
    a.store <- store
  end

let ensure_capacity a n =
  not_negative "ensure_capacity" n;
  if n > max_words () then refuse "ensure_capacity" "the length is too great";
  if n > capacity a then set_capacity a (Int.max n (Int.min (max_words ()) (Int.max 8 (2 * capacity a))))

let ensure_extra_capacity a n = ensure_capacity a (a.length + n)
let fit_capacity a = set_capacity a a.length
let clear a = truncate a 0
let reset a = set_capacity a 0

(* The end *)

let add_last a x =
  if a.length = capacity a then ensure_extra_capacity a 1;
  Base_pile.write a.store a.length x;
  a.length <- a.length + 1

let get_last a = if is_empty a then refuse "get_last" "empty array" else get a (a.length - 1)
let find_last a = if is_empty a then None else Some (get_last a)
let remove_last a = truncate a (Int.max 0 (a.length - 1))

let pop_last a =
  let last = if is_empty a then raise Not_found else get_last a in
  remove_last a;
  last

let pop_last_opt a = if is_empty a then None else Some (pop_last a)

(* Traversals. Each fails if the length changes meanwhile. *)

let steady who a n = if a.length <> n then refuse who "a length change occurred during iteration"

let find_mapi f a =
  let n = a.length in
  let rec from i =
    let found = if i < n then f i (Base_pile.read a.store i) else None in
    steady "iter" a n;
    match found with None when i < n -> from (i + 1) | _ -> found
  in
  from 0

let iteri (f : int -> 'a -> unit) a = ignore (find_mapi (fun i x -> f i x; None) a)
let iter f a = iteri (fun _ x -> f x) a
let find_map f a = find_mapi (fun _ x -> f x) a
let find_opt p a = find_map (fun x -> if p x then Some x else None) a
let find_index p a = find_mapi (fun i x -> if p x then Some i else None) a
let exists p a = Option.is_some (find_index p a)
let for_all p a = not (exists (fun x -> not (p x)) a)
let mem x a = exists (alike x) a
let memq x a = exists (( == ) x) a

let fold_left f first a =
  let acc = ref first in
  iter (fun x -> acc := f !acc x) a;
  !acc

let rec sequence ~check a i step () =
  check ();
  if i < 0 || (i >= a.length && step > 0) then Seq.Nil
  else if i >= a.length then sequence ~check a (a.length - 1) step ()
  else Seq.Cons (Base_pile.read a.store i, sequence ~check a (i + step) step)

let strict who a = let n = a.length in fun () -> steady who a n
let to_seq a = sequence ~check:(strict "to_seq" a) a 0 1
let to_seq_rev a = sequence ~check:(strict "to_seq_rev" a) a (a.length - 1) (-1)
let to_seq_reentrant a = sequence ~check:ignore a 0 1
let to_seq_rev_reentrant a = sequence ~check:ignore a (a.length - 1) (-1)
let fold_right f a last = Seq.fold_left (fun acc x -> f x acc) last (to_seq_rev a)
let equal same a b = a.length = b.length && Seq.equal same (to_seq a) (to_seq b)
let compare order a b = if a.length <> b.length then a.length - b.length else Seq.compare order (to_seq a) (to_seq b)
let to_array a = Array.init a.length (get a)
let to_list a = fold_right List.cons a []

(* Building *)

let append_iter a iter source = iter (fun x -> add_last a x) source
let append_array a source = append_iter a Array.iter source
let append_list a source = append_iter a List.iter source
let append_seq a source = append_iter a Seq.iter source
let append a source = append_iter a iter source

let init n f =
  not_negative "init" n;
  let a = { length = 0; store = Base_pile.blank n } in
  for i = 0 to n - 1 do
    add_last a (f i)
  done;
  a

let built ?(room = 0) append source =
  let a = { length = 0; store = Base_pile.blank room } in
  append a source;
  a

let make n x = init n (fun _ -> x)
let copy a = init a.length (get a)
let of_array source = init (Array.length source) (Array.get source)
let of_list source = built ~room:(List.length source) append_list source
let of_seq source = built append_seq source
let mapi f a = built ~room:a.length (fun images -> iteri (fun i x -> add_last images (f i x))) a
let map f a = mapi (fun _ x -> f x) a
let filter_map f a = built (fun images -> iter (fun x -> Option.iter (add_last images) (f x))) a
let filter p a = filter_map (fun x -> if p x then Some x else None) a

let blit ~src ~src_pos ~dst ~dst_pos ~len =
  if outside src.length src_pos len || outside dst.length dst_pos 0 then refuse "blit" "invalid region";
  ensure_capacity dst (dst_pos + len);
  Array.blit src.store src_pos dst.store dst_pos len;
  dst.length <- Int.max dst.length (dst_pos + len)
