(* Counts the ways to put n queens on an n by n board so that none attacks another. *)

(* [placed] holds the columns of the queens in the rows above, the nearest first. *)
let rec safe column distance placed =
  match placed with
  | [] -> true
  | other :: rest ->
    other <> column && abs (other - column) <> distance && safe column (distance + 1) rest

let solutions n =
  let rec from_row row placed =
    if row = n then 1
    else
      List.init n Fun.id
      |> List.filter (fun column -> safe column 1 placed)
      |> List.fold_left (fun total column -> total + from_row (row + 1) (column :: placed)) 0
  in
  from_row 0 []

let () =
  let n = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 8 in
  Printf.printf "%d queens: %d solutions\n" n (solutions n)
