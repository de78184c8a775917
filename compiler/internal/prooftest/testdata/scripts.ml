(* Reaches the scripts of the runtime's less common primitives. *)

let line s = print_string s; print_char '\n'
let int n = line (string_of_int n)
let bool b = line (string_of_bool b)
let big z = line (Z.format "%x" z)

let () =
  let a = Z.(pow (of_int 3) 50) and b = Z.(neg (shift_left (of_int 77) 40)) in
  List.iter (fun f -> big (f a b); big (f b a)) Z.[ add; sub; mul; div; rem; logand; logor; logxor; gcd ];
  List.iter big Z.[ sqrt a; fst (div_rem a b); powm (of_int 5) (of_int 77) a; extract b 38 9; shift_right a 70; sub a a ];
  List.iter int [ Z.numbits a; Z.trailing_zeros b; Z.compare b a; Z.hash a; Z.hash b; Hashtbl.hash (b, 1) ];
  List.iter int [ compare b Z.one; compare Z.one b; compare a b ];
  big (Marshal.from_string (Marshal.to_string a []) 0)

let () =
  int (Hashtbl.hash_param 1 10 (succ, 5));
  int (Hashtbl.hash_param 2 10 (succ, 5, 6));
  bool (Obj.dup (Obj.repr 3) == Obj.repr 3)

let () =
  let cell = ref [ 1.5 ] in
  let first, second, rest = Marshal.from_string (Marshal.to_string (cell, cell, ("text", 7l, [| 2.5 |])) []) 0 in
  bool (first == second && first != cell && !first = [ 1.5 ] && rest = ("text", 7l, [| 2.5 |]))

let () =
  let table = Weak.create 2 and kept = ref 4 in
  Weak.set table 1 (Some kept);
  bool (Weak.check table 0);
  bool (Option.get (Weak.get table 1) == kept)

let[@inline never] watch () = Gc.finalise (fun r -> int !r) (ref (Sys.opaque_identity 11))
let () = watch (); Gc.major (); line "collected"
let () = Sys.set_signal Sys.sigusr1 (Sys.Signal_handle int)

let () =
  let buffer = Bytes.make 8 '.' in
  int (Unix.read Unix.stdin buffer 2 4);
  line (Bytes.to_string buffer)

let () =
  let print = int in
  let open Bigarray in
  let of_list kind l = Array1.of_array kind c_layout (Array.of_list l) in
  print (of_list int8_signed [ 1; -2 ]).{1};
  print (of_list int16_unsigned [ 1; -2 ]).{1};
  line (Int32.to_string (of_list int32 [ 1l; -70000l ]).{1});
  line (Int64.to_string (of_list int64 [ 1L; -5000000000L ]).{1});
  bool ((of_list float64 [ 1.; -0.1 ]).{1} = -0.1)
