(* Computes digits of e and a factorial in arrays of limbs; stresses integer division and multiplication. *)
let base = 10_000

let digits_of_e limbs =
  let sum = Array.make limbs 0 and term = Array.make limbs 0 in
  term.(0) <- 1;
  let k = ref 0 in
  while Array.exists (fun limb -> limb <> 0) term do
    let carry = ref 0 in
    for i = limbs - 1 downto 0 do
      let s = sum.(i) + term.(i) + !carry in
      sum.(i) <- s mod base;
      carry := s / base
    done;
    incr k;
    let rest = ref 0 in
    Array.iteri (fun i limb -> let n = (!rest * base) + limb in term.(i) <- n / !k; rest := n mod !k) term
  done;
  sum

let multiply a b =
  let c = Array.make (Array.length a + Array.length b) 0 in
  Array.iteri
    (fun i x ->
      let carry = ref 0 in
      Array.iteri (fun j y -> let s = c.(i + j) + (x * y) + !carry in c.(i + j) <- s mod base; carry := s / base) b;
      c.(i + Array.length b) <- !carry)
    a;
  if c.(Array.length c - 1) = 0 then Array.sub c 0 (Array.length c - 1) else c

let rec product low high = if low = high then [| low |] else multiply (product low ((low + high) / 2)) (product (((low + high) / 2) + 1) high)

let () =
  let e = digits_of_e 1000 and factorial = product 1 4000 in
  Printf.printf "%d.%04d%04d ... %04d\n" e.(0) e.(1) e.(2) e.(990);
  Printf.printf "%d limbs, sum %d\n" (Array.length factorial) (Array.fold_left ( + ) 0 factorial)
