(* Prints a module with the primes below the bound that is its argument. *)

let primes_below bound =
  let composite = Array.make bound false in
  let primes = ref [] in
  for n = 2 to bound - 1 do
    if not composite.(n) then begin
      primes := n :: !primes;
      for k = n to (bound - 1) / n do
        composite.(n * k) <- true
      done
    end
  done;
  List.rev !primes

let () =
  let bound = int_of_string Sys.argv.(1) in
  Printf.printf "let generator_word_size = %d\n" Sys.word_size;
  Printf.printf "let bound = %d\n" bound;
  print_string "let primes = [|\n";
  List.iter (Printf.printf "  %d;\n") (primes_below bound);
  print_string "|]\n"
