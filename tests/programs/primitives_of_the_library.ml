external get16 : string -> int -> int = "%caml_string_get16"
external get32 : bytes -> int -> int32 = "%caml_bytes_get32u"
external get64 : bytes -> int -> int64 = "%caml_bytes_get64"
external set16 : bytes -> int -> int -> unit = "%caml_bytes_set16u"
external set32 : bytes -> int -> int32 -> unit = "%caml_string_set32"
external set64 : bytes -> int -> int64 -> unit = "%caml_bytes_set64"
external swap16 : int -> int = "%bswap16"
external swap32 : int32 -> int32 = "%bswap_int32"
external swap64 : int64 -> int64 = "%bswap_int64"
external swap_native : nativeint -> nativeint = "%bswap_native"
external word_size : unit -> int = "%word_size"
external int_size : unit -> int = "%int_size"
external max_wosize : unit -> int = "%max_wosize"
external big_endian : unit -> bool = "%big_endian"
external unix : unit -> bool = "%ostype_unix"
external win32 : unit -> bool = "%ostype_win32"
external cygwin : unit -> bool = "%ostype_cygwin"
external backend : unit -> Sys.backend_type = "%backend_type"
external argv : string array = "%sys_argv"

let () =
  let b = Bytes.make 14 '\000' in
  set16 b 0 0xfe01;
  set32 b 2 0x8102_0304l;
  set64 b 6 0x8102_0304_0506_07f8L;
  Printf.printf "%x %lx %Lx\n" (swap16 (get16 (Bytes.to_string b) 0)) (swap32 (get32 b 2)) (swap64 (get64 b 6));
  Printf.printf "%b %b\n" (big_endian () = (Bytes.get b 0 = '\xfe')) (swap_native 1n = Nativeint.shift_left 1n (word_size () - 8));
  Printf.printf "%d %b %d\n" (word_size () - int_size ()) (max_wosize () = Sys.max_array_length) (Array.length argv);
  Printf.printf "%b %b %b %b\n" (unix ()) (win32 ()) (cygwin ()) (backend () = Sys.Native);
  try ignore (get16 "a" 0) with Invalid_argument message -> print_endline message
