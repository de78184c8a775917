(* Weak arrays and sets, ephemerons and finalisers. Each [fresh] block is made where no register or stack slot keeps it. *)

let[@inline never] fresh n = Sys.opaque_identity (ref n)
let[@inline never] apart f = Sys.opaque_identity f ()
let show name values = print_endline (String.concat " " (name :: List.map (function Some r -> string_of_int !r | None -> "-") values))
let hold v = ignore (Sys.opaque_identity v)
let attempt f = try f () with Invalid_argument why -> print_endline why

let () =
  let w = Weak.create 4 and kept = fresh 1 and old = ref (Some (fresh 3)) in
  let all () = List.init 4 (Weak.get w) in
  apart (fun () -> Weak.set w 0 (Some kept); Weak.set w 1 (Some (fresh 2)); Weak.set w 2 !old);
  Gc.full_major ();
  apart (fun () -> show "array" (all ()));
  hold old;
  old := None;
  Gc.full_major ();
  Weak.blit w 0 w 2 2;
  show "array" (all ());
  Printf.printf "%b %b %b\n" (Weak.check w 0) (Weak.check w 1) (Option.get (Weak.get_copy w 0) == kept);
  List.iter attempt [ (fun () -> Weak.set w 4 None); (fun () -> Weak.fill w 3 2 None); (fun () -> hold (Weak.create (-1))) ];
  hold kept

module Ref = struct
  type t = int ref

  let equal a b = !a = !b
  let hash r = !r
end

module Set = Weak.Make (Ref)
module Table = Ephemeron.K1.Make (Ref)
module Pairs = Ephemeron.K2.Make (Ref) (Ref)
module Rows = Ephemeron.Kn.Make (Ref)

let () =
  let set = Set.create 1 and table = Table.create 1 and pairs = Pairs.create 1 and rows = Rows.create 1 in
  let kept = Array.init 30 (fun i -> fresh (10 * i)) in
  apart (fun () ->
      for i = 0 to 299 do
        let key = Set.merge set (if i mod 10 = 0 then kept.(i / 10) else fresh i) in
        (* The data holds its own key. *)
        Table.replace table key (key, fresh i);
        Pairs.add pairs (kept.(0), key) i;
        Rows.add rows [| key; kept.(1); key |] i
      done);
  Gc.full_major ();
  Table.clean table;
  Printf.printf "%d %d %d %d\n" (Set.count set) (Table.length table) (Pairs.stats_alive pairs).num_bindings (Rows.fold (fun _ i n -> n + i) rows 0);
  Printf.printf "%b %b %d %d\n" (Set.merge set (fresh 20) == kept.(2)) (Set.mem set (fresh 21)) !(snd (Table.find table (fresh 50))) (Pairs.find pairs (fresh 0, fresh 70));
  hold kept

(* Each datum is the next key, whichever ephemeron was made first. *)
let () =
  List.iter
    (fun order ->
      let root = ref (Some (fresh 0)) and links = Array.init 50 (fun _ -> Ephemeron.K1.create ()) in
      apart (fun () ->
          let keys = Array.init 51 (fun i -> if i = 0 then Option.get !root else fresh i) in
          for i = 0 to 49 do
            let i = order i in
            Ephemeron.K1.set_key links.(i) keys.(i);
            Ephemeron.K1.set_data links.(i) keys.(i + 1)
          done;
          hold keys);
      let report () = Gc.full_major (); apart (fun () -> show "chain" [ Ephemeron.K1.get_key links.(49); Ephemeron.K1.get_data links.(49) ]) in
      report ();
      hold root;
      root := None;
      report ())
    [ Fun.id; (fun i -> 49 - i); (fun i -> i * 7 mod 50) ]

let () =
  let e = Ephemeron.K2.create () and a = fresh 1 and b = ref (Some (fresh 2)) in
  apart (fun () -> Ephemeron.K2.(set_key1 e a; set_data e (fresh 3); set_key2 e (Option.get !b)));
  let report () = Gc.full_major (); apart (fun () -> show "two" Ephemeron.K2.[ get_key1 e; get_key2 e; get_data e ]) in
  report ();
  hold b;
  b := None;
  report ();
  let _ = Sys.opaque_identity a in
  ()

let () =
  let log = ref [] and revived = ref None and w = Weak.create 1 in
  let note text = log := text :: !log in
  let report () = Gc.full_major (); print_endline (String.concat " " ("finalised" :: List.rev !log)); log := [] in
  apart (fun () ->
      let all = List.init 3 fresh in
      List.iter (Gc.finalise (fun r -> note (string_of_int !r))) all;
      hold all);
  report ();
  apart (fun () ->
      let r = fresh 7 in
      Weak.set w 0 (Some r);
      Gc.finalise_last (fun () -> note (Printf.sprintf "last:%b" (Weak.check w 0))) r;
      Gc.finalise (fun r -> revived := Some r; note "first") r);
  report ();
  apart (fun () -> show "revived" [ !revived; Weak.get w 0 ]);
  revived := None;
  report ();
  (try apart (fun () -> Gc.finalise (fun _ -> failwith "raised") (fresh 0)); Gc.full_major () with Failure why -> print_endline why);
  attempt (fun () -> Gc.finalise ignore 3);
  let rung = ref 0 in
  let alarm = Gc.create_alarm (fun () -> incr rung) in
  Gc.full_major ();
  Gc.delete_alarm alarm;
  let before = !rung in
  Gc.full_major ();
  Printf.printf "alarm %b %b\n" (before > 0) (!rung = before)
