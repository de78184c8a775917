type _ ty = Int : int ty

let[@inline never] cold : type a. a ty -> a -> int = fun Int x -> x
let[@inline] hot x = (cold [@inlined]) Int x
