(* Pseudo-random numbers, in the sequences that OCaml 4.13 gives: a lagged
   Fibonacci generator of 30 bits with lags 55 and 24, seeded through MD5. *)

external entropy : unit -> int = "mlc:sys_random"

module State = struct
  type t = { ring : int array; mutable position : int }

  let size = 55
  let all_bits = 0x3FFF_FFFF

  let make seed =
    let seed = if Array.length seed = 0 then [| 0 |] else seed in
    let ring = Array.init size (fun i -> i) and chain = ref "x" in
    for i = 0 to size + max size (Array.length seed) - 1 do
      chain := Digest.string (!chain ^ string_of_int seed.(i mod Array.length seed));
      ring.(i mod size) <- ring.(i mod size) lxor Int32.to_int (String.get_int32_le !chain 0) land all_bits
    done;
    { ring; position = 0 }

  let make_self_init () = make (Array.init 4 (fun _ -> entropy ()))
  let copy state = { state with ring = Array.copy state.ring }

  let bits state =
    let i = if state.position = size - 1 then 0 else state.position + 1 in
    let old = Array.unsafe_get state.ring i in
    let lagged = Array.unsafe_get state.ring (if i >= size - 24 then i + 24 - size else i + 24) in
    let fresh = (lagged + (old lxor (old lsr 25))) land all_bits in
    Array.unsafe_set state.ring i fresh;
    state.position <- i;
    fresh

  (* A draw is refused if it falls in the last, incomplete multiple of [bound]. *)
  let rec below state bound =
    let draw = bits state in
    let result = draw mod bound in
    if draw - result - 1 > all_bits - bound then below state bound else result

  let rec wide_below draw largest state bound =
    let n = draw state in
    let result = Int64.rem n bound in
    if Int64.(pred (sub n result) > sub largest bound) then wide_below draw largest state bound else result

  let field state mask shift = Int64.shift_left (Int64.of_int (bits state land mask)) shift

  let bits31 state =
    let low = field state all_bits 0 in
    Int64.logor low (field state 1 30)

  let bits63 state =
    let low = field state all_bits 0 in
    let middle = field state all_bits 30 in
    Int64.(logor (logor low middle) (field state 7 60))

  let int state bound = if bound < 1 || bound > all_bits then invalid_arg "Random.int" else below state bound
  let int64 state bound = if bound < 1L then invalid_arg "Random.int64" else wide_below bits63 Int64.max_int state bound

  let int32 state bound =
    if bound < 1l then invalid_arg "Random.int32"
    else Int64.to_int32 (wide_below bits31 0x7FFF_FFFFL state (Int64.of_int32 bound))

  let nativeint state bound =
    if Nativeint.size = 32 then Nativeint.of_int32 (int32 state (Nativeint.to_int32 bound))
    else Int64.to_nativeint (int64 state (Int64.of_nativeint bound))

  (* Joins the upper bits of several draws, the first draw lowest. *)
  let rec upper_bits widths state =
    match widths with
    | [] -> 0L
    | width :: others ->
        let low = Int64.of_int (bits state lsr (30 - width)) in
        Int64.logor low (Int64.shift_left (upper_bits others state) width)

  let full_int state bound =
    if bound < 1 then invalid_arg "Random.full_int"
    else if bound <= all_bits then below state bound
    else
      let bound = Int64.of_int bound in
      if bound <= 0x7FFF_FFFFL then Int64.to_int (wide_below (upper_bits [ 15; 16 ]) 0x7FFF_FFFFL state bound)
      else Int64.to_int (wide_below (upper_bits [ 20; 21; 21 ]) (Int64.of_int max_int) state bound)

  let float state bound =
    let low = float (bits state) in
    ((low *. 0x1p-30) +. float (bits state)) *. 0x1p-30 *. bound

  let bool state = bits state land 1 = 0

  (* Since OCaml 4.14 *)

  let bits64 state =
    let more so_far = Int64.(logxor (shift_left so_far 30) (of_int (bits state))) in
    more (more (more 0L))

  let bits32 state = Int64.to_int32 (bits64 state)
  let nativebits state = Int64.to_nativeint (bits64 state)
  let split state = make (Array.init 4 (fun _ -> bits state))

  (* The name of the generator, the position in a byte, and the ring. *)
  let label = "lfib55:"
  let ring_place i = String.length label + 1 + (4 * i)

  let to_binary_string state =
    let b = Bytes.extend (Bytes.of_string label) 0 (1 + (4 * size)) in
    Bytes.set_uint8 b (String.length label) state.position;
    Array.iteri (fun i n -> Bytes.set_int32_le b (ring_place i) (Int32.of_int n)) state.ring;
    Bytes.unsafe_to_string b

  let of_binary_string s =
    if String.length s <> ring_place size || (not (String.starts_with ~prefix:label s)) || Char.code s.[String.length label] >= size then
      failwith "Random.State.of_binary_string: expected a format compatible with this generator";
    { ring = Array.init size (fun i -> Int32.to_int (String.get_int32_le s (ring_place i)) land all_bits); position = Char.code s.[String.length label] }

  let between who state min max =
    let span = Int64.succ (Int64.sub max min) in
    let rec draw () = match bits64 state with n when n >= min && n <= max -> n | _ -> draw () in
    if min > max then invalid_arg who else if span > 0L then Int64.add min (int64 state span) else draw ()

  let int64_in_range state ~min ~max = between "Random.int64_in_range" state min max
  let int_in_range state ~min ~max = Int64.to_int (between "Random.int_in_range" state (Int64.of_int min) (Int64.of_int max))
  let int32_in_range state ~min ~max = Int64.to_int32 (between "Random.int32_in_range" state (Int64.of_int32 min) (Int64.of_int32 max))

  let nativeint_in_range state ~min ~max =
    Int64.to_nativeint (between "Random.nativeint_in_range" state (Int64.of_nativeint min) (Int64.of_nativeint max))
end

(* The state is seeded when first used, so that merely linking costs nothing. *)
let current : State.t option ref = ref None
let start state = current := Some state
let full_init seed = start (State.make seed)
let init seed = full_init [| seed |]
let self_init () = start (State.make_self_init ())

let[@inline never] start_by_default () =
  let state = State.make [| 27182818 |] in
  start state;
  state

let state () = match !current with Some state -> state | None -> start_by_default ()
let get_state () = State.copy (state ())
let set_state state = start (State.copy state)
let bits () = State.bits (state ())
let bool () = State.bool (state ())
let int bound = State.int (state ()) bound
let full_int bound = State.full_int (state ()) bound
let int32 bound = State.int32 (state ()) bound
let int64 bound = State.int64 (state ()) bound
let nativeint bound = State.nativeint (state ()) bound
let float bound = State.float (state ()) bound

(* Since OCaml 4.14 *)

let bits32 () = State.bits32 (state ())
let bits64 () = State.bits64 (state ())
let nativebits () = State.nativebits (state ())
let split () = State.split (state ())
let int_in_range ~min ~max = State.int_in_range (state ()) ~min ~max
let int32_in_range ~min ~max = State.int32_in_range (state ()) ~min ~max
let int64_in_range ~min ~max = State.int64_in_range (state ()) ~min ~max
let nativeint_in_range ~min ~max = State.nativeint_in_range (state ()) ~min ~max
