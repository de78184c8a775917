open Testing

let is_prime n =
  let rec no_factor_from d = d * d > n || (n mod d <> 0 && no_factor_from (d + 1)) in
  n >= 2 && no_factor_from 2

let () =
  case "the table holds the primes" (fun () ->
      let expected = List.filter is_prime (List.init Table.bound Fun.id) in
      equal (list int) ~expected (Array.to_list Table.primes));
  case "x86-64 wrote it, and PowerPC reads it" (fun () ->
      equal int ~expected:64 Table.generator_word_size;
      equal int ~expected:32 Sys.word_size;
      check "the reader is big-endian" Sys.big_endian)
