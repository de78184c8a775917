(* What compiled classes call. An object is a block: the table of its public
   methods, its identifier, and a slot for each instance variable, method and
   initializer. The last two are functions of the object. *)

type t

external new_block : int -> int -> t = "mlc:new_block"
external duplicate : t -> t = "mlc:duplicate"
external get : t -> int -> 'a = "%obj_field"
external set : t -> int -> 'a -> unit = "%obj_set_field"

let object_tag = 248
let table_slot = 0
let id_slot = 1

(* The slots of one class's objects, and the names by which one ancestor knows them. *)
type slots = { mutable size : int; mutable initializers : int list }
type layout = { slots : slots; mutable names : (string * int) list }

let layout () = { slots = { size = id_slot + 1; initializers = [] }; names = [] }

let new_slot { slots; _ } =
  slots.size <- slots.size + 1;
  slots.size - 1

let slot layout (name : string) =
  let rec find = function
    | (other, i) :: rest -> if other = name then i else find rest
    | [] ->
      let i = new_slot layout in
      layout.names <- (name, i) :: layout.names;
      i
  in
  find layout.names

let initializer_slot layout =
  let i = new_slot layout in
  layout.slots.initializers <- i :: layout.slots.initializers;
  i

let parent layout shown = { layout with names = List.map (fun name -> (name, slot layout name)) shown }

(* The table is open-addressed, with a method's hash at an even index and its
   slot after it. A method that is called is always there. *)
type sealed = { table : int array; words : int; to_run : int list }

let next (table : int array) i = (i + 2) land (Array.length table - 2)

let seal { slots; _ } public =
  let rec room n = if n >= 4 * List.length public then n else room (2 * n) in
  let table = Array.make (room 2) 0 in
  let rec add hash slot i =
    if table.(i + 1) <> 0 then add hash slot (next table i)
    else begin
      table.(i) <- hash;
      table.(i + 1) <- slot
    end
  in
  List.iter (fun (hash, slot) -> add hash slot (next table (2 * hash))) public;
  { table; words = slots.size; to_run = List.rev slots.initializers }

let rec find (table : int array) hash i =
  if Array.unsafe_get table i = hash then Array.unsafe_get table (i + 1) else find table hash (next table i)

let find_method o hash =
  let table = get o table_slot in
  get o (find table hash (next table (2 * hash)))

let send o hash = find_method o hash o

let identify o = set o id_slot (Base_graph.new_object_id ())
let id o : int = get o id_slot

let create { table; words; to_run } (build : t -> unit) =
  let o = new_block object_tag words in
  set o table_slot table;
  identify o;
  build o;
  List.iter (fun i -> (get o i o : unit)) to_run;
  o

let copy o =
  let o = duplicate o in
  identify o;
  o
