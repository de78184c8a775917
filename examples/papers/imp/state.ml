module By_name = Map.Make (String)

type t = int By_name.t

let get state name = Option.value (By_name.find_opt name state) ~default:0
let set state name n = if n = 0 then By_name.remove name state else By_name.add name n state
let of_list bindings = List.fold_left (fun state (name, n) -> set state name n) By_name.empty bindings
let to_list = By_name.bindings
