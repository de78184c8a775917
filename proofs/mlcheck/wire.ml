(* The protobuf wire format, as far as mlc's files use it. *)

exception Malformed of string

let malformed why = raise (Malformed why)

let at (table : 'a array) (i : int) : 'a = if i < 0 || i >= Array.length table then malformed "an index is out of range" else table.(i)

(* A part of a file. *)
type slice = { data : string; first : int; limit : int }
type field = Number of int64 | Bytes of slice

(* The fields by number, the last in the file first. *)
type message = (int * field) list

let take (s : slice) (at : int ref) (length : int) : slice =
  if length < 0 || length > s.limit - !at then malformed "it is cut short";
  at := !at + length;
  { s with first = !at - length; limit = !at }

let byte (s : slice) (at : int ref) : int64 =
  if !at >= s.limit then malformed "it is cut short";
  incr at;
  Int64.of_int (Char.code s.data.[!at - 1])

let varint (s : slice) (at : int ref) : int64 =
  let rec from shift n =
    if shift > 63 then malformed "a number is too long";
    let b = byte s at in
    let n = Int64.logor n (Int64.shift_left (Int64.logand b 127L) shift) in
    if b < 128L then n else from (shift + 7) n
  in
  from 0 0L

let rec fixed s at bytes =
  if bytes = 0 then 0L
  else
    let low = byte s at in
    Int64.logor low (Int64.shift_left (fixed s at (bytes - 1)) 8)

let small (n : int64) : int =
  if n < -0x40000000L || n > 0x3fffffffL then malformed "a number is too great";
  Int64.to_int n

(* All the items of a slice, the last first. *)
let items (item : int ref -> 'a) (s : slice) : 'a list =
  let at = ref s.first in
  let rec more found = if !at < s.limit then more (item at :: found) else found in
  more []

let field (s : slice) (at : int ref) : int * field =
  let key = small (varint s at) in
  match key land 7 with
  | 0 -> (key lsr 3, Number (varint s at))
  | 1 -> (key lsr 3, Number (fixed s at 8))
  | 2 -> (key lsr 3, Bytes (take s at (small (varint s at))))
  | 5 -> (key lsr 3, Number (fixed s at 4))
  | _ -> malformed "a field has an unknown encoding"

let parse (s : slice) : message = items (field s) s

let number_of = function Number n -> n | Bytes _ -> malformed "a field is not a number"
let slice_of = function Bytes s -> s | Number _ -> malformed "a field is a number"
let text (s : slice) : string = String.sub s.data s.first (s.limit - s.first)
let signed (n : int64) : int64 = Int64.logxor (Int64.shift_right_logical n 1) (Int64.neg (Int64.logand n 1L))

(* Fields by number. One that is absent is zero. *)
let has (m : message) (n : int) : bool = List.exists (fun (k, _) -> k = n) m
let slices (m : message) (n : int) : slice list = List.fold_left (fun l (k, f) -> if k = n then slice_of f :: l else l) [] m
let rec int64 (m : message) (n : int) : int64 = match m with [] -> 0L | (k, f) :: m -> if k = n then number_of f else int64 m n
let int m n : int = small (int64 m n)
let bool m n : bool = int64 m n <> 0L
let optional m n : int option = if has m n then Some (int m n) else None
let ints m n : int list = List.concat_map (fun s -> List.rev_map small (items (varint s) s)) (slices m n)
let messages m n : message list = List.rev (List.rev_map parse (slices m n))

(* The messages of a long repeated field. Each is parsed when it is asked for, and takes two ints until then. *)
type rows = { source : string; mutable count : int; mutable bounds : int array }

let add_row (r : rows) (s : slice) : unit =
  if 2 * r.count = Array.length r.bounds then r.bounds <- Array.append r.bounds r.bounds;
  r.bounds.(2 * r.count) <- s.first;
  r.bounds.((2 * r.count) + 1) <- s.limit;
  r.count <- r.count + 1

let row (r : rows) (i : int) : message =
  if i < 0 || i >= r.count then malformed "an index is out of range";
  parse { data = r.source; first = r.bounds.(2 * i); limit = r.bounds.((2 * i) + 1) }

(* As [parse], but with the fields of the numbers [long] apart. *)
let parse_long (s : slice) (long : int list) : message * (int -> rows) =
  let apart = List.map (fun n -> (n, { source = s.data; count = 0; bounds = [| 0; 0 |] })) long and at = ref s.first in
  let rec more others =
    if !at >= s.limit then others
    else
      let n, content = field s at in
      match List.assq_opt n apart with Some r -> add_row r (slice_of content); more others | None -> more ((n, content) :: others)
  in
  (more [], fun n -> List.assq n apart)

let crc32c (s : slice) : int64 =
  let halve c = Int32.logxor (Int32.shift_right_logical c 1) (if Int32.logand c 1l = 0l then 0l else 0x82f63b78l) in
  let rec eight n c = if n = 0 then c else eight (n - 1) (halve c) in
  let table = Array.init 256 (fun b -> eight 8 (Int32.of_int b)) and c = ref (-1l) in
  for i = s.first to s.limit - 1 do
    c := Int32.logxor table.((Int32.to_int !c lxor Char.code s.data.[i]) land 255) (Int32.shift_right_logical !c 8)
  done;
  Int64.logand (Int64.of_int32 (Int32.lognot !c)) 0xffffffffL

(* A whole file's content, and the number of its field in File.content. *)
let payload (data : string) : int * slice =
  if String.length data < 12 || String.sub data 0 6 <> "\010\003mlc\016" then malformed "it is no file of mlc";
  if data.[6] <> '\002' then malformed "its format is not version 2";
  let rest = { data; first = 12; limit = String.length data } in
  if int64 (parse { rest with first = 0; limit = 12 }) 5 <> crc32c rest then malformed "its checksum is wrong";
  match parse rest with [ (n, m) ] -> (n, slice_of m) | _ -> malformed "it has no one content"

let content (data : string) : int * message = match payload data with n, s -> (n, parse s)

(* What [read] makes of a file's bytes, or why it cannot, with the path. *)
let load (read : string -> 'a) (path : string) : ('a, string) result =
  try
    let channel = open_in_bin path in
    let data = really_input_string channel (in_channel_length channel) in
    close_in channel;
    Ok (read data)
  with
  | Sys_error why -> Error (if String.starts_with ~prefix:path why then why else path ^ ": " ^ why)
  | End_of_file -> Error (path ^ ": it is cut short")
  | Malformed why -> Error (path ^ ": " ^ why)
