(* New bigarrays, and the lifetime of their stores. A store is released when the owner that its views share has died.
   The collector does not see how much that holds, so it is called whenever the stores have grown by enough. *)

external store_create : int -> View.store = "mlc:store_create"
external store_map : int -> int -> bool -> int -> View.store = "mlc:store_map"
external store_release : View.store -> int -> bool -> unit = "mlc:store_release"
external collect : bool -> unit = "mlc:gc_collect"
external counter : int -> float = "mlc:gc_counter"

let error store = if Base_prim.is_int store && Base_prim.magic store < 0 && Base_prim.magic store > -4096 then Base_prim.magic store else 0

(* The bytes of all stores, and how many there may be before the next minor and major collection. *)
type account = { mutable held : float; mutable minor_limit : float; mutable limit : float }

let least_growth = 8388608.
let minor_growth = 1048576.
let account = { held = 0.; minor_limit = minor_growth; limit = least_growth }

let reclaim major =
  collect major;
  Cell.finalise_all ()

(* A major collection takes time in proportion to the heap, so the stores may grow by as much before the next.
   Under some collectors every collection is a major one. *)
let make_room bytes =
  if account.held +. bytes > account.minor_limit then begin
    let minors = counter 2 and majors = counter 3 in
    reclaim false;
    let was_minor = counter 2 > minors in
    if counter 3 = majors && account.held +. bytes > account.limit then reclaim true;
    if counter 3 > majors then account.limit <- (2. *. (account.held +. bytes)) +. least_growth +. (counter 4 *. float (Base_prim.word_bits () / 8));
    account.minor_limit <- (if was_minor then account.held +. bytes +. minor_growth else account.limit)
  end

let no_memory = -12

(* [obtain] gives a store or -errno, and so this gives a view or that. *)
let view obtain ~of_file ~skipped kind base dims =
  let size = skipped + View.measure kind dims and owner = ref () in
  let bytes = float (Int.max size 16) in
  make_room bytes;
  let store = obtain size in
  let store = if error store = no_memory then (reclaim true; obtain size) else store in
  let release () =
    account.held <- account.held -. bytes;
    store_release store size of_file
  in
  if error store < 0 then Error (error store)
  else begin
    account.held <- account.held +. bytes;
    Cell.on_death release owner;
    !Cell.sample_outside owner size;
    Ok (View.make store owner (View.first + skipped) kind base dims)
  end

let create kind base dims =
  if View.measure kind dims < 0 then raise Out_of_memory;
  match view store_create ~of_file:false ~skipped:0 kind base dims with Ok a -> a | Error _ -> raise Out_of_memory

(* A mapping starts at a multiple of 64 KB in the file. *)
let map descriptor shared position kind base dims =
  let page = Int64.to_int (Int64.shift_right position 16) and skipped = Int64.to_int position land 0xFFFF in
  match View.measure kind dims with
  | -1 -> Error no_memory
  | 0 -> Ok (create kind base dims)
  | _ -> view (fun size -> store_map descriptor size shared page) ~of_file:true ~skipped kind base dims
