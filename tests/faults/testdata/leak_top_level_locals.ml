(* Hazard: the locals of a top-level value outlive it, through several users, a local function or a mutable field. *)
let big c = Sys.opaque_identity (Bytes.make 6_000_000 c)

let make c =
  let b = big c in
  let at i = Char.code (Bytes.get (Sys.opaque_identity b) i) in
  let rec sum i = if i = 0 then 0 else at i + other (i - 1) and other i = 1 + sum i in
  let x = Sys.opaque_identity at 1 in
  let y = Sys.opaque_identity sum 3 in
  ((fun k -> x + k), (fun k -> y + k), Bytes.length b)

let a = make 'a'
let b = make 'b'
let c = make 'c'
let d = make 'd'

let hook c =
  let b = big c in
  ref (fun () -> Bytes.length b)

let use hook = Printf.printf "%d\n" (!hook ()); hook := fun () -> 0
let h1 = hook '1' let () = use h1
let h2 = hook '2' let () = use h2
let h3 = hook '3' let () = use h3
let h4 = hook '4' let () = use h4

let () =
  List.iter (fun (f, g, n) -> Printf.printf "%d %d %d\n" (f 1) (g 2) n) (Sys.opaque_identity [ a; b; c; d ]);
  List.iter (fun h -> print_int (!h ())) (Sys.opaque_identity [ h1; h2; h3; h4 ]);
  print_newline ()
