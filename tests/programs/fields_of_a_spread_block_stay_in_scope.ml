(* The cell that append gives to take is passed as its two fields. *)
let rec take n = function x :: l when n > 0 -> x :: take (n - 1) l | _ -> []
let rec last = function [] -> take 6 (List.rev [] @ []) | _ :: rest -> last rest
let () = try print_int (List.length (last [])) with _ -> ()
