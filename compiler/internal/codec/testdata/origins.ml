let scale factor x =
  let times y = y * factor in
  times x + times (x + 1)

# 100 "rules.mll"
let step x = scale (Sys.opaque_identity 3) x

let () = ignore (Sys.opaque_identity (step (Sys.opaque_identity 4)))
