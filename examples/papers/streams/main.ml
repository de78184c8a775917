(* Lists primes, and searches the infinite tree of words for palindromes in both orders. *)

let children word = [ word ^ "a"; word ^ "b" ]

let is_palindrome word =
  let last = String.length word - 1 in
  last >= 0 && word = String.mapi (fun i _ -> word.[last - i]) word

let show title items = Printf.printf "%-14s %s\n" title (String.concat " " items)
let palindromes words = Lazy_stream.(take 8 (filter is_palindrome words))

let () =
  show "primes" (List.map string_of_int (Lazy_stream.take 15 Lazy_stream.primes));
  show "depth first" (palindromes (Search.depth_first ~children ""));
  show "breadth first" (palindromes (Search.breadth_first ~children ""))
