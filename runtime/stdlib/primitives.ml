(* The primitives that a program may declare and the IRs lack, each under its
   name without the percent sign. The compiler has the same list. *)

let caml_string_get16 = Bytes.get_uint16_ne
let caml_string_get32 = Bytes.get_int32_ne
let caml_string_get64 = Bytes.get_int64_ne
let caml_bytes_set16 = Bytes.set_int16_ne
let caml_bytes_set32 = Bytes.set_int32_ne
let caml_bytes_set64 = Bytes.set_int64_ne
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

let word_size () = Sys.word_size
let int_size () = Sys.int_size
let max_wosize () = Sys.max_array_length
let big_endian () = Sys.big_endian
let ostype_unix () = Sys.unix
let ostype_win32 () = Sys.win32
let ostype_cygwin () = Sys.cygwin
let backend_type () = Sys.backend_type
let sys_argv = Sys.argv
