(* Every function of Z, Q and Big_int_Z. This source is also compiled with Zarith itself. *)

open Trial

(* A result must be the very value that its text reads as: an int if it fits one. *)
let z a =
  let text = Z.format "%x" a in
  let again = Z.of_string_base 16 text in
  if a = again && Hashtbl.hash a = Hashtbl.hash again then text else "not canonical: " ^ text

let pair (a, b) = z a ^ " " ^ z b
let int = string_of_int
let bool = string_of_bool
let ints list = String.concat " " (List.map int list)
let bools list = String.concat " " (List.map bool list)
let short () = within 300
let natural () = Z.abs (integer ())
let count () = int_in (-1) (pick [| 3; 70; 200; most_bits |])
let from low high () = int_in low high
let each checker show = List.iter (fun (name, f) -> checker name f show)
let unary name = check1 name integer
let binary name = check2 name integer integer

let () =
  each unary z [ ("succ", Z.succ); ("pred", Z.pred); ("neg", Z.neg); ("abs", Z.abs); ("lognot", Z.lognot); ("sqrt", Z.sqrt) ];
  each unary z [ ("square", fun a -> Z.mul a a) ];
  each unary int [ ("sign", Z.sign); ("numbits", Z.numbits); ("popcount", Z.popcount); ("log2", Z.log2); ("log2up", Z.log2up) ];
  unary "trailing_zeros" (fun a -> if Z.trailing_zeros a = max_int then -1 else Z.trailing_zeros a) int;
  unary "tests" (fun a -> Z.[ is_even a; is_odd a; fits_int32 a; fits_int64 a; perfect_square a; perfect_square (mul a a) ]) bools;
  unary "sqrt_rem" Z.sqrt_rem pair;
  check2 "sqrt_rem near a square" integer (from (-1) 1) (fun a k -> Z.(sqrt_rem ((a * a) + ~$k))) pair;
  each binary z
    Z.
      [
        ("add", add); ("sub", sub); ("mul", mul); ("div", div); ("rem", rem); ("cdiv", cdiv); ("fdiv", fdiv); ("ediv", ediv);
        ("erem", erem); ("logand", logand); ("logor", logor); ("logxor", logxor); ("min", min); ("max", max); ("gcd", gcd);
        ("lcm", lcm); ("invert", invert); ("divexact", fun a b -> divexact (mul a b) b); ("cancellation", fun a b -> sub (add a b) a);
      ];
  each binary pair [ ("div_rem", Z.div_rem); ("ediv_rem", Z.ediv_rem) ];
  check3 "division near a multiple" integer integer (from (-2) 2)
    (fun a b k ->
      let n = Z.(add (mul a b) (of_int k)) in
      (Z.div n b, Z.rem n b))
    pair;
  check3 "gcd of multiples" integer integer integer (fun a b c -> Z.(gcd (mul a c) (mul b c))) z;
  check2 "gcd of neighbours" short (from 0 130) (fun a k -> Z.(gcd a (add a (shift_left (of_int 6) k)))) z;
  check3 "gcdext" integer integer (from 1 6) (fun a b k -> Z.(gcdext (a * ~$k) (b * ~$k))) (fun (g, s, t) -> z g ^ " " ^ pair (s, t));
  binary "order" (fun a b -> Z.[ equal a b; lt a b; leq a b; gt a b; geq a b; equal a (neg (neg a)); leq a (pred (succ a)) ]) bools;
  binary "compare" (fun a b -> [ Z.compare a b; Z.compare a (Z.succ a); compare a b; compare (1, [ a ]) (1, [ b ]); compare a (Z.pred a) ]) ints;
  binary "polymorphic order" (fun a b -> [ a = b; a <> b; a < b; a <= b; a > b; a >= b; max a b = Z.max a b; a < Z.zero; Z.one < b ]) bools;
  binary "divisible" (fun a b -> Z.[ divisible a b; divisible (mul a b) b; congruent a (add a (mul a b)) b; congruent a one b ]) bools;
  check2 "hamdist" natural integer Z.hamdist int;
  check2 "kronecker" short short (fun a b -> Z.[ kronecker a b; jacobi a (logor b one); legendre a (of_int 1000003) ]) ints;
  check3 "remove" short (from 2 40) (from 0 70) (fun a f k -> Z.(remove (a * pow ~$f k) ~$f)) (fun (a, k) -> z a ^ " " ^ int k)

let () =
  each (fun name -> check2 name integer count) z
    [ ("shift_left", Z.shift_left); ("shift_right", Z.shift_right); ("shift_right_trunc", Z.shift_right_trunc) ];
  check2 "testbit" integer count Z.testbit bool;
  each (fun name -> check3 name integer count count) z [ ("extract", Z.extract); ("signed_extract", Z.signed_extract) ];
  (* It fills up whole words, so the zeros at the end are left out. *)
  let rec trimmed s = if String.ends_with ~suffix:"\000" s then trimmed (String.sub s 0 (String.length s - 1)) else s in
  unary "to_bits" (fun a -> trimmed (Z.to_bits a)) String.escaped;
  unary "of_bits" (fun a -> Z.of_bits (Z.to_bits a ^ "\000")) z;
  (* Only these are blocks on every target, and only so many bits of a hash fit every int. *)
  unary "hash" (fun a -> [ Z.hash a land 0x3fffffff; Hashtbl.hash (1, Z.shift_left a 64) ]) ints

let () =
  check2 "pow" short (from (-1) 40) Z.pow z;
  check2 "root" integer (from (-1) 12) Z.root z;
  check2 "rootrem" integer (from (-1) 300) Z.rootrem pair;
  check3 "perfect_power" (fun () -> within 40) (from 1 7) (from 0 1) (fun a n k -> Z.(perfect_power (pow a n + ~$k))) bool;
  let modulus () = within (min most_bits 2500) in
  check3 "powm" integer short modulus Z.powm z;
  check3 "powm_sec" short short short Z.powm_sec z;
  check2 "probab_prime" short (from 0 27) Z.probab_prime int;
  check1 "probab_prime of ints" (from (-100) 3_000_000) (fun n -> Z.probab_prime (Z.of_int n) 10) int;
  let strong_to_base_2 = [| "1194649"; "12327121"; "25326001"; "3215031751"; "3825123056546413051"; "318665857834031151167461" |] in
  check1 "pseudoprimes" (fun () -> Z.of_string (pick strong_to_base_2)) (fun n -> Z.probab_prime n 10) int;
  check1 "nextprime" (fun () -> Z.rem (short ()) (Z.shift_left Z.one 80)) Z.nextprime (fun p -> z p ^ " " ^ int (Z.probab_prime p 25));
  each (fun name -> check1 name (from (-1) 300)) z
    [ ("fac", Z.fac); ("fac2", Z.fac2); ("primorial", Z.primorial); ("fib", Z.fib); ("lucnum", Z.lucnum) ];
  check2 "facM" (from (-1) 200) (from 1 9) Z.facM z;
  check2 "bin" short (from (-1) 20) Z.bin z;
  check2 "bin of ints" (from (-60) 60) (from 0 70) (fun n k -> Z.bin (Z.of_int n) k) z

let () =
  unary "to_int32" Z.to_int32 Int32.to_string;
  unary "to_int64" Z.to_int64 Int64.to_string;
  let agree width fits convert back a =
    let expected = Z.equal a (Z.signed_extract a 0 width) in
    fits a = expected && try Z.equal (back (convert a)) a && expected with Z.Overflow -> not expected
  in
  unary "machine integers"
    (fun a ->
      Z.
        [
          agree Sys.int_size fits_int to_int of_int a; agree Sys.word_size fits_nativeint to_nativeint of_nativeint a;
          agree 32 fits_int32 to_int32 of_int32 a; agree 64 fits_int64 to_int64 of_int64 a;
          size a = Stdlib.(max 1 ((numbits a + Sys.word_size - 1) / Sys.word_size));
        ])
    bools;
  unary "to_float" Z.to_float show_float;
  check3 "to_float near a tie" short (from 0 1000) (from (-1) 1)
    (fun a n k -> Z.(to_float (shift_left (logor (signed_extract a 0 55) one) n + ~$k)))
    show_float;
  check1 "of_float" real Z.of_float z;
  unary "to_string" Z.to_string Fun.id;
  check2 "powers of ten" (from 0 (most_bits / 3)) (from (-1) 1) (fun n k -> Z.(to_string (pow ~$10 n + ~$k))) Fun.id;
  unary "of_string" (fun a -> List.map (fun f -> Z.of_string (Z.format f a)) [ "%d"; "%#x"; "%+#o"; "%#b"; "%#X" ]) (fun l -> String.concat " " (List.map z l));
  check2 "of_string_base" integer (from 0 17) (fun a base -> Z.of_string_base base (Z.format (if base > 9 then "%d" else "%b") a)) z;
  let numeral () = text [| "0"; "0"; "1"; "7"; "12345678901"; "f"; "x"; "0x"; "0b"; "0O"; "_"; "-"; "+"; " " |] in
  check1 "odd numerals" numeral Z.of_string z;
  (* Zarith 1.12 refuses some parts for an underscore that lies after their end. *)
  check3 "of_substring" (fun () -> String.map (function '_' -> '2' | c -> c) (numeral ())) (from (-1) 3) (from (-1) 4) (fun s pos len -> Z.of_substring s ~pos ~len) z;
  let format () =
    let flags = text [| "+"; " "; "-"; "0"; "#" |] in
    let width = pick [| ""; "5"; "40" |] in
    noted Fun.id ("%" ^ flags ^ width ^ pick [| "d"; "i"; "u"; "b"; "o"; "x"; "X"; "s"; "" |])
  in
  check2 "format" format short Z.format Fun.id;
  check1 "printers" short
    (fun a ->
      let b = Buffer.create 8 in
      Printf.bprintf b "%a %s %s" Z.bprint a (Printf.sprintf "%a" Z.sprint a) (Format.asprintf "%a" Z.pp_print a);
      Buffer.contents b)
    Fun.id;
  check2 "operators" short short
    (fun a b ->
      Z.[ -a; +a; a + b; a - b; a * b; a / b; a /> b; a /< b; a * b /| b; a mod b; a land b; a lor b; a lxor b; ~!a; a lsl 3; a asr 3; a ** 2 ]
      |> List.map z
      |> List.cons (bools Z.Compare.[ a = b; a <> b; a < b; a <= b; a > b; a >= b ]))
    (String.concat " ")

let () =
  let q x = pair (Q.num x, Q.den x) in
  let fraction () =
    if below 6 = 0 then noted Q.to_string (pick Q.[| zero; one; minus_one; inf; minus_inf; undef |])
    else
      let num = integer () in
      Q.make num (if below 5 = 0 then Z.one else integer ())
  in
  let unary name = check1 name fraction and binary name = check2 name fraction fraction in
  each unary q [ ("Q.make", Fun.id); ("Q.neg", Q.neg); ("Q.abs", Q.abs); ("Q.inv", Q.inv); ("Q.twice", fun x -> Q.add x x) ];
  each binary q
    Q.[ ("Q.add", add); ("Q.sub", sub); ("Q.mul", mul); ("Q.div", div); ("Q.min", min); ("Q.max", max); ("Q.cancellation", fun x y -> sub (add x y) x) ];
  each (fun name -> check2 name fraction count) q [ ("Q.mul_2exp", Q.mul_2exp); ("Q.div_2exp", Q.div_2exp) ];
  binary "Q.order" (fun x y -> Q.[ equal x y; lt x y; leq x y; gt x y; geq x y; x = x; x <> y; x < y; x <= x; x > y; x >= y; is_real x ]) bools;
  binary "Q.compare" (fun x y -> [ Q.compare x y; Q.compare x x; Q.sign x; compare x y; Hashtbl.hash (Q.classify x) ]) ints;
  unary "Q.to_bigint" Q.to_bigint z;
  unary "Q.to_int32" Q.to_int32 Int32.to_string;
  unary "Q.to_int64" Q.to_int64 Int64.to_string;
  (* Zarith 1.12 loses the sign of some fractions that round to zero. *)
  let show_float x = show_float (x +. 0.) in
  unary "Q.to_float" Q.to_float show_float;
  check3 "Q.to_float of the least" short (from 1 9) (from 1000 1200) (fun a d n -> Q.(to_float (div_2exp (a /// Z.of_int d) n))) show_float;
  check1 "Q.of_float" real Q.of_float q;
  check2 "Q.of_ints" (from (-20) 20) (from (-20) 20)
    (fun n d -> Q.[ n // d; ~$n; of_int32 (Int32.of_int n); of_int64 (Int64.of_int d); of_nativeint (Nativeint.of_int d); ~$(to_int (n // 3)) ])
    (fun l -> String.concat " " (List.map q l));
  unary "Q.to_string" (fun x -> Printf.sprintf "%a %s %s" Q.sprint x (Format.asprintf "%a" Q.pp_print x) (q (Q.of_string (Q.to_string x)))) Fun.id;
  (* An exponent has at most six digits. *)
  let numeral () = text [| "0"; "1"; "7"; "."; "."; "e-"; "E"; "p"; "/"; "0x"; "0b"; "_"; "-"; "+"; "inf" |] in
  check1 "Q.of_string" numeral (fun s -> Q.of_string (if String.length s > 6 then String.sub s 0 6 else s)) q

let () =
  let open Big_int_Z in
  let all list = String.concat " " (List.map (fun f -> attempt (fun () -> z (f ()))) list) in
  check3 "Big_int_Z" short short (from (-1) 9)
    (fun a b n ->
      let on_one = [ minus_big_int; abs_big_int; succ_big_int; pred_big_int; square_big_int; sqrt_big_int; add_int_big_int n; mult_int_big_int n ]
      and on_two =
        [ add_big_int; sub_big_int; mult_big_int; div_big_int; mod_big_int; gcd_big_int; max_big_int; min_big_int; and_big_int; or_big_int; xor_big_int ]
      and counted = [ power; power_big_int_positive_int; shift_left_big_int; shift_right_big_int; shift_right_towards_zero_big_int ]
      and k = big_int_of_int n in
      List.map (fun f () -> f a) on_one
      @ List.map (fun f () -> f a b) on_two
      @ List.map (fun f () -> f a n) counted
      @ [
          (fun () -> power_big a k); (fun () -> power_int_positive_int 3 n); (fun () -> power_int_positive_big_int 3 k);
          (fun () -> power_big_int_positive_big_int a k); (fun () -> extract_big_int a 3 n); (fun () -> snd (quomod_big_int a b));
          (fun () -> big_int_of_int32 (int32_of_big_int a)); (fun () -> big_int_of_int64 (int64_of_big_int a));
          (fun () -> big_int_of_string (string_of_big_int a)); (fun () -> big_int_of_int (int_of_big_int (Z.shift_left a 64)));
          (fun () -> Z.of_float (float_of_big_int a)); (fun () -> big_int_of_int (compare_big_int a b + (3 * sign_big_int a)));
        ])
    all;
  check2 "Big_int_Z order" short short (fun a b -> [ eq_big_int a b; le_big_int a b; ge_big_int a b; lt_big_int a b; gt_big_int a b ]) bools
