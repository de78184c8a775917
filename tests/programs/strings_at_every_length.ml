(* The runtime moves, compares and hashes strings a word at a time. Here each of these meets
   every length and alignment, and bytes that look like padding, beside a bytewise version. *)
let rec slow_compare a b i =
  if i = String.length a || i = String.length b then compare (String.length a) (String.length b)
  else if a.[i] <> b.[i] then compare a.[i] b.[i]
  else slow_compare a b (i + 1)

let endings = [ ""; "\000"; "\001"; "\003"; "\007"; "\255"; "\000\000"; "\000\001"; "\001\000"; "\128\002" ]

let strings =
  List.concat_map (fun n -> List.map (( ^ ) (String.make n '\000')) endings) [ 0; 1; 2; 3; 5; 6; 7; 14; 15 ]

let sign n = compare n 0
let generic = Sys.opaque_identity compare

let agree a b =
  let want = sign (slow_compare a b 0) in
  sign (String.compare a b) = want
  && sign (generic (Obj.repr a) (Obj.repr b)) = want
  && sign (compare (1, a, 2) (1, b, 2)) = want
  && String.equal a b = (want = 0)

let moves_right source target count =
  let before = String.init 90 Char.chr in
  let bytes = Bytes.of_string before in
  Bytes.blit bytes source bytes target count;
  Bytes.to_string bytes = String.mapi (fun i c -> if i >= target && i < target + count then before.[i - target + source] else c) before

let () =
  Printf.printf "compare %b\n" (List.for_all (fun a -> List.for_all (agree a) strings) strings);
  let offsets = [ 0; 1; 3; 8; 19 ] and counts = List.init 71 Fun.id in
  Printf.printf "blit %b\n" (List.for_all (fun s -> List.for_all (fun t -> List.for_all (moves_right s t) counts) offsets) offsets);
  Printf.printf "make %b\n" (List.for_all (fun n -> Array.to_list (Array.make n endings) = List.init n (fun _ -> endings)) counts);
  let texts = strings @ List.init 20 (fun n -> String.init n (fun i -> Char.chr (250 - (11 * i)))) in
  Printf.printf "hash %d\n" (List.fold_left (fun sum s -> (sum * 31 + Hashtbl.hash s + Hashtbl.hash (s, 1)) land 0xffffff) 0 texts)
