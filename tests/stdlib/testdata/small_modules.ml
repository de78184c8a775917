(* Stream, Complex, Atomic, Digest, Uchar and empty backtraces. *)
let complex (z : Complex.t) = Printf.printf "%.12g%+.12gi " z.re z.im
let ints l = List.iter (Printf.printf "%d ") l; print_newline ()

let () =
  let s = Stream.from (fun i -> Printf.printf "<%d>" i; if i < 4 then Some (i * i) else None) in
  ints (Stream.npeek 2 s);
  Stream.junk s;
  let second = Stream.next s in
  ints [ second; Stream.count s; Option.get (Stream.peek s) ];
  (try Stream.empty s with Stream.Failure -> print_string "not empty ");
  Stream.iter print_int s;
  (try ignore (Stream.next s) with e -> print_endline (Printexc.to_string e));
  ints (Stream.npeek 5 (Stream.of_list [ 1; 2 ]));
  Stream.iter print_char (Stream.of_string "text\n");
  let all = Complex.[ { re = 3.; im = 4. }; { re = -5.; im = 1. }; { re = -0.5; im = -2. }; i; neg one ] in
  List.iter
    (fun a ->
      List.iter complex Complex.[ conj a; inv a; sqrt a; exp a; log a; pow a i; polar (norm a) (arg a +. 1.); { re = norm2 a; im = 0. } ];
      List.iter (fun b -> List.iter complex Complex.[ add a b; sub a b; mul a b; div a b ]) [ List.nth all 1; List.nth all 2 ];
      print_newline ())
    (List.filteri (fun i _ -> i < 4) all);
  complex (Complex.div { re = 1e300; im = 1e300 } { re = 2e300; im = 1e300 });
  let cell = Atomic.make 1 in
  let old = Atomic.exchange cell 5 in
  let added = Atomic.fetch_and_add cell 2 in
  let refused = Atomic.compare_and_set cell 1 0 in
  let taken = Atomic.compare_and_set cell 7 9 in
  Atomic.incr cell;
  ints [ old; added; Bool.to_int refused; Bool.to_int taken; Atomic.get cell ];
  List.iter (fun n -> print_endline (Digest.to_hex (Digest.string (String.make n 'x')))) [ 0; 55; 56; 64; 200 ];
  ints [ Uchar.(to_int (succ (of_int 0xD7FF))); Bool.to_int (Uchar.is_valid 0xD800) ];
  let trace = Printexc.get_raw_backtrace () in
  ints [ Array.length (Printexc.raw_backtrace_entries trace); Bool.to_int (Printexc.backtrace_slots trace = None) ]
