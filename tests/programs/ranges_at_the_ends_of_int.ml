(* A run of constants becomes comparisons, whose bounds must be ints on a 32-bit target too. *)
let low = function -1073741824 | -1073741823 | -1073741822 | -1073741821 -> "low" | _ -> "other"
let high = function 1073741821 | 1073741822 | 1073741823 -> "high" | _ -> "other"
let middle = function -3 | -2 | -1 -> "below" | 0 | 1 | 2 -> "above" | _ -> "other"

let () =
  List.iter
    (fun n -> Printf.printf "%d %s %s %s\n" n (low n) (high n) (middle n))
    (Sys.opaque_identity [ -1073741824; -1073741821; -1073741820; -4; -3; -1; 0; 2; 3; 1073741820; 1073741821; 1073741823 ])
