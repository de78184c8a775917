let () =
  let agree = ref 0 in
  List.iter2
    (fun (name, got) (_, want) ->
      let got = Uint63.to_string got and want = Uint63.to_string want in
      if got = want then incr agree else Printf.printf "%s: %s, but Coq has %s\n" name got want)
    Primitives.computed Primitives.expected;
  Printf.printf "%d agree\n" !agree
