(* Functions of OCaml's runtime, declared as libraries declare them. *)

external create : int -> bytes = "caml_create_bytes"
external blit : src:string -> int -> dst:bytes -> int -> len:int -> unit = "caml_blit_string" [@@noalloc]
external fill : bytes -> int -> int -> char -> unit = "caml_fill_bytes" [@@noalloc]
external string_compare : string -> string -> int = "caml_string_compare"
external string_less : string -> string -> bool = "caml_string_lessthan"
external get16 : string -> int -> int = "caml_string_get16"
external make : int -> 'a -> 'a array = "caml_make_vect"
external sub : 'a array -> int -> int -> 'a array = "caml_array_sub"
external hash : int -> int -> int -> 'a -> int = "caml_hash" [@@noalloc]
external compare_any : 'a -> 'a -> int = "caml_compare"
external format_float : string -> float -> string = "caml_format_float"
external format_int : string -> int -> string = "caml_format_int"
external format_int64 : string -> int64 -> string = "caml_int64_format"
external hexadecimal : float -> int -> char -> string = "caml_hexstring_of_float"
external power : float -> float -> float = "caml_power_float" "pow" [@@unboxed] [@@noalloc]
external ldexp : (float[@unboxed]) -> (int[@untagged]) -> (float[@unboxed]) = "caml_ldexp_float" "caml_ldexp_float_unboxed" [@@noalloc]
external bits : float -> int64 = "caml_int64_bits_of_float"
external less : float -> float -> bool = "%ltfloat"
external duplicate : 'a -> 'a = "caml_obj_dup"
external md5 : string -> int -> int -> string = "caml_md5_string"
external marshal : 'a -> Marshal.extern_flags list -> bytes = "caml_output_value_to_bytes"
external unmarshal : bytes -> int -> 'a = "caml_input_value_from_bytes"
external descriptor : out_channel -> int = "caml_channel_descriptor"
external in_descriptor : in_channel -> int = "caml_channel_descriptor"
external open_descriptor : int -> out_channel = "caml_ml_open_descriptor_out"
external flush : out_channel -> unit = "caml_ml_flush"
external isatty : out_channel -> bool = "caml_sys_isatty"
external rows : out_channel -> int = "caml_terminfo_rows"
external time : bool -> float = "caml_sys_time_include_children"
external seed : unit -> int array = "caml_sys_random_seed"
external weak_create : int -> 'a Weak.t = "caml_weak_create"
external raise_with : exn -> Printexc.raw_backtrace -> 'a = "%raise_with_backtrace"
external send : < m : int > -> CamlinternalOO.tag -> int = "%send"
external global_data : unit -> Obj.t array = "caml_get_global_data"

let () =
  let b = create 5 in
  fill b 0 5 '.';
  blit ~src:"abc" 1 ~dst:b 2 ~len:2;
  Printf.printf "%s %d %b %d\n" (Bytes.to_string b) (string_compare "b" "a") (string_less "b" "a") (get16 "aaa" 1);
  Printf.printf "%g %d %d\n" (sub (make 3 1.5) 1 2).(1) (hash 10 100 7 ("a", 1)) (compare_any [ 1 ] [ 2 ]);
  print_endline (String.concat " " [ format_float "%.12g" 0.1; format_float "<%8.2f>" 2.5; format_int "%04x" 255; format_int64 "%+d" 3L ]);
  print_endline (hexadecimal 1.5 (-1) '+' ^ " " ^ hexadecimal 1.5 3 '-');
  Printf.printf "%g %g %Lx %b\n" (power 2. 10.) (ldexp 1.5 2) (bits 1.) (less 1. nan);
  let r = ref 1 in
  incr (duplicate r);
  Printf.printf "%d %s %g\n" !r (Digest.to_hex (md5 "xabc" 1 3)) (unmarshal (marshal 2.5 []) 0 +. 1.);
  Printf.printf "%d %d %b %d\n%!" (descriptor stderr) (in_descriptor stdin) (isatty stdout) (rows stdout);
  let second = open_descriptor 1 in
  output_string second "through another channel\n";
  flush second;
  Printf.printf "%b %b %d\n" (time true >= 0.) (seed () <> [||]) (Weak.length (weak_create 3));
  Printf.printf "%d\n" (send (object method m = 42 end) (Oo.public_method_label "m"));
  Printf.printf "%b\n" (Obj.magic (Oo.public_method_label "a_long_name_of_a_method") = `a_long_name_of_a_method);
  (try raise_with Exit (Printexc.get_raw_backtrace ()) with Exit -> print_endline "raised");
  (try ignore (global_data ()) with Invalid_argument why -> print_endline why);
  let rec itself = lazy (CamlinternalLazy.force itself + 1) in
  try ignore (Lazy.force itself) with CamlinternalLazy.Undefined -> print_endline "undefined"

external engine : Lexing.lex_tables -> int -> Lexing.lexbuf -> int = "caml_lex_engine"

(* A table of one state, which accepts at once with the action 2. *)
let () =
  let b = Lexing.from_string "" in
  let before = b.lex_curr_p in
  let tables =
    { Lexing.lex_base = "\253\255"; lex_backtrk = ""; lex_default = ""; lex_trans = ""; lex_check = ""; lex_base_code = "";
      lex_backtrk_code = ""; lex_default_code = ""; lex_trans_code = ""; lex_check_code = ""; lex_code = "" }
  in
  let action = engine tables 0 b in
  Printf.printf "%d %b\n" action (b.lex_curr_p == before)

(* A signature may repeat how OCaml's library declares what a module includes. *)
module Extended : sig
  external argv : string array = "%sys_argv"
  external file_exists : string -> bool = "caml_sys_file_exists"
  external sqrt : float -> float = "caml_sqrt_float" "sqrt" [@@unboxed] [@@noalloc]
  external make : int -> 'a -> 'a array = "caml_make_vect"
  val last : string
end = struct
  include Sys
  include Stdlib
  include Array
  let last = "last"
end

let () = Extended.(Printf.printf "%d %b %g %d %s\n" (Array.length argv) (file_exists "/") (sqrt 4.) (make 1 5).(0) last)
