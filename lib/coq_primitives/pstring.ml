type t = string
type char63 = Uint63.t

let max_length_int = 16_777_211
let max_length = Uint63.of_int max_length_int
let to_string s = s
let unsafe_of_string s = s
let of_string s = if String.length s > max_length_int then None else Some s
let length s = Uint63.of_int (String.length s)

let make length c =
  let byte = Uint63.to_int_min (Uint63.l_and c (Uint63.of_int 255)) 255 in
  String.make (Uint63.to_int_min length max_length_int) (Char.chr byte)

let get s index =
  let i = Uint63.to_int_min index (String.length s) in
  if i = String.length s then Uint63.zero else Uint63.of_int (Char.code s.[i])

let sub s start length =
  let start = Uint63.to_int_min start (String.length s) in
  String.sub s start (Uint63.to_int_min length (String.length s - start))

let cat a b =
  let room = max_length_int - String.length a in
  a ^ if String.length b <= room then b else String.sub b 0 room

let compare = String.compare
let equal = String.equal
let hash (s : t) = Hashtbl.hash s
