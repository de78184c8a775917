(* Hash tables with chained buckets. The number of buckets, the order within one
   and the hash function are OCaml's, and so the order of iteration is too. So is the layout, which Marshal shows. *)

type ('k, 'v) chain = End | Entry of { mutable key : 'k; mutable value : 'v; mutable older : ('k, 'v) chain }

type ('k, 'v) t = {
  mutable count : int;
  mutable buckets : ('k, 'v) chain array; (* a power of two of them *)
  seed : int;
  mutable first_size : int; (* negated while a traversal may hold entries, so that growth must not relink them *)
}

type statistics = { num_bindings : int; num_buckets : int; max_bucket_length : int; bucket_histogram : int array }

external seeded_hash_param : int -> int -> int -> 'a -> int = "mlc:hash"
external entropy : unit -> int = "mlc:sys_random"

let hash_param meaningful total x = seeded_hash_param meaningful total 0 x
let seeded_hash seed x = Base_prim.seeded_hash seed x
let hash x = seeded_hash 0 x
let randomized = ref false
let randomize () = randomized := true
let is_randomized () = !randomized
let can_double size = 2 * size <= Base_prim.max_words ()

external words : ('k, 'v) t -> int = "mlc:size"

(* Marshal may give a table from before OCaml 4.00, which has only the first two fields. *)
let[@inline] is_ancient table = words table < 4

(* What needs no hashing *)

module Common = struct
  let create ?(random = !randomized) hint =
    let rec fit size = if size < hint && can_double size then fit (2 * size) else size in
    let size = fit 16 and seed = if random then entropy () land 0x3FFF_FFFF else 0 in
    { count = 0; buckets = Array.make size End; seed; first_size = size }

  let length table = table.count

  let clear table =
    if table.count > 0 then Array.fill table.buckets 0 (Array.length table.buckets) End;
    table.count <- 0

  let reset table =
    if Array.length table.buckets <> abs table.first_size then table.buckets <- Array.make (abs table.first_size) End;
    clear table

  (* Makes [chain] follow the entry [newer] of bucket [i], or head that bucket. *)
  let link buckets i newer chain =
    match newer with Entry e -> e.older <- chain | End -> Array.unsafe_set buckets i chain

  (* One bucket may hold all the entries, so this takes no stack. *)
  let copy table =
    let buckets = Array.make (Array.length table.buckets) End in
    let rec along i newer = function
      | End -> ()
      | Entry { key; value; older } ->
          let twin = Entry { key; value; older = End } in
          link buckets i newer twin;
          along i twin older
    in
    Array.iteri (fun i chain -> along i End chain) table.buckets;
    { table with buckets; first_size = abs table.first_size }

  (* The mark must go however the traversal ends, or each later growth would copy every entry. *)
  let[@inline] walking table traverse =
    let before = table.first_size in
    table.first_size <- -abs before;
    match traverse table.buckets with
    | result ->
        table.first_size <- before;
        result
    | exception failure ->
        table.first_size <- before;
        raise failure

  let fold f table first =
    let rec along acc = function Entry { key; value; older } -> along (f key value acc) older | End -> acc in
    walking table (fun buckets -> Array.fold_left along first buckets)

  let iter f table = fold (fun key value () -> f key value) table ()

  let filter_map_inplace f table =
    let rec along buckets i newer = function
      | End -> ()
      | Entry e as entry -> (
          match f e.key e.value with
          | Some value ->
              e.value <- value;
              along buckets i entry e.older
          | None ->
              link buckets i newer e.older;
              table.count <- table.count - 1;
              along buckets i newer e.older)
    in
    walking table (fun buckets -> Array.iteri (fun i chain -> along buckets i End chain) buckets)

  let stats table =
    let rec size n = function Entry e -> size (n + 1) e.older | End -> n in
    let sizes = Array.map (size 0) table.buckets in
    let max_bucket_length = Array.fold_left Int.max 0 sizes in
    let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
    Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) sizes;
    { num_bindings = table.count; num_buckets = Array.length sizes; max_bucket_length; bucket_histogram }

  let to_seq table =
    let entries = Seq.unfold (function Entry e -> Some ((e.key, e.value), e.older) | End -> None) in
    Seq.flat_map entries (Array.to_seq table.buckets)

  let to_seq_keys table = Seq.map fst (to_seq table)
  let to_seq_values table = Seq.map snd (to_seq table)
end

(* What does. The keys' type has a parameter for the sake of the generic table. *)

module type Keys = sig
  type 'a t

  val hash : int -> 'a t -> int
  val equal : 'a t -> 'a t -> bool

  (* Whether [hash] is the library's own, which was another before OCaml 4.00. *)
  val is_generic : bool
end

module Keyed (Key : Keys) = struct
  let index table key =
    if Key.is_generic && is_ancient table then invalid_arg "Hashtbl: unsupported hash table format";
    Key.hash table.seed key land (Array.length table.buckets - 1)

  (* Deals the entries of [old] out to the table's empty buckets, in order. *)
  let deal table old =
    let last = Array.make (Array.length table.buckets) End in
    let rec along = function
      | End -> ()
      | Entry e as entry ->
          let older = e.older and i = index table e.key in
          e.older <- End;
          Common.link table.buckets i (Array.unsafe_get last i) entry;
          Array.unsafe_set last i entry;
          along older
    in
    Array.iter along old

  let[@inline never] grow table =
    if can_double (Array.length table.buckets) then begin
      let old = if table.first_size < 0 then (Common.copy table).buckets else table.buckets in
      table.buckets <- Array.make (2 * Array.length old) End;
      deal table old
    end

  let push table i key value =
    Array.unsafe_set table.buckets i (Entry { key; value; older = Array.unsafe_get table.buckets i });
    table.count <- table.count + 1;
    if table.count > 2 * Array.length table.buckets then grow table

  let add table key value = push table (index table key) key value

  (* The chain from the newest entry for [key] on. *)
  let rec seek key chain = match chain with Entry e when not (Key.equal key e.key) -> seek key e.older | _ -> chain

  let lookup table key =
    let i = index table key in
    seek key (Array.unsafe_get table.buckets i)

  let find table key = match lookup table key with Entry e -> e.value | End -> raise Not_found
  let find_opt table key = match lookup table key with Entry e -> Some e.value | End -> None
  let mem table key = lookup table key != End

  let find_all table key =
    let rec values = function Entry e -> e.value :: values (seek key e.older) | End -> [] in
    values (lookup table key)

  let replace table key value =
    let i = index table key in
    match seek key (Array.unsafe_get table.buckets i) with
    | Entry e ->
        if e.key != key then e.key <- key;
        e.value <- value
    | End -> push table i key value

  let remove table key =
    let i = index table key in
    let rec along newer = function
      | End -> ()
      | Entry e as entry ->
          if Key.equal e.key key then begin
            Common.link table.buckets i newer e.older;
            table.count <- table.count - 1
          end
          else along entry e.older
    in
    along End (Array.unsafe_get table.buckets i)

  let add_seq table pairs = Seq.iter (fun (key, value) -> add table key value) pairs
  let replace_seq table pairs = Seq.iter (fun (key, value) -> replace table key value) pairs

  let filled table pairs =
    replace_seq table pairs;
    table

  let of_seq pairs = filled (Common.create 16) pairs
end

include Common

include Keyed (struct
  type 'a t = 'a

  let hash = seeded_hash
  let equal = Base_prim.alike
  let is_generic = true
end)

let rebuild ?(random = !randomized) table =
  let table = if is_ancient table then { count = table.count; buckets = table.buckets; seed = 0; first_size = 16 } else table in
  let fresh = create ~random (Array.length table.buckets) in
  let fresh = { fresh with count = table.count; first_size = abs table.first_size; seed = (if random then fresh.seed else table.seed) } in
  deal fresh (copy table).buckets;
  fresh

module type HashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : t -> int
end

module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool
  val hash : int -> t -> int
end

module type SeededS = sig
  type key
  type !'a t
  val create : ?random:bool -> int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val length : 'a t -> int
  val stats : 'a t -> statistics
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
end

module type S = sig
  include SeededS

  val create : int -> 'a t
end

module MakeSeeded (H : SeededHashedType) = struct
  type key = H.t
  type nonrec 'a t = (key, 'a) t

  include Common

  include Keyed (struct
    type 'a t = H.t

    let hash = H.hash
    let equal = H.equal
    let is_generic = false
  end)
end

module Make (H : HashedType) = struct
  include MakeSeeded (struct
    type t = H.t

    let hash _ key = H.hash key
    let equal = H.equal
  end)

  let create hint = create ~random:false hint
  let of_seq pairs = filled (create 16) pairs
end
