external of_object : < .. > -> Objects.t = "%identity"
external to_object : Objects.t -> < .. > = "%identity"

let copy (o : < .. > as 'a) : 'a = to_object (Objects.copy (of_object o))
let id o = Objects.id (of_object o)
let public_method_label = CamlinternalOO.public_method_label
let new_method = public_method_label
