(* Hazard at -O2: loads of two small fields sink below a recursive call, which keeps the whole record alive across it. *)
type page = { number : int; width : int; text : Bytes.t }

let load number = Sys.opaque_identity { number; width = 2 * number; text = Bytes.make 1_000_000 ' ' }

let rec total n =
  if n = 0 then 0
  else
    let { number; width; _ } = load n in
    let rest = total (n - 1) in
    rest + number + width

let () = Printf.printf "%d\n" (total 100)
