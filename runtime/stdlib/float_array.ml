(* Float.Array. A floatarray is laid out as a float array, and mostly is one here. *)

type t = floatarray

include Array.Floatarray

external view : t -> float array = "%identity"
external seal : float array -> t = "%identity"
external view_all : t list -> float array list = "%identity"

let check who a start count = if Base_prim.outside (length a) start count then invalid_arg who

let create count =
  if count < 0 || count > Base_prim.max_words () / (64 / Base_prim.word_bits ()) then invalid_arg "Float.Array.create"
  else create count

let fill a start count x =
  check "Float.Array.fill" a start count;
  Array.fill (view a) start count x

let make count x =
  let a = create count in
  fill a 0 count x;
  a

let sub a start count =
  check "Float.Array.sub" a start count;
  seal (Array.sub (view a) start count)

let blit source from target start count =
  check "Float.array.blit" source from count;
  check "Float.array.blit" target start count;
  Array.blit (view source) from (view target) start count

let same_length who a b = if length a <> length b then invalid_arg (who ^ ": arrays must have the same length")

let iter2 f a b =
  same_length "Float.Array.iter2" a b;
  Array.iter2 f (view a) (view b)

let map2 f a b =
  same_length "Float.Array.map2" a b;
  seal (Array.map2 f (view a) (view b))

let init count f = if count < 0 then invalid_arg "Float.Array.init" else seal (Array.init count f)
let append a b = seal (Array.append (view a) (view b))
let concat arrays = seal (Array.concat (view_all arrays))
let copy a = seal (Array.copy (view a))
let of_list l = seal (Array.of_list l)
let of_seq s = seal (Array.of_seq s)
let map f a = seal (Array.map f (view a))
let mapi f a = seal (Array.mapi f (view a))
let map_to_array f a = Array.map f (view a)
let map_from_array f a = seal (Array.map f a)
let fold_left f first a = Array.fold_left f first (view a)
let fold_right f a last = Array.fold_right f (view a) last
let mem x a = Array.exists (fun y -> compare x y = 0) (view a)
let mem_ieee x a = Array.exists (fun y -> x = y) (view a)
let to_list a = Array.to_list (view a)
let to_seq a = Array.to_seq (view a)
let to_seqi a = Array.to_seqi (view a)
let iter f a = Array.iter f (view a)
let iteri f a = Array.iteri f (view a)
let for_all f a = Array.for_all f (view a)
let exists f a = Array.exists f (view a)
let sort f a = Array.sort f (view a)
let stable_sort f a = Array.stable_sort f (view a)
let fast_sort f a = Array.fast_sort f (view a)

(* Since OCaml 4.14 *)

let init_matrix rows columns f =
  if columns < 0 then invalid_arg "Float.Array.init_matrix";
  Array.init rows (fun i -> init columns (f i))

let make_matrix rows columns x = if columns < 0 then invalid_arg "Float.Array.make_matrix" else Array.init rows (fun _ -> make columns x)
let map_inplace f a = Array.map_inplace f (view a)
let mapi_inplace f a = Array.mapi_inplace f (view a)
let find_opt p a = Array.find_opt p (view a)
let find_index p a = Array.find_index p (view a)
let find_map f a = Array.find_map f (view a)
let find_mapi f a = Array.find_mapi f (view a)
let shuffle ~rand a = Array.shuffle ~rand (view a)
