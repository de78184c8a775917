(* Data that lives as long as its keys do, and hash tables of such. *)

module type S = sig
  include Hashtbl.S

  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end

module type SeededS = sig
  include Hashtbl.SeededS

  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end

module GenHashTable = struct
  type equal = ETrue | EFalse | EDead

  module MakeSeeded (H : sig
    type t
    type 'a container
    val hash : int -> t -> int
    val equal : 'a container -> t -> equal
    val create : t -> 'a -> 'a container
    val get_key : 'a container -> t option
    val get_data : 'a container -> 'a option
    val set_key_data : 'a container -> t -> 'a -> unit
    val check_key : 'a container -> bool
  end) : SeededS with type key = H.t = struct
    type key = H.t

    (* A container is only ever read at the type that it was made with. *)
    type 'a t = { table : unit H.container Weak_table.t; witness : 'a ref option }

    external entropy : unit -> int = "mlc:sys_random"

    let create ?(random = Hashtbl.is_randomized ()) hint =
      { table = Weak_table.create H.check_key (if random then entropy () land 0x3FFF_FFFF else 0) hint; witness = None }

    let entries (t : 'a t) : 'a H.container Weak_table.t = Base_prim.magic t.table
    let clear t = Weak_table.clear t.table
    let reset t = Weak_table.reset t.table
    let clean t = Weak_table.clean t.table
    let length t = t.table.count
    let hash t key = H.hash t.table.seed key
    let holds key c = H.equal c key = ETrue
    let datum key c = if holds key c then H.get_data c else None
    let binding c = match (H.get_key c, H.get_data c) with Some k, Some d -> Some (k, d) | _ -> None
    let add t key d = Weak_table.add (entries t) (hash t key) (H.create key d)
    let remove t key = Weak_table.remove t.table (hash t key) (holds key)
    let find_opt t key = Weak_table.find (entries t) (hash t key) (datum key)
    let find t key = match find_opt t key with Some d -> d | None -> raise Not_found
    let find_all t key = Weak_table.find_all (entries t) (hash t key) (datum key)
    let container t key = Weak_table.find (entries t) (hash t key) (fun c -> if holds key c then Some c else None)
    let mem t key = Option.is_some (container t key)
    let replace t key d = match container t key with Some c -> H.set_key_data c key d | None -> add t key d
    let to_seq t = Seq.filter_map binding (Weak_table.to_seq (entries t))
    let to_seq_keys t = Seq.map fst (to_seq t)
    let to_seq_values t = Seq.map snd (to_seq t)
    let fold f t first = Seq.fold_left (fun acc (k, d) -> f k d acc) first (to_seq t)
    let iter f t = fold (fun k d () -> f k d) t ()
    let add_seq t pairs = Seq.iter (fun (k, d) -> add t k d) pairs
    let replace_seq t pairs = Seq.iter (fun (k, d) -> replace t k d) pairs

    let filter_map_inplace f t =
      Weak_table.filter_map_inplace (fun c -> Option.bind (binding c) (fun (k, d) -> Option.map (H.create k) (f k d))) (entries t)

    let copy t =
      let twin = { t with table = { t.table with buckets = Array.copy t.table.buckets } } in
      filter_map_inplace (fun _ d -> Some d) twin;
      twin

    let of_seq pairs =
      let t = create 16 in
      replace_seq t pairs;
      t

    let statistics counts t : Hashtbl.statistics =
      let lengths = Weak_table.lengths counts t.table in
      let max_bucket_length = Array.fold_left Int.max 0 lengths in
      let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
      Array.iter (fun n -> bucket_histogram.(n) <- bucket_histogram.(n) + 1) lengths;
      { num_bindings = Array.fold_left ( + ) 0 lengths; num_buckets = Array.length lengths; max_bucket_length; bucket_histogram }

    let stats t = statistics (fun _ -> true) t
    let stats_alive t = statistics H.check_key t
  end
end

open struct
  type part = Base_graph.value

  let part = Base_graph.repr
  let whole : part -> 'a = Base_prim.magic
  let parts_of e = Array.init (Keyed.length e) (Keyed.get_key e)

  (* A table whose keys are made of parts, and die with any of them. *)
  module Table (K : sig
    include Hashtbl.SeededHashedType

    type part

    val split : t -> part option array
    val join : part option array -> t
  end) =
  GenHashTable.MakeSeeded (struct
    type t = K.t
    type 'a container = (K.part, 'a) Keyed.t

    let hash = K.hash
    let get_data = Keyed.get_data
    let check_key (e : _ container) = Array.for_all Cell.alive e.keys

    let get_key e =
      let parts = parts_of e in
      if Array.for_all Option.is_some parts then Some (K.join parts) else None

    let equal e key : GenHashTable.equal = match get_key e with None -> EDead | Some k -> if K.equal key k then ETrue else EFalse

    let set_key_data e key d =
      Keyed.unset_data e;
      Array.iteri (fun i p -> Keyed.set_key e i (Option.get p)) (K.split key);
      Keyed.set_data e d

    let create key d =
      let e = Keyed.create (Array.length (K.split key)) in
      set_key_data e key d;
      e
  end)

  module Seeded (H : Hashtbl.HashedType) = struct
    include H

    let hash (_ : int) key = H.hash key
  end

  module Unseeded (T : SeededS) : S with type key = T.key = struct
    include T

    let create hint = T.create ~random:false hint

    let of_seq pairs =
      let t = create 16 in
      replace_seq t pairs;
      t
  end

  (* These are never flat, so a key that is a float keeps its box. *)
  let one (k : 'k) : 'k array = Base_prim.magic (ref k)
  let two a b : part array = whole (part (a, b))

  let filled keys d =
    let e = Keyed.create (Array.length keys) in
    Array.iteri (fun i k -> Keyed.set_key e i k) keys;
    Keyed.set_data e d;
    e

  let has_keys e keys = Keyed.length e = Array.length keys && Array.for_all2 (fun held k -> Option.fold held ~none:false ~some:(( == ) k)) (parts_of e) keys
  let queried e keys = if has_keys e keys then Keyed.get_data e else None

  (* A list of ephemerons, the newest first. *)
  module Buckets = struct
    let make () = ref []
    let length bucket = List.length !bucket
    let clear bucket = bucket := []
    let add bucket keys d = bucket := filled keys d :: !bucket
    let find bucket keys = Option.bind (List.find_opt (fun e -> has_keys e keys) !bucket) Keyed.get_data
    let remove bucket keys = Option.iter (fun gone -> bucket := List.filter (( != ) gone) !bucket) (List.find_opt (fun e -> has_keys e keys) !bucket)
  end

  module Data = struct
    let get_data = Keyed.get_data
    let get_data_copy = Keyed.get_data_copy
    let set_data = Keyed.set_data
    let unset_data = Keyed.unset_data
    let check_data = Keyed.check_data
    let blit_data = Keyed.blit_data
  end
end

module K1 = struct
  type ('k, 'd) t = ('k, 'd) Keyed.t

  include Data

  let create () = Keyed.create 1
  let get_key e = Keyed.get_key e 0
  let get_key_copy e = Keyed.get_key_copy e 0
  let set_key e k = Keyed.set_key e 0 k
  let unset_key e = Keyed.unset_key e 0
  let check_key e = Keyed.check_key e 0
  let blit_key source target = Keyed.blit_key source 0 target 0 1

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table (struct
    include H

    type part = t

    let split k = [| Some k |]
    let join parts = Option.get parts.(0)
  end)

  module Make (H : Hashtbl.HashedType) = Unseeded (MakeSeeded (Seeded (H)))

  let make k d = filled (one k) d
  let query e k = queried e (one k)

  module Bucket = struct
    type nonrec ('k, 'd) t = ('k, 'd) t list ref

    include Buckets

    let add bucket k d = add bucket (one k) d
    let find bucket k = find bucket (one k)
    let remove bucket k = remove bucket (one k)
  end
end

module K2 = struct
  type ('k1, 'k2, 'd) t = (part, 'd) Keyed.t

  include Data

  let create () = Keyed.create 2
  let get_key1 e = Option.map whole (Keyed.get_key e 0)
  let get_key2 e = Option.map whole (Keyed.get_key e 1)
  let get_key1_copy e = Cell.copied (get_key1 e)
  let get_key2_copy e = Cell.copied (get_key2 e)
  let set_key1 e k = Keyed.set_key e 0 (part k)
  let set_key2 e k = Keyed.set_key e 1 (part k)
  let unset_key1 e = Keyed.unset_key e 0
  let unset_key2 e = Keyed.unset_key e 1
  let check_key1 e = Keyed.check_key e 0
  let check_key2 e = Keyed.check_key e 1
  let blit_key1 source target = Keyed.blit_key source 0 target 0 1
  let blit_key2 source target = Keyed.blit_key source 1 target 1 1
  let blit_key12 source target = Keyed.blit_key source 0 target 0 2

  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) = Table (struct
    type t = H1.t * H2.t
    type nonrec part = part

    let hash seed (a, b) = (31 * H1.hash seed a) + H2.hash seed b
    let equal (a, b) (c, d) = H1.equal a c && H2.equal b d
    let split (a, b) = [| Some (part a); Some (part b) |]
    let join parts = (whole (Option.get parts.(0)), whole (Option.get parts.(1)))
  end)

  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) = Unseeded (MakeSeeded (Seeded (H1)) (Seeded (H2)))

  let make a b d = filled (two a b) d
  let query e a b = queried e (two a b)

  module Bucket = struct
    type nonrec ('k1, 'k2, 'd) t = ('k1, 'k2, 'd) t list ref

    include Buckets

    let add bucket a b d = add bucket (two a b) d
    let find bucket a b = find bucket (two a b)
    let remove bucket a b = remove bucket (two a b)
  end
end

module Kn = struct
  type ('k, 'd) t = ('k, 'd) Keyed.t

  include Data

  let create = Keyed.create
  let get_key = Keyed.get_key
  let get_key_copy = Keyed.get_key_copy
  let set_key = Keyed.set_key
  let unset_key = Keyed.unset_key
  let check_key = Keyed.check_key
  let blit_key = Keyed.blit_key

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table (struct
    type t = H.t array
    type part = H.t

    let hash seed keys = Array.fold_left (fun h k -> (31 * h) + H.hash seed k) 0 keys
    let equal a b = Array.length a = Array.length b && Array.for_all2 H.equal a b
    let split keys = Array.map Option.some keys
    let join parts = Array.map Option.get parts
  end)

  module Make (H : Hashtbl.HashedType) = Unseeded (MakeSeeded (Seeded (H)))

  let make keys d = filled keys d
  let query e keys = queried e keys

  module Bucket = struct
    type nonrec ('k, 'd) t = ('k, 'd) t list ref

    include Buckets
  end
end
