(* The loads of tools/cmd/mlnumbers. The argument names one; with none, the program lists them and their bounds. *)

let size = 1024

(* Seeded numbers of exactly so many bits. *)
let naturals bits =
  let digits _ = String.init (bits - 1) (fun _ -> if Random.bool () then '1' else '0') in
  Array.init size (fun i -> Z.of_string_base 2 ("1" ^ digits i))

let integers bits = Array.map (fun a -> if Random.bool () then Z.neg a else a) (naturals bits)

(* Applies [f] to [count] pairs, and sums what it gives. *)
let over count xs ys f =
  let sum = ref 0 in
  for i = 0 to count - 1 do
    sum := !sum + f xs.(i land (size - 1)) ys.((i + (i / size)) land (size - 1))
  done;
  string_of_int !sum

let parity a = Bool.to_int (Z.is_odd a)

let collatz limit () =
  let three = Z.of_int 3 in
  let rec steps n count = if Z.equal n Z.one then count else steps (if Z.is_even n then Z.shift_right n 1 else Z.succ (Z.mul three n)) (count + 1) in
  let total = ref 0 in
  for n = 1 to limit do
    total := steps (Z.of_int n) !total
  done;
  string_of_int !total

let congruential bits count () =
  let modulus = (naturals bits).(0) and factor = (naturals (bits - 1)).(0) in
  let x = ref Z.one in
  for _ = 1 to count do
    x := Z.rem (Z.succ (Z.mul !x factor)) modulus
  done;
  Z.to_string !x

let sums bits count () = over count (integers bits) (integers bits) (fun a b -> Z.compare (Z.add a b) (Z.sub b a))
let products bits count () = over count (integers bits) (integers bits) (fun a b -> parity (Z.add (Z.mul a b) a))

let quotients bits divisor_bits count () =
  over count (integers bits) (integers divisor_bits) (fun a b ->
      let q, r = Z.div_rem a b in
      parity q + parity r)

let gcds bits count () = over count (integers bits) (integers bits) (fun a b -> parity (Z.gcd a b))
let logic bits count () = over count (naturals bits) (naturals bits) (fun a b -> parity (Z.logxor (Z.shift_right a 7) (Z.logand a (Z.shift_left b 3))))
let roots bits count () = over count (naturals bits) (naturals bits) (fun a _ -> parity (Z.sqrt a))
let powers bits count () = over count (naturals bits) (naturals bits) (fun a b -> parity (Z.powm a a (Z.logor b Z.one)))
let printing bits count () = over count (integers bits) (integers bits) (fun a _ -> Char.code (Z.to_string a).[1])
let reading bits count () = over count (Array.map Z.to_string (integers bits)) (integers bits) (fun text _ -> parity (Z.of_string text))

let fractions bits count () =
  let some () = Array.map2 Q.make (integers bits) (naturals bits) in
  over count (some ()) (some ()) (fun x y -> Q.compare (Q.add x y) (Q.mul x y))

(* As Coq's ExtrOcamlZBigInt matches on a positive: a division by two for each bit. *)
let extracted bits count () =
  let open Big_int_Z in
  let two = big_int_of_int 2 in
  let rec reverse p sum =
    if le_big_int p unit_big_int then sum
    else
      let q, r = quomod_big_int p two in
      reverse q (if eq_big_int r zero_big_int then mult_int_big_int 2 sum else succ_big_int (mult_int_big_int 2 sum))
  in
  over count (naturals bits) (naturals bits) (fun a _ -> parity (reverse a unit_big_int))

(* Gibbons's unbounded spigot. *)
let spigot digits () =
  let text = Buffer.create digits in
  let rec go k numerator sum denominator =
    let digit n = Z.(to_int (((numerator * ~$n) + sum) / denominator)) in
    if Buffer.length text < digits then
      match if Z.gt numerator sum then -1 else digit 3 with
      | d when d >= 0 && d = digit 4 ->
          Buffer.add_char text (Char.chr (Char.code '0' + d));
          go k Z.(numerator * ~$10) Z.((sum - (denominator * ~$d)) * ~$10) denominator
      | _ ->
          let odd = Z.of_int ((2 * k) + 1) in
          go (k + 1) Z.(numerator * ~$k) Z.((sum + numerator + numerator) * odd) (Z.mul denominator odd)
  in
  go 1 Z.one Z.zero Z.one;
  Buffer.contents text

(* The Chudnovskys' series, by binary splitting. *)
let series digits repeats () =
  let rec split a b =
    if b - a > 1 then
      let p1, q1, t1 = split a ((a + b) / 2) and p2, q2, t2 = split ((a + b) / 2) b in
      Z.(p1 * p2, q1 * q2, (t1 * q2) + (p1 * t2))
    else
      let k = Z.of_int b in
      let p = Z.(neg (((~$6 * k) - ~$5) * ((~$2 * k) - one) * ((~$6 * k) - one))) in
      Z.(p, (k ** 3) * (~$640320 ** 3) / ~$24, p * (~$13591409 + (~$545140134 * k)))
  in
  let text = ref "" in
  for _ = 1 to repeats do
    let _, q, t = split 0 ((digits / 14) + 1) in
    let radical = Z.sqrt (Z.mul (Z.of_int 10005) (Z.pow (Z.of_int 10) (2 * (digits - 1)))) in
    text := Z.(to_string (~$426880 * radical * q / ((~$13591409 * q) + t)))
  done;
  !text

let loads =
  [
    ("one word: Collatz", 1., collatz 1_000_000); ("one word: sums", 1., sums 60 100_000_000);
    ("one word: products", 1., products 30 100_000_000); ("one word: modular", 1., congruential 30 80_000_000);
    ("one word: division", 1., quotients 60 25 50_000_000); ("one word: gcd", 1., gcds 60 5_000_000);
    ("one word: square root", 1., roots 60 20_000_000); ("one word: powm", 1., powers 60 1_000_000);
    ("one word: printing", 1., printing 60 6_000_000); ("one word: reading", 1., reading 60 10_000_000);
    ("one word: Q", 1., fractions 14 4_000_000); ("one word: extracted", 1., extracted 60 1_000_000);
    ("two words: sums", 1., sums 120 12_000_000); ("two words: products", 1., products 60 15_000_000);
    ("two words: modular", 1., congruential 62 12_000_000); ("two words: logic", 1., logic 120 8_000_000);
    ("two words: division by one", 1., quotients 120 50 12_000_000); ("two words: division by two", 1., quotients 125 80 12_000_000);
    ("two words: gcd", 1., gcds 120 2_000_000); ("two words: square root", 1., roots 120 10_000_000);
    ("two words: powm", 1., powers 120 200_000); ("two words: printing", 1., printing 120 4_000_000);
    ("two words: reading", 1., reading 120 5_000_000); ("two words: Q", 1., fractions 60 1_000_000);
    ("two words: extracted", 1., extracted 120 150_000); ("10,000 digits of pi: spigot", 3., spigot 10_000);
    ("10,000 digits of pi: series", 3., series 10_000 600); ("1,000,000 digits of pi: series", infinity, series 1_000_000 1);
    ("2,048 bits: powm", infinity, powers 2048 200); ("2,048 bits: gcd", infinity, gcds 2048 40_000);
  ]

let () =
  List.iter
    (fun (name, bound, run) ->
      if Array.length Sys.argv = 1 then Printf.printf "%s\t%g\n" name bound else if name = Sys.argv.(1) then print_endline (run ()))
    loads
