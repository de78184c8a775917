(* What the compiler calls for the primitives on bigarrays. An access finds its element's place, which counts elements
   from the first, and then reads or writes there. Each step has a function for what the array's type may show. *)

open View

let () = View_wire.enlist ()
let dim1 a = a.dim1
let dim2 a = a.dim2
let dim3 a = a.dim3

(* Places *)

let[@inline] within dim i = if i < 0 || i >= dim then raise (Invalid_argument "index out of bounds") else i
let[@inline] place1_c_layout a i = within a.dim1 i
let[@inline] place2_c_layout a i j = (within a.dim1 i * a.dim2) + within a.dim2 j
let[@inline] place3_c_layout a i j k = (place2_c_layout a i j * a.dim3) + within a.dim3 k
let[@inline] place1_fortran_layout a i = within a.dim1 (i - 1)
let[@inline] place2_fortran_layout a i j = within a.dim1 (i - 1) + (a.dim1 * within a.dim2 (j - 1))
let[@inline] place3_fortran_layout a i j k = within a.dim1 (i - 1) + (a.dim1 * (within a.dim2 (j - 1) + (a.dim2 * within a.dim3 (k - 1))))
let[@inline] place1 a i = within a.dim1 (i - a.base)
let place2 a i j = if a.base = 0 then place2_c_layout a i j else place2_fortran_layout a i j
let place3 a i j k = if a.base = 0 then place3_c_layout a i j k else place3_fortran_layout a i j k
let[@inline] unsafe_place1_c_layout (_ : _ t) (i : int) = i
let[@inline] unsafe_place2_c_layout a i j = (i * a.dim2) + j
let[@inline] unsafe_place3_c_layout a i j k = (((i * a.dim2) + j) * a.dim3) + k
let[@inline] unsafe_place1_fortran_layout (_ : _ t) i = i - 1
let[@inline] unsafe_place2_fortran_layout a i j = i - 1 + (a.dim1 * (j - 1))
let[@inline] unsafe_place3_fortran_layout a i j k = i - 1 + (a.dim1 * (j - 1 + (a.dim2 * (k - 1))))
let[@inline] unsafe_place1 a i = i - a.base
let unsafe_place2 a i j = if a.base = 0 then unsafe_place2_c_layout a i j else unsafe_place2_fortran_layout a i j
let unsafe_place3 a i j k = if a.base = 0 then unsafe_place3_c_layout a i j k else unsafe_place3_fortran_layout a i j k

(* Half precision: a sign, an exponent of 5 bits and a fraction of 10. As in OCaml, a float is first rounded to single. *)

let of_half bits =
  let size = bits land 0x7FFF in
  let moved = Int32.of_int (size lsl 13) in
  let x = if size < 0x7C00 then Int32.float_of_bits moved *. 0x1p112 else Int32.float_of_bits (Int32.logor moved 0x7F80_0000l) in
  if bits > size then -.x else x

let to_half x =
  let single = Int32.bits_of_float x in
  let bits = Int32.logand single Int32.max_int in
  let size =
    if bits < 0x3880_0000l then Int64.to_int (Int64.bits_of_float (Int32.float_of_bits bits +. 0x1p28)) land 0xFFFF
    else if bits < 0x4780_0000l then
      let n = Int32.to_int (Int32.sub bits 0x3800_0000l) in
      (n + 0xFFF + ((n lsr 13) land 1)) lsr 13
    else if x = x then 0x7C00
    else 0x7E00
  in
  if single < 0l then size + 0x8000 else size

(* Elements of each kind *)

let[@inline] get_int8_unsigned a n = get8 a (a.origin + n)
let[@inline] get_int8_signed a n = (get_int8_unsigned a n lxor 0x80) - 0x80
let[@inline] get_int16_unsigned a n = get16 a (a.origin + (2 * n))
let[@inline] get_int16_signed a n = (get_int16_unsigned a n lxor 0x8000) - 0x8000
let[@inline] get_int32 a n = get32 a (a.origin + (4 * n))
let[@inline] get_int64 a n = get64 a (a.origin + (8 * n))
let[@inline] get_nativeint a n = if Base_prim.word_bits () = 32 then Nativeint.of_int32 (get_int32 a n) else Int64.to_nativeint (get_int64 a n)
let[@inline] get_int a n = if Base_prim.word_bits () = 32 then Int32.to_int (get_int32 a n) else Int64.to_int (get_int64 a n)
let[@inline] get_float16 a n = of_half (get_int16_unsigned a n)
let[@inline] get_float32 a n = Int32.float_of_bits (get_int32 a n)
let[@inline] get_float64 a n = get_float a (a.origin + (8 * n))
let[@inline] get_complex32 a n : Complex.t = { re = get_float32 a (2 * n); im = get_float32 a ((2 * n) + 1) }
let[@inline] get_complex64 a n : Complex.t = { re = get_float64 a (2 * n); im = get_float64 a ((2 * n) + 1) }
let[@inline] set_int8_unsigned a n x = set8 a (a.origin + n) x
let[@inline] set_int8_signed a n x = set_int8_unsigned a n x
let[@inline] set_int16_unsigned a n x = set16 a (a.origin + (2 * n)) x
let[@inline] set_int16_signed a n x = set_int16_unsigned a n x
let[@inline] set_int32 a n x = set32 a (a.origin + (4 * n)) x
let[@inline] set_int64 a n x = set64 a (a.origin + (8 * n)) x
let[@inline] set_nativeint a n x = if Base_prim.word_bits () = 32 then set_int32 a n (Nativeint.to_int32 x) else set_int64 a n (Int64.of_nativeint x)
let[@inline] set_int a n x = if Base_prim.word_bits () = 32 then set_int32 a n (Int32.of_int x) else set_int64 a n (Int64.of_int x)
let[@inline] set_float16 a n x = set_int16_unsigned a n (to_half x)
let[@inline] set_float32 a n x = set_int32 a n (Int32.bits_of_float x)
let[@inline] set_float64 a n x = set_float a (a.origin + (8 * n)) x

let[@inline] set_complex32 a n (z : Complex.t) =
  set_float32 a (2 * n) z.re;
  set_float32 a ((2 * n) + 1) z.im

let[@inline] set_complex64 a n (z : Complex.t) =
  set_float64 a (2 * n) z.re;
  set_float64 a ((2 * n) + 1) z.im

(* Elements of any kind. No pass may see that a value has one type in each arm. *)

external any : 'a -> 'b = "%opaque"

let get a n =
  match a.kind.code with
  | 0 -> any (get_float32 a n)
  | 1 -> any (get_float64 a n)
  | 2 -> any (get_int8_signed a n)
  | 3 | 12 -> any (get_int8_unsigned a n)
  | 4 -> any (get_int16_signed a n)
  | 5 -> any (get_int16_unsigned a n)
  | 6 -> any (get_int32 a n)
  | 7 -> any (get_int64 a n)
  | 8 -> any (get_int a n)
  | 9 -> any (get_nativeint a n)
  | 10 -> any (get_complex32 a n)
  | 11 -> any (get_complex64 a n)
  | _ -> any (get_float16 a n)

let set a n x =
  match a.kind.code with
  | 0 -> set_float32 a n (any x)
  | 1 -> set_float64 a n (any x)
  | 2 -> set_int8_signed a n (any x)
  | 3 | 12 -> set_int8_unsigned a n (any x)
  | 4 -> set_int16_signed a n (any x)
  | 5 -> set_int16_unsigned a n (any x)
  | 6 -> set_int32 a n (any x)
  | 7 -> set_int64 a n (any x)
  | 8 -> set_int a n (any x)
  | 9 -> set_nativeint a n (any x)
  | 10 -> set_complex32 a n (any x)
  | 11 -> set_complex64 a n (any x)
  | _ -> set_float16 a n (any x)

(* Numbers at any index of an array of chars. A final u means unchecked. *)

let[@inline] span a width i = within (a.dim1 - width + 1) i
let[@inline] get16u a i = get16 a (a.origin + i)
let[@inline] set16u a i x = set16 a (a.origin + i) x
let[@inline] get32u a i = get32 a (a.origin + i)
let[@inline] set32u a i x = set32 a (a.origin + i) x
let[@inline] get64u a i = get64 a (a.origin + i)
let[@inline] set64u a i x = set64 a (a.origin + i) x
let[@inline] get16 a i = get16u a (span a 2 i)
let[@inline] set16 a i x = set16u a (span a 2 i) x
let[@inline] get32 a i = get32u a (span a 4 i)
let[@inline] set32 a i x = set32u a (span a 4 i) x
let[@inline] get64 a i = get64u a (span a 8 i)
let[@inline] set64 a i x = set64u a (span a 8 i) x
