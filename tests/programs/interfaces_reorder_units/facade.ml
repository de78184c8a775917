include Store
module Again = Store

let () = print_endline "facade"
let area = function Shapes.Circle r -> 3. *. r *. r | Square { side } -> side *. side
