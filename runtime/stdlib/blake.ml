(* BLAKE2b without a key, after RFC 7693. *)

let start = [| 0x6A09E667F3BCC908L; 0xBB67AE8584CAA73BL; 0x3C6EF372FE94F82BL; 0xA54FF53A5F1D36F1L;
               0x510E527FADE682D1L; 0x9B05688C2B3E6C1FL; 0x1F83D9ABFB41BD6BL; 0x5BE0CD19137E2179L |]

(* The order in which each round takes the words of a block, in hexadecimal. *)
let schedule = "0123456789abcdefea489fd61c02b753b8c052fdae3671947931dcbe265a40f8905724afe1bc683d\
                2c6a0b834d75fe19c51fed4a0763928bdb7ec13950f4862a6fe9b308c2d714a5a2847615fb9e3cd0"

let block_size = 128

let compress h block total last =
  let v = Array.append h start in
  let flip i n = v.(i) <- Int64.logxor v.(i) n in
  let half a b c d word first second =
    let turn i j n = v.(i) <- (let x = Int64.logxor v.(i) v.(j) in Int64.(logor (shift_right_logical x n) (shift_left x (64 - n)))) in
    v.(a) <- Int64.(add (add v.(a) v.(b)) (Bytes.get_int64_le block (8 * Base_numeral.digit_value schedule.[word])));
    turn d a first;
    v.(c) <- Int64.add v.(c) v.(d);
    turn b c second
  in
  flip 12 total;
  if last then flip 14 (-1L);
  for round = 0 to 11 do
    for i = 0 to 7 do
      let place row = (4 * row) + ((i + (row * (i / 4))) land 3) and word = (16 * (round mod 10)) + (2 * i) in
      half (place 0) (place 1) (place 2) (place 3) word 32 24;
      half (place 0) (place 1) (place 2) (place 3) (word + 1) 16 63
    done
  done;
  Array.iteri (fun i n -> h.(i) <- Int64.(logxor n (logxor v.(i) v.(i + 8)))) h

(* The digest, of [size] bytes, of what [read] gives: it is like [input]. *)
let digest size read =
  let h = Array.copy start in
  let next () =
    let block = Bytes.make block_size '\000' in
    let rec fill n = match if n = block_size then 0 else read block n (block_size - n) with 0 -> (block, n) | got -> fill (n + got) in
    fill 0
  in
  let rec absorb (block, count) total =
    let total = Int64.add total (Int64.of_int count) and following = if count = block_size then next () else (block, 0) in
    compress h block total (snd following = 0);
    if snd following > 0 then absorb following total
  in
  h.(0) <- Int64.logxor h.(0) (Int64.of_int (0x01010000 + size));
  absorb (next ()) 0L;
  String.init size (fun i -> Char.unsafe_chr (Int64.(to_int (shift_right h.(i / 8) (8 * (i mod 8)))) land 255))
