(* Arrays of numbers outside the heap. All are views, whatever their kind, layout and number of dimensions. *)

type float32_elt = Float32_elt
type float64_elt = Float64_elt
type int8_signed_elt = Int8_signed_elt
type int8_unsigned_elt = Int8_unsigned_elt
type int16_signed_elt = Int16_signed_elt
type int16_unsigned_elt = Int16_unsigned_elt
type int32_elt = Int32_elt
type int64_elt = Int64_elt
type int_elt = Int_elt
type nativeint_elt = Nativeint_elt
type complex32_elt = Complex32_elt
type complex64_elt = Complex64_elt
type float16_elt = Float16_elt

type ('a, 'b) kind =
  | Float32 : (float, float32_elt) kind
  | Float64 : (float, float64_elt) kind
  | Int8_signed : (int, int8_signed_elt) kind
  | Int8_unsigned : (int, int8_unsigned_elt) kind
  | Int16_signed : (int, int16_signed_elt) kind
  | Int16_unsigned : (int, int16_unsigned_elt) kind
  | Int32 : (int32, int32_elt) kind
  | Int64 : (int64, int64_elt) kind
  | Int : (int, int_elt) kind
  | Nativeint : (nativeint, nativeint_elt) kind
  | Complex32 : (Complex.t, complex32_elt) kind
  | Complex64 : (Complex.t, complex64_elt) kind
  | Char : (char, int8_unsigned_elt) kind
  | Float16 : (float, float16_elt) kind

type c_layout = C_layout_typ
type fortran_layout = Fortran_layout_typ
type 'a layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout

let float32 = Float32
let float64 = Float64
let int8_signed = Int8_signed
let int8_unsigned = Int8_unsigned
let int16_signed = Int16_signed
let int16_unsigned = Int16_unsigned
let int32 = Int32
let int64 = Int64
let int = Int
let nativeint = Nativeint
let complex32 = Complex32
let complex64 = Complex64
let char = Char
let float16 = Float16
let c_layout = C_layout
let fortran_layout = Fortran_layout

external code : ('a, 'b) kind -> int = "%identity"
external base : 'a layout -> int = "%identity"

let kind_size_in_bytes kind = (View.kind (code kind)).size
let refuse why = invalid_arg ("Bigarray." ^ why)

let checked_dims who dims =
  if Array.length dims > View.most_dims then refuse (who ^ ": bad number of dimensions");
  if Array.exists (fun n -> n < 0) dims then refuse (who ^ ": negative dimension");
  Array.copy dims

let reversed dims = Array.init (Array.length dims) (fun i -> dims.(Array.length dims - 1 - i))
let rank (a : _ View.t) = Array.length a.dims

(* The dimension that is [i] from the outermost. Those that vary faster in memory lie further in. *)
let axis (a : _ View.t) count i = if a.base = 0 then i else count - 1 - i

(* The place of a slice among all of its shape, given the indices of the outer dimensions. *)
let place (a : _ View.t) indices =
  let count = Array.length indices and n = ref 0 in
  for i = 0 to count - 1 do
    let dim = a.dims.(axis a (rank a) i) in
    n := (!n * dim) + Elements.within dim (indices.(axis a count i) - a.base)
  done;
  !n

let slice (a : _ View.t) indices =
  let count = Array.length indices in
  if count > rank a then refuse "slice: too many indices";
  let dims = Array.sub a.dims (if a.base = 0 then count else 0) (rank a - count) in
  View.part a (place a indices * View.measure a.kind dims) a.base dims

let sub (a : _ View.t) start count =
  let outer = axis a (rank a) 0 and dims = Array.copy a.dims in
  if rank a = 0 || Base_prim.outside dims.(outer) (start - a.base) count then refuse "sub: bad sub-array";
  dims.(outer) <- count;
  View.part a (if a.bytes = 0 then 0 else (start - a.base) * (a.bytes / a.dims.(outer))) a.base dims

let create kind layout dims = Store.create (View.kind (code kind)) (base layout) (checked_dims "create" dims)

(* Calls [f] on the indices of each element, in the order of memory. It is always given the same array. *)
let init kind layout dims f =
  let a = create kind layout dims in
  let indices = Array.make (rank a) 0 and n = ref 0 in
  let rec along depth =
    if depth = rank a then begin
      Elements.set a !n (f indices);
      incr n
    end
    else
      let d = axis a (rank a) depth in
      for i = a.base to a.dims.(d) - 1 + a.base do
        indices.(d) <- i;
        along (depth + 1)
      done
  in
  along 0;
  a

let first_length rows = if Array.length rows = 0 then 0 else Array.length rows.(0)
let all_of_length n rows = Array.for_all (fun row -> Array.length row = n) rows

module Common = struct
  type ('a, 'b, 'c) t = ('a, 'b, 'c) View.t

  let kind (a : _ View.t) = Base_prim.magic a.kind.code
  let layout (a : _ View.t) = Base_prim.magic a.base
  let change_layout (a : _ View.t) layout = View.part a 0 (base layout) (if base layout = a.base then a.dims else reversed a.dims)
  let size_in_bytes (a : _ View.t) = a.bytes
  let sub_left = sub
  let sub_right = sub

  let blit (source : _ View.t) (target : _ View.t) =
    if rank source <> rank target || not (Array.for_all2 Int.equal source.dims target.dims) then refuse "blit: dimension mismatch";
    View.blit source 0 target 0 source.bytes

  (* What is filled is copied after itself, in pieces that stay in the cache. *)
  let fill (a : _ View.t) x =
    let rec spread filled =
      let count = Int.min (Int.min filled 8192) (a.bytes - filled) in
      View.blit a 0 a filled count;
      if count > 0 then spread (filled + count)
    in
    if a.bytes > 0 then begin
      Elements.set a 0 x;
      spread a.kind.size
    end
end

module Genarray = struct
  include Common

  let create = create
  let init = init
  let num_dims = rank
  let dims (a : _ View.t) = Array.copy a.dims
  let nth_dim (a : _ View.t) i = if i < 0 || i >= rank a then refuse "dim" else a.dims.(i)
  let element who a indices = if Array.length indices <> rank a then refuse (who ^ ": wrong number of indices") else place a indices
  let get a indices = Elements.get a (element "get" a indices)
  let set a indices x = Elements.set a (element "set" a indices) x
  let slice_left = slice
  let slice_right = slice
end

module Array0 = struct
  include Common

  let create kind layout = create kind layout [||]
  let init kind layout x = init kind layout [||] (fun _ -> x)
  let of_value = init
  let get a = Elements.get a 0
  let set a x = Elements.set a 0 x
end

module Array1 = struct
  include Common

  external dim : ('a, 'b, 'c) t -> int = "%caml_ba_dim_1"
  external get : ('a, 'b, 'c) t -> int -> 'a = "%caml_ba_ref_1"
  external set : ('a, 'b, 'c) t -> int -> 'a -> unit = "%caml_ba_set_1"
  external unsafe_get : ('a, 'b, 'c) t -> int -> 'a = "%caml_ba_unsafe_ref_1"
  external unsafe_set : ('a, 'b, 'c) t -> int -> 'a -> unit = "%caml_ba_unsafe_set_1"

  let create kind layout n = create kind layout [| n |]

  let init kind layout n f =
    let a = create kind layout n in
    for i = 0 to n - 1 do
      Elements.set a i (f (i + a.base))
    done;
    a

  let of_array kind layout items = init kind layout (Array.length items) (fun i -> items.(i - base layout))
  let sub = sub
  let slice a i = slice a [| i |]
end

module Array2 = struct
  include Common

  external dim1 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_1"
  external dim2 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_2"
  external get : ('a, 'b, 'c) t -> int -> int -> 'a = "%caml_ba_ref_2"
  external set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit = "%caml_ba_set_2"
  external unsafe_get : ('a, 'b, 'c) t -> int -> int -> 'a = "%caml_ba_unsafe_ref_2"
  external unsafe_set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit = "%caml_ba_unsafe_set_2"

  let create kind layout m n = create kind layout [| m; n |]
  let init kind layout m n f = init kind layout [| m; n |] (fun at -> f at.(0) at.(1))

  let of_array kind layout rows =
    let n = first_length rows and base = base layout in
    if not (all_of_length n rows) then refuse "Array2.of_array: non-rectangular data";
    init kind layout (Array.length rows) n (fun i j -> rows.(i - base).(j - base))

  let slice_left a i = slice a [| i |]
  let slice_right = slice_left
end

module Array3 = struct
  include Common

  external dim1 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_1"
  external dim2 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_2"
  external dim3 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_3"
  external get : ('a, 'b, 'c) t -> int -> int -> int -> 'a = "%caml_ba_ref_3"
  external set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit = "%caml_ba_set_3"
  external unsafe_get : ('a, 'b, 'c) t -> int -> int -> int -> 'a = "%caml_ba_unsafe_ref_3"
  external unsafe_set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit = "%caml_ba_unsafe_set_3"

  let create kind layout l m n = create kind layout [| l; m; n |]
  let init kind layout l m n f = init kind layout [| l; m; n |] (fun at -> f at.(0) at.(1) at.(2))

  let of_array kind layout planes =
    let m = first_length planes and base = base layout in
    let n = if m = 0 then 0 else first_length planes.(0) in
    if not (all_of_length m planes && Array.for_all (all_of_length n) planes) then refuse "Array3.of_array: non-cubic data";
    init kind layout (Array.length planes) m n (fun i j k -> planes.(i - base).(j - base).(k - base))

  let slice_left_1 a i j = slice a [| i; j |]
  let slice_right_1 = slice_left_1
  let slice_left_2 a i = slice a [| i |]
  let slice_right_2 = slice_left_2
end

let genarray_of_array0 (a : _ View.t) = a
let genarray_of_array1 (a : _ View.t) = a
let genarray_of_array2 (a : _ View.t) = a
let genarray_of_array3 (a : _ View.t) = a
let of_rank n a = if rank a = n then a else refuse ("array" ^ string_of_int n ^ "_of_genarray")
let array0_of_genarray a = of_rank 0 a
let array1_of_genarray a = of_rank 1 a
let array2_of_genarray a = of_rank 2 a
let array3_of_genarray a = of_rank 3 a

let reshape (a : _ View.t) dims =
  let dims = checked_dims "reshape" dims in
  if View.measure a.kind dims <> a.bytes then refuse "reshape: size mismatch";
  View.part a 0 a.base dims

let reshape_0 a = reshape a [||]
let reshape_1 a n = reshape a [| n |]
let reshape_2 a m n = reshape a [| m; n |]
let reshape_3 a l m n = reshape a [| l; m; n |]
