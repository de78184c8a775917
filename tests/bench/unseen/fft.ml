(* Multiplies polynomials by the fast Fourier transform; stresses float arrays. *)
let transform sign re im =
  let n = Array.length re and j = ref 0 in
  for i = 1 to n - 1 do
    let bit = ref (n lsr 1) in
    while !j land !bit <> 0 do
      j := !j lxor !bit;
      bit := !bit lsr 1
    done;
    j := !j lor !bit;
    if i < !j then List.iter (fun a -> let t = a.(i) in a.(i) <- a.(!j); a.(!j) <- t) [ re; im ]
  done;
  (* Each pass turns by half the angle of the one before. *)
  let half = ref 1 and turn = ref (-1., 0.) in
  while !half < n do
    let dc, ds = !turn and root = ref (1., 0.) in
    let next = sqrt ((1. +. dc) /. 2.) in
    turn := (next, if !half = 1 then sign else ds /. (2. *. next));
    for k = 0 to !half - 1 do
      let c, s = !root and a = ref k in
      root := ((c *. dc) -. (s *. ds), (c *. ds) +. (s *. dc));
      while !a < n do
        let b = !a + !half in
        let x = (c *. re.(b)) -. (s *. im.(b)) and y = (s *. re.(b)) +. (c *. im.(b)) in
        re.(b) <- re.(!a) -. x;
        im.(b) <- im.(!a) -. y;
        re.(!a) <- re.(!a) +. x;
        im.(!a) <- im.(!a) +. y;
        a := b + !half
      done
    done;
    half := 2 * !half
  done

let square coefficients =
  let n = 2 * Array.length coefficients in
  let re = Array.init n (fun i -> if 2 * i < n then float coefficients.(i) else 0.) and im = Array.make n 0. in
  transform 1. re im;
  Array.iteri (fun i x -> re.(i) <- (x *. x) -. (im.(i) *. im.(i)); im.(i) <- 2. *. x *. im.(i)) re;
  transform (-1.) re im;
  Array.map (fun x -> truncate ((x /. float n) +. 0.5)) re

let () =
  for round = 1 to 6 do
    let product = square (Array.init 8192 (fun i -> ((i * i) + round) mod 10)) in
    Printf.printf "%d\n" (Array.fold_left (fun h c -> ((h * 31) + c) mod 1000003) 0 product)
  done
