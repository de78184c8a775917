(* A few primitives, and functors, have their operands evaluated from the first to the last. *)
let t name v = print_string name; v
let line name f = print_string (name ^ ": "); ignore (f ()); print_newline ()

module type Any = sig end

module Three (_ : Any) (_ : Any) (_ : Any) = struct let () = t "F" () end
module Through (F : functor (_ : Any) (_ : Any) (_ : Any) -> Any) =
  F (struct let () = t "a" () end) (struct end) (struct let () = t "c" () end)

let () =
  line "compare ints" (fun () -> compare (t "a" 1) (t "b" 2));
  line "compare chars" (fun () -> compare (t "a" 'a') (t "b" 'b'));
  line "compare floats" (fun () -> compare (t "a" 1.) (t "b" 2.));
  line "compare int32" (fun () -> compare (t "a" 1l) (t "b" 2l));
  line "compare strings" (fun () -> compare (t "a" "") (t "b" ""));
  line "compare lists" (fun () -> compare (t "a" [ 1 ]) (t "b" []));
  line "less on int32" (fun () -> t "a" 1l < t "b" 2l);
  line "int32 quotient" (fun () -> Int32.div (t "a" 1l) (t "b" 2l));
  line "nativeint remainder" (fun () -> Nativeint.rem (t "a" 1n) (t "b" 2n));
  line "string" (fun () -> (t "s" "x").[t "i" 0]);
  line "unsafe string" (fun () -> String.unsafe_get (t "s" "x") (t "i" 0));
  line "bytes" (fun () -> Bytes.set (t "s" (Bytes.create 1)) (t "i" 0) (t "c" 'x'));
  line "local functor" (fun () ->
      let module _ = Three (struct let () = t "a" () end) (struct let () = t "b" () end) (struct let () = t "c" () end) in
      ());
  line "unknown functor" (fun () -> let module _ = Through (Three) in ());
  line "let rec" (fun () ->
      let rec f = t "f" (); fun () -> () and l = t "l" 1 :: l and n = t "n" 1 in
      (f, l, n))

module _ = Three (struct let () = t "a" () end) (struct let () = t "b" () end) (struct let () = t "c" () end)
