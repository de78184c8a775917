open Testing

let () = case "odd length" (fun () -> equal int ~expected:5 (Stats.median [9; 1; 5]))
let () = case "even length" (fun () -> equal int ~expected:7 (Stats.median [7; 3; 9; 1]))
let () = case "empty" (fun () -> raises (Invalid_argument "Stats.median") (fun () -> Stats.median []))
