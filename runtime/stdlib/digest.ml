(* MD5, after RFC 1321. *)

type t = string

let compare = String.compare
let equal = String.equal

(* The RFC's table, which it defines as 2^32 * |sin i|. *)
let sines = lazy (Array.init 64 (fun i -> Int64.to_int32 (Int64.of_float (0x1p32 *. abs_float (sin (float (i + 1)))))))
let rotations = "\007\012\017\022\005\009\014\020\004\011\016\023\006\010\015\021"
let initial () = Bytes.of_string "\x01\x23\x45\x67\x89\xab\xcd\xef\xfe\xdc\xba\x98\x76\x54\x32\x10"

(* Mixes the 64 bytes of [s] from [start] on into [state]. *)
let absorb state s start =
  let open Int32 in
  let sines = Lazy.force sines and word i = Bytes.get_int32_le state (4 * i) in
  let a = ref (word 0) and b = ref (word 1) and c = ref (word 2) and d = ref (word 3) in
  for i = 0 to 63 do
    let round = i lsr 4 in
    let mixed =
      match round with
      | 0 -> logxor !d (logand !b (logxor !c !d))
      | 1 -> logxor !c (logand !d (logxor !b !c))
      | 2 -> logxor !b (logxor !c !d)
      | _ -> logxor !c (logor !b (lognot !d))
    in
    let k = (match round with 0 -> i | 1 -> (5 * i) + 1 | 2 -> (3 * i) + 5 | _ -> 7 * i) land 15 in
    let sum = add (add !a mixed) (add sines.(i) (String.get_int32_le s (start + (4 * k)))) in
    let turn = Char.code rotations.[(4 * round) + (i land 3)] in
    a := !d;
    d := !c;
    c := !b;
    b := add !b (logor (shift_left sum turn) (shift_right_logical sum (32 - turn)))
  done;
  List.iteri (fun i n -> Bytes.set_int32_le state (4 * i) (add (word i) n)) [ !a; !b; !c; !d ]

(* Absorbs the last [count] bytes of a message of [total], and its padding. *)
let finish state s start count total =
  for block = 0 to (count / 64) - 1 do
    absorb state s (start + (64 * block))
  done;
  let rest = count land 63 in
  let tail = Bytes.make (if rest < 56 then 64 else 128) '\000' in
  Bytes.blit_string s (start + count - rest) tail 0 rest;
  Bytes.set tail rest '\x80';
  Bytes.set_int64_le tail (Bytes.length tail - 8) (Int64.shift_left total 3);
  absorb state (Bytes.unsafe_to_string tail) 0;
  if rest >= 56 then absorb state (Bytes.unsafe_to_string tail) 64;
  Bytes.unsafe_to_string state

let substring s start count =
  if Base_prim.outside (String.length s) start count then invalid_arg "Digest.substring";
  finish (initial ()) s start count (Int64.of_int count)

let string s = substring s 0 (String.length s)
let bytes b = string (Bytes.unsafe_to_string b)
let subbytes b start count = substring (Bytes.unsafe_to_string b) start count

(* A negative count asks for the rest of the file. *)
let channel source count =
  let state = initial () and block = Bytes.create 64 in
  let rec read filled remaining total =
    if filled = 64 then absorb state (Bytes.unsafe_to_string block) 0;
    let filled = filled land 63 in
    match input source block filled (if count < 0 then 64 - filled else min remaining (64 - filled)) with
    | 0 -> if remaining > 0 then raise End_of_file else finish state (Bytes.unsafe_to_string block) 0 filled total
    | got -> read (filled + got) (max 0 (remaining - got)) (Int64.add total (Int64.of_int got))
  in
  read 0 count 0L

let of_file channel path =
  let source = open_in_bin path in
  let digest = try Ok (channel source (-1)) with failure -> Error failure in
  close_in source;
  match digest with Ok digest -> digest | Error failure -> raise failure

let file path = of_file channel path
let output = output_string
let input source = really_input_string source 16

let hex size digest =
  if String.length digest <> size then invalid_arg "Digest.to_hex";
  String.init (2 * size) (fun i -> Base_numeral.digit ((Char.code digest.[i / 2] lsr if i land 1 = 0 then 4 else 0) land 15))

let unhex who size text =
  let nibble i = Base_numeral.digit_value text.[i] in
  if String.length text <> 2 * size || String.exists (fun c -> Base_numeral.digit_value c > 15) text then invalid_arg who;
  String.init size (fun i -> Char.unsafe_chr ((16 * nibble (2 * i)) + nibble ((2 * i) + 1)))

let to_hex digest = hex 16 digest
let from_hex text = unhex "Digest.from_hex" 16 text

(* Since OCaml 4.14 *)

let of_hex text = unhex "Digest.of_hex" 16 text

module type S = sig
  type t = string
  val hash_length : int
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val string : string -> t
  val bytes : bytes -> t
  val substring : string -> int -> int -> t
  val subbytes : bytes -> int -> int -> t
  val channel : in_channel -> int -> t
  val file : string -> t
  val output : out_channel -> t -> unit
  val input : in_channel -> t
  val to_hex : t -> string
  val of_hex : string -> t
end

module MD5 = struct
  type t = string

  let hash_length = 16
  let compare, equal, string, bytes, substring, subbytes = (compare, equal, string, bytes, substring, subbytes)
  let channel, file, output, input, to_hex, of_hex = (channel, file, output, input, to_hex, of_hex)
end

module Blake_of (Size : sig val hash_length : int end) = struct
  include MD5
  include Size

  let substring s start count =
    if Base_prim.outside (String.length s) start count then invalid_arg "Digest.substring";
    let next = ref start in
    Blake.digest hash_length (fun block offset room ->
        let n = min room (start + count - !next) in
        Bytes.blit_string s !next block offset n;
        next := !next + n;
        n)

  let channel source count =
    let left = ref count in
    Blake.digest hash_length (fun block offset room ->
        let n = Stdlib.input source block offset (if count < 0 then room else min room !left) in
        if count > 0 then if n = 0 && !left > 0 then raise End_of_file else left := !left - n;
        n)

  let string s = substring s 0 (String.length s)
  let bytes b = string (Bytes.unsafe_to_string b)
  let subbytes b start count = substring (Bytes.unsafe_to_string b) start count
  let file path = of_file channel path
  let input source = really_input_string source hash_length
  let to_hex digest = hex hash_length digest
  let of_hex text = unhex "Digest.of_hex" hash_length text
end

module BLAKE128 = Blake_of (struct let hash_length = 16 end)
module BLAKE256 = Blake_of (struct let hash_length = 32 end)
module BLAKE512 = Blake_of (struct let hash_length = 64 end)
