let helper x = if x > 0 then x * 7 else 1

let twice x = helper (helper x)
