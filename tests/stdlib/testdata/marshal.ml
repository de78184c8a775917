(* The bytes that Marshal writes, and what it reads back. Floats are written in the machine's order, so they are only read here. *)

let hex s = String.concat "" (List.map (fun c -> Printf.sprintf "%02x" (Char.code c)) (List.of_seq (String.to_seq s)))
let of_hex s = String.init (String.length s / 2) (fun i -> Char.chr (int_of_string ("0x" ^ String.sub s (2 * i) 2)))
let attempt name f = print_endline (name ^ ": " ^ try f () with e -> Printexc.to_string e)

let written ?(flags = []) name v =
  attempt name (fun () ->
      let s = Marshal.to_string v flags in
      let text = if String.length s > 60 then Digest.to_hex (Digest.string s) else hex s in
      if Marshal.from_string s 0 = v && Marshal.total_size (Bytes.of_string s) 0 = String.length s then text else "not read back")

type tree = Leaf | Node of tree * int * tree
type floats = { x : float; y : float }

exception Mine of int

module Ints = Map.Make (Int)

let () =
  List.iter (fun n -> written (string_of_int n) n) [ 0; 63; 64; -1; 127; 128; -128; -129; 32767; 32768; -32769; 0x3FFFFFFF; -0x40000000 ];
  List.iter (fun n -> written (Printf.sprintf "string %d" n) (String.make n 'a')) [ 0; 3; 4; 31; 32; 255; 256; 3000 ];
  List.iter (fun n -> written (Printf.sprintf "array %d" n) (Array.init n Fun.id)) [ 0; 1; 7; 8; 300 ];
  List.iter (fun tag -> written (Printf.sprintf "tag %d" tag) (Obj.new_block tag 1)) [ 15; 16; 244 ];
  written "boxed" (List.map Int32.of_int [ 5; -5 ], [ Int64.of_int (-5); Int64.min_int ]);
  let s = String.make 2 's' in
  written "shared" (s, [ s; s ]);
  written ~flags:[ No_sharing ] "unshared" (s, [ s; s ]);
  let far n = Array.init n ref in
  List.iter (fun n -> let a = far n in written (Printf.sprintf "back %d" n) (a, a)) [ 254; 255; 1000 ];
  let table = Hashtbl.create 3 and queue = Queue.create () and stack = Stack.create () in
  List.iter (fun n -> Hashtbl.add table n (string_of_int n); Queue.add n queue; Stack.push n stack) [ 1; 2; 30; 1 ];
  written "table" table;
  written "queue" queue;
  written "stack" stack;
  written "map" (List.fold_left (fun m n -> Ints.add n n m) Ints.empty [ 1; 2; 3; 4; 5 ]);
  written "function" (Some (fun () -> s));
  written "weak" (let w = Weak.create 1 in Weak.set w 0 (Some s); w)

let again v = Marshal.from_string (Marshal.to_string v []) 0

let () =
  let rec ring = 1 :: 2 :: ring in
  let copy : int list = again ring in
  Printf.printf "ring %s %b\n" (hex (Marshal.to_string ring [])) (List.tl (List.tl copy) == copy);
  let a, b = (let r = ref 0 in (again (r, r) : int ref * int ref)) in
  Printf.printf "identity %b\n" (a == b);
  let x, record, array, n = (again (1.5, { x = -0.; y = nan }, Array.init 300 float, -7n) : float * floats * float array * nativeint) in
  Printf.printf "%h %h %b %h %nd\n" x record.x (record.y <> record.y) array.(299) n;
  let forced = lazy (print_string ""; [ 4 ]) in
  ignore (Lazy.force forced);
  Printf.printf "lazy %d\n" (List.hd (Lazy.force (again forced)));
  attempt "exception" (fun () -> match again (Mine 3) with Mine _ -> "the same" | e -> Printexc.to_string e);
  let rec left n t = if n = 0 then t else left (n - 1) (Node (t, n, Leaf)) in
  written "deep" (left 2000 Leaf, List.init 2000 Fun.id);
  Printf.printf "words %d\n" (let r = ref (Sys.opaque_identity 1) in Obj.reachable_words (Obj.repr (r, r, [ r ])))

(* What OCaml wrote on a machine of each order. *)
let () =
  let show (x, a, n, m) = Printf.sprintf "%g %g %nd %Ld" x a.(0) n m in
  List.iter (fun data -> attempt "floats" (fun () -> show (Marshal.from_string (of_hex ("8495a6be0000002900000005000000120000000fc0" ^ data ^ "195f6e000100000005195f6a000000000000000005")) 0)))
    [ "0b3ff80000000000000d013ff8000000000000"; "0c000000000000f83f0e01000000000000f83f" ]

let () =
  let good = Marshal.to_string [ 1; 2 ] [] and junk = String.make 30 'a' in
  let read name s = attempt name (fun () -> ignore (Marshal.from_string s 0); "read") in
  read "cut" (String.sub good 0 22);
  read "cut header" (String.sub good 0 10);
  read "junk" junk;
  read "custom" (String.map (function 'j' -> 'q' | c -> c) (Marshal.to_string 1L []));
  attempt "size" (fun () -> string_of_int (Marshal.data_size (Bytes.of_string good) 10));
  List.iter (fun (size, room) -> attempt "buffer" (fun () -> string_of_int (Marshal.to_buffer (Bytes.create size) 1 room [ 1; 2 ] []))) [ (26, 25); (26, 24); (26, 26) ];
  let through text =
    let o = open_out_bin "values" in
    output_value o [ 5 ];
    Marshal.to_channel o [ 6 ] [];
    output_string o text;
    close_out o;
    let i = open_in_bin "values" in
    List.iter (fun () -> attempt "channel" (fun () -> string_of_int (List.hd (input_value i)))) [ (); (); () ];
    close_in i
  in
  List.iter through [ ""; String.sub good 0 10; String.sub good 0 22; junk ]
