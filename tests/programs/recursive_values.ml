(* let rec builds cycles through every kind of block. *)
type node = { label : int; next : node; mutable back : node option }
type stream = Cons of int * stream Lazy.t
type machine = { step : int -> int; name : string }
type inline = Loop of { self : inline; n : int }
type floats = { x : float; y : float }

let rec take n l = if n = 0 then [] else List.hd l :: take (n - 1) (List.tl l)
let ints l = print_endline (String.concat " " (List.map string_of_int l))
let rec cycle = 1 :: 2 :: other and other = 3 :: cycle
let rec a = { label = 1; next = b; back = Some b } and b = { label = 2; next = a; back = None }
let rec ones = Cons (1, lazy ones)
let rec machine = { step = (fun n -> if n = 0 then String.length machine.name else machine.step (n - 1)); name = "four" }
let rec table = [| (fun n -> if n = 0 then 0 else table.(1) (n - 1)); (fun n -> if n = 0 then 1 else table.(0) (n - 1)) |]
let rec counted = let calls = ref 0 in fun n -> incr calls; if n = 0 then !calls else counted (n - 1)
let rec even n = n = zero || odd (n - 1) and odd n = n <> zero && even (n - 1) and zero = 0
let rec memo = lazy (fun n -> if n < 2 then n else Lazy.force memo (n - 1) + Lazy.force memo (n - 2))
let rec cell = ref (fun n -> if n = 0 then 9 else !cell (n - 1))

let () =
  ints (take 7 cycle);
  ints [ a.next.next.next.label; (Option.get a.back).label ];
  let (Cons (_, (lazy (Cons (n, _))))) = ones in
  ints [ n; machine.step 3; table.(0) 5; counted 3; counted 0; Bool.to_int (even 10); Lazy.force memo 10; !cell 2 ];
  let local k =
    let rec l = k :: (print_string "effect "; k + 1) :: l and pair = (l, f) and f () = List.hd (fst pair) in
    let rec loop = Loop { self = loop; n = k } in
    let (Loop { self = Loop { n; _ }; _ }) = loop in
    snd pair () :: n :: take 3 l
  in
  ints (local 5);
  ints (local 7);
  let rec inner = let tail = 2 :: inner in 1 :: tail in
  ints (take 5 inner);
  let rec first = (print_string "1"; fun () -> second ()) and second = (print_string "2"; fun () -> plain) and plain = (print_string "3"; 4) in
  ints [ first () ];
  let rec point = { x = 1.; y = 2. } and get () = point.y and text = "t" ^ "u" and length () = String.length text in
  ints [ truncate (get ()); length () ];
  let rec nested = let rec helper n = if n = 0 then 0 else nested (n - 1) + 1 in helper in
  ints [ nested 4 ]
