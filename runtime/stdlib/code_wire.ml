(* The code of closures in the format of Base_wire: its address in 32 bits, and 16 bytes that stand for both that address
   and the executable. So another program's code is refused, and so is a damaged address. *)

open Base_prim

(* A reference to a block is as good as a view of its bytes. *)
let word_of v : int32 = View.get32 (magic (ref v)) (if big_endian () then (word_bits () / 8) - 4 else 0)

let of_word address : Base_graph.value =
  let cell = ref (Base_graph.repr 0) in
  let bytes : _ View.t = magic (ref cell) in
  if word_bits () = 32 then View.set32 bytes 0 address else View.set64 bytes 0 (Int64.of_int32 address);
  !cell

(* Four hashes of the executable's file. *)
let identity = ref [||]

let read_identity () =
  let file = try open_in_bin "/proc/self/exe" with Sys_error _ -> invalid_arg "output_value: functional value, in a program that cannot read itself" in
  let rec over hashes left =
    let piece = really_input_string file (Int.min left 65536) in
    if piece = "" then hashes else over (Array.map (fun h -> seeded_hash h piece) hashes) (left - length piece)
  in
  identity := over [| 1; 2; 3; 4 |] (in_channel_length file);
  close_in file

let seal address =
  if Array.length !identity = 0 then read_identity ();
  String.init 16 (fun i -> chr ((seeded_hash !identity.(i / 4) address lsr (7 * (i mod 4))) land 255))

let write w closure =
  let address = word_of closure in
  Base_encode.byte w Base_wire.code_pointer;
  Base_encode.wide w 4 true (Int64.of_int32 address);
  Base_encode.text w (seal address)

let read r =
  let address = Int64.to_int32 (Base_decode.wide r 4 true) in
  if Base_decode.text r 16 = seal address then of_word address else Base_decode.refuse "unknown code module"
