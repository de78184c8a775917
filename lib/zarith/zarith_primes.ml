(* The test of Baillie, Pomerance, Selfridge and Wagstaff (1980). *)

open Zarith_core
open Zarith_division
open Zarith_powers

(* A number with no prime factor up to this one is prime if it is below its square. *)
let trial_limit = 100

(* Miller and Rabin's test of an odd [n]. *)
let is_strong_probable_prime n base =
  let last = pred n in
  let twos = trailing_zeros last in
  let rec reaches_last x count = equal x last || (count > 1 && reaches_last (rem (mul x x) n) (count - 1)) in
  let x = powm (of_int base) (shift_right last twos) n in
  x == one || reaches_last x twos

(* The first of 5, -7, 9, ... whose symbol is not 1, and that symbol. [n] is no square. *)
let rec discriminant n d =
  match Zarith_gcd.kronecker (of_int d) n with 1 -> discriminant n (if d > 0 then -d - 2 else 2 - d) | symbol -> (d, symbol)

(* The strong test on the Lucas sequences with P = 1 and Q = (1 - d) / 4. *)
let is_lucas_probable_prime n d =
  let q = of_int ((1 - d) / 4) and twos = trailing_zeros (succ n) in
  let index = shift_right (succ n) twos in
  let times a b = rem (mul a b) n in
  let halved a = rem (shift_right (if is_odd a then add a n else a) 1) n in
  let doubled v power = rem (sub (mul v v) (add power power)) n in
  (* U, V and the power of Q, at the bits of the index that lie above [bit]. *)
  let rec climb bit u v power =
    if bit < 0 then u == zero || vanishes v power twos
    else
      let u = times u v and v = doubled v power and power = times power power in
      if testbit index bit then climb (bit - 1) (halved (add u v)) (halved (add (mul (of_int d) u) v)) (times power q)
      else climb (bit - 1) u v power
  and vanishes v power count = v == zero || (count > 1 && vanishes (doubled v power) (times power power) (count - 1)) in
  climb (numbits index - 2) one one q

let passes_both_tests n =
  is_strong_probable_prime n 2
  && (not (perfect_square n))
  && match discriminant n 5 with d, -1 -> is_lucas_probable_prime n d | _ -> false

let rec least_factor n p =
  if p > trial_limit then None else if divisible n (of_int p) then Some p else least_factor n (if p = 2 then 3 else p + 2)

(* Zarith with GMP 6.2 calls a prime certain below this bound, and takes the two tests for 24 rounds. *)
let is_certain n = lt n (shift_left (of_int 31) 46)
let rounds_covered = 24

let probab_prime n rounds =
  let n = abs n in
  let rec passes round = round >= rounds || (is_strong_probable_prime n ((2 * (round - rounds_covered)) + 3) && passes (round + 1)) in
  match least_factor n 2 with
  | Some p -> if n == of_int p then 2 else 0
  | None when n == one -> 0
  | None when lt n (of_int (trial_limit * trial_limit)) -> 2
  | None when not (passes_both_tests n) -> 0
  | None -> if is_certain n then 2 else Bool.to_int (passes rounds_covered)

let nextprime a =
  let rec from n = if probab_prime n 0 > 0 then n else from (add n (of_int 2)) in
  if leq a one then of_int 2 else from (logor (succ a) one)
