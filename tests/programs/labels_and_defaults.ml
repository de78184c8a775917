(* Labelled arguments commute, and a default is computed only when it is needed. *)
let show = Printf.printf "%d\n"
let t name v = print_string name; v
let digits ~a ~b ~c = (100 * a) + (10 * b) + c
let optional ?(x = t "x" 1) ?(y = t "y" (x + 1)) () = (10 * x) + y
let raw ?k () = match k with None -> -1 | Some k -> k
let pattern ?p:((a, b) = (1, 2)) ~q:(c, _) () = a + b + c
let between a ?(o = t "o" 5) b = a + o + b
let staged ~a = print_string "s"; fun ~b ~c -> a - b - c
let rec count ?(from = 0) = function [] -> from | _ :: l -> count ~from:(from + 1) l
let apply (f : unit -> int) = f ()
let twice ~x ~x:y = x - y

let () =
  show (digits ~c:3 ~a:1 ~b:2);
  show (digits 1 2 3) [@warning "-6"];
  let no_a = digits ~c:3 ~b:2 in
  show (no_a ~a:7);
  let no_b = digits ~a:1 ~c:3 in
  show (no_b ~b:7);
  let once = digits ~b:(t "b" 2) in
  show (once ~a:1 ~c:1 + once ~c:2 ~a:2);
  show (optional ());
  show (optional ~x:5 ());
  show (optional ~y:5 ());
  show (optional () ~y:5 ~x:4);
  show (optional ?x:None ?y:(Some 9) ());
  let waiting = optional ~y:0 in
  print_string "w";
  show (waiting ());
  show (raw () + raw ~k:10 ());
  show (pattern ~q:(3, "") () + pattern ~p:(10, 20) ~q:(0, 0.) ());
  show (between 1 2 + between 1 ~o:0 2);
  let s = staged ~c:1 in
  print_string "p";
  show (s ~a:10 ~b:2);
  show (count [ 1; 2; 3 ]);
  show (apply optional);
  List.iter show (List.map count [ []; [ 1 ] ]);
  show ([ 1 ] |> count);
  show (twice ~x:5 ~x:3);
  show (ListLabels.fold_left [ 1; 2 ] ~init:0 ~f:( + ))
