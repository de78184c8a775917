(* Values as the machine holds them. *)

type t
type raw_data = nativeint

external repr : 'a -> t = "%identity"
external obj : t -> 'a = "%identity"
external magic : 'a -> 'b = "%identity"
external is_int : t -> bool = "%obj_is_int"
external size : t -> int = "%obj_size"
external field : t -> int -> t = "%obj_field"
external set_field : t -> int -> t -> unit = "%obj_set_field"
external set_tag : t -> int -> unit = "mlc:set_tag"
external any_block : int -> int -> t = "mlc:new_block"

let first_non_constant_constructor_tag = 0
let last_non_constant_constructor_tag = 245
let lazy_tag = 246
let closure_tag = 247
let object_tag = 248
let infix_tag = 249
let forward_tag = 250
let no_scan_tag = 251
let abstract_tag = 251
let string_tag = 252
let double_tag = 253
let double_array_tag = 254
let custom_tag = 255
let final_tag = 255
let int_tag = 1000
let out_of_heap_tag = 1001
let unaligned_tag = 1002
let is_block v = not (is_int v)

external block_tag : t -> int = "mlc:tag"
external duplicate : t -> t = "mlc:duplicate"

let tag v = if is_int v then int_tag else block_tag v
let dup v = if is_int v || size v = 0 then v else duplicate v

let new_block tag size =
  if tag = custom_tag || tag = infix_tag || (tag = string_tag && size = 0) || (tag = closure_tag && size < 2) then invalid_arg "Obj.new_block";
  if tag = string_tag && size > 0 && size <= Base_prim.max_words () then repr (Base_prim.alloc ((size * (Base_prim.word_bits () / 8)) - 1)) else any_block tag size

let with_tag tag v =
  let copy = if size v = 0 then any_block tag 0 else duplicate v in
  if size v > 0 then set_tag copy tag;
  copy

let double_field v i = Base_prim.array_at (obj v : float array) i
let set_double_field v i x = Base_prim.array_put (obj v : float array) i x

(* A reference to a block is as good as a view of its bytes. *)

let bytes_of (v : t) : _ View.t = magic (ref v)
let raw_field v i = if Base_prim.word_bits () = 32 then Nativeint.of_int32 (View.get32 (bytes_of v) (4 * i)) else Int64.to_nativeint (View.get64 (bytes_of v) (8 * i))

let set_raw_field v i n =
  if Base_prim.word_bits () = 32 then View.set32 (bytes_of v) (4 * i) (Nativeint.to_int32 n) else View.set64 (bytes_of v) (8 * i) (Int64.of_nativeint n)

(* Nothing is allocated between the reading of the address and its use. *)
let add_offset (v : t) offset : t =
  let cell = ref v in
  let bytes = bytes_of (repr cell) in
  if Base_prim.word_bits () = 32 then View.set32 bytes 0 (Int32.add (View.get32 bytes 0) offset)
  else View.set64 bytes 0 (Int64.add (View.get64 bytes 0) (Int64.of_int32 offset));
  !cell

(* Every closure can take its arguments one at a time, and what it captures follows the address of its entries. *)
module Closure = struct
  type info = { arity : int; start_env : int }

  let info v = if tag v = closure_tag then { arity = 1; start_env = 1 } else invalid_arg "Obj.Closure.info"
end

module Extension_constructor = struct
  type nonrec t = extension_constructor

  let of_val x : t =
    let v = repr x in
    let slot = if is_block v && tag v <> object_tag && tag v < no_scan_tag && size v > 0 then field v 0 else v in
    if tag slot = object_tag then obj slot else invalid_arg "Obj.extension_constructor"

  let name (constructor : t) = Exception.name constructor
  let id (constructor : t) = Exception.id constructor
end

let extension_constructor = Extension_constructor.of_val
let extension_name = Extension_constructor.name
let extension_id = Extension_constructor.id
let marshal (v : t) = Marshal.to_bytes v []
let unmarshal b start : t * int = (Marshal.from_bytes b start, start + Marshal.total_size b start)

let reachable_words (root : t) =
  let open Base_graph in
  let seen = nothing_seen () and total = ref 0 in
  let visit v =
    if Base_prim.is_int v || words v = 0 || meet seen v <> none then none
    else begin
      total := !total + 1 + words v;
      if tag v >= no_scan_tag || tag v = view_tag then none else if tag v = closure_tag then 1 else 0
    end
  in
  walk visit (repr root);
  !total

module Ephemeron = struct
  type obj_t = t

  include (Keyed : module type of struct include Keyed end with type ('k, 'd) t := ('k, 'd) Keyed.t)

  type t = (obj_t, obj_t) Keyed.t
end

(* Since OCaml 4.14. Here both are tags of constructors. *)

let forcing_tag = 244
let cont_tag = 245
