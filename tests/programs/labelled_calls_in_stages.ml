(* A call that skips labels evaluates each argument, and runs each stage, when and as often as in ocamlopt. *)
let p s = print_string (s ^ " ")
let t s v = p s; v
let line name f = p (name ^ ":"); ignore (f ()); print_newline ()
let hide = Sys.opaque_identity
let twice f = p "|"; ignore (f ()); p "|"; ignore (f ())

let staged ~a = p "A"; fun ~b -> p "B"; fun ~c -> p "C"; fun ~d -> p "D"; a + b + c + d
let options ?(a = 0) = p "A"; fun ?(b = 0) -> p "B"; fun ~c -> p "C"; fun ?(d = 0) ~e () -> p "E"; a + b + c + d + e
let unknown = hide staged and unknown_options = hide options
let add a b = a + b

let () =
  line "two gaps" (fun () ->
      let g = unknown ~d:(t "d" 1) ~b:(t "b" 1) in
      twice (fun () -> let h = hide (g ~a:(t "a" 1)) in twice (fun () -> h ~c:(t "c" 1))));
  line "gaps side by side" (fun () ->
      let g = unknown ~a:(t "a" 1) ~d:(t "d" 1) in
      twice (fun () -> let h = hide (g ~b:1) in twice (fun () -> h ~c:1)));
  line "options before a gap" (fun () ->
      let g = unknown_options ~a:(t "a" 1) ?b:(t "b" None) ~d:(t "d" 1) ~e:(t "e" 1) in
      twice (fun () -> g ~c:(t "c" 1) ()));
  line "an optional gap" (fun () ->
      let g = unknown_options ~a:(t "a" 1) ~e:(t "e" 1) in
      twice (fun () ->
          let h = hide (g ~b:(t "b" 1)) in
          twice (fun () -> let k = hide (h ~c:1) in twice (fun () -> k ()))));
  line "the function before a gap" (fun () ->
      let g = (p "f"; options) ~a:(t "a" 1) ~e:(t "e" 1) (t "unit" ()) in
      twice (fun () -> g ~c:1));
  line "one call of two" (fun () -> (unknown ~b:(t "b" 1)) ~a:(t "a" 1) ~c:(t "c" 1) ~d:(t "d" 1));
  line "a gap after a nested call" (fun () -> (unknown ~a:(t "a" 1)) ~b:(t "b" 1) ~d:(t "d" 1));
  line "a known function given too few" (fun () -> (p "f"; add) (t "a" 1));
  line "a known function given all" (fun () -> (p "f"; add) (t "a" 1) (t "b" 1));
  line "a known function given too many" (fun () -> (p "f"; staged) ~a:(t "a" 1) ~b:(t "b" 1));
  line "an unknown function" (fun () -> (p "f"; hide add) (t "a" 1));
  line "and in two calls" (fun () -> (( && ) (t "a" false)) (t "b" true));
  line "or through a pipe" (fun () -> t "b" true |> ( || ) (t "a" true));
  line "a pipe given more" (fun () -> ( |> ) (t "x" 1) (t "f" add) (t "y" 1));
  line "a cast function" (fun () -> (Obj.magic (hide add (t "a" 1)) (t "b" 1) : int))
