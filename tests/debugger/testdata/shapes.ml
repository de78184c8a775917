let measure side =
  let area = Sys.opaque_identity side * side in
  Gc.minor ();
  print_int area;
  area + 1

let rec total = function
  | [] -> measure 7
  | side :: rest ->
    let others = total rest in
    (others * others mod 1000) + side
