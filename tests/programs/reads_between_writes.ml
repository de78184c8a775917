(* A mutable place is read where the program reads it, however values are moved about. *)
type cell = { mutable n : int; mutable f : float }

let show = Printf.printf "%d\n"
let bump r = incr r; !r

let () =
  let r = ref 0 in
  let before = !r in
  incr r;
  show ((10 * before) + !r);
  let c = { n = 1; f = 1. } in
  let { n; f } = c in
  c.n <- 2;
  c.f <- 2.;
  show (n + truncate f);
  (match c with { n = 2; _ } when (c.n <- 3; false) -> show 0 | _ -> show c.n);
  let later ({ n; _ } : cell) () = n in
  let partial = later c in
  c.n <- 4;
  show (partial ());
  let a = [| 1; 2 |] in
  (match a with [| x; y |] -> a.(0) <- y; a.(1) <- x | _ -> ());
  show ((10 * a.(0)) + a.(1));
  let first = bump r in
  let second = bump r in
  show ((10 * first) + second);
  let closures = ref [] in
  for i = 1 to 3 do
    let own = ref i in
    closures := (fun () -> bump own) :: !closures
  done;
  List.iter (fun f -> ignore (f ()); show (f ())) !closures;
  let limit = ref 3 in
  for i = 1 to !limit do limit := 1; show i done;
  let steps = ref 0 in
  (try while true do incr steps; if !steps = 5 then raise Exit done with Exit -> show !steps);
  let fresh () = ([| 0 |], ref 0, { n = 0; f = 0. }) in
  let a, r, c = fresh () in
  a.(0) <- 1; r := 1; c.n <- 1;
  let a, r, c = fresh () in
  show (a.(0) + !r + c.n)

(* An unchecked read stays after the operand that raises when its index is out of bounds. *)
let () =
  let a = Sys.opaque_identity [| 1 |] and far = Sys.opaque_identity 0x7000000 in
  print_int (try Array.unsafe_get a far + if far > 0 then raise Exit else 0 with Exit -> -1);
  print_newline ()
