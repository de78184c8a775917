(* Arrays and sets that do not keep their elements alive. *)

type 'a t = ('a, unit) Cell.t array

let create n = if n < 0 || n > Base_prim.max_words () - 2 then invalid_arg "Weak.create" else Array.make n (Cell.empty ())
let length = Array.length
let checked who a i = if i < 0 || i >= length a then invalid_arg who else i
let cell = function Some v -> Cell.create v () | None -> Cell.empty ()
let set a i v = a.(checked "Weak.set" a i) <- cell v
let get a i = Cell.key a.(checked "Weak.get" a i)
let get_copy a i = Cell.copied (Cell.key a.(checked "Weak.get_copy" a i))
let check a i = Cell.alive a.(checked "Weak.check" a i)
let fill a start count v = if Base_prim.outside (length a) start count then invalid_arg "Weak.fill" else Array.fill a start count (cell v)

let blit source from target start count =
  if Base_prim.outside (length source) from count || Base_prim.outside (length target) start count then invalid_arg "Weak.blit";
  Array.blit source from target start count

module type S = Weak_types.S

module Make (H : Hashtbl.HashedType) = struct
  type data = H.t
  type t = (data, unit) Cell.t Weak_table.t

  let create hint = Weak_table.create Cell.alive 0 hint
  let clear = Weak_table.clear
  let like v cell = match Cell.key cell with Some k as found when H.equal k v -> found | _ -> None
  let add table v = Weak_table.add table (H.hash v) (Cell.create v ())
  let find_opt table v = Weak_table.find table (H.hash v) (like v)
  let find table v = match find_opt table v with Some k -> k | None -> raise Not_found
  let find_all table v = Weak_table.find_all table (H.hash v) (like v)
  let mem table v = Option.is_some (find_opt table v)
  let remove table v = Weak_table.remove table (H.hash v) (fun cell -> Option.is_some (like v cell))

  (* A number is boxed once, so that the one given back is the one in the table. *)
  let merge table v =
    let v = Sys.opaque_identity v in
    let hash = H.hash v in
    match Weak_table.find table hash (like v) with
    | Some k -> k
    | None ->
        Weak_table.add table hash (Cell.create v ());
        v

  let fold f table first = Seq.fold_left (fun acc k -> f k acc) first (Seq.filter_map Cell.key (Weak_table.to_seq table))
  let iter f table = fold (fun k () -> f k) table ()
  let count table = fold (fun _ n -> n + 1) table 0

  let stats (table : t) =
    let lengths = Weak_table.lengths (fun _ -> true) table in
    let n = Array.length lengths in
    Array.sort Int.compare lengths;
    (n, count table, table.count, lengths.(0), lengths.(n / 2), lengths.(n - 1))
end
