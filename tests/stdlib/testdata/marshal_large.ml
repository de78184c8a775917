(* Values that are deeper than the stack, and longer than a string of ppc32. *)

type tree = Leaf | Node of tree * int

let rec grow n t = if n = 0 then t else grow (n - 1) (Node (t, n))
let rec sum total = function Leaf -> total | Node (t, n) -> sum ((total + n) land 0xFFFFFF) t

let () =
  let tree = grow 300_000 Leaf and texts = List.init 3 (fun i -> String.make 6_000_000 (Char.chr i)) in
  let o = open_out_bin "values" in
  output_value o (tree, tree);
  close_out o;
  print_endline (Digest.to_hex (Digest.file "values"));
  let a, b = input_value (open_in_bin "values") in
  Printf.printf "%d %b\n" (sum 0 a) (a == b);
  let o = open_out_bin "values" in
  output_value o texts;
  close_out o;
  Printf.printf "%b\n" (input_value (open_in_bin "values") = texts)
