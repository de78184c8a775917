(* A nativeint is marshalled as one, however it was made, and an int32 or an int64 that was made from one is not. *)

let show v = print_endline (String.escaped (Marshal.to_string v [ No_sharing ]))

type constant = Small of int32 | Native of nativeint

let[@inline never] wrap n = Native n

let rec sum n total = if n = 0 then total else sum (n - 1) (Nativeint.add total 3n)

let () =
  show [ 0n; -1n; Nativeint.of_string "0x7fffffff"; Nativeint.neg 5n; Nativeint.of_int32 7l; Int64.to_nativeint 8L ];
  show (wrap (sum (Sys.opaque_identity 4) 0n), Small 1l, List.map Nativeint.of_int [ 1; 2 ]);
  let n = Sys.opaque_identity 9n in
  show (Nativeint.to_int32 n, Int64.of_nativeint n, n);
  let back : nativeint list = Marshal.(from_string (to_string [ n ] []) 0) in
  show back;
  Printf.printf "%b %b\n" (back = [ 9n ]) (Hashtbl.hash back = Hashtbl.hash [ 9n ])
