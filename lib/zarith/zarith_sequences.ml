(* Factorials and their kin, and the numbers of Fibonacci and Lucas. *)

open Zarith_core
open Zarith_division

let require_natural name n = if n < 0 then invalid_arg ("Z." ^ name ^ ": non-positive argument")

(* Multiplies [count] factors in a balanced tree, which keeps the operands of a size. *)
let product count factor =
  let rec from start count =
    if count = 1 then factor start else mul (from start (count / 2)) (from (start + (count / 2)) (count - (count / 2)))
  in
  if count = 0 then one else from 0 count

let falling n step = if n = 0 then one else if step = 0 then of_int n else product (((n - 1) / step) + 1) (fun i -> of_int (n - (i * step)))

let multifactorial name n step =
  require_natural name (n lor step);
  falling n step

let fac n = multifactorial "fac" n 1
let fac2 n = multifactorial "fac2" n 2
let facM n step = multifactorial "facM" n step

(* The primes up to [n], in order. *)
let primes n =
  let composite = Bytes.make (n + 1) '\000' and found = ref [] in
  for p = 2 to n do
    if Bytes.get composite p = '\000' then begin
      found := p :: !found;
      for k = p to n / p do
        Bytes.set composite (k * p) '\001'
      done
    end
  done;
  List.rev !found

let primorial n =
  require_natural "primorial" n;
  let factors = Array.of_list (primes n) in
  product (Array.length factors) (fun i -> of_int factors.(i))

let rec bin n k =
  require_natural "bin" k;
  let rest = sub n (of_int k) in
  if is_negative n then
    let size = bin (lognot rest) k in
    if k land 1 = 0 then size else neg size
  else if is_negative rest then zero
  else
    let k = if lt rest (of_int k) then small rest else k in
    div (product k (fun i -> sub n (of_int i))) (fac k)

(* F(n) and F(n + 1), by doubling. *)
let rec fibonacci n =
  if n = 0 then (zero, one)
  else
    let a, b = fibonacci (n / 2) in
    let even = mul a (sub (add b b) a) and odd = add (mul a a) (mul b b) in
    if n land 1 = 0 then (even, odd) else (odd, add even odd)

let fib n =
  require_natural "fib" n;
  fst (fibonacci n)

let lucnum n =
  require_natural "lucnum" n;
  let a, b = fibonacci n in
  sub (add b b) a
