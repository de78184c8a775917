let narrow n = let spare = Sys.int_size - 31 in (n lsl spare) asr spare
let ( lsr ) a b = narrow ((a land (-1 lsr (Sys.int_size - 31))) lsr b)
let ( + ) a b = narrow (a + b)
let ( - ) a b = narrow (a - b)
let ( * ) a b = narrow (a * b)
let ( / ) a b = narrow (a / b)
let ( lsl ) a b = narrow (a lsl b)
let ( ~- ) a = narrow (-a)
let abs a = narrow (abs a)
let incr r = r := !r + 1
module Int32 = struct include Int32 let to_int n = narrow (to_int n) end
module Int64 = struct include Int64 let to_int n = narrow (to_int n) end
