(* Map and Set on random trees: results, sharing, and the order of callbacks. *)
module M = Map.Make (Int)
module S = Set.Make (Int)

let logs : (string * Buffer.t) list ref = ref []

let log name =
  if not (List.mem_assoc name !logs) then logs := (name, Buffer.create 99) :: !logs;
  fun n -> Printf.bprintf (List.assoc name !logs) "%d " n

let flag name b = log name (Bool.to_int b)
let watch name p k = log name k; p k
let attempt name f = log name (try f () with Not_found -> -1)
let keys () = List.init (Random.int 40) (fun _ -> Random.int 60)

let maps () =
  let open M in
  let make () = List.fold_left (fun m k -> remove (k / 2) (add k (Random.int 9) m)) empty (keys ()) in
  let a = make () in
  let b = make () in
  let k = Random.int 60 and even k = k land 1 = 0 in
  let out name m = List.iter (fun (k, v) -> log name k; log name v) (bindings m) in
  let seq name s = Seq.iter (fun (k, _) -> log name k) s in
  out "merge" (merge (fun k x y -> log "merge order" k; if even k then x else y) a b);
  out "union" (union (fun k x y -> log "union order" k; if even k then Some (x - y) else None) a b);
  out "filter" (filter (fun k _ -> watch "filter order" even k) a);
  out "filter_map" (filter_map (fun k v -> if watch "filter_map order" even k then Some (-v) else None) a);
  out "partition" (snd (partition (fun k _ -> watch "partition order" even k) a));
  out "map" (mapi (fun k v -> log "map order" k; v + k) (map succ a));
  out "update" (update k (function None -> Some 1 | Some v -> if even v then None else Some 0) a);
  let low, found, high = split k a in
  out "split" low; out "split" high; flag "split" (found = find_opt k a);
  flag "for_all" (for_all (fun k _ -> watch "for_all order" (( > ) 50) k) a);
  flag "exists" (exists (fun k _ -> watch "exists order" (( < ) 50) k) high);
  log "compare" (compare Int.compare a b); log "compare" (compare Int.compare low a); flag "equal" (equal ( = ) a (of_seq (to_rev_seq a)));
  seq "to_seq" (to_seq a); seq "to_seq" (to_rev_seq b); seq "to_seq" (to_seq_from k a);
  List.iter (fun f -> attempt "search" (fun () -> fst (f a)))
    [ min_binding; max_binding; choose; find_first (fun x -> x >= k); find_last (fun x -> x <= k) ];
  attempt "find" (fun () -> find k a); log "fold" (fold (fun k v n -> ((n * 3) + k + v) land 0xFFFF) a (cardinal b));
  List.iter (fun m -> flag "sharing" (m == a)) [ remove k a; add k 3 a; update k Fun.id a; filter (fun _ _ -> true) a ];
  log "shape" (Hashtbl.hash_param 100 250 a)

let sets () =
  let open S in
  let a = List.fold_left (fun s k -> remove (k / 2) (add k s)) empty (keys ()) in
  let b = of_list (keys ()) in
  let k = Random.int 60 and even k = k land 1 = 0 in
  let out name s = List.iter (log name) (elements s); log (name ^ " shape") (Hashtbl.hash_param 100 250 s) in
  out "of_list" b; out "set union" (union a b); out "inter" (inter a b); out "diff" (diff a b);
  out "set filter" (filter (watch "set filter order" even) a);
  out "set partition" (fst (partition (watch "set partition order" even) a));
  out "set map" (map (watch "set map order" (fun x -> x * 7 mod 31)) a);
  out "set filter_map" (filter_map (fun x -> if even x then Some (50 - x) else None) a);
  let low, present, high = split k a in
  out "set split" low; out "set split" high; flag "set split" (present = mem k a);
  List.iter (flag "relations") [ subset low a; subset a b; subset (inter a b) b; disjoint a b; disjoint low high; equal a (of_seq (to_seq a)) ];
  log "set compare" (compare a b); log "set compare" (compare a low);
  flag "set for_all" (for_all (watch "set for_all order" (( > ) 50)) a);
  List.iter (Seq.iter (log "set to_seq")) [ to_rev_seq a; to_seq_from k b ];
  List.iter (fun f -> attempt "set search" (fun () -> f a)) [ min_elt; max_elt; choose; find k; find_first (( <= ) k); find_last (( >= ) k) ];
  List.iter (fun s -> flag "set sharing" (s == a)) [ add k a; remove k a; map Fun.id a; filter (fun _ -> true) a; filter_map Option.some a; union a empty ]

let () =
  for _ = 1 to 60 do maps (); sets () done;
  List.iter (fun (name, b) -> Printf.printf "%s %s\n" (Digest.to_hex (Digest.string (Buffer.contents b))) name) (List.rev !logs)
