(* The primitives that a program may declare and the IRs lack: OCaml's own, each under its name without the percent
   sign, and the functions of its runtime. The compiler finds them by name, and takes their types for the true ones.
   So a result of any type is an Obj.t here, and no other value is defined. *)

(* Numbers in strings *)

let caml_string_get16 = String.get_uint16_ne
let caml_string_get32 = String.get_int32_ne
let caml_string_get64 = String.get_int64_ne
let caml_bytes_get16 = Bytes.get_uint16_ne
let caml_bytes_get32 = Bytes.get_int32_ne
let caml_bytes_get64 = Bytes.get_int64_ne
let caml_bytes_set16 = Bytes.set_int16_ne
let caml_bytes_set32 = Bytes.set_int32_ne
let caml_bytes_set64 = Bytes.set_int64_ne
let caml_string_set16 = caml_bytes_set16
let caml_string_set32 = caml_bytes_set32
let caml_string_set64 = caml_bytes_set64
let bswap16 n = ((n land 0xff) lsl 8) lor ((n lsr 8) land 0xff)

let bswap_int32 n =
  let half n = Int32.of_int (bswap16 (Int32.to_int (Int32.logand n 0xffffl))) in
  Int32.logor (Int32.shift_left (half n) 16) (half (Int32.shift_right_logical n 16))

let bswap_int64 n =
  let half n = Int64.logand (Int64.of_int32 (bswap_int32 (Int64.to_int32 n))) 0xffff_ffffL in
  Int64.logor (Int64.shift_left (half n) 32) (half (Int64.shift_right_logical n 32))

let bswap_native n =
  if Sys.word_size = 32 then Nativeint.of_int32 (bswap_int32 (Nativeint.to_int32 n))
  else Int64.to_nativeint (bswap_int64 (Int64.of_nativeint n))

let caml_bswap16 = bswap16
let caml_int32_bswap = bswap_int32
let caml_int64_bswap = bswap_int64
let caml_nativeint_bswap = bswap_native

(* The machine *)

let word_size () = Sys.word_size
let int_size () = Sys.int_size
let max_wosize () = Sys.max_array_length
let big_endian () = Sys.big_endian
let ostype_unix () = Sys.unix
let ostype_win32 () = Sys.win32
let ostype_cygwin () = Sys.cygwin
let backend_type () = Sys.backend_type
let sys_argv = Sys.argv
let frame_pointers () = false
let caml_sys_const_word_size = word_size
let caml_sys_const_int_size = int_size
let caml_sys_const_max_wosize = max_wosize
let caml_sys_const_big_endian = big_endian
let caml_sys_const_ostype_unix = ostype_unix
let caml_sys_const_ostype_win32 = ostype_win32
let caml_sys_const_ostype_cygwin = ostype_cygwin
let caml_sys_const_backend_type = backend_type
let caml_sys_const_naked_pointers_checked () = false

(* Comparison and hashing *)

let caml_compare a b = compare a b
let caml_equal a b = a = b
let caml_notequal a b = a <> b
let caml_lessthan a b = a < b
let caml_lessequal a b = a <= b
let caml_greaterthan a b = a > b
let caml_greaterequal a b = a >= b
let caml_string_equal (a : string) b = a = b
let caml_string_notequal (a : string) b = a <> b
let caml_string_lessthan (a : string) b = a < b
let caml_string_lessequal (a : string) b = a <= b
let caml_string_greaterthan (a : string) b = a > b
let caml_string_greaterequal (a : string) b = a >= b
let caml_bytes_equal (a : bytes) b = a = b
let caml_bytes_notequal (a : bytes) b = a <> b
let caml_bytes_lessthan (a : bytes) b = a < b
let caml_bytes_lessequal (a : bytes) b = a <= b
let caml_bytes_greaterthan (a : bytes) b = a > b
let caml_bytes_greaterequal (a : bytes) b = a >= b
let caml_string_compare (a : string) b = compare a b
let caml_bytes_compare (a : bytes) b = compare a b
let caml_int_compare (a : int) b = compare a b
let caml_float_compare (a : float) b = compare a b
let caml_int32_compare (a : int32) b = compare a b
let caml_int64_compare (a : int64) b = compare a b
let caml_nativeint_compare (a : nativeint) b = compare a b
let caml_hash meaningful total seed v = Base_prim.hash_with meaningful total seed v

(* Strings *)

let caml_create_bytes n = Bytes.create n
let caml_create_string n = if n < 0 || n > Sys.max_string_length then invalid_arg "String.create" else Bytes.create n
let caml_blit_bytes a i b j n = Bytes.unsafe_blit a i b j n
let caml_blit_string a i b j n = Base_prim.move a i b j n
let caml_fill_bytes b i n c = Base_prim.smear b i n c
let caml_fill_string = caml_fill_bytes
let caml_ml_string_length s = String.length s
let caml_ml_bytes_length b = Bytes.length b
let caml_string_get s i = String.get s i
let caml_bytes_get b i = Bytes.get b i
let caml_bytes_set b i c = Bytes.set b i c
let caml_string_set = caml_bytes_set
let caml_string_of_bytes b = Bytes.unsafe_to_string b
let caml_bytes_of_string s = Bytes.unsafe_of_string s

(* Arrays *)

let caml_make_vect n v = Array.make n v
let caml_make_float_vect n = Array.create_float n
let caml_array_append = Array.append
let caml_array_concat = Array.concat
let caml_array_sub = Array.sub
let caml_array_blit = Array.blit
let caml_array_fill = Array.fill
let caml_array_get a i = Array.get a i
let caml_array_set a i v = Array.set a i v
let caml_array_get_addr = caml_array_get
let caml_array_set_addr = caml_array_set
let caml_array_unsafe_get a i = Array.unsafe_get a i
let caml_array_unsafe_set a i v = Array.unsafe_set a i v
let caml_floatarray_create n = Float.Array.create n
let caml_floatarray_blit = Float.Array.blit
let caml_floatarray_get a i = Float.Array.get a i
let caml_floatarray_set a i x = Float.Array.set a i x
let caml_floatarray_unsafe_get = caml_floatarray_get
let caml_floatarray_unsafe_set = caml_floatarray_set

(* Blocks, objects and atomic cells *)

let caml_obj_block tag size = Obj.new_block tag size
let caml_obj_raw_field = Obj.raw_field
let caml_obj_set_raw_field = Obj.set_raw_field
let caml_obj_add_offset = Obj.add_offset
let caml_obj_dup = Obj.dup
let caml_obj_tag = Obj.tag
let caml_obj_set_tag v tag = Obj.set_tag v tag
let caml_obj_with_tag = Obj.with_tag
let caml_obj_reachable_words = Obj.reachable_words
let caml_lazy_make_forward v = Lazy.from_val v
let send (o : Obj.t) (label : int) : Obj.t = Objects.send (Obj.obj o) label
let atomic_load = Atomic.get
let atomic_exchange = Atomic.exchange
let atomic_cas = Atomic.compare_and_set
let atomic_fetch_add = Atomic.fetch_and_add

(* Integers *)

let caml_int_of_string = int_of_string
let caml_format_int format n = Conversion.c_integer format Sys.int_size (Int64.of_int n)
let caml_int32_format = Int32.format
let caml_int32_of_string = Int32.of_string
let caml_int32_of_float = Int32.of_float
let caml_int32_to_float = Int32.to_float
let caml_int32_bits_of_float = Int32.bits_of_float
let caml_int32_float_of_bits = Int32.float_of_bits
let caml_int64_format = Int64.format
let caml_int64_of_string = Int64.of_string
let caml_int64_of_float = Int64.of_float
let caml_int64_to_float = Int64.to_float
let caml_int64_bits_of_float = Int64.bits_of_float
let caml_int64_float_of_bits = Int64.float_of_bits
let caml_nativeint_format = Nativeint.format
let caml_nativeint_of_string = Nativeint.of_string
let caml_nativeint_of_float = Nativeint.of_float
let caml_nativeint_to_float = Nativeint.to_float

(* Floats *)

let caml_float_of_string = float_of_string
let caml_classify_float = classify_float
let caml_float_of_int = float_of_int
let caml_int_of_float = int_of_float
let caml_acos_float = Float.acos
let caml_acosh_float = Float.acosh
let caml_asin_float = Float.asin
let caml_asinh_float = Float.asinh
let caml_atan_float = Float.atan
let caml_atan2_float = Float.atan2
let caml_atanh_float = Float.atanh
let caml_cbrt_float = Float.cbrt
let caml_ceil_float = Float.ceil
let caml_cos_float = Float.cos
let caml_cosh_float = Float.cosh
let caml_erf_float = Float.erf
let caml_erfc_float = Float.erfc
let caml_exp_float = Float.exp
let caml_exp2_float = Float.exp2
let caml_expm1_float = Float.expm1
let caml_floor_float = Float.floor
let caml_fma_float = Float.fma
let caml_frexp_float = Float.frexp
let caml_hypot_float = Float.hypot
let caml_ldexp_float = Float.ldexp
let caml_log_float = Float.log
let caml_log10_float = Float.log10
let caml_log1p_float = Float.log1p
let caml_log2_float = Float.log2
let caml_modf_float = Float.modf
let caml_round_float = Float.round
let caml_sin_float = Float.sin
let caml_sinh_float = Float.sinh
let caml_sqrt_float = Float.sqrt
let caml_tan_float = Float.tan
let caml_tanh_float = Float.tanh
let caml_trunc_float = Float.trunc
let caml_abs_float = Float.abs
let caml_neg_float = Float.neg
let caml_add_float = Float.add
let caml_sub_float = Float.sub
let caml_mul_float = Float.mul
let caml_div_float = Float.div
let caml_copysign_float = Float.copy_sign
let caml_fmod_float = Float.rem
let caml_nextafter_float = Float.next_after
let caml_power_float = Float.pow
let caml_signbit_float = Float.sign_bit
let caml_signbit = Float.sign_bit
let caml_eq_float (x : float) y = x = y
let caml_neq_float (x : float) y = x <> y
let caml_lt_float (x : float) y = x < y
let caml_le_float (x : float) y = x <= y
let caml_gt_float (x : float) y = x > y
let caml_ge_float (x : float) y = x >= y
let caml_format_float format x = Conversion.embedded format (fun c -> Conversion.float c x)

(* The style is the sign of a positive number: a plus, a space, or anything else for none. *)
let caml_hexstring_of_float x precision style =
  let c = Conversion.parse (match style with '+' -> "+h" | ' ' -> " h" | _ -> "h") 0 in
  Conversion.float { c with precision = max precision Conversion.absent } x
