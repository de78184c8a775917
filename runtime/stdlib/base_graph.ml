(* Values as graphs of blocks: a walk that takes no stack, and a table of the blocks that it has met. *)

open Base_ops
open Base_prim

type value

external repr : 'a -> value = "%opaque"
external tag : value -> int = "mlc:tag"
external words : value -> int = "mlc:size"
external fields : value -> int = "mlc:array_length:1"
external field : value -> int -> value = "mlc:array_unsafe_get:1"
external set_field : value -> int -> value -> unit = "mlc:array_unsafe_set:1"
external address : value -> int = "mlc:block_address"
external epoch : unit -> int = "mlc:gc_epoch"
external heads_length : int array -> int = "%array_length"

let lazy_tag = 246
let closure_tag = 247
let exception_tag = 248
let view_tag = 249
let forward_tag = 250
let abstract_tag = 251
let string_tag = 252
let float_tag = 253
let floats_tag = 254

let objects_made = ref 0

let new_object_id () =
  incr objects_made;
  !objects_made

(* Calls [visit] on a value, and then in order on the fields of each block for which that gives an index, from there on.
   It gives -1 for any other value. The last field leaves nothing waiting, so a list takes no room. *)
let walk visit root =
  let blocks = Base_pile.create () and indices = Base_pile.create () in
  let rec enter v depth =
    let first = visit v in
    if first >= 0 && first < fields v then along v first depth
    else if depth > 0 then along (Base_pile.get blocks (depth - 1)) (Base_pile.get indices (depth - 1)) (depth - 1)
  and along block i depth =
    let v = field block i in
    if i + 1 = fields block then enter v depth
    else if is_int v then begin
      ignore (visit v);
      along block (i + 1) depth
    end
    else begin
      Base_pile.put blocks depth block;
      Base_pile.put indices depth (i + 1);
      enter v (depth + 1)
    end
  in
  enter root 0

(* Blocks in the order of their numbers, chained by their addresses. A collection moves them, and the chains are then
   made again. That is rare, since a walk allocates only to double its tables. *)
type seen = { blocks : value Base_pile.t; older : int Base_pile.t; mutable heads : int array; mutable count : int; mutable as_of : int }

let none = -1
let nothing_seen () = { blocks = Base_pile.create (); older = Base_pile.create (); heads = array_make 16 none; count = 0; as_of = none }

(* This calls no function, so that it rarely allocates even in continuation-passing style. If it collects, the chains stay out of date. *)
let[@inline never] rechain seen =
  seen.as_of <- epoch ();
  let heads = seen.heads and mask = heads_length seen.heads - 1 in
  for i = 0 to mask do
    array_put heads i none
  done;
  for n = 0 to seen.count - 1 do
    let open Base_pile in
    let chunk = n lsr chunk_bits and place = n land (chunk_size - 1) in
    let i = address (read (read seen.blocks.chunks chunk) place) land mask in
    write (read seen.older.chunks chunk) place (array_at heads i);
    array_put heads i n
  done

let rec search seen block n = if n = none || Base_pile.get seen.blocks n == block then n else search seen block (Base_pile.get seen.older n)

(* For when collections come so often that no chains last, as under ML_GC_STRESS. *)
let rec meet_in_turn seen block n =
  if n = seen.count then begin
    Base_pile.put seen.blocks n block;
    Base_pile.put seen.older n none;
    seen.count <- n + 1;
    none
  end
  else if Base_pile.get seen.blocks n == block then n
  else meet_in_turn seen block (n + 1)

let rec meet_chained seen block rechained =
  let size = heads_length seen.heads in
  let i = address block land (size - 1) in
  if seen.as_of <> epoch () then
    if rechained then meet_in_turn seen block 0
    else begin
      rechain seen;
      meet_chained seen block true
    end
  else
    let found = search seen block (array_at seen.heads i) and n = seen.count in
    if found = none then begin
      Base_pile.put seen.blocks n block;
      Base_pile.put seen.older n (array_at seen.heads i);
      array_put seen.heads i n;
      seen.count <- n + 1;
      if n > size && 4 * size <= max_words () then begin
        seen.heads <- array_make (4 * size) none;
        seen.as_of <- none
      end
    end;
    found

(* The number of a block that was met before. A new one gets the next number, and the result is [none]. *)
let meet seen block = meet_chained seen block false
