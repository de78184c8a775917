(* Hash tables whose entries may die, for Weak and Ephemeron. An entry keeps its hash, since it may lose its key.
   The dead are dropped whenever the table seems full. *)

type 'e t = { mutable buckets : (int * 'e) list array; mutable count : int; first_size : int; seed : int; alive : 'e -> bool }

let create alive seed hint =
  let rec fit size = if size < hint && 2 * size <= Base_prim.max_words () then fit (2 * size) else size in
  { buckets = Array.make (fit 16) []; count = 0; first_size = fit 16; seed; alive }

let resize table size =
  table.buckets <- Array.make size [];
  table.count <- 0

let clear table = resize table (Array.length table.buckets)
let reset table = resize table table.first_size
let index table hash = hash land (Array.length table.buckets - 1)

let filter_map_inplace f table =
  let revise (hash, e) =
    match f e with
    | Some e -> Some (hash, e)
    | None ->
        table.count <- table.count - 1;
        None
  in
  Array.iteri (fun i bucket -> table.buckets.(i) <- List.filter_map revise bucket) table.buckets

let clean table = filter_map_inplace (fun e -> if table.alive e then Some e else None) table

let push table ((hash, _) as entry) =
  let i = index table hash in
  table.buckets.(i) <- entry :: table.buckets.(i);
  table.count <- table.count + 1

let add table hash e =
  push table (hash, e);
  let size = Array.length table.buckets in
  if table.count > 2 * size && 2 * size <= Base_prim.max_words () then begin
    clean table;
    if table.count > size then begin
      let old = table.buckets in
      resize table (2 * size);
      Array.iter (fun bucket -> List.iter (push table) (List.rev bucket)) old
    end
  end

(* What [f] makes of the newest entry that it takes, or of all. *)
let find table hash f = List.find_map (fun (h, e) -> if h = hash then f e else None) table.buckets.(index table hash)
let find_all table hash f = List.filter_map (fun (h, e) -> if h = hash then f e else None) table.buckets.(index table hash)

let remove table hash matches =
  let i = index table hash in
  let rec seek passed = function
    | [] -> ()
    | (h, e) :: older when h = hash && matches e ->
        table.buckets.(i) <- List.rev_append passed older;
        table.count <- table.count - 1
    | entry :: older -> seek (entry :: passed) older
  in
  seek [] table.buckets.(i)

let to_seq table = Seq.flat_map (fun bucket -> Seq.map snd (List.to_seq bucket)) (Array.to_seq table.buckets)
let lengths counts table = Array.map (List.fold_left (fun n (_, e) -> if counts e then n + 1 else n) 0) table.buckets
