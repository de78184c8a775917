(* List: results, exceptions, and the order in which functions are called. *)
let show name to_text f =
  print_endline (name ^ ": " ^ match f () with v -> to_text v | exception e -> Printexc.to_string e)

let ints l = "[" ^ String.concat ";" (List.map string_of_int l) ^ "]"
let pairs l = String.concat " " (List.map (fun (a, b) -> Printf.sprintf "%d,%d" a b) l)
let option = function Some n -> string_of_int n | None -> "none"
let seen x = Printf.printf "<%d>" x; x
let odd x = seen x land 1 = 1
let sum x y = seen x + y

let unary l =
  let open List in
  let halves (a, b) = ints a ^ ints b and table = mapi (fun i x -> (x, i)) l in
  iter (fun (name, f) -> show name string_of_int (fun () -> f l))
    [ "length", length; "hd", hd; "find", find odd; "fold_left", fold_left (fun a x -> (a * 3) + seen x) 1;
      "fold_right", (fun l -> fold_right sum l 0); "assoc", (fun _ -> assoc 4 table); "assq", (fun _ -> assq 1 table) ];
  iter (fun (name, f) -> show name ints (fun () -> f l))
    [ "tl", tl; "rev", rev; "cons", cons 0; "map", map seen; "mapi", mapi sum; "rev_map", rev_map seen;
      "filter", filter odd; "find_all", find_all odd; "filteri", filteri (fun i _ -> odd i);
      "filter_map", filter_map (fun x -> if odd x then Some (-x) else None);
      "concat_map", concat_map (fun x -> [ seen x; 0 ]); "flatten", (fun l -> flatten [ l; []; l ]);
      "seq", (fun l -> of_seq (to_seq l)); "init", (fun l -> init (length l - 1) seen);
      "iter", (fun l -> iter (fun x -> ignore (seen x)) l; iteri (fun i _ -> ignore (seen i)) l; []);
      "fold_left_map", (fun l -> let a, b = fold_left_map (fun a x -> (sum x a, a)) 0 l in a :: b) ];
  iter (fun (name, f) -> show name string_of_bool (fun () -> f l))
    [ "for_all", for_all odd; "exists", exists odd; "mem", mem 4; "memq", memq 9;
      "mem_assoc", (fun _ -> mem_assoc 4 table); "mem_assq", (fun _ -> mem_assq 7 table) ];
  iter (fun (name, f) -> show name option (fun () -> f l))
    [ "find_opt", find_opt odd; "find_map", find_map (fun x -> if seen x > 3 then Some (-x) else None);
      "assoc_opt", (fun _ -> assoc_opt 1 table); "assq_opt", (fun _ -> assq_opt 4 table) ];
  show "partition" halves (fun () -> partition odd l);
  show "partition_map" halves (fun () -> partition_map (fun x -> if odd x then Either.Left x else Right (-x)) l);
  show "split" halves (fun () -> split table);
  show "remove" pairs (fun () -> remove_assoc 1 table @ remove_assq 4 table);
  iter (fun n ->
      show "nth" string_of_int (fun () -> nth l n);
      show "nth_opt" option (fun () -> nth_opt l n);
      show "compare_length_with" string_of_int (fun () -> compare_length_with l n))
    [ -1; 0; 4; 5 ]

let binary (a, b) =
  let open List in
  iter (fun (name, f) -> show name ints (fun () -> f a b))
    [ "append", append; "rev_append", rev_append; "map2", map2 sum; "rev_map2", rev_map2 sum;
      "merge", merge (fun x y -> seen x - y); "iter2", (fun a b -> iter2 (fun x _ -> ignore (seen x)) a b; []);
      "fold_left2", fold_left2 (fun l x y -> sum x y :: l) [];
      "fold_right2", (fun a b -> fold_right2 (fun x y l -> sum x y :: l) a b []);
      "compare", (fun a b -> [ compare (fun x y -> seen x - y) a b ]); "compare_lengths", (fun a b -> [ compare_lengths a b ]) ];
  iter (fun (name, f) -> show name string_of_bool (fun () -> f (fun x y -> seen x = y) a b))
    [ "for_all2", for_all2; "exists2", exists2; "equal", equal ];
  show "combine" pairs (fun () -> combine a b)

let () =
  List.iter unary [ []; [ 3; 1; 4; 1; 5 ] ];
  List.iter binary [ ([], []); ([ 1; 2; 7 ], [ 1; 5; 7 ]); ([ 1; 2 ], [ 1; 2; 3 ]); ([ 4; 5 ], [ 6 ]) ];
  show "nan" string_of_bool (fun () -> List.mem nan [ 1.; nan ] && List.mem_assoc "a" [ (String.make 1 'a', ()) ])
