let show = List.map (fun (name, digest) -> name ^ ": " ^ Uint63.to_string digest)
let () = Agreement.report (show Primitives.computed) (show Primitives.expected)
