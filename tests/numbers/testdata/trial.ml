(* Seeded trials whose output is the same on every target. The arguments are the seed,
   the number of trials of each property, the most bits of an operand, and optionally
   the name of a property whose results are to be printed in full. *)

let argument i = int_of_string Sys.argv.(i)
let trials = argument 2
let most_bits = argument 3
let shown = if Array.length Sys.argv > 4 then Sys.argv.(4) else ""
let below n = Random.int n
let pick choices = choices.(below (Array.length choices))

(* What the trial in hand has drawn. *)
let operands = Buffer.create 256

let noted show x =
  if shown <> "" then Buffer.add_string operands (show x ^ " ");
  x

let int_in low high = noted string_of_int (low + below (high - low + 1))

let hex_digits count digit = String.init count (fun _ -> digit ())

(* Runs of equal digits make long carries, and the rare cases of division. *)
let natural bits =
  let random () = "0123456789abcdef".[below 16] in
  let last = ref 'f' in
  let in_runs () =
    if below 12 = 0 then last := pick [| '0'; 'f'; '0'; 'f'; '8'; '7'; '1' |];
    !last
  in
  let text = hex_digits ((bits + 3) / 4) (if below 2 = 0 then random else in_runs) in
  Z.shift_right (Z.of_string_base 16 text) (-bits land 3)

let edge () =
  let power = Z.shift_left Z.one (pick [| 0; 1; 14; 15; 30; 31; 32; 53; 54; 60; 62; 63; 64; 96; 124; 126; 127; 128; 192 |]) in
  Z.add power (Z.of_int (below 5 - 2))

let within bits =
  let size =
    match below 8 with
    | 0 | 1 -> edge ()
    | 2 -> natural (below 66)
    | 3 | 4 -> natural (below 131)
    | 5 -> natural (below (1 + (bits / 8)))
    | _ -> natural (below (1 + bits))
  in
  noted (Z.format "%#x") (if below 3 = 0 then Z.neg size else size)

let integer () = within most_bits

let text alphabet = noted (Printf.sprintf "%S") (String.concat "" (List.init (below 8) (fun _ -> pick alphabet)))

let real () =
  noted (Printf.sprintf "%h")
    (match below 4 with
    | 0 -> pick [| 0.; -0.; nan; infinity; neg_infinity; max_float; min_float; 0x1p-1074; 0x1p30; -0x1p30; 0x1p62; -0x1p62; 0x1p63 |]
    | 1 -> Int64.float_of_bits (Random.int64 Int64.max_int)
    | _ ->
        let exponent = below 140 in
        ldexp (Random.float 2. -. 1.) exponent)

let show_float x = if x <> x then "nan" else Printf.sprintf "%h" x
let attempt f = try f () with e -> Printexc.to_string e

(* Prints a digest of all that the trials of a property gave or raised. *)
let check name trial =
  if shown = "" || shown = name then begin
    Random.init (argument 1 + Hashtbl.hash name);
    let digest = ref "" in
    for _ = 1 to trials do
      Buffer.clear operands;
      let result = attempt trial in
      if shown = name then Printf.printf "%s-> %s\n" (Buffer.contents operands) result;
      digest := Digest.string (!digest ^ result)
    done;
    Printf.printf "%s %s\n%!" name (Digest.to_hex !digest)
  end

(* Draws the operands in order, which a plain application would not. *)
let check1 name draw f show = check name (fun () -> show (f (draw ())))

let check2 name first second f show =
  check name (fun () ->
      let a = first () in
      show (f a (second ())))

let check3 name first second third f show =
  check name (fun () ->
      let a = first () in
      let b = second () in
      show (f a b (third ())))
