(* Ephemerons with any number of keys, whose keys and data can change. A cell cannot, so the data lies under a nest
   of cells, one for each key, which is made again at each change. *)

type ('k, 'd) nest = Absent | Datum of 'd | Under of ('k, ('k, 'd) nest) Cell.t
type ('k, 'd) t = { keys : ('k, unit) Cell.t array; mutable nest : ('k, 'd) nest }

let max_ephe_length = Base_prim.max_words () - 2
let create n = if n < 0 || n > max_ephe_length then invalid_arg "Obj.Ephemeron.create" else { keys = Array.make n (Cell.empty ()); nest = Absent }
let length e = Array.length e.keys
let rec content = function Absent -> None | Datum d -> Some d | Under cell -> ( match Cell.datum cell with Some nest -> content nest | None -> None)
let get_data e = content e.nest
let get_data_copy e = Cell.copied (get_data e)
let check_data e = Option.is_some (get_data e)
let unset_data e = e.nest <- Absent

let set_data e d =
  e.nest <- Array.fold_left (fun nest cell -> match Cell.key cell with Some k -> Under (Cell.create k nest) | None -> nest) (Datum d) e.keys

let restore e = function Some d -> set_data e d | None -> unset_data e
let blit_data source target = restore target (get_data source)
let checked who e i = if i < 0 || i >= length e then invalid_arg ("Obj.Ephemeron." ^ who) else i
let get_key e i = Cell.key e.keys.(checked "get_key" e i)
let get_key_copy e i = Cell.copied (Cell.key e.keys.(checked "get_key_copy" e i))
let check_key e i = Cell.alive e.keys.(checked "check_key" e i)

(* The keys are held meanwhile, or one that died between the two steps would leave the data behind. *)
let change e edit =
  let held = Array.map Cell.key e.keys in
  let datum = get_data e in
  edit e.keys;
  restore e datum;
  ignore (Base_graph.repr held)

let replace_key e i cell = if e.nest == Absent then e.keys.(i) <- cell else change e (fun keys -> keys.(i) <- cell)
let set_key e i k = replace_key e (checked "set_key" e i) (Cell.create k ())
let unset_key e i = replace_key e (checked "unset_key" e i) (Cell.empty ())

let blit_key source from target start count =
  if Base_prim.outside (length source) from count || Base_prim.outside (length target) start count then invalid_arg "Obj.Ephemeron.blit_key";
  change target (fun keys -> Array.blit source.keys from keys start count)
