(* Driver: prints the head of a few reports and a checksum over all their characters. *)
open Wordsort_x

let rec positive_of_int n =
  if n = 1 then XH
  else if n land 1 = 0 then XO (positive_of_int (n / 2))
  else XI (positive_of_int (n / 2))

let rec nat_of_int n = if n = 0 then O else S (nat_of_int (n - 1))

let () =
  let sum = ref 0 in
  for seed = 1 to 12 do
    let text = report (nat_of_int 4000) (Npos (positive_of_int seed)) in
    if seed <= 3 then begin
      Stdlib.List.iteri (fun i c -> if i < 100 then print_char c) text;
      print_newline ()
    end;
    Stdlib.List.iter (fun c -> sum := (!sum * 31 + Char.code c) mod 1000003) text
  done;
  Printf.printf "checksum %d\n" !sum
