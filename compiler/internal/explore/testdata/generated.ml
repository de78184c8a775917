let a x = x * 1111

# 100 "gen.mll"
let b x = x * 2222

# 1 "gen.mll"
let c x = x * 3333

let () = List.iter (fun f -> print_int (f 1)) (Sys.opaque_identity [ a; b; c ])
