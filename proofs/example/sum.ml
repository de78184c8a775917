let () = Printf.printf "%d\n" (List.fold_left ( + ) 0 (List.init 10 succ))
