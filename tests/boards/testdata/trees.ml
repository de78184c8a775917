module M = Map.Make (Int)

let () =
  let table = Array.make 40 M.empty in
  for i = 1 to 20_000 do
    table.(i mod 40) <- M.add (i mod 7) (Array.make (1 + (i mod 3)) i) table.(i mod 40)
  done;
  print_int (Array.fold_left (fun sum m -> M.fold (fun _ a sum -> sum + a.(0)) m sum) 0 table)
