(* Reading a value in the format of Base_wire. Whatever the bytes are, the result is a sound graph of blocks, or Failure.
   No length is believed beyond the bytes that are there, so a damaged one takes no more memory than a true one could. *)

open Base_ops
open Base_prim
open Base_int64
open Base_graph
open Base_wire

external new_block : int -> int -> value = "mlc:new_block"
external new_floats : int -> float array = "mlc:array_of_floats"
external new_exception : string -> value = "mlc:new_exception"
external integer_or : value -> value -> value = "mlc:integer_or"
external integer_sub : value -> value -> value = "mlc:integer_sub"
external integer_shift : value -> int -> value = "mlc:integer_shift_left"
external int32_of_int64 : int64 -> int32 = "%int64_to_int32"

type reader = {
  mutable piece : string;
  mutable next : int;
  mutable stop : int;
  mutable later : string list;
  mutable beyond : int; (* the length of those *)
  mutable owed : int; (* how many fields wait for their items *)
  mutable to_fill : int; (* how many of them the last item has *)
  mutable exceptions : value list;
  known : value Base_pile.t;
  mutable count : int;
  mutable sharing : bool;
}

let reader piece next stop later beyond =
  { piece; next; stop; later; beyond; owed = 1; to_fill = 0; exceptions = []; known = Base_pile.create (); count = 0; sharing = false }

let refuse why = failwith ("input_value: " ^ why)
let damaged () = refuse "ill-formed message"
let left r = r.stop - r.next + r.beyond

let[@inline never] next_piece r =
  match r.later with
  | [] -> damaged ()
  | piece :: later ->
      r.piece <- piece;
      r.next <- 0;
      r.stop <- length piece;
      r.later <- later;
      r.beyond <- r.beyond - length piece

let byte r =
  if r.next = r.stop then next_piece r;
  let i = r.next in
  r.next <- i + 1;
  code (at r.piece i)

(* Adds [width] bytes to [n], and fails if an int cannot hold the result. *)
let rec extend r n width =
  if width = 0 then n else if (n lsl 8) asr 8 <> n then refuse "integer too large" else extend r ((n lsl 8) lor byte r) (width - 1)

let unsigned r width = extend r 0 width
let signed r width = extend r ((byte r lxor 128) - 128) (width - 1)

let[@inline] wide r width big =
  let n = ref 0L in
  for i = 0 to width - 1 do
    n := or64 !n (lsl64 (widen (byte r)) (8 * if big then width - 1 - i else i))
  done;
  !n

let remember r v =
  if r.sharing then Base_pile.put r.known r.count v;
  r.count <- r.count + 1;
  v

let shared r back = if r.sharing && back >= 1 && back <= r.count then Base_pile.get r.known (r.count - back) else damaged ()

(* Each field that waits takes at least a byte. *)
let expect r count each most = if count > (left r - r.owed) / each then damaged () else if count > most then refuse "data block too large"

let rec copy r b start count =
  let ready = r.stop - r.next in
  let part = if count < ready then count else ready in
  move r.piece r.next b start part;
  r.next <- r.next + part;
  if part < count then begin
    next_piece r;
    copy r b (start + part) (count - part)
  end

let text r count =
  expect r count 1 (max_bytes ());
  let b = alloc count in
  copy r b 0 count;
  freeze b

let string r count = remember r (repr (text r count))
let float r big = remember r (repr (float_of_bits (wide r 8 big)))

let floats r big count =
  expect r count 8 (max_words () / (64 / word_bits ()));
  let a = new_floats count in
  for i = 0 to count - 1 do
    array_put a i (float_of_bits (wide r 8 big))
  done;
  remember r (repr a)

let code_reader : (reader -> value) ref = ref (fun _ -> refuse "unknown code module")

let block r tag size =
  if tag >= lazy_tag && not (if tag = closure_tag then size >= 1 else if tag = exception_tag then size >= 2 else size = 1 && (tag = lazy_tag || tag = forward_tag))
  then damaged ();
  expect r size 1 (max_words ());
  let v = new_block tag size and first = if tag = closure_tag then 1 else 0 in
  if first = 1 then set_field v 0 (if byte r = code_pointer then !code_reader r else damaged ());
  r.owed <- r.owed + size - first;
  r.to_fill <- size - first;
  if tag = exception_tag then r.exceptions <- v :: r.exceptions;
  if size = 0 then v else remember r v

let sized_block r width =
  let above = unsigned r (width - 1) in
  block r (byte r) (above lsr 2)

external native_of_int32 : int32 -> nativeint = "%nativeint_of_int32"
external native_of_int64 : int64 -> nativeint = "%int64_to_nativeint"

let native r =
  match byte r with
  | 1 -> repr (native_of_int32 (int32_of_int64 (wide r 4 true)))
  | 2 when word_bits () = 64 -> repr (native_of_int64 (wide r 8 true))
  | 2 -> refuse "native integer value too large"
  | _ -> refuse "ill-formed native integer"

let big_integer r =
  let negative = byte r <> 0 in
  let digits = text r (unsigned r 4) in
  let rec part start count =
    if count <= 1 then repr (if count = 0 then 0 else code (at digits start))
    else
      let low = count / 2 in
      integer_or (part start low) (integer_shift (part (start + low) (count - low)) (8 * low))
  in
  let magnitude = part 0 (length digits) in
  if negative then integer_sub (repr 0) magnitude else magnitude

let rec name r so_far =
  match byte r with 0 -> so_far | c -> if length so_far > 255 then damaged () else name r (so_far ^ repeat 1 (chr c))

(* C reads the data itself, so the runtime knows the first five fields of a reader by their order. *)
external custom_read : string -> int -> reader -> value = "mlc:custom_read"

let custom_size r =
  let size32 = unsigned r 4 in
  let size64 = unsigned r 8 in
  if word_bits () = 32 then size32 else size64

let unknown_custom () = refuse "unknown custom block identifier"

(* Set where bigarrays are linked. *)
let other_custom : (reader -> string -> value) ref = ref (fun _ _ -> unknown_custom ())

let custom r sized =
  let name = name r "" in
  let size = if sized then custom_size r else -1 in
  remember r
    (match name with
    | "_i" -> repr (int32_of_int64 (wide r 4 true))
    | "_j" -> repr (wide r 8 true)
    | "_n" -> native r
    | _ ->
        let v = custom_read name size r in
        if not (is_int v) then v else if name = "_z" then big_integer r else !other_custom r name)

let rare_item r c =
  if c = int8 || c = int16 || c = int32 || c = int64 then repr (signed r (1 lsl c))
  else if c = shared8 || c = shared16 || c = shared32 then shared r (unsigned r (1 lsl (c - shared8)))
  else if c = block32 then sized_block r 4
  else if c = string8 then string r (byte r)
  else if c = string32 then string r (unsigned r 4)
  else if c = float_big || c = float_little then float r (c = float_big)
  else if c = floats8_big || c = floats8_little then floats r (c = floats8_big) (byte r)
  else if c = floats32_big || c = floats32_little then floats r (c = floats32_big) (unsigned r 4)
  else if c = custom_fixed || c = custom_sized || c = custom_old then custom r (c = custom_sized)
  else if c = shared64 then shared r (unsigned r 8)
  else if c = block64 then sized_block r 8
  else if c = string64 then string r (unsigned r 8)
  else if c = floats64_big || c = floats64_little then floats r (c = floats64_big) (unsigned r 8)
  else damaged ()

let item r =
  let c = byte r in
  r.owed <- r.owed - 1;
  r.to_fill <- 0;
  if c >= small_block then block r (c land 15) ((c lsr 4) land 7)
  else if c >= small_int then repr (c - small_int)
  else if c >= small_string then string r (c - small_string)
  else rare_item r c

(* An exception that is read is a new one, and so is an object. Only the first has a name. *)
let rec renumber = function
  | [] -> ()
  | v :: others ->
      let id = field v 1 in
      if not (is_int id) then damaged ();
      if is_int (field v 0) || tag (field v 0) <> string_tag then set_field v 1 (repr (new_object_id ()))
      else if (magic id : int) >= 0 then set_field v 1 (field (new_exception "") 1);
      renumber others

let value r objects =
  let blocks = Base_pile.create () and indices = Base_pile.create () and root = new_block 0 1 in
  let rec fill block i depth =
    let v = item r and last = i + 1 = fields block in
    set_field block i v;
    if r.to_fill = 0 then begin
      if not last then fill block (i + 1) depth
      else if depth > 0 then fill (Base_pile.get blocks (depth - 1)) (Base_pile.get indices (depth - 1)) (depth - 1)
    end
    else if last then fill v (fields v - r.to_fill) depth
    else begin
      Base_pile.put blocks depth block;
      Base_pile.put indices depth (i + 1);
      fill v (fields v - r.to_fill) (depth + 1)
    end
  in
  r.sharing <- objects > 0;
  fill root 0 0;
  if left r <> 0 || (r.sharing && r.count <> objects) then damaged ();
  renumber r.exceptions;
  magic (field root 0)

(* Headers. These two look at the first [short_header] bytes alone. *)

let header_length who s start =
  let r = reader s start (start + 4) [] 0 in
  let kind = if unsigned r 3 = magic_start then byte r else none in
  if kind = short_magic then short_header else if kind = long_magic then long_header else failwith (who ^ ": bad object")

let figure who s start header i =
  let width = if header = short_header then 4 else 8 in
  let place = start + (width * (i + 1)) in
  match unsigned (reader s place (place + width) [] 0) width with
  | n when n + long_header > 0 -> n
  | _ | (exception Failure _) -> failwith (who ^ ": object too large to be read back on this platform")

let data_length who s start header = figure who s start header 0
let object_count who s start header = figure who s start header 1

let input_value channel =
  let who = "input_value" and largest_piece = 0x100000 in
  let exactly count = try Base_io.really_input_string channel count with End_of_file -> refuse "truncated object" in
  let rec gather count taken =
    if count = 0 then taken
    else
      let part = if count < largest_piece then count else largest_piece in
      gather (count - part) (exactly part :: taken)
  in
  let rec reversed onto = function [] -> onto | piece :: others -> reversed (piece :: onto) others in
  let first = repeat 1 (Base_io.input_char channel) in
  let start = first ^ exactly (short_header - 1) in
  let size = header_length who start 0 in
  let header = start ^ exactly (size - short_header) in
  let total = data_length who header 0 size in
  value (reader "" 0 0 (reversed [] (gather total [])) total) (object_count who header 0 size)
