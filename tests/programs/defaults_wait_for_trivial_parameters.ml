(* A default is evaluated with the last argument, or with the first whose pattern is more than a name or a tuple. *)
[@@@warning "-8"]

let p = print_string

let show name f arg =
  p (name ^ ": ");
  let g = Sys.opaque_identity f arg in
  p "|"; g (); g (); print_newline ()

type r = { a : int }
type u = U of int

let () =
  show "name" ((fun ?(x = p "D") _a () -> x) ?x:None) 1;
  show "unit" ((fun ?(x = p "D") () () -> x) ?x:None) ();
  show "tuple" ((fun ?(x = p "D") (_a, ()) () -> x) ?x:None) (1, ());
  show "annotated wildcard" ((fun ?(x = p "D") (_ : int) () -> x) ?x:None) 1;
  show "annotated name" ((fun ?(x = p "D") (_a : int) () -> x) ?x:None) 1;
  show "alias" ((fun ?(x = p "D") (_ as _a) () -> x) ?x:None) 1;
  show "record" ((fun ?(x = p "D") { a = _ } () -> x) ?x:None) { a = 1 };
  show "constructor" ((fun ?(x = p "D") (U _) () -> x) ?x:None) (U 1);
  show "constant" ((fun ?(x = p "D") 1 () -> x) ?x:None) 1;
  show "lazy" ((fun ?(x = p "D") (lazy ()) () -> x) ?x:None) (lazy (p "L"));
  show "cases" ((fun ?(x = p "D") -> function 0 -> ignore | _ -> fun () -> x) ?x:None) 1;
  show "open" ((fun ?(x = p "D") _a -> let open Fun in fun () -> id x) ?x:None) 1;
  show "two defaults" ((fun ?(x = p "D") ?y:(1 = p "E"; 1) _a () -> x) ?x:None ?y:None) 1;
  show "shared cell" ((fun ?(r = ref 0) (_a : int) () -> incr r; print_int !r) ?r:None) 1;
  show "fresh cell" ((fun ?(r = ref 0) _a () -> incr r; print_int !r) ?r:None) 1
